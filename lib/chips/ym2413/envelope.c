/* The YM2413's envelopes, run from one possible change to the next. */
#include "base/numbers.h"
#include "chips/ym2413/state.h"

enum { QUIET = 124, FIRST_FAST_RATE = 12, TOP_RATE = 15, CLOCK_WRAP = 1 << 20 };

/* What the envelope clock allows in one sample. */
typedef struct {
    uint8_t fall;
    uint8_t attack_shift; /* 0 for no move. */
} pace;

static bool is_starting(const opll_slot *slot)
{
    return slot->key && slot->stage == OPLL_RELEASE && slot->level >= QUIET;
}

static uint32_t rate_of(const opll_slot *slot)
{
    if (slot->key && slot->stage == OPLL_RELEASE) {
        return slot->level >= QUIET ? slot->attack : 12;
    }
    if (!slot->key && slot->true_modulator) {
        return 0;
    }
    if (!slot->key && slot->is_carrier && !slot->sustain && !slot->holds) {
        return 7;
    }
    switch (slot->stage) {
    case OPLL_ATTACK:
        return slot->attack;
    case OPLL_DECAY:
        return slot->decay;
    case OPLL_SUSTAIN:
        return slot->holds ? 0 : slot->release;
    default:
        return slot->sustain ? 5 : slot->release;
    }
}

/* The rate with key scaling, or 0 if the envelope stands. */
static uint32_t scaled_rate_of(const opll_slot *slot)
{
    const uint32_t rate = rate_of(slot);
    return rate == 0 ? 0 : FMK_MIN(rate + (slot->key_scale >> 2U), TOP_RATE + 0U);
}

static pace pace_at(const opll_slot *slot, uint32_t rate, uint64_t sample)
{
    const uint64_t clock = sample + 1;
    const uint64_t beat = clock >> 2;
    const uint32_t quarter = (uint32_t)(clock + slot->clock_ahead) & 3;
    const uint32_t fraction = slot->key_scale & 3U;
    if (rate >= FIRST_FAST_RATE) {
        static const uint8_t boosted_beats[4] = {0x0, 0x1, 0x5, 0x7};
        static const uint8_t falls[4][4] = {{0, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 1, 1}, {2, 2, 2, 2}};
        const uint32_t boost = boosted_beats[fraction] >> (beat & 3) & 1U;
        const uint32_t speed = FMK_MIN(rate + boost - FIRST_FAST_RATE, 3U);
        return (pace){falls[speed][quarter], (uint8_t)(rate == TOP_RATE ? 0 : 4 - speed)};
    }
    if (rate == 0 || beat == 0) {
        return (pace){0, 0};
    }
    const uint32_t zeros = clock % CLOCK_WRAP < 2 ? 0 : (uint32_t)__builtin_ctzll(beat);
    const uint32_t beyond = rate + zeros - 11;
    const bool active = beyond < 3 && ((4 | fraction) >> (2 - beyond) & 1) != 0;
    return active ? (pace){quarter == 3, 4} : (pace){0, 0};
}

/* One sample of the envelope. Gives whether the slot started in it. */
static bool step(opll_slot *slot, uint64_t sample)
{
    const bool starting = is_starting(slot);
    const uint32_t rate = scaled_rate_of(slot);
    if (starting) {
        slot->level = rate == TOP_RATE ? 0 : slot->level;
        slot->stage = OPLL_ATTACK;
    } else if (slot->stage == OPLL_ATTACK) {
        const uint8_t shift = slot->key ? pace_at(slot, rate, sample).attack_shift : 0;
        if (slot->level == 0) {
            slot->stage = OPLL_DECAY;
        } else if (shift != 0) {
            slot->level = (uint8_t)(slot->level - (slot->level >> shift) - 1);
        }
    } else {
        const bool arrived = slot->stage == OPLL_DECAY && slot->level >> 3 == slot->sustain_level;
        const uint8_t fall = arrived ? 0 : pace_at(slot, rate, sample).fall;
        slot->level = slot->level >= QUIET ? OPLL_SILENT : (uint8_t)(slot->level + fall);
        slot->stage = arrived ? OPLL_SUSTAIN : slot->stage;
    }
    if (!slot->key) {
        slot->stage = OPLL_RELEASE;
    }
    return starting;
}

/* Whether the next step changes the slot whatever the clock says. */
static bool is_unsettled(const opll_slot *slot)
{
    if (slot->stage == OPLL_ATTACK) {
        return slot->level == 0;
    }
    return is_starting(slot) || (slot->level >= QUIET && slot->level != OPLL_SILENT) ||
           (slot->stage == OPLL_DECAY && slot->level >> 3 == slot->sustain_level);
}

/* No step before the sample that this gives, from `sample` on, can change the slot. It may be too
 * early, which only costs a step. */
static uint64_t next_change(const opll_slot *slot, uint64_t sample)
{
    if (is_unsettled(slot)) {
        return sample;
    }
    const bool attack = slot->stage == OPLL_ATTACK;
    const uint32_t rate = scaled_rate_of(slot);
    if (rate == 0 || (attack ? rate == TOP_RATE : slot->level == OPLL_SILENT)) {
        return UINT64_MAX;
    }
    if (rate > FIRST_FAST_RATE || (rate == FIRST_FAST_RATE && (slot->key_scale & 3) != 0)) {
        return sample;
    }
    /* A slow rate can act only in the first four samples of each period, and falls in one. */
    const uint64_t period = UINT64_C(4) << (11 - FMK_MIN(rate, 11U));
    const uint64_t clock = sample + 1;
    if (attack) {
        return (clock & (period - 1)) < 4 ? sample : clock | (period - 1);
    }
    return sample + ((3U - slot->clock_ahead - clock) & (period - 1));
}

static uint16_t loss_of(const opll_slot *slot, uint32_t attenuation)
{
    const uint32_t steps = FMK_MIN(slot->level + attenuation, OPLL_SILENT + 0U);
    return (uint16_t)(slot->level == OPLL_SILENT ? OPLL_LOSS_MUTED : OPLL_LOSS_PER_STEP * steps);
}

/* Whole groups are one vector store each. What they overshoot, a later fill puts right. */
static void fill(uint16_t *loss, uint32_t from, uint32_t to, uint16_t value)
{
    for (uint16_t *group = loss + from; group < loss + to; group += OPLL_GROUP) {
        for (size_t i = 0; i < OPLL_GROUP; i++) {
            group[i] = value;
        }
    }
}

uint64_t fmk_opll_run_envelope(opll_slot *slot, opll_lane *lane, uint64_t now, uint32_t count,
                               uint32_t tremolo)
{
    const uint32_t attenuation = slot->attenuation + (slot->tremolo ? tremolo : 0);
    uint64_t starts = 0;
    uint32_t done = 0;
    lane->silent = slot->level == OPLL_SILENT && slot->next_change >= now + count;
    while (slot->next_change < now + count) {
        const uint64_t sample = FMK_MAX(slot->next_change, now);
        const uint32_t index = (uint32_t)(sample - now);
        fill(lane->loss, done, index + 1, loss_of(slot, attenuation));
        done = index + 1;
        starts |= (uint64_t)step(slot, sample) << index;
        slot->next_change = next_change(slot, sample + 1);
    }
    fill(lane->loss, done, count, loss_of(slot, attenuation));
    return starts;
}
