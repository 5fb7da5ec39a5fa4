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

enum {
    FMK_LOOK_AHEAD = 4,    /* The samples that the fast effort weighs for each code. */
    FMK_ADPCM_AHEAD = 96,  /* More samples ahead than this make no difference. */
    FMK_CLOSING_CODES = 64 /* Enough to get from any OKI state to any other. */
};

/* A stretch of a longer sound. */
typedef struct {
    const int16_t *samples;
    size_t count; /* Even, unless the sound ends here. */
    size_t ahead; /* Samples that follow those, for a search to look at. */
    /* NULL, or the state to end in. An OKI codec reaches it exactly. A Yamaha codec can only be
     * brought to its smallest step. */
    const fmk_adpcm_state *goal;
} fmk_adpcm_part;

fmk_status fmk_adpcm_encode_part(fmk_adpcm_state *state, const fmk_adpcm_options *options,
                                 const fmk_adpcm_part *part, uint8_t *data, fmk_error *err);

/* Picks the code for the first of `count` samples; false if all overload. *noise is the shaped
 * error so far, and becomes the value aimed at: take the decoded sample off it for the next call.
 */
bool fmk_adpcm_look_ahead(const fmk_adpcm_state *state, const fmk_adpcm_options *options,
                          const int16_t *samples, size_t count, int32_t *noise, uint32_t *code);

/* Stores the best `count` codes, at most FMK_CLOSING_CODES, that lead from one OKI state to
 * another. */
fmk_status fmk_oki_close_loop(const fmk_adpcm_state *from, const fmk_adpcm_state *goal,
                              fmk_rounding rounding, const int16_t *samples, size_t count,
                              uint8_t *codes, fmk_error *err);

#endif
