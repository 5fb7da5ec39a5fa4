/* What a chip core implements. Its own struct begins with an fmk_chip, and may ask for an
 * alignment of up to 64 bytes. */
#ifndef FMK_CHIPS_CORE_H
#define FMK_CHIPS_CORE_H

#include "fmk/chip.h"

typedef struct {
    fmk_chip_info info;
    double level;       /* What its samples are multiplied by in a 16-bit mix. */
    size_t state_size;  /* Of its struct. */
    size_t memory_size; /* Of its sample memory, or 0. */
    /* Brings a zeroed struct to the reset state. */
    void (*reset)(fmk_chip *chip);
    void (*write)(fmk_chip *chip, uint8_t reg, uint8_t value);
    void (*render)(fmk_chip *chip, int16_t *samples, size_t frames);
    /* Either may be NULL. */
    uint8_t (*status)(const fmk_chip *chip);
    uint8_t (*read)(fmk_chip *chip, uint8_t reg);
} fmk_chip_core;

struct fmk_chip {
    const fmk_chip_core *core;
    uint32_t muted;
    uint8_t *memory; /* Zeroed at first. */
    void *allocation;
};

/* NULL for an unknown type. */
const fmk_chip_core *fmk_chip_core_of(fmk_chip_type type);

extern const fmk_chip_core fmk_ym2413_core, fmk_ay8910_core, fmk_ym2149_core, fmk_y8950_core,
    fmk_ym2151_core, fmk_msm6258_core;

#endif
