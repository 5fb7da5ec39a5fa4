/* The Y8950, rendered in blocks over which its registers stand still.
 * tests/models/y8950.c is the same chip one sample at a time; read that first. */
#ifndef FMK_CHIPS_Y8950_STATE_H
#define FMK_CHIPS_Y8950_STATE_H

#include <stdbool.h>

#include "chips/core.h"
#include "chips/y8950/fm.h"

enum {
    Y8950_MEMORY_SIZE = 1 << 18,
    Y8950_SPAN = 512 /* The most frames that are mixed at once. */
};

enum {
    Y8950_PRESETS = 0x02,
    Y8950_FLAG_CONTROL = 0x04,
    Y8950_KEYBOARD_IN = 0x05,
    Y8950_CONTROL = 0x07,
    Y8950_MODES = 0x08,
    Y8950_START_ADDRESS = 0x09,
    Y8950_STOP_ADDRESS = 0x0b,
    Y8950_DATA = 0x0f,
    Y8950_DELTA_N = 0x10,
    Y8950_PCM_LEVEL = 0x12,
    Y8950_DAC = 0x15,
    Y8950_IO_DIRECTION = 0x18,
    Y8950_IO_DATA = 0x19
};

/* Bits of the status, and of the masks in Y8950_FLAG_CONTROL. */
enum { Y8950_TIMER_1 = 0x40, Y8950_TIMER_2 = 0x20, Y8950_EOS = 0x10, Y8950_BUF_RDY = 0x08 };

typedef struct {
    uint32_t count; /* 256 in the sample after an overflow. */
    bool on, was_on;
} y8950_timer;

typedef struct {
    int32_t step, half, slope, base;
} y8950_ramp;

typedef struct {
    bool running, first_sample, low_nibble, full, transferring, rom, ahead_is_last;
    uint8_t hand, ahead, data;
    uint8_t stale_reads; /* Left before a read transfer gives memory. */
    uint32_t address;
    uint32_t fraction; /* Of the way to the next code, in 16 bits. */
    y8950_ramp ramp;
    int16_t out;
} y8950_adpcm;

typedef struct {
    fmk_chip chip;
    uint8_t registers[0x20];
    uint8_t flags;
    int16_t dac;
    y8950_timer timers[2];
    y8950_adpcm adpcm;
    int16_t span[Y8950_SPAN + OPL_SLACK];
    y8950_fm fm;
} y8950;

static inline void y8950_raise(y8950 *chip, uint8_t flag)
{
    chip->flags |= flag & (uint8_t)~chip->registers[Y8950_FLAG_CONTROL];
}

static inline void y8950_fill(int16_t *samples, int16_t value, uint32_t count)
{
    for (size_t i = 0; i < count; i++) {
        samples[i] = value;
    }
}

/* timers.c: runs at least one sample and at most `limit`, and gives how many. Timer 1 loads its
 * preset only in a run of one sample, and then *loaded is set. */
uint32_t fmk_y8950_run_timers(y8950 *chip, uint32_t limit, bool *loaded);

/* adpcm.c */
void fmk_y8950_write_control(y8950 *chip, uint8_t value);
void fmk_y8950_write_data(y8950 *chip, uint8_t value);
uint8_t fmk_y8950_read_data(y8950 *chip);
/* Raises BUF_RDY if the data register is free. */
void fmk_y8950_offer_buffer(y8950 *chip);
/* Stores the unit's share of the mix. There must be room for OPL_SLACK more. */
void fmk_y8950_run_adpcm(y8950 *chip, int16_t *share, uint32_t count);

#endif
