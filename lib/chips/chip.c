/* The public face of every core. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "chips/core.h"

enum { ALIGNMENT = 64 };

const fmk_chip_core *fmk_chip_core_of(fmk_chip_type type)
{
    static const fmk_chip_core *const cores[] = {
        [FMK_CHIP_YM2413] = &fmk_ym2413_core, [FMK_CHIP_AY8910] = &fmk_ay8910_core,
        [FMK_CHIP_YM2149] = &fmk_ym2149_core, [FMK_CHIP_Y8950] = &fmk_y8950_core,
        [FMK_CHIP_YM2151] = &fmk_ym2151_core, [FMK_CHIP_MSM6258] = &fmk_msm6258_core};
    return (size_t)type < FMK_COUNT(cores) ? cores[type] : NULL;
}

const fmk_chip_info *fmk_chip_describe(fmk_chip_type type)
{
    const fmk_chip_core *core = fmk_chip_core_of(type);
    return core == NULL ? NULL : &core->info;
}

fmk_status fmk_chip_new(fmk_chip **out, fmk_chip_type type, fmk_error *err)
{
    *out = NULL;
    const fmk_chip_core *core = fmk_chip_core_of(type);
    if (core == NULL) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "there is no chip of type %d", (int)type);
    }
    /* Unlike aligned_alloc and memset, calloc leaves the pages that are never used untouched. */
    uint8_t *allocation = calloc(1, ALIGNMENT + core->state_size + core->memory_size);
    if (allocation == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    fmk_chip *chip = (fmk_chip *)(allocation + ALIGNMENT - (uintptr_t)allocation % ALIGNMENT);
    chip->allocation = allocation;
    chip->core = core;
    chip->memory = (uint8_t *)chip + core->state_size;
    core->reset(chip);
    *out = chip;
    return FMK_OK;
}

void fmk_chip_free(fmk_chip *chip)
{
    if (chip != NULL) {
        free(chip->allocation);
    }
}

void fmk_chip_write(fmk_chip *chip, uint8_t reg, uint8_t value)
{
    chip->core->write(chip, reg, value);
}

uint8_t fmk_chip_status(const fmk_chip *chip)
{
    return chip->core->status == NULL ? 0 : chip->core->status(chip);
}

uint8_t fmk_chip_read(fmk_chip *chip, uint8_t reg)
{
    return chip->core->read == NULL ? 0 : chip->core->read(chip, reg);
}

fmk_status fmk_chip_load(fmk_chip *chip, size_t address, const uint8_t *data, size_t size,
                         fmk_error *err)
{
    const size_t room = chip->core->memory_size;
    if (address > room || size > room - address) {
        return FMK_FAIL(err, FMK_ERR_RANGE,
                        "%zu bytes at %zXh do not fit the %s's %zu bytes of sample memory", size,
                        address, chip->core->info.name, room);
    }
    if (size > 0) {
        memcpy(chip->memory + address, data, size);
    }
    return FMK_OK;
}

void fmk_chip_mute(fmk_chip *chip, uint32_t mask)
{
    chip->muted = mask;
}

void fmk_chip_render(fmk_chip *chip, int16_t *samples, size_t frames)
{
    chip->core->render(chip, samples, frames);
}
