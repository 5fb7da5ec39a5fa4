/* The YM2413's blocks: where they end, and the phases within them. */
#include "base/numbers.h"
#include "chips/ym2413/state.h"

enum { VIBRATO_STEP = 1024, TREMOLO_STEPS = 210 };

static void reset(fmk_chip *chip)
{
    opll *const self = (opll *)chip;
    for (size_t i = 0; i < OPLL_SLOTS; i++) {
        self->slots[i].level = OPLL_SILENT;
        self->slots[i].stage = OPLL_RELEASE;
    }
    self->slots[OPLL_CYMBAL].clock_ahead = 1;
    self->stale_channels = (1U << OPLL_CHANNELS) - 1;
    fmk_opll_make_tables(self);
}

static uint32_t increment_of(const opll_slot *slot, uint64_t now)
{
    uint32_t doubled = 2U * slot->f_number;
    const uint32_t place = (uint32_t)((now + 1) / VIBRATO_STEP) & 7;
    if (slot->vibrato && (place & 3) != 0) {
        const uint32_t offset = (uint32_t)slot->f_number >> (6 + (place & 1));
        doubled = place < 4 ? doubled + offset : doubled - offset;
    }
    return ((doubled << slot->block) >> 1) * slot->multiple >> 1;
}

/* Positions keep bits above their ten, which the operators ignore. */
static void fill_positions(uint16_t *positions, uint32_t count, uint32_t phase, uint32_t increment)
{
    uint32_t phases[OPLL_GROUP];
    for (uint32_t i = 0; i < OPLL_GROUP; i++) {
        phases[i] = phase + i * increment;
    }
    for (uint16_t *group = positions; group < positions + count; group += OPLL_GROUP) {
        for (size_t i = 0; i < OPLL_GROUP; i++) {
            group[i] = (uint16_t)(phases[i] >> 9);
            phases[i] += OPLL_GROUP * increment;
        }
    }
}

/* `resets` has a bit for each sample after which the phase starts again. */
static void run_phase(opll *chip, size_t index, uint32_t count, uint64_t resets)
{
    opll_slot *slot = &chip->slots[index];
    opll_lane *lane = &chip->lanes[index];
    const uint32_t increment = increment_of(slot, chip->now);
    const bool needed = !lane->silent || (chip->rhythm && index >= OPLL_HI_HAT);
    for (uint32_t done = 0; done < count; resets &= resets - 1) {
        const uint32_t reset_at = resets == 0 ? count : (uint32_t)__builtin_ctzll(resets);
        const uint32_t run = FMK_MIN(reset_at + 1, count) - done;
        if (needed) {
            fill_positions(lane->position + done, run, slot->phase, increment);
        }
        slot->phase = reset_at < count ? increment : slot->phase + run * increment;
        done += run;
    }
}

static void prepare_channel(opll *chip, size_t channel, uint32_t count, uint32_t tremolo)
{
    uint64_t starts[2];
    for (size_t side = 0; side < 2; side++) {
        const size_t index = 2 * channel + side;
        starts[side] = fmk_opll_run_envelope(&chip->slots[index], &chip->lanes[index], chip->now,
                                             count, tremolo);
    }
    const uint64_t after_carrier = starts[1] << 1 | chip->carrier_started[channel];
    chip->carrier_started[channel] = (starts[1] >> (count - 1) & 1) != 0;
    run_phase(chip, 2 * channel, count,
              chip->slots[2 * channel].true_modulator ? after_carrier : starts[0]);
    run_phase(chip, 2 * channel + 1, count, starts[1]);
}

static uint32_t block_size(const opll *chip, size_t frames)
{
    /* The vibrato moves one sample before the tremolo does. */
    const uint64_t to_tremolo = OPLL_BLOCK - chip->now % OPLL_BLOCK;
    const uint64_t to_vibrato = VIBRATO_STEP - (chip->now + 1) % VIBRATO_STEP;
    const uint64_t steady = chip->late_pending ? 1 : FMK_MIN(to_tremolo, to_vibrato);
    return (uint32_t)FMK_MIN(steady, frames);
}

static void render(fmk_chip *chip, int16_t *samples, size_t frames)
{
    opll *const self = (opll *)chip;
    while (frames > 0) {
        const uint32_t count = block_size(self, frames);
        const uint32_t place = (uint32_t)(self->now / OPLL_BLOCK % TREMOLO_STEPS);
        const uint32_t tremolo = FMK_MIN(place, TREMOLO_STEPS - place) >> 3;
        fmk_opll_decode(self);
        for (size_t channel = 0; channel < OPLL_CHANNELS; channel++) {
            prepare_channel(self, channel, count, tremolo);
        }
        fmk_opll_run_operators(self, samples, count);
        self->now += count;
        if (self->now % OPLL_BLOCK == 0) {
            fmk_opll_step_noise(self);
        }
        if (self->late_pending) {
            fmk_opll_settle(self);
        }
        samples += count;
        frames -= count;
    }
}

static const char *const channel_names[] = {"fm1", "fm2", "fm3", "fm4", "fm5", "fm6", "fm7",
                                            "fm8", "fm9", "bd",  "sd",  "tom", "cym", "hh"};

const fmk_chip_core fmk_ym2413_core = {
    .info = {.name = "ym2413",
             .cycles_per_frame = 72,
             .samples_per_frame = 1,
             .channel_count = FMK_COUNT(channel_names),
             .channel_names = channel_names},
    .level = 8, /* The largest that cannot clip. */
    .state_size = sizeof(opll),
    .reset = reset,
    .write = fmk_opll_write,
    .render = render,
};
