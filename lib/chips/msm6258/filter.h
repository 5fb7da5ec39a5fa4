/* The X68000's analogue filter after the MSM6258. It is no part of the chip's native frames. */
#ifndef FMK_CHIPS_MSM6258_FILTER_H
#define FMK_CHIPS_MSM6258_FILTER_H

#include <stddef.h>
#include <stdint.h>

enum {
    FMK_MSM6258_FILTER_STAGES = 3,
    /* The output is divided by this, as a high-pass doubles a jump from rail to rail. */
    FMK_MSM6258_FILTER_HEADROOM = 2
};

typedef struct {
    double zeros[3], poles[3]; /* The factors of 1, 1/z and 1/z^2, with poles[0] = 1. */
    double memory[2][2];       /* By delay, then by side. */
} fmk_msm6258_filter_stage;

typedef struct {
    fmk_msm6258_filter_stage stages[FMK_MSM6258_FILTER_STAGES];
    uint32_t steps_per_frame;
} fmk_msm6258_filter;

void fmk_msm6258_filter_start(fmk_msm6258_filter *filter, uint32_t chip_hz);
/* Filters stereo frames in place. */
void fmk_msm6258_filter_run(fmk_msm6258_filter *filter, int16_t *samples, size_t frames);

#endif
