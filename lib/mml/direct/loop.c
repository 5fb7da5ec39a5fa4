/* Finding the true loop. Tracks enter their loops at different times and with different periods,
 * and settings and effects carry over, so the song is played until the whole machine's state
 * comes again. That proves a loop; the record of the writes then gives the shortest and earliest.
 */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "mml/direct/board.h"

enum {
    /* What a true loop may add to the first pass: this, or a few of the composer's longest loop. */
    SENSIBLE_TICKS = 15 * 60 * 60,
    SENSIBLE_PASSES = 4,
    SAMPLE_TAIL_TICKS = 3 * 60
};

typedef struct {
    mml_machine *machine, *mark;
    mml_report *report;
    FMK_LIST(uint64_t) digests; /* Of each tick's writes. */
    uint64_t digest;
    bool has_samples;
} recorder;

static void digest_write(void *user, uint32_t cycle, uint8_t chip, uint8_t reg, uint8_t value)
{
    recorder *self = user;
    const uint64_t word =
        (uint64_t)cycle << 32 | 1U << 24 | (uint32_t)(chip << 16 | reg << 8 | value);
    self->digest = fmk_mml_digest(self->digest, word);
}

static void record_tick(recorder *self)
{
    self->digest = 0;
    mml_bus bus = {.write = digest_write, .user = self};
    fmk_mml_machine_step(self->machine, NULL, &bus, self->report);
    FMK_PUSH(&self->digests, self->digest + bus.calls);
    self->has_samples |= bus.calls != 0 && self->machine->board->is_busy != NULL;
    if (bus.cycle > self->machine->performer.sequencer.score->tick_cycles) {
        fmk_mml_warn(self->report, FMK_WARN_SLOW_TICK, (mml_place){0},
                     "the writes of frame %u do not fit in it", self->machine->tick - 1);
    }
}

static bool is_back_at_mark(const recorder *self)
{
    return fmk_mml_performers_agree(&self->machine->performer, &self->mark->performer) &&
           memcmp(self->machine->state, self->mark->state, self->machine->board->compared_size) ==
               0;
}

/* Brent's method. Gives the period, or 0 if the song ends, or has none that is entered and
 * completed within about `longest` ticks after its first pass. */
static uint32_t play_full_circle(recorder *self, uint32_t pass_ticks, uint32_t longest)
{
    const mml_machine *machine = self->machine;
    uint32_t renew_at = pass_ticks + 2;
    while (!machine->over && !self->digests.failed) {
        record_tick(self);
        const uint32_t since_mark = self->mark->tick == 0 ? 0 : machine->tick - self->mark->tick;
        if (since_mark > 0 && !machine->tracks_over && is_back_at_mark(self)) {
            return since_mark;
        }
        if (!machine->tracks_over && machine->tick > pass_ticks + 2 * longest) {
            break;
        }
        if (machine->tick == renew_at) {
            memcpy(self->mark, machine, machine->size);
            renew_at = FMK_MIN(2 * renew_at, pass_ticks + longest);
        }
    }
    return 0;
}

static uint32_t count_matches(const uint64_t *digests, uint32_t from, uint32_t to, uint32_t period)
{
    uint32_t matches = 0;
    for (uint32_t tick = from; tick < to; tick++) {
        matches += digests[tick] == digests[tick + period];
    }
    return matches;
}

static mml_shape shorten(const recorder *self, uint32_t period, uint32_t longest_loop)
{
    const uint64_t *digests = self->digests.items;
    const uint32_t end = self->machine->tick;
    /* It stays as long as the composer's loop, which rounding may make one tick shorter. */
    uint32_t parts = FMK_MAX(period / FMK_MAX(longest_loop - 1, 1U), 1U);
    for (; parts > 1; parts--) {
        const uint32_t rest = period - period / parts;
        if (period % parts == 0 &&
            count_matches(digests, end - period, end - period / parts, period / parts) == rest) {
            break;
        }
    }
    uint32_t start = end - period;
    period /= FMK_MAX(parts, 1U);
    while (start > 1 && digests[start - 1] == digests[start - 1 + period]) {
        start--;
    }
    return (mml_shape){start + period, period, .exact = true};
}

