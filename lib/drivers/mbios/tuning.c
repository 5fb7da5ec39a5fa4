/* Master tuning, transposition and temperaments. */
#include <math.h>
#include <stdlib.h>

#include "drivers/mbios/state.h"

/* Offsets from equal temperament, in units of pitch, for C to B. */
static const int8_t temperaments[FMK_MBIOS_TEMPERAMENTS][12] = {
    {-15, 20, -5, -30, 5, -20, 15, -10, 25, 0, -25, 10},
    {26, -35, 9, 53, -9, 35, -26, 18, -44, 0, 44, -18},
    {30, 5, 10, 15, 5, 25, 0, 20, 10, 0, 20, 10},
    {30, 5, 10, 15, 5, 25, 0, 20, 10, 0, 20, -5},
    {0, -10, 10, 0, -10, 10, 0, 5, -20, 0, 5, -5},
    {26, 1, 9, 11, -9, 21, 1, 18, 6, 0, 16, -4},
    {26, 1, 9, 11, 5, 21, 1, 18, 6, 0, 16, 10},
    {15, 0, 5, 10, -5, 20, -5, 10, 5, 0, 15, -10},
    {26, -8, 9, 39, -9, 35, -13, 18, -3, 0, 44, -18},
    {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
    {41, -36, 51, 82, 5, 36, -41, 46, -31, 0, 86, 10},
    {-122, -35, -4, -81, -50, -127, -40, -117, -86, 0, -76, -45},
    {41, 72, -5, 26, -51, 36, -41, -10, 76, 0, 31, -46},
    {41, -36, -5, -82, 5, -72, -41, 45, -31, 0, -77, 10},
    {41, 72, -5, 82, 5, 36, 122, 46, 77, 0, 87, 118},
    {-15, -92, -5, -82, -51, 35, -41, -10, -87, 0, 31, -46},
    {-123, -36, -113, -82, 4, -72, -41, -118, -31, 0, -77, -46},
    {41, -36, -5, 81, 5, 36, -41, 46, 77, 0, 31, -46},
    {-67, -36, 50, -26, 5, -72, 15, 46, -31, 0, -77, 10},
    {41, 127, 51, 82, 5, 92, 123, 46, 77, 0, 87, 10},
    {40, -36, -5, -82, 5, 36, -41, -10, -87, 0, -77, -46},
    {41, 72, -5, 82, 113, 36, 67, -10, 77, 0, 31, 117},
};

void fmk_mbios_apply_shift(fmk_mbios *bios, fmk_mbios_chip chip, uint16_t shift)
{
    bios->work.chips[chip].shift = shift;
    for (uint8_t channel = 0; channel < (uint8_t)FMK_MBIOS_CHANNELS; channel++) {
        fmk_mbios_half_retune(bios, chip, channel);
    }
}

void fmk_mbios_shift_chip(fmk_mbios *bios, fmk_mbios_chip chip, int16_t shift)
{
    mbios_enter(bios);
    fmk_mbios_apply_shift(bios, chip, (uint16_t)shift);
}

static bool tune_chip(fmk_mbios *bios, fmk_mbios_chip chip, uint16_t hz)
{
    if (hz < 410 || hz > 459) {
        return false;
    }
    mbios_chip *state = &bios->work.chips[chip];
    state->tuning = (uint16_t)lround(3072 * log2(hz / 440.0));
    fmk_mbios_apply_shift(bios, chip, (uint16_t)(state->tuning + state->transpose));
    return true;
}

fmk_mbios_result fmk_mbios_tune(fmk_mbios *bios, uint16_t master_hz, uint16_t slave_hz)
{
    mbios_enter(bios);
    const bool done =
        tune_chip(bios, FMK_MBIOS_SLAVE, slave_hz) && tune_chip(bios, FMK_MBIOS_MASTER, master_hz);
    return done ? FMK_MBIOS_DONE : FMK_MBIOS_REFUSED;
}

static bool transpose_chip(fmk_mbios *bios, fmk_mbios_chip chip, int16_t cents)
{
    const int32_t wanted = cents == INT16_MIN ? 0 : cents;
    if (abs(wanted) > 12799) {
        return false;
    }
    mbios_chip *state = &bios->work.chips[chip];
    state->transpose = (uint16_t)(wanted * 256 / 100);
    fmk_mbios_apply_shift(bios, chip, (uint16_t)(state->tuning + state->transpose));
    return true;
}

fmk_mbios_result fmk_mbios_transpose(fmk_mbios *bios, int16_t master_cents, int16_t slave_cents)
{
    mbios_enter(bios);
    const bool done = transpose_chip(bios, FMK_MBIOS_SLAVE, slave_cents) &&
                      transpose_chip(bios, FMK_MBIOS_MASTER, master_cents);
    return done ? FMK_MBIOS_DONE : FMK_MBIOS_REFUSED;
}

fmk_mbios_result fmk_mbios_set_temperament(fmk_mbios *bios, uint8_t temperament)
{
    mbios_enter(bios);
    if (temperament >= FMK_MBIOS_TEMPERAMENTS) {
        return FMK_MBIOS_REFUSED;
    }
    bios->work.temperament = temperament;
    return FMK_MBIOS_DONE;
}

uint16_t fmk_mbios_temper(fmk_mbios *bios, uint8_t key)
{
    mbios_enter(bios);
    return (uint16_t)(256 * key + temperaments[bios->work.temperament][(key + 4) % 12]);
}

uint16_t fmk_mbios_key_pitch(uint8_t temperament, uint8_t key)
{
    const int32_t offset =
        temperament < FMK_MBIOS_TEMPERAMENTS ? temperaments[temperament][key % 12] : 0;
    return (uint16_t)(256 * key + offset) & 0x7fff;
}
