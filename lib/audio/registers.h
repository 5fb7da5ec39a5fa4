/* Which channel a register belongs to. Channels are numbered as in fmk_chip_info. */
#ifndef FMK_AUDIO_REGISTERS_H
#define FMK_AUDIO_REGISTERS_H

#include "fmk/chip.h"

enum {
    FMK_NO_CHANNEL = -1,
    FMK_FIRST_DRUM = 9, /* Of the YM2413 and the Y8950: bits 4 down to 0 of the rhythm register. */
    FMK_DRUMS = 5,
    FMK_Y8950_SAMPLES = 14
};

/* The channel that a write of `value` bears on, or FMK_NO_CHANNEL for the chip as a whole.
 * `regs` holds the chip's registers before it. */
int32_t fmk_register_channel(fmk_chip_type type, const uint8_t regs[256], uint8_t reg,
                             uint8_t value);

#endif
