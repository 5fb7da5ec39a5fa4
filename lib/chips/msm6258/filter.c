#include "chips/msm6258/filter.h"

#include <math.h>
#include <stdbool.h>

#include "base/numbers.h"
#include "chips/msm6258/msm6258.h"

/* The stages are given at this rate, with each of the chip's samples held. */
static const double model_hz = 62500;

static const fmk_msm6258_filter_stage model[FMK_MSM6258_FILTER_STAGES] = {
    /* High-passes at 326 Hz and 61 Hz. */
    {.zeros = {1, -2, 1}, .poles = {1, -(0.967773 + 0.993896), 0.967773 * 0.993896}},
    /* Low-passes at 3556 Hz and 9741 Hz. */
    {.zeros = {26, 52, 26}, .poles = {1024, -1537, 617}},
    {.zeros = {356, 356, 0}, .poles = {1024, -312, 0}}};

/* Puts (warp + 1/z) / (1 + warp/z) for 1/z, which keeps the corners in place at another rate. */
static void warp_terms(double out[3], const double in[3], double warp)
{
    out[0] = in[0] + warp * (in[1] + warp * in[2]);
    out[1] = 2 * warp * (in[0] + in[2]) + (1 + warp * warp) * in[1];
    out[2] = in[2] + warp * (in[1] + warp * in[0]);
}

void fmk_msm6258_filter_start(fmk_msm6258_filter *filter, uint32_t chip_hz)
{
    const double frame_hz = (double)chip_hz / FMK_MSM6258_FRAME_CYCLES;
    *filter = (fmk_msm6258_filter){.steps_per_frame = (uint32_t)ceil(model_hz / frame_hz)};
    const double step_hz = frame_hz * filter->steps_per_frame;
    const double warp = (model_hz - step_hz) / (model_hz + step_hz);
    for (size_t i = 0; i < FMK_MSM6258_FILTER_STAGES; i++) {
        fmk_msm6258_filter_stage *stage = &filter->stages[i];
        warp_terms(stage->zeros, model[i].zeros, warp);
        warp_terms(stage->poles, model[i].poles, warp);
        const double scale = stage->poles[0];
        for (size_t term = 0; term < 3; term++) {
            stage->zeros[term] /= scale;
            stage->poles[term] /= scale;
        }
    }
}

static inline void run_stage(fmk_msm6258_filter_stage *stage, double sides[2])
{
    for (size_t side = 0; side < 2; side++) {
        const double in = sides[side];
        const double out = stage->zeros[0] * in + stage->memory[0][side];
        stage->memory[0][side] =
            stage->zeros[1] * in + stage->memory[1][side] - stage->poles[1] * out;
        stage->memory[1][side] = stage->zeros[2] * in - stage->poles[2] * out;
        sides[side] = out;
    }
}

static void run_frame(fmk_msm6258_filter *filter, int16_t frame[2])
{
    double sides[2] = {0, 0};
    for (uint32_t step = 0; step < filter->steps_per_frame; step++) {
        sides[0] = frame[0];
        sides[1] = frame[1];
        for (size_t i = 0; i < FMK_MSM6258_FILTER_STAGES; i++) {
            run_stage(&filter->stages[i], sides);
        }
    }
    for (size_t side = 0; side < 2; side++) {
        const double scaled = sides[side] / FMK_MSM6258_FILTER_HEADROOM;
        const int32_t nearest = (int32_t)(scaled + copysign(0.5, scaled));
        frame[side] = (int16_t)fmk_clamp(nearest, INT16_MIN, INT16_MAX);
    }
}

/* Zeroes what has died away, before it turns into slow denormals. True if nothing is left. */
static bool settle(fmk_msm6258_filter *filter)
{
    bool at_rest = true;
    for (size_t i = 0; i < FMK_MSM6258_FILTER_STAGES; i++) {
        for (size_t cell = 0; cell < 4; cell++) {
            double *memory = &filter->stages[i].memory[cell / 2][cell % 2];
            *memory = fabs(*memory) < 1e-9 ? 0 : *memory;
            at_rest = at_rest && *memory == 0;
        }
    }
    return at_rest;
}

void fmk_msm6258_filter_run(fmk_msm6258_filter *filter, int16_t *samples, size_t frames)
{
    enum { FRAMES_PER_SETTLING = 256 };
    for (size_t at = 0; at < frames;) {
        const size_t end = FMK_MIN(frames, at + FRAMES_PER_SETTLING);
        if (settle(filter)) {
            while (at < end && samples[2 * at] == 0 && samples[2 * at + 1] == 0) {
                at++;
            }
        }
        for (; at < end; at++) {
            run_frame(filter, samples + 2 * at);
        }
    }
}
