/* The loops that take the time, once for each vector path. They may fill up to OPL_SLACK entries
 * past `count`. */
#ifndef FMK_CHIPS_OPL_KERNELS_H
#define FMK_CHIPS_OPL_KERNELS_H

#include "chips/opl/opl.h"

struct opl_kernels {
    /* Runs every phase, and every envelope that keeps to its plan. Gives the other slots. */
    uint32_t (*run_plans)(opl *fm, uint32_t count);
    /* The slot's loss as its level falls along `row`. */
    void (*fill_loss)(const opl *fm, const opl_slot *slot, const uint16_t *row, uint16_t *loss,
                      uint32_t count);
    void (*fill_positions)(uint32_t phase, uint32_t increment, uint16_t *positions, uint32_t count);
    /* Puts the positions that the hi-hat, snare and cymbal play in place of their phases'. */
    void (*place_drums)(opl *fm, const opl_noise *noise, uint32_t count);
    void (*run_modulators)(opl *fm, uint32_t count);
    /* Runs a set of slots that have no feedback. */
    void (*run_carriers)(opl *fm, uint32_t slots, uint32_t count);
    void (*mix)(const int16_t *const *terms, uint32_t term_count, uint32_t shift, int16_t *sum,
                uint32_t count);
};

extern const opl_kernels fmk_opl_portable_kernels, fmk_opl_avx2_kernels, fmk_opl_avx512_kernels;

/* The slowest pace that can move twice in a block. */
static inline uint32_t opl_first_fast_pace(const opl_traits *traits)
{
    return 4 * (6U + traits->beat_bits);
}

/* The slot's row of opl_falls, from the start of the block. */
static inline const uint16_t *opl_fall_row(const opl *fm, const opl_slot *slot)
{
    const uint32_t fast = slot->pace >= opl_first_fast_pace(fm->traits) ? UINT32_MAX : 0;
    const uint32_t row = (slot->pace & fast) | (uint32_t)(fm->slow_paces >> slot->pace & 1);
    return &fm->falls[slot->clock_ahead].rows[row][fm->clock % OPL_FALL_PERIOD];
}

static inline const int16_t *opl_modulation(opl *fm, uint32_t slot)
{
    static const int16_t none[OPL_BLOCK];
    return (fm->modulated >> slot & 1) != 0 ? opl_output(&fm->lanes[slot - 1]) : none;
}

#endif
