/* The kernels, in the compiler's generic vectors. The file of a path includes this after defining
 * OPL_WIDTH, the samples in a vector, and OPL_KERNEL, the attributes of a function. */
#ifndef FMK_CHIPS_OPL_KERNEL_LOOPS_H
#define FMK_CHIPS_OPL_KERNEL_LOOPS_H

#include <string.h>

#include "chips/opl/kernels.h"

#define OPL_VECTOR __attribute__((vector_size(2 * OPL_WIDTH), aligned(2), may_alias))
#define OPL_INLINE OPL_KERNEL __attribute__((always_inline)) static inline

typedef uint16_t words OPL_VECTOR;
typedef int16_t signed_words OPL_VECTOR;

OPL_INLINE words load(const void *from)
{
    return *(const words *)from;
}

OPL_INLINE void store(void *to, words value)
{
    *(words *)to = value;
}

/* All ones where the bit is set. */
OPL_INLINE words spread_bit(words value, int32_t bit)
{
    return (words)((signed_words)(value << (15 - bit)) >> 15);
}

OPL_INLINE words counting(void)
{
    static const uint16_t numbers[OPL_SLACK] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return load(numbers);
}

/* A position is the top ten of a phase's nineteen bits. Over one block, the nine below them can be
 * summed apart in sixteen. */
OPL_INLINE void fill_positions(uint32_t phase, uint32_t increment, uint16_t *positions,
                               uint32_t count)
{
    const uint16_t whole_step = (uint16_t)(increment >> 9);
    const uint16_t part_step = increment & 511;
    words whole = (uint16_t)(phase >> 9) + counting() * whole_step;
    words part = (uint16_t)(phase & 511) + counting() * part_step;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i += OPL_WIDTH) {
        store(positions + i, whole + (part >> 9));
        whole += (uint16_t)(OPL_WIDTH * whole_step);
        part += (uint16_t)(OPL_WIDTH * part_step);
    }
}

/* The loss is counted down from the ceiling, so a mask is all that it takes to stop there. */
OPL_INLINE void fill_loss(const opl *fm, const opl_slot *slot, const uint16_t *row, uint16_t *loss,
                          uint32_t count)
{
    const int32_t attenuation = slot->level + slot->attenuation + slot->tremolo * fm->tremolo;
    const uint16_t start = (uint16_t)(attenuation - fm->traits->ceiling - row[0]);
    const uint16_t scale = (uint16_t)(1 << fm->traits->loss_shift);
    const uint16_t top = slot->top_loss;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i += OPL_WIDTH) {
        const words excess = load(row + i) + start;
        store(loss + i, top + (excess & spread_bit(excess, 15)) * scale);
    }
}

OPL_INLINE uint32_t run_plans_for(opl *restrict fm, uint32_t count, const uint32_t filled)
{
    uint32_t others = 0;
    uint32_t silent = 0;
    for (uint32_t i = 0; i < OPL_SLOTS; i++) {
        opl_slot *slot = &fm->slots[i];
        const uint16_t *row = opl_fall_row(fm, slot);
        const uint16_t level = (uint16_t)(slot->level + row[count] - row[0]);
        const bool keeps = (level < slot->limit) & (slot->wake >= fm->clock + count);
        fill_loss(fm, slot, row, fm->lanes[i].loss, filled);
        fill_positions(slot->phase, slot->increment, fm->lanes[i].position, filled);
        slot->phase += count * slot->increment;
        slot->level = keeps ? level : slot->level;
        others |= (uint32_t)!keeps << i;
        silent |= (uint32_t)(slot->top_loss == OPL_LOSS_MUTED) << i;
    }
    fm->silent = silent & ~others;
    return others;
}

/* Nearly every block is whole, or lies between two writes of a burst. */
OPL_KERNEL static uint32_t run_plans(opl *fm, uint32_t count)
{
    return count > OPL_WIDTH ? run_plans_for(fm, count, OPL_BLOCK)
                             : run_plans_for(fm, count, OPL_WIDTH);
}

