/* The YM2413, rendered in blocks over which the registers and both LFOs stand still.
 * tests/models/ym2413.c is the same chip one sample at a time; read that first.
 *
 * Not emulated: the test register, the DAC's offset, and the VRC7's instruments. */
#ifndef FMK_CHIPS_YM2413_STATE_H
#define FMK_CHIPS_YM2413_STATE_H

#include <stdbool.h>

#include "chips/core.h"

enum {
    OPLL_CHANNELS = 9,
    OPLL_SLOTS = 18, /* Slot 2c is channel c's modulator, and 2c + 1 its carrier. */
    OPLL_BLOCK = 64, /* The tremolo's step. */
    OPLL_GROUP = 8,  /* Arrays are filled so many samples at a time, which vectorises. */
    OPLL_SILENT = 127,
    OPLL_REGISTERS = 0x40
};

enum { OPLL_HI_HAT = 14, OPLL_SNARE, OPLL_TOM, OPLL_CYMBAL };

/* An operator is power[wave[position] + loss]. Both terms are twice an attenuation in 1/256 of an
 * octave, so that bit 0 can carry the sign. */
enum {
    OPLL_LOSS_PER_STEP = 32,
    OPLL_WAVE_ZERO = 2 * 11 * 256, /* From here on the magnitude is 0. */
    OPLL_LOSS_MUTED = OPLL_WAVE_ZERO + OPLL_LOSS_PER_STEP * 128,
    OPLL_POWERS = OPLL_LOSS_MUTED + OPLL_WAVE_ZERO + 2,
    OPLL_WAVE_SIZE = 1024
};

typedef enum { OPLL_ATTACK, OPLL_DECAY, OPLL_SUSTAIN, OPLL_RELEASE } opll_stage;

typedef struct {
    /* Decoded from the registers. */
    bool key, is_carrier, true_modulator, tremolo, vibrato, holds, sustain;
    uint8_t attack, decay, sustain_level, release;
    uint8_t key_scale; /* Of the rates. */
    uint8_t block, multiple;
    uint8_t attenuation; /* Volume or total level, with key scaling. */
    uint16_t f_number;
    uint16_t wave;       /* Where its wave starts in the table. */
    uint8_t clock_ahead; /* 1 for the cymbal's slot, which sees the envelope clock early. */

    uint32_t phase;
    uint8_t level;
    opll_stage stage;
    uint64_t next_change; /* The envelope stands still before this sample. */
} opll_slot;

/* The inputs of a slot's operator over one block. */
typedef struct {
    uint16_t position[OPLL_BLOCK + OPLL_GROUP];
    uint16_t loss[OPLL_BLOCK + OPLL_GROUP];
    bool silent; /* Muted throughout. */
} opll_lane;

typedef struct {
    /* The noise register, a byte at a time: what it makes of the next OPLL_BLOCK samples. */
    uint64_t hi_hat, snare;
    uint32_t next;
} opll_noise_step;

typedef struct {
    fmk_chip chip;
    uint64_t now; /* Samples since reset. */
    uint8_t registers[OPLL_REGISTERS];
    uint8_t late_registers[OPLL_REGISTERS]; /* As the previous sample left them. */
    uint8_t mirror_values[OPLL_REGISTERS];
    uint64_t mirror_pending; /* A bit for each register. */
    uint32_t stale_channels; /* To decode before the next sample. */
    bool late_pending;       /* The next sample must be a block of its own. */
    bool rhythm;

    opll_slot slots[OPLL_SLOTS];
    int32_t feedback[OPLL_CHANNELS]; /* 256ths of the last two outputs. */
    /* Each modulator's output over the block, after its last two. */
    int16_t modulation[OPLL_CHANNELS][2 + OPLL_BLOCK];
    bool carrier_started[OPLL_CHANNELS];
    uint16_t old_cymbal_position;
    opll_noise_step noise; /* For the aligned block that holds `now`. */

    opll_lane lanes[OPLL_SLOTS];
    uint16_t wave[2 * OPLL_WAVE_SIZE]; /* The sine, then its rectified form. */
    int16_t power[OPLL_POWERS];
    opll_noise_step noise_steps[3][256];
} opll;

/* registers.c */
void fmk_opll_write(fmk_chip *chip, uint8_t reg, uint8_t value);
void fmk_opll_decode(opll *chip);
/* Stores the writes that show only after a sample. */
void fmk_opll_settle(opll *chip);

/* envelope.c: fills the lane's loss, and gives a bit for each sample in which the slot started. */
uint64_t fmk_opll_run_envelope(opll_slot *slot, opll_lane *lane, uint64_t now, uint32_t count,
                               uint32_t tremolo);

/* tables.c */
void fmk_opll_make_tables(opll *chip);
void fmk_opll_step_noise(opll *chip);

/* operators.c: turns the lanes into `count` frames. */
void fmk_opll_run_operators(opll *chip, int16_t *frames, uint32_t count);

#endif
