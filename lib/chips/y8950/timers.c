/* The Y8950's two timers, run from one load of a preset to the next. */
#include "base/numbers.h"
#include "chips/y8950/state.h"

enum { OVERFLOW = 256 };

static const uint32_t divider_bits[2] = {2, 4};

static bool load_if_due(y8950 *chip, uint32_t index)
{
    y8950_timer *timer = &chip->timers[index];
    const bool due = timer->count == OVERFLOW || (timer->on && !timer->was_on);
    if (timer->count == OVERFLOW) {
        y8950_raise(chip, index == 0 ? Y8950_TIMER_1 : Y8950_TIMER_2);
    }
    timer->count = due ? chip->registers[Y8950_PRESETS + index] : timer->count;
    timer->was_on = timer->on;
    return due;
}

/* The dividers run freely from reset, so a timer counts at the end of each aligned period. */
static uint32_t samples_to_overflow(const y8950 *chip, uint32_t index)
{
    const y8950_timer *timer = &chip->timers[index];
    const uint32_t into_period = (uint32_t)chip->fm.now & ((1U << divider_bits[index]) - 1);
    return timer->on ? ((OVERFLOW - timer->count) << divider_bits[index]) - into_period
                     : UINT32_MAX;
}

uint32_t fmk_y8950_run_timers(y8950 *chip, uint32_t limit, bool *loaded)
{
    const bool first_on = fmk_bits(chip->registers[Y8950_FLAG_CONTROL], 0, 0);
    chip->timers[1].on = fmk_bits(chip->registers[Y8950_FLAG_CONTROL], 1, 1);
    *loaded = load_if_due(chip, 0);
    load_if_due(chip, 1);
    /* Timer 1 sees its start bit a sample late. */
    uint32_t count = *loaded || first_on != chip->timers[0].on ? 1 : limit;
    for (uint32_t i = 0; i < 2; i++) {
        count = FMK_MIN(count, samples_to_overflow(chip, i));
    }
    for (uint32_t i = 0; i < 2; i++) {
        const uint64_t periods =
            ((chip->fm.now + count) >> divider_bits[i]) - (chip->fm.now >> divider_bits[i]);
        chip->timers[i].count += chip->timers[i].on ? (uint32_t)periods : 0;
    }
    chip->timers[0].on = first_on;
    return count;
}
