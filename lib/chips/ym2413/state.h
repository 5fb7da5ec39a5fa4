/* The YM2413: its registers, its envelope clock and its mix, round the slots of chips/opl.
 * tests/models/ym2413.c is the same chip one sample at a time; read that first.
 *
 * Not emulated: the test register, the DAC's offset, and the VRC7's instruments. */
#ifndef FMK_CHIPS_YM2413_STATE_H
#define FMK_CHIPS_YM2413_STATE_H

#include "chips/core.h"
#include "chips/opl/opl.h"

enum { OPLL_REGISTERS = 0x40, OPLL_SUSTAIN_WIDTH = 8 };

typedef struct {
    fmk_chip chip;
    uint8_t registers[OPLL_REGISTERS];
    uint8_t late_registers[OPLL_REGISTERS]; /* As the previous sample left them. */
    uint8_t mirror_values[OPLL_REGISTERS];
    uint64_t mirror_pending;   /* A bit for each register. */
    uint32_t stale_channels;   /* To decode before the next sample. */
    uint32_t late_channels;    /* To decode after it. */
    uint32_t started_carriers; /* In the previous sample. */
    opl fm;                    /* Its clock is one more than the sample's number. */
} opll;

/* registers.c */
void fmk_opll_write(fmk_chip *chip, uint8_t reg, uint8_t value);
void fmk_opll_decode(opll *chip);
/* Stores the writes that show only after a sample. */
void fmk_opll_settle(opll *chip);
/* Works out every slot's increment anew. */
void fmk_opll_move_vibrato(opll *chip);

#endif
