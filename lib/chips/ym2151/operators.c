/* The operators that run one lane at a time. */
#include <string.h>

#include "chips/ym2151/state.h"

/* Makes the sum positive, so that the longest shift gives 0. Shorter ones leave whole turns of it.
 */
enum { FEEDBACK_BIAS = 1 << 20 };

/* Stores go through this, or else the compiler collects eight in a vector, which is slower. */
typedef volatile int16_t single_word;

/* Feedback makes each M1 wait for its own last output. Eight scalar chains side by side have less
 * latency than one vector. */
void fmk_opm_run_m1(opm *chip, opm_block *block, uint32_t count)
{
    static const int16_t silence[OPM_CHANNELS] = {0};
    if ((block->audible & 255) == 0 && memcmp(chip->held.m1, silence, sizeof silence) == 0) {
        memset(block->out[OPM_M1], 0, count * sizeof block->out[OPM_M1][0]);
        memset(chip->held.m1_input, 0, sizeof chip->held.m1_input);
        return;
    }
    const uint16_t *log_sine = chip->tables.log_sine;
    const int16_t *power = chip->tables.power;
    const volatile int32_t *shifts = chip->wiring.feedback_shift;
    const single_word *last = chip->held.m1;
    int32_t input[OPM_CHANNELS];
#pragma GCC unroll 8
    for (size_t channel = 0; channel < OPM_CHANNELS; channel++) {
        input[channel] = chip->held.m1_input[channel];
    }
    for (size_t i = 0; i < count; i++) {
        single_word *outs = block->out[OPM_M1][i];
#pragma GCC unroll 8
        for (size_t channel = 0; channel < OPM_CHANNELS; channel++) {
            const size_t log = log_sine[(block->position[i][channel] + input[channel]) & 1023];
            const int32_t out = power[log + (uint16_t)block->attenuation[i][channel]];
            input[channel] = (out + (last[channel] + FEEDBACK_BIAS)) >> shifts[channel];
            outs[channel] = (int16_t)out;
        }
        last = outs;
    }
#pragma GCC unroll 8
    for (size_t channel = 0; channel < OPM_CHANNELS; channel++) {
        chip->held.m1_input[channel] = input[channel];
        chip->held.m1[channel] = last[channel];
    }
}

static inline void look_up(const opm_tables *tables, opm_block *block, size_t row, size_t sample,
                           size_t channel)
{
    const size_t log = tables->log_sine[block->modulated[sample][channel]];
    const uint16_t attenuation = (uint16_t)block->attenuation[sample][OPM_CHANNELS * row + channel];
    *(single_word *)&block->out[row][sample][channel] = tables->power[log + attenuation];
}

void fmk_opm_look_up_row(const opm_tables *tables, opm_block *block, opm_row row, uint32_t count)
{
    const uint32_t audible = block->audible >> OPM_CHANNELS * row & 255;
    if (audible == 255) {
        for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 8
            for (size_t channel = 0; channel < OPM_CHANNELS; channel++) {
                look_up(tables, block, row, i, channel);
            }
        }
        return;
    }
    memset(block->out[row], 0, count * sizeof block->out[row][0]);
    for (uint32_t rest = audible; rest != 0; rest &= rest - 1) {
#pragma GCC unroll 8
        for (size_t i = 0; i < count; i++) {
            look_up(tables, block, row, i, (size_t)__builtin_ctz(rest));
        }
    }
}
