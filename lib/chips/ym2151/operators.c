/* The operators that run one lane at a time. */
#include <string.h>

#include "chips/ym2151/state.h"

/* Stores go through this, or else the compiler collects eight in a vector, which is slower. */
typedef volatile int16_t single_word;

/* Feedback makes each M1 wait for its own last output. Eight scalar chains side by side have less
 * latency than one vector. */
void fmk_opm_run_m1(opm *chip, opm_block *block, uint32_t count)
{
    const uint16_t *log_sine = chip->tables.log_sine;
    const int16_t *power = chip->tables.power;
    const volatile int32_t *feedback = chip->wiring.feedback;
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
            input[channel] = (out + last[channel]) * feedback[channel] >> 10;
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

void fmk_opm_look_up_row(const opm_tables *tables, opm_block *block, opm_row row, uint32_t count)
{
    const uint16_t *log_sine = tables->log_sine;
    const int16_t *power = tables->power;
    for (size_t i = 0; i < count; i++) {
        const int16_t *attenuation = &block->attenuation[i][OPM_CHANNELS * row];
        single_word *outs = block->out[row][i];
#pragma GCC unroll 8
        for (size_t channel = 0; channel < OPM_CHANNELS; channel++) {
            const size_t log = log_sine[block->modulated[i][channel]];
            outs[channel] = power[log + (uint16_t)attenuation[channel]];
        }
    }
}
