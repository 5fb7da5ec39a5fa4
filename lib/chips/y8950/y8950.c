/* PLACEHOLDER: a silent core, to be replaced. */
#include <string.h>

#include "chips/core.h"

static void reset(fmk_chip *chip)
{
    (void)chip;
}

static void write(fmk_chip *chip, uint8_t reg, uint8_t value)
{
    (void)chip;
    (void)reg;
    (void)value;
}

static void render(fmk_chip *chip, int16_t *samples, size_t frames)
{
    memset(samples, 0, frames * chip->core->info.samples_per_frame * sizeof *samples);
}

const fmk_chip_core fmk_y8950_core = {
    .info = {.name = "y8950", .cycles_per_frame = 72, .samples_per_frame = 1},
    .level = 1,
    .state_size = sizeof(fmk_chip),
    .memory_size = 262144,
    .reset = reset,
    .write = write,
    .render = render};
