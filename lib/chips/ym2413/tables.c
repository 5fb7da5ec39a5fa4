/* The YM2413's operator and noise tables. Each chip makes its own, so the library has no mutable
 * globals. */
#include <math.h>

#include "chips/ym2413/state.h"

static void make_waves(opll *chip)
{
    for (uint32_t i = 0; i < 256; i++) {
        const double sine = sin((i + 0.5) * M_PI / 512);
        const uint16_t entry = (uint16_t)(2 * lround(-256 * log2(sine)));
        const uint32_t places[2] = {i, 511 - i};
        for (size_t p = 0; p < 2; p++) {
            uint16_t *at = chip->wave + places[p];
            at[0] = entry;
            at[512] = entry | 1;
            at[OPLL_WAVE_SIZE] = entry;
            at[OPLL_WAVE_SIZE + 512] = OPLL_WAVE_ZERO | 1;
        }
    }
}

/* Entries from OPLL_LOSS_MUTED on stay 0 in both signs. */
static void make_powers(opll *chip)
{
    for (uint32_t i = 0; i < 256; i++) {
        const int32_t full = (int32_t)lround(1024 * exp2((255 - i) / 256.0));
        for (uint32_t loss = i; 2 * loss < OPLL_LOSS_MUTED; loss += 256) {
            const int32_t magnitude = full >> (loss >> 8);
            chip->power[2 * loss] = (int16_t)magnitude;
            chip->power[2 * loss + 1] = (int16_t)(-1 - magnitude);
        }
    }
}

/* The register holds 23 bits of the sequence b(i + 23) = b(i) ^ b(i + 14), the oldest in bit 0. */
static uint32_t shift_noise(uint32_t bits, uint32_t count)
{
    const uint32_t fresh = (bits ^ bits >> 14) & ((1U << count) - 1);
    return bits >> count | fresh << (23 - count);
}

/* In sample n the register starts at b(18n + 19), so the drums' bits b(18n + 31) and b(18n + 34)
 * are inside it. */
static opll_noise_step run_noise(uint32_t bits)
{
    opll_noise_step step = {0, 0, 0};
    for (uint32_t i = 0; i < OPLL_BLOCK; i++) {
        step.hi_hat |= (uint64_t)(bits >> 12 & 1) << i;
        step.snare |= (uint64_t)(bits >> 15 & 1) << i;
        bits = shift_noise(shift_noise(bits, 9), 9);
    }
    step.next = bits;
    return step;
}

static opll_noise_step combine(opll_noise_step a, opll_noise_step b)
{
    return (opll_noise_step){a.hi_hat ^ b.hi_hat, a.snare ^ b.snare, a.next ^ b.next};
}

/* The noise is linear, so the effect of a byte is the sum of the effects of its bits. */
static void make_noise_steps(opll *chip)
{
    for (uint32_t bit = 0; bit < 23; bit++) {
        opll_noise_step *steps = chip->noise_steps[bit / 8];
        const opll_noise_step own = run_noise(1U << bit);
        const uint32_t top = 1U << bit % 8;
        for (uint32_t lower = 0; lower < top; lower++) {
            steps[top + lower] = combine(steps[lower], own);
        }
    }
}

void fmk_opll_step_noise(opll *chip)
{
    const uint32_t bits = chip->noise.next;
    chip->noise =
        combine(combine(chip->noise_steps[0][bits & 0xff], chip->noise_steps[1][bits >> 8 & 0xff]),
                chip->noise_steps[2][bits >> 16]);
}

void fmk_opll_make_tables(opll *chip)
{
    make_waves(chip);
    make_powers(chip);
    make_noise_steps(chip);
    /* The sequence starts with zeros up to b(22), and b(23) = 1. */
    chip->noise.next = shift_noise(shift_noise(1U << 22, 9), 9);
    fmk_opll_step_noise(chip);
}
