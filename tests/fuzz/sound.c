/* A sound file. libsndfile decodes it, but the layout of a WAV is checked by our own code. */
#include "fmk/sound.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { SAMPLES = 256 };
    if (size < 12 || memcmp(data + 8, "WAVE", 4) != 0) {
        return 0;
    }
    fmk_sound_reader *reader = NULL;
    fmk_error err;
    if (fmk_sound_reader_open(&reader, saved_as("input.wav", data, size), NULL, &err) == FMK_OK) {
        const fmk_sound_info *info = fmk_sound_reader_describe(reader);
        assert(info->frames > 0 && info->loop_start <= info->loop_end &&
               info->loop_end <= info->frames);
        float samples[SAMPLES];
        size_t count = 0;
        fmk_sound_reader_read(reader, samples, SAMPLES, &count, &err);
    }
    fmk_sound_reader_free(reader);
    return 0;
}
