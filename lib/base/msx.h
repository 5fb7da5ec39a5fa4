/* The MSX's timing. */
#ifndef FMK_BASE_MSX_H
#define FMK_BASE_MSX_H

#include <stdint.h>

#include "fmk/stream.h"

enum { FMK_MSX_CLOCK_HZ = 3579545 };

/* A video frame is 262 or 313 lines of 228 cycles. */
static inline uint32_t fmk_msx_frame_cycles(fmk_video video)
{
    return video == FMK_VIDEO_PAL ? 313 * 228 : 262 * 228;
}

#endif
