/* A plain model of a chip: one sample at a time, written to be read beside the data sheet. It
 * shares no code or table with the library's core, which is tested against it. */
#ifndef FMK_TESTS_MODEL_H
#define FMK_TESTS_MODEL_H

#include <stddef.h>
#include <stdint.h>

#include "fmk/chip.h"

typedef struct {
    fmk_chip_type type;
    size_t state_size;
    void (*reset)(void *state); /* Of a zeroed state. */
    void (*write)(void *state, uint8_t reg, uint8_t value);
    void (*step)(void *state, int16_t *frame);
    /* Fills sample memory from address 0. NULL if the chip has none. */
    void (*load)(void *state, const uint8_t *data, size_t size);
    uint8_t (*status)(const void *state); /* NULL if the chip has none. */
} chip_model;

#endif
