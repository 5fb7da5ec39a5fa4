/* What the decoder and the encoders share. */
#ifndef FMK_CODECS_ADPCM_CODEC_H
#define FMK_CODECS_ADPCM_CODEC_H

#include "codecs/adpcm/step.h"

static inline bool fmk_codec_is_pcm(fmk_codec codec)
{
    return codec == FMK_CODEC_PCM8 || codec == FMK_CODEC_PCM16 || codec == FMK_CODEC_P8;
}

static inline bool fmk_codec_is_oki(fmk_codec codec)
{
    return codec == FMK_CODEC_MSM6258 || codec == FMK_CODEC_MPCM;
}

/* Where in its byte the code of sample `index` lies. */
static inline uint32_t fmk_codec_shift(fmk_codec codec, size_t index)
{
    return (index % 2 == 0) == fmk_codec_is_oki(codec) ? 0 : 4;
}

/* Decodes one code of any ADPCM codec, and gives the sample on the 16-bit scale. */
int32_t fmk_adpcm_step(fmk_adpcm_state *state, fmk_rounding rounding, uint32_t code);

#endif
