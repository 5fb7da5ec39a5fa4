/* Cutting speech into frames: short ones where there is sound, and a few long ones for a pause. */
#ifndef FMK_CODECS_CSM_LAYOUT_H
#define FMK_CODECS_CSM_LAYOUT_H

#include "codecs/csm/target.h"

/* Adds at least one frame to an empty list, and sets the frames' times and pauses. The first two
 * are equally long, because the MBIOS's timer takes a new interval one frame late. */
void fmk_csm_lay_out(fmk_csm_frames *frames, const fmk_csm_target *target, uint32_t total_ticks,
                     uint32_t frame_ticks);

#endif
