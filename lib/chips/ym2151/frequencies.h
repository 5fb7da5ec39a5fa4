/* The YM2151's table of pitches. */
#ifndef FMK_CHIPS_YM2151_FREQUENCIES_H
#define FMK_CHIPS_YM2151_FREQUENCIES_H

#include <stdint.h>

/* What a phase of 20 bits gains in a sample of 64 cycles, at MUL 1 without detune. `code` is
 * 64 * KC + KF. */
uint32_t fmk_opm_base_increment(uint32_t code);

#endif
