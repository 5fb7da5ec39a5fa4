/* The fast effort: each code is the first of the best run of four. The runs are tried depth first
 * from the nearest code outward, and one is dropped as soon as it is worse than the best so far. */
#include <stdlib.h>

#include "codecs/adpcm/codec.h"

#define INLINE static inline __attribute__((always_inline))

/* Errors are on the 16-bit scale. */
typedef struct {
    int32_t value;
    int32_t step;
    int32_t noise;
} node;

typedef struct {
    int32_t samples[FMK_LOOK_AHEAD];
    int32_t shaping; /* In 256ths. */
    int32_t limit;
    bool product;
    bool mpcm;
    bool both;
    int32_t drift;
    int64_t best;
    uint32_t code;
} search;

typedef void deeper(search *run, node from, int64_t cost, uint32_t first);

/* Tries one code. False if it is no better than the best, nor can any further from the sample be.
 */
INLINE bool try_code(search *run, bool oki, size_t depth, deeper *next, node from, int32_t step,
                     int32_t wanted, uint32_t code, int64_t cost, uint32_t first)
{
    const int32_t scale = oki ? 16 : 1;
    const int32_t larger = fmk_adpcm_product(step, code);
    const int32_t size = run->product ? larger : fmk_adpcm_shift_sum(step, code);
    const int32_t change = fmk_adpcm_signed(code, size) * scale;
    const node to = {from.value + change,
                     oki ? fmk_oki_next_index(from.step, code) : fmk_yamaha_next_step(step, code),
                     wanted - change};
    cost += (int64_t)to.noise * to.noise;
    if (cost >= run->best) {
        return false;
    }
    if (abs(to.value) > run->limit || (!oki && size > INT16_MAX)) {
        return true;
    }
    if (depth == 0 && run->both) {
        const int32_t drift = run->drift + fmk_adpcm_signed(code, larger - size) * scale;
        if (abs(to.value + drift) > run->limit) {
            return true;
        }
        /* Only what this code could have saved counts, so that the cost still cuts the search. */
        const int32_t least = FMK_MAX(abs(run->drift) - 2 * scale, 0);
        cost += ((int64_t)drift * drift - (int64_t)least * least) / 2;
    }
    if (next != NULL) {
        next(run, to, cost, depth == 0 ? code : first);
    } else {
        run->best = cost;
        run->code = first;
    }
    return next != NULL;
}

INLINE void try_codes(search *run, bool oki, size_t depth, deeper *next, node from, int64_t cost,
                      uint32_t first)
{
    const int32_t step = !oki        ? from.step
                         : run->mpcm ? fmk_mpcm_step_size(from.step)
                                     : fmk_oki_step_size(from.step);
    const int32_t wanted = run->samples[depth] - from.value + from.noise * run->shaping / 256;
    const uint32_t toward = wanted < 0 ? FMK_ADPCM_SIGN : 0;
    const int32_t nearest = FMK_MIN(4 * abs(wanted) / (oki ? 16 * step : step), 7);
    for (int32_t size = nearest; size < 8; size++) {
        if (!try_code(run, oki, depth, next, from, step, wanted, toward | (uint32_t)size, cost,
                      first)) {
            if (size == nearest) {
                return;
            }
            break;
        }
    }
    /* Below 0 are the codes that lead away from the sample. */
    for (int32_t size = nearest - 1; size >= -8; size--) {
        const uint32_t code =
            toward ^ (size < 0 ? FMK_ADPCM_SIGN | (uint32_t)~size : (uint32_t)size);
        if (!try_code(run, oki, depth, next, from, step, wanted, code, cost, first)) {
            break;
        }
    }
}

/* A function for each depth and family lets the processor predict each one's branches apart. */
#define LEVEL(name, oki, depth, next)                                                              \
    static void name(search *run, node from, int64_t cost, uint32_t first)                         \
    {                                                                                              \
        try_codes(run, oki, depth, next, from, cost, first);                                       \
    }

LEVEL(yamaha_3, false, 3, NULL)
LEVEL(yamaha_2, false, 2, yamaha_3)
LEVEL(yamaha_1, false, 1, yamaha_2)
LEVEL(yamaha_0, false, 0, yamaha_1)
LEVEL(oki_3, true, 3, NULL)
LEVEL(oki_2, true, 2, oki_3)
LEVEL(oki_1, true, 1, oki_2)
LEVEL(oki_0, true, 0, oki_1)

bool fmk_adpcm_look_ahead(const fmk_adpcm_state *state, const fmk_adpcm_options *options,
                          const int16_t *samples, size_t count, int32_t *noise, uint32_t *code)
{
    const bool oki = fmk_codec_is_oki(state->codec);
    const bool mpcm = state->codec == FMK_CODEC_MPCM;
    const int32_t scale = oki ? 16 : 1;
    search run = {.shaping = (int32_t)(options->shaping * 256),
                  .limit = oki ? 2047 * 16 : INT16_MAX,
                  .product = mpcm || options->rounding == FMK_ROUNDING_PRODUCT,
                  .mpcm = mpcm,
                  .both = !mpcm && options->rounding == FMK_ROUNDING_BOTH,
                  .drift = state->drift * scale,
                  .best = INT64_MAX};
    for (size_t i = 0; i < FMK_LOOK_AHEAD; i++) {
        run.samples[i] = samples[FMK_MIN(i, count - 1)];
    }
    const node from = {state->predictor * scale, state->step, *noise};
    (oki ? oki_0 : yamaha_0)(&run, from, 0, 0);
    *code = run.code;
    *noise = run.samples[0] + from.noise * run.shaping / 256;
    return run.best != INT64_MAX;
}
