/* Timers A and B, and the pulses with which A keys every slot in CSM mode. */
#include "base/numbers.h"
#include "chips/ym2151/state.h"

enum { TIMER_A = 1, TIMER_B = 2 };

/* Gives a bit for each sample in which A overflows. It counts one sample behind its run bit. */
static uint64_t run_a(opm *chip, uint32_t count, bool ran, bool runs)
{
    const uint32_t period = 1024 - 4U * chip->registers[OPM_TIMER_A_HIGH] -
                            fmk_bits(chip->registers[OPM_TIMER_A_LOW], 1, 0);
    const uint32_t span = runs ? count : ran;
    uint64_t overflows = 0;
    uint32_t at = ran ? chip->timers.a_wait : period;
    for (; at < span; at += period) {
        overflows |= UINT64_C(1) << at;
    }
    chip->timers.a_wait = at - span;
    return overflows;
}

/* Gives whether B overflows. Its prescaler of 16 samples never stops. */
static bool run_b(opm *chip, uint32_t count, bool ran)
{
    opm_timers *timers = &chip->timers;
    bool overflows = false;
    timers->b_count = ran ? timers->b_count : chip->registers[OPM_TIMER_B];
    for (uint64_t at = (14 - chip->now) % 16; at < count; at += 16) {
        if (++timers->b_count == 256) {
            timers->b_count = chip->registers[OPM_TIMER_B];
            overflows = true;
        }
    }
    return overflows;
}

/* YM2151   D7  | D5  D4     | D3  D2      | D1  D0
 * 14h      CSM | clear B, A | enable B, A | run B, A */
uint64_t fmk_opm_timers_run(opm *chip, uint32_t count)
{
    opm_timers *timers = &chip->timers;
    const uint8_t control = chip->registers[OPM_TIMER_CONTROL];
    const uint8_t ran = timers->running;
    const uint8_t runs = fmk_bits(control, 1, 0);
    const uint64_t a_overflows = run_a(chip, count, ran & TIMER_A, runs & TIMER_A);
    const bool b_overflows = (runs & TIMER_B) && run_b(chip, count, ran & TIMER_B);
    const bool a_starts = (runs & ~ran & TIMER_A) != 0;
    const uint8_t raised = (a_overflows != 0 ? TIMER_A : 0) | (b_overflows ? TIMER_B : 0);
    timers->flags |= raised & fmk_bits(control, 3, 2);
    timers->running = runs;
    return fmk_bits(control, 7, 7) ? a_overflows | a_starts : 0;
}
