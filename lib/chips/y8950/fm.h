/* The Y8950's FM part, which is a YM3526: its registers, its envelope clock and its mix, round the
 * slots of chips/opl. */
#ifndef FMK_CHIPS_Y8950_FM_H
#define FMK_CHIPS_Y8950_FM_H

#include "chips/opl/opl.h"

enum { Y8950_RHYTHM = 0xbd, Y8950_SUSTAIN_WIDTH = 16 };

typedef struct {
    uint64_t now; /* Samples since reset. */
    uint8_t registers[0x100];
    uint8_t late_registers[0x100]; /* As the previous sample left them, where that matters. */
    uint32_t stale_channels;       /* To decode before the next sample. */
    uint32_t late_channels;        /* To decode after it. */
    uint32_t additive;             /* The modulators that are heard. */
    bool csm_key;
    opl unit;
} y8950_fm;

/* fm_registers.c */
void fmk_y8950_write_fm(y8950_fm *fm, uint8_t reg, uint8_t value);
void fmk_y8950_decode(y8950_fm *fm);
/* Stores the writes that show only after a sample. */
void fmk_y8950_settle(y8950_fm *fm);
/* Works out every slot's increment anew. */
void fmk_y8950_move_vibrato(y8950_fm *fm);

/* fm.c */
void fmk_y8950_reset_fm(y8950_fm *fm);
/* Adds `count` samples to `frames`, and rounds them for the DAC. There must be room for OPL_SLACK
 * more. */
void fmk_y8950_run_fm(y8950_fm *fm, int16_t *frames, uint32_t count, bool csm_key, uint32_t muted);

#endif
