/* An ADPCM state file. A decoder must be able to start from any state that is accepted. */
#include "fmk/adpcm.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t codes[] = {0x77, 0xff, 0x08, 0x7f};
    const char *path = saved_as("input.state", data, size);
    for (fmk_codec codec = FMK_CODEC_Y8950; codec <= FMK_CODEC_P8; codec++) {
        fmk_adpcm_state state;
        fmk_error err;
        if (fmk_adpcm_state_read(&state, codec, path, &err) == FMK_OK) {
            int16_t samples[2 * sizeof codes];
            fmk_adpcm_decode(&state, (fmk_rounding)(size % 3), codes, sizeof codes, samples);
        }
    }
    return 0;
}
