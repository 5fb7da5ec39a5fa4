/* The YM2151's table of pitches. */
#ifndef FMK_CHIPS_YM2151_FREQUENCIES_H
#define FMK_CHIPS_YM2151_FREQUENCIES_H

#include <stdint.h>

extern const uint16_t fmk_opm_semitones[12][64], fmk_opm_gap[16];

/* What a phase of 20 bits gains in a sample of 64 cycles, at MUL 1 without detune. `code` is
 * 64 * KC + KF. */
static inline uint32_t fmk_opm_base_increment(uint32_t code)
{
    const uint32_t note = code >> 6 & 15;
    const uint32_t number =
        note % 4 == 3 ? fmk_opm_gap[code & 15] : fmk_opm_semitones[note - note / 4][code & 63];
    return number << (code >> 10) >> 2;
}

#endif
