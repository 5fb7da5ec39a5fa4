/* The MSM6258's registers in a stream (docs/chips/msm6258.md), for those who write to them. */
#ifndef FMK_CHIPS_MSM6258_H
#define FMK_CHIPS_MSM6258_H

#include "fmk/chip.h"

enum {
    FMK_MSM6258_CONTROL = 0x00,
    FMK_MSM6258_DATA = 0x01,
    FMK_MSM6258_PAN = 0x02,
    FMK_MSM6258_CLOCK = 0x08, /* To 0Bh, low byte first. */
    FMK_MSM6258_DIVIDER = 0x0c,
    FMK_MSM6258_WIDTH = 0x0d
};

enum { FMK_MSM6258_STOP = 1, FMK_MSM6258_PLAY = 2 };
enum { FMK_MSM6258_MUTE_RIGHT = 1, FMK_MSM6258_MUTE_LEFT = 2 };
enum { FMK_MSM6258_BY_1024, FMK_MSM6258_BY_768, FMK_MSM6258_BY_512 };

enum { FMK_MSM6258_X68000_HZ = 8000000, FMK_MSM6258_FRAME_CYCLES = 256 };

static inline uint32_t fmk_msm6258_divider(uint8_t code)
{
    return code == FMK_MSM6258_BY_1024 ? 1024 : code == FMK_MSM6258_BY_768 ? 768 : 512;
}

/* Tells a new chip the clock that its frames are counted in, against which a written clock is
 * measured. Without this call it is the X68000's 8 MHz. */
void fmk_msm6258_set_frame_clock(fmk_chip *chip, uint32_t clock_hz);

#endif