/* 1 where the bit for the sample is set. */
OPL_INLINE words unpack_bits(uint64_t bits)
{
    static const uint16_t weights[OPL_SLACK] = {
        1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768,
        1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    const words upper = (words)(counting() >= 16);
    const words both = (~upper & (uint16_t)bits) | (upper & (uint16_t)(bits >> 16));
    return (words)((both & load(weights)) != 0) & 1;
}

OPL_INLINE words ring(words hi_hat, words cymbal)
{
    return ((hi_hat >> 2 ^ hi_hat >> 7) | (hi_hat >> 3 ^ cymbal >> 5) |
            (cymbal >> 3 ^ cymbal >> 5)) &
           1;
}

/* The hi-hat hears the cymbal's phase a sample late. */
OPL_KERNEL static void place_drums(opl *fm, const opl_noise *noise, uint32_t count)
{
    opl_lane *lanes = fm->lanes;
    uint16_t late_cymbal[1 + OPL_BLOCK];
    late_cymbal[0] = fm->old_cymbal_position;
    memcpy(late_cymbal + 1, lanes[OPL_CYMBAL].position, OPL_BLOCK * sizeof(uint16_t));
    fm->old_cymbal_position = lanes[OPL_CYMBAL].position[count - 1];
    for (size_t i = 0; i < count; i += OPL_WIDTH) {
        const words hi_hat = load(lanes[OPL_HI_HAT].position + i);
        const words cymbal = load(lanes[OPL_CYMBAL].position + i);
        const words hi_hat_sign = ring(hi_hat, load(late_cymbal + i));
        const words snare_sign = hi_hat >> 8 & 1;
        store(lanes[OPL_HI_HAT].position + i,
              512 * hi_hat_sign + 52 + 156 * (hi_hat_sign ^ unpack_bits(noise->hi_hat >> i)));
        store(lanes[OPL_SNARE].position + i,
              512 * snare_sign + 256 * (snare_sign ^ unpack_bits(noise->snare >> i)));
        store(lanes[OPL_CYMBAL].position + i, 512 * ring(hi_hat, cymbal) + 256);
    }
}

/* Feedback makes each modulator one long chain of table reads, which no vector shortens. Stepping
 * all of them together lets the processor overlap the chains. */
OPL_INLINE void run_chains(opl *restrict fm, const size_t channels, uint32_t count)
{
    int32_t last[OPL_CHANNELS];
#pragma GCC unroll 9
    for (size_t channel = 0; channel < channels; channel++) {
        last[channel] = opl_output(&fm->lanes[2 * channel])[-1];
    }
    for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 9
        for (size_t channel = 0; channel < channels; channel++) {
            opl_lane *lane = &fm->lanes[2 * channel];
            const int32_t pair = last[channel] + lane->samples[OPL_SLACK + i - 2];
            const int32_t position = lane->position[i] + (pair * fm->feedback[channel] >> 9);
            last[channel] =
                fm->power[(size_t)fm->wave[position & (OPL_WAVE_SIZE - 1)] + lane->loss[i]];
            lane->samples[OPL_SLACK + i] = (int16_t)last[channel];
        }
    }
}

OPL_KERNEL static void run_modulators(opl *fm, uint32_t count)
{
    if (fm->rhythm) {
        run_chains(fm, OPL_HI_HAT / 2, count);
    } else {
        run_chains(fm, OPL_CHANNELS, count);
    }
}

/* Only the two table reads are left to scalar code. */
OPL_INLINE void run_carriers(opl *restrict fm, uint32_t slots, uint32_t count)
{
    while (slots != 0) {
        const uint32_t slot = opl_take(&slots);
        const int16_t *modulation = opl_modulation(fm, slot);
        opl_lane *lane = &fm->lanes[slot];
        for (size_t i = 0; i < count; i += OPL_WIDTH) {
            const words position = load(lane->position + i) + load(modulation + i);
            store(lane->position + i, position & (OPL_WAVE_SIZE - 1));
        }
        for (size_t i = 0; i < count; i += 8) {
#pragma GCC unroll 8
            for (size_t j = i; j < i + 8; j++) {
                lane->samples[OPL_SLACK + j] =
                    fm->power[(size_t)fm->wave[lane->position[j]] + lane->loss[j]];
            }
        }
    }
}

OPL_KERNEL static void mix(const int16_t *const *terms, uint32_t term_count, uint32_t shift,
                           int16_t *sum, uint32_t count)
{
    enum { VECTORS = OPL_SLACK / OPL_WIDTH };
    for (size_t i = 0; i < count; i += OPL_SLACK) {
        signed_words totals[VECTORS] = {0};
        for (size_t term = 0; term < term_count; term++) {
#pragma GCC unroll 4
            for (size_t v = 0; v < VECTORS; v++) {
                totals[v] += (signed_words)load(terms[term] + i + v * OPL_WIDTH) >> shift;
            }
        }
#pragma GCC unroll 4
        for (size_t v = 0; v < VECTORS; v++) {
            store(sum + i + v * OPL_WIDTH, (words)totals[v]);
        }
    }
}

#endif