/* Of the lengths near a few passes of each track's loop, the one that repeats the most ticks. */
static mml_shape settle_for_nearest(const recorder *self, const mml_survey *survey,
                                    uint32_t longest_loop)
{
    uint32_t start = 0;
    for (size_t track = 0; track < MML_TRACKS; track++) {
        start = FMK_MAX(start, survey->loop_from[track] + 1);
    }
    start = FMK_MAX(start, survey->pass_ticks + 1 - FMK_MIN(longest_loop, survey->pass_ticks));
    uint32_t best = longest_loop;
    uint32_t best_matches = 0;
    for (uint32_t passes = 1; passes <= SENSIBLE_PASSES; passes++) {
        for (size_t i = 0; i < 3 * MML_TRACKS; i++) {
            const uint32_t loop = survey->loop_ticks[i / 3];
            const uint32_t period = (longest_loop + loop / 2) / FMK_MAX(loop, 1U) * passes * loop +
                                    (uint32_t)(i % 3) - 1;
            if (loop == 0 || period == 0 || start + longest_loop + period > self->digests.count) {
                continue;
            }
            const uint32_t matches =
                count_matches(self->digests.items, start, start + longest_loop, period);
            /* A longer loop must be clearly better. */
            if (matches >
                best_matches + (period > best + longest_loop / 2 ? longest_loop / 20 : 0)) {
                best = period;
                best_matches = matches;
            }
        }
    }
    return (mml_shape){start + best, best, .exact = false};
}

static mml_shape find(recorder *self, const mml_survey *survey)
{
    uint32_t longest_loop = 0;
    for (size_t track = 0; track < MML_TRACKS; track++) {
        longest_loop = FMK_MAX(longest_loop, survey->loop_ticks[track]);
    }
    const uint32_t sensible = FMK_MAX(SENSIBLE_PASSES * longest_loop, SENSIBLE_TICKS + 0U);
    const uint32_t period = play_full_circle(self, survey->pass_ticks, sensible);
    if (self->machine->over || self->digests.failed) {
        return (mml_shape){self->machine->tick, .exact = true};
    }
    const mml_shape found = period == 0 ? (mml_shape){0} : shorten(self, period, longest_loop);
    return found.exact && found.ticks <= survey->pass_ticks + sensible
               ? found
               : settle_for_nearest(self, survey, longest_loop);
}

fmk_status fmk_mml_find_shape(mml_shape *shape, const mml_machine *start, mml_report *report,
                              fmk_error *err)
{
    recorder self = {fmk_mml_machine_copy(start), fmk_mml_machine_copy(start), report, .digest = 0};
    const bool copied = self.machine != NULL && self.mark != NULL;
    if (copied) {
        *shape = find(&self, &start->performer.sequencer.score->survey);
        shape->has_samples = self.has_samples;
        /* What rings on into the loop must come from its own end, and not from the introduction. */
        shape->ticks += self.has_samples ? FMK_MIN(shape->loop_ticks, SAMPLE_TAIL_TICKS + 0U) : 0;
        fmk_mml_report_fault(&self.machine->performer.sequencer, report);
    }
    free(self.machine);
    free(self.mark);
    free(self.digests.items);
    return copied && !self.digests.failed ? FMK_OK : FMK_FAIL_NOMEM(err);
}

static void discard(void *user, uint32_t cycle, uint8_t chip, uint8_t reg, uint8_t value)
{
    (void)user, (void)cycle, (void)chip, (void)reg, (void)value;
}

fmk_status fmk_mml_prepare_join(mml_machine **loop_end, const mml_machine *start,
                                const mml_shape *shape, mml_report *report, fmk_error *err)
{
    *loop_end = fmk_mml_machine_copy(start);
    if (*loop_end == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    while ((*loop_end)->tick < shape->ticks) {
        fmk_mml_machine_step(*loop_end, NULL, &(mml_bus){.write = discard}, report);
    }
    if (!shape->exact) {
        fmk_mml_warn(report, FMK_WARN_LOOP,
                     fmk_mml_first_loop(start->performer.sequencer.score, MML_ALL_TRACKS),
                     "the song does not repeat exactly within a sensible time; the nearest loop is "
                     "taken, of %u frames",
                     shape->loop_ticks);
    }
    return FMK_OK;
}
