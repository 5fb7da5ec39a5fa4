/* A voice library: a text bank, or a dump of a ROM. */
#include "fmk/fmbios.h"
#include "fmk/mbios.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = saved_as("input.txt", data, size);
    fmk_fmbios_voices voices;
    fmk_error err;
    if (fmk_fmbios_voices_read(&voices, path, &err) == FMK_OK) {
        assert(voices.count <= sizeof voices.voices / sizeof *voices.voices);
    }
    fmk_mbios_voices audio;
    if (fmk_mbios_voices_read(&audio, path, &err) == FMK_OK) {
        assert(audio.count <= FMK_MBIOS_LIBRARY_VOICES);
    }
    return 0;
}
