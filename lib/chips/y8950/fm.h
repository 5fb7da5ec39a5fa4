/* The Y8950's FM part, which is a YM3526. */
#ifndef FMK_CHIPS_Y8950_FM_H
#define FMK_CHIPS_Y8950_FM_H

#include <stdbool.h>
#include <stdint.h>

enum { Y8950_CHANNELS = 9, Y8950_SLOTS = 18, Y8950_MUTE_PCM = 14 };

typedef enum { Y8950_ATTACK, Y8950_DECAY, Y8950_SUSTAIN, Y8950_RELEASE } y8950_stage;

typedef struct {
    bool key, tremolo, vibrato;
    uint8_t rates[4], key_scale, sustain_level, block, multiple;
    uint16_t f_number, attenuation;
    uint32_t phase;
    int32_t level;
    y8950_stage stage;
} y8950_slot;

typedef struct {
    uint64_t now, clock;
    uint8_t registers[0x100], late_registers[0x100];
    bool stale, csm_key;
    y8950_slot slots[Y8950_SLOTS];
    int32_t history[Y8950_CHANNELS][2], late[3];
    uint32_t noise, old_cymbal;
    uint16_t wave[256], power[256];
} y8950_fm;

void fmk_y8950_reset_fm(y8950_fm *fm);
void fmk_y8950_write_fm(y8950_fm *fm, uint8_t reg, uint8_t value);
/* Adds `count` samples to `sum`. */
void fmk_y8950_run_fm(y8950_fm *fm, int32_t *sum, uint32_t count, bool csm_key, uint32_t muted);

#endif
