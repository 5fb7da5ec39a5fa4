/* The YM2413's operators: from each slot's position and loss to frames. */
#include <string.h>

#include "chips/ym2413/state.h"

/* The bits of a mute mask, after the nine channels. */
enum { MUTE_BASS_DRUM = OPLL_CHANNELS, MUTE_SNARE, MUTE_TOM, MUTE_CYMBAL, MUTE_HI_HAT };

static inline int32_t operate(const opll *chip, const uint16_t *wave, int32_t position,
                              uint16_t loss)
{
    return chip->power[(size_t)wave[position & (OPLL_WAVE_SIZE - 1)] + loss];
}

static inline bool is_heard(const opll *chip, size_t slot, uint32_t mute_bit)
{
    return !chip->lanes[slot].silent && (chip->chip.muted >> mute_bit & 1) == 0;
}

/* Feedback makes each modulator one long chain of table reads. Stepping all of them together lets
 * the processor overlap the chains. */
static inline void run_modulators(opll *restrict chip, const size_t channels, uint32_t count)
{
    for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 9
        for (size_t channel = 0; channel < channels; channel++) {
            const opll_lane *lane = &chip->lanes[2 * channel];
            int16_t *output = &chip->modulation[channel][i];
            const int32_t bend = (output[0] + output[1]) * chip->feedback[channel] >> 8;
            const uint16_t *wave = chip->wave + chip->slots[2 * channel].wave;
            output[2] = (int16_t)operate(chip, wave, lane->position[i] + bend, lane->loss[i]);
        }
    }
}

static void add_carrier(const opll *chip, size_t channel, int16_t *restrict sum, uint32_t count)
{
    const opll_lane *lane = &chip->lanes[2 * channel + 1];
    const uint16_t *wave = chip->wave + chip->slots[2 * channel + 1].wave;
    const int16_t *modulation = chip->modulation[channel] + 2;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        const int32_t position = lane->position[i] + 2 * modulation[i];
        sum[i] = (int16_t)(sum[i] + (operate(chip, wave, position, lane->loss[i]) >> 3));
    }
}

/* The drums of channels 7 and 8 have no modulator, and their instruments no rectified wave. */
static void add_solo(const opll *chip, size_t slot, const uint16_t *positions,
                     int16_t *restrict sum, uint32_t count)
{
    const uint16_t *loss = chip->lanes[slot].loss;
    for (size_t i = 0; i < count; i++) {
        sum[i] = (int16_t)(sum[i] + (operate(chip, chip->wave, positions[i], loss[i]) >> 3));
    }
}

static inline uint32_t ring(uint32_t hi_hat, uint32_t cymbal)
{
    return ((hi_hat >> 2 ^ hi_hat >> 7) | (hi_hat >> 3 ^ cymbal >> 5) |
            (cymbal >> 3 ^ cymbal >> 5)) &
           1;
}

static void add_noisy_drums(const opll *chip, int16_t *sum, uint32_t count)
{
    const uint16_t *hi_hat = chip->lanes[OPLL_HI_HAT].position;
    const uint16_t *cymbal = chip->lanes[OPLL_CYMBAL].position;
    uint16_t positions[OPLL_BLOCK];
    if (is_heard(chip, OPLL_HI_HAT, MUTE_HI_HAT)) {
        const uint64_t noise = chip->noise.hi_hat >> chip->now % OPLL_BLOCK;
        for (size_t i = 0; i < count; i++) {
            const uint32_t sign =
                ring(hi_hat[i], i == 0 ? chip->old_cymbal_position : cymbal[i - 1]);
            positions[i] = (uint16_t)(512 * sign + 52 + 156 * (sign ^ (noise >> i & 1)));
        }
        add_solo(chip, OPLL_HI_HAT, positions, sum, count);
    }
    if (is_heard(chip, OPLL_SNARE, MUTE_SNARE)) {
        const uint64_t noise = chip->noise.snare >> chip->now % OPLL_BLOCK;
        for (size_t i = 0; i < count; i++) {
            const uint32_t sign = hi_hat[i] >> 8 & 1U;
            positions[i] = (uint16_t)(512 * sign + 256 * (sign ^ (noise >> i & 1)));
        }
        add_solo(chip, OPLL_SNARE, positions, sum, count);
    }
    if (is_heard(chip, OPLL_CYMBAL, MUTE_CYMBAL)) {
        for (size_t i = 0; i < count; i++) {
            positions[i] = (uint16_t)(512 * ring(hi_hat[i], cymbal[i]) + 256);
        }
        add_solo(chip, OPLL_CYMBAL, positions, sum, count);
    }
}

static void add_drums(opll *chip, int16_t *sum, uint32_t count)
{
    enum { BASS_DRUM_CHANNEL = 6 };
    if (is_heard(chip, 2 * BASS_DRUM_CHANNEL + 1, MUTE_BASS_DRUM)) {
        add_carrier(chip, BASS_DRUM_CHANNEL, sum, count);
    }
    if (is_heard(chip, OPLL_TOM, MUTE_TOM)) {
        add_solo(chip, OPLL_TOM, chip->lanes[OPLL_TOM].position, sum, count);
    }
    add_noisy_drums(chip, sum, count);
    chip->old_cymbal_position = chip->lanes[OPLL_CYMBAL].position[count - 1];
}

void fmk_opll_run_operators(opll *chip, int16_t *frames, uint32_t count)
{
    int16_t sum[OPLL_BLOCK] = {0};
    if (chip->rhythm) {
        run_modulators(chip, 7, count);
        add_drums(chip, sum, count);
        /* The chip puts each drum out twice. */
        for (size_t i = 0; i < OPLL_BLOCK; i++) {
            sum[i] = (int16_t)(2 * sum[i]);
        }
    } else {
        run_modulators(chip, OPLL_CHANNELS, count);
    }
    for (uint32_t channel = 0; channel < (chip->rhythm ? 6 : OPLL_CHANNELS); channel++) {
        if (is_heard(chip, 2 * channel + 1, channel)) {
            add_carrier(chip, channel, sum, count);
        }
    }
    for (size_t channel = 0; channel < (chip->rhythm ? 7 : OPLL_CHANNELS); channel++) {
        int16_t *history = chip->modulation[channel];
        memmove(history, history + count, 2 * sizeof *history);
    }
    memcpy(frames, sum, count * sizeof *frames);
}
