/* Ending on a given OKI state. There are only 4095 predictors and 49 steps, so the least error from
 * every state to the goal is worked out exactly, from the last sample back. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "codecs/adpcm/codec.h"

enum {
    LIMIT = 2047,
    MAX_CHANGE = 2910,
    ZERO_AT = LIMIT + MAX_CHANGE, /* Margins spare the inner loop its tests. */
    PREDICTORS = 2 * LIMIT + 2,
    ROW = 2 * ZERO_AT + 2,
    STEPS = FMK_OKI_MAX_INDEX + 1
};

static const float unreachable = 1e30F;

typedef struct {
    bool product;
    bool mpcm;
    int32_t safe; /* Past this predictor the other rounding may overload. */
    float after[STEPS][ROW];
    float before[STEPS][PREDICTORS];
    uint8_t choice[FMK_CLOSING_CODES][STEPS][PREDICTORS];
} closing;

static int32_t change_of(const closing *work, int32_t index, uint32_t code)
{
    const int32_t step = work->mpcm ? fmk_mpcm_step_size(index) : fmk_oki_step_size(index);
    return fmk_adpcm_signed(code, work->product ? fmk_adpcm_product(step, code)
                                                : fmk_adpcm_shift_sum(step, code));
}

static void add_sample(closing *work, int32_t sample)
{
    for (int32_t index = 0; index < STEPS; index++) {
        for (int32_t x = -LIMIT; x <= LIMIT; x++) {
            const float miss = (float)(16 * x - sample);
            work->after[index][ZERO_AT + x] =
                work->before[index][LIMIT + x] + miss * miss + (abs(x) > work->safe ? 1e10F : 0);
        }
    }
}

static void choose_codes(closing *work, int32_t index, uint8_t *choice)
{
    float best[PREDICTORS];
    int32_t codes[PREDICTORS] = {0};
    for (size_t x = 0; x < PREDICTORS; x++) {
        best[x] = unreachable;
    }
    for (int32_t code = 0; code < 16; code++) {
        const float *next = work->after[fmk_oki_next_index(index, (uint32_t)code)] + MAX_CHANGE +
                            change_of(work, index, (uint32_t)code);
        for (size_t x = 0; x < PREDICTORS; x++) {
            const int32_t better = -(next[x] < best[x]);
            codes[x] = (code & better) | (codes[x] & ~better);
            best[x] = next[x] < best[x] ? next[x] : best[x];
        }
    }
    memcpy(work->before[index], best, sizeof best);
    for (size_t x = 0; x < PREDICTORS; x++) {
        choice[x] = (uint8_t)codes[x];
    }
}

static bool solve(closing *work, const fmk_adpcm_state *from, const fmk_adpcm_state *goal,
                  const int16_t *samples, size_t count)
{
    for (size_t index = 0; index < STEPS; index++) {
        for (size_t x = 0; x < ROW; x++) {
            work->after[index][x] = unreachable;
        }
        memcpy(work->before[index], work->after[index], sizeof work->before[index]);
    }
    work->before[goal->step][LIMIT + goal->predictor] = 0;
    for (size_t n = count; n-- > 0;) {
        add_sample(work, samples[n]);
        for (int32_t index = 0; index < STEPS; index++) {
            choose_codes(work, index, work->choice[n][index]);
        }
    }
    return work->before[from->step][LIMIT + from->predictor] < unreachable;
}

fmk_status fmk_oki_close_loop(const fmk_adpcm_state *from, const fmk_adpcm_state *goal,
                              fmk_rounding rounding, const int16_t *samples, size_t count,
                              uint8_t *codes, fmk_error *err)
{
    closing *work = malloc(sizeof *work);
    if (work == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    work->mpcm = from->codec == FMK_CODEC_MPCM;
    work->product = work->mpcm || rounding == FMK_ROUNDING_PRODUCT;
    work->safe = LIMIT - (rounding == FMK_ROUNDING_BOTH ? abs(from->drift) + 16 : 0);
    const bool solved = abs(from->predictor) <= LIMIT && abs(goal->predictor) <= LIMIT &&
                        solve(work, from, goal, samples, count);
    int32_t index = from->step;
    int32_t x = from->predictor;
    for (size_t n = 0; solved && n < count; n++) {
        codes[n] = work->choice[n][index][LIMIT + x];
        x += change_of(work, index, codes[n]);
        index = fmk_oki_next_index(index, codes[n]);
    }
    free(work);
    return solved
               ? FMK_OK
               : FMK_FAIL(err, FMK_ERR_RANGE, "the loop cannot end in the state that it starts in");
}
