/* The encoders that need no search. */
#include <stdlib.h>
#include <string.h>

#include "codecs/adpcm/codec.h"

static int32_t to_8_bits(int32_t sample)
{
    return FMK_MIN((sample + 128) >> 8, INT8_MAX);
}

static void encode_pcm(fmk_codec codec, const int16_t *samples, size_t count, uint8_t *data)
{
    for (size_t i = 0; i < count; i++) {
        const int32_t twelve = FMK_MIN((samples[i] + 8) >> 4, 2047);
        if (codec == FMK_CODEC_PCM16) {
            data[2 * i] = (uint8_t)(twelve >> 8);
            data[2 * i + 1] = (uint8_t)twelve;
        } else if (codec == FMK_CODEC_P8) {
            data[i] = (uint8_t)fmk_clamp(twelve, INT8_MIN, INT8_MAX);
        } else {
            data[i] = (uint8_t)to_8_bits(samples[i]);
        }
    }
}

static uint32_t nearest_code(const fmk_adpcm_state *state, fmk_rounding rounding, int32_t sample)
{
    uint32_t best = 0;
    int32_t least = INT32_MAX;
    for (uint32_t code = 0; code < 16; code++) {
        fmk_adpcm_state trial = *state;
        const int32_t got = fmk_adpcm_step(&trial, rounding, code);
        if (abs(got) < 32752 && abs(got - sample) < least) {
            least = abs(got - sample);
            best = code;
        }
    }
    return best;
}

fmk_status fmk_adpcm_encode(fmk_adpcm_state *state, const fmk_adpcm_options *options,
                            const int16_t *samples, size_t count, uint8_t *data, fmk_error *err)
{
    (void)err;
    if (fmk_codec_is_pcm(state->codec)) {
        encode_pcm(state->codec, samples, count, data);
        return FMK_OK;
    }
    memset(data, 0, (count + 1) / 2);
    for (size_t i = 0; i < count + count % 2; i++) {
        const int32_t sample = samples[FMK_MIN(i, count - 1)];
        const uint32_t code = state->codec == FMK_CODEC_MBIOS
                                  ? fmk_mbios_choose(state, to_8_bits(sample))
                                  : nearest_code(state, options->rounding, sample);
        fmk_adpcm_step(state, options->rounding, code);
        data[i / 2] |= (uint8_t)(code << fmk_codec_shift(state->codec, i));
    }
    return FMK_OK;
}
