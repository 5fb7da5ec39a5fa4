/* Cutting a song into an introduction and a loop. Starting a song keys every channel off, so the
 * cut goes where the fewest notes sound across it. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "mml/bgm/lower.h"

/* A loop of more passes than this would only fill the memory. */
enum { MAX_PASSES = 8 };

static bool comes_again(const bgm_sound *first, const bgm_sound *later, uint32_t period)
{
    return later->tick == first->tick + period && later->gate == first->gate &&
           memcmp(&later->look, &first->look, sizeof first->look) == 0;
}

/* The first tick from which every sound that starts before `until` comes again a period later. */
static uint32_t periodic_from(const bgm_lowering *played, uint32_t period, uint32_t until)
{
    uint32_t from = 0;
    for (size_t number = 0; number < BGM_CHANNELS; number++) {
        const bgm_sound *sounds = played->sounds[number].items;
        size_t later = played->sounds[number].count;
        while (later > 0 && sounds[later - 1].tick >= until + period) {
            later--;
        }
        size_t first = later;
        while (first > 0 && sounds[first - 1].tick >= until) {
            first--;
        }
        while (first > 0 && comes_again(&sounds[first - 1], &sounds[later - 1], period)) {
            first--;
            later--;
        }
        from = FMK_MAX(from, first > 0 ? sounds[first - 1].tick + 1 : 0);
        if (later > 0 && sounds[later - 1].tick >= period) {
            from = FMK_MAX(from, sounds[later - 1].tick - period + 1);
        }
    }
    return from;
}

/* Counts, for each of `count` ticks from `from`, the notes that a cut just before it would harm. */
static void count_cuts(const bgm_lowering *played, uint32_t from, uint32_t count, uint8_t *cuts)
{
    for (size_t number = 0; number < BGM_CHANNELS; number++) {
        for (size_t i = 0; i < played->sounds[number].count; i++) {
            const bgm_sound *sound = &played->sounds[number].items[i];
            const uint32_t end =
                FMK_MIN(sound->tick + sound->gate + sound->look.legato, from + count);
            for (uint32_t tick = FMK_MAX(sound->tick + 1, from); tick < end; tick++) {
                cuts[tick - from]++;
            }
        }
    }
}

static fmk_status choose_cut(const bgm_lowering *played, bgm_split *split, fmk_error *err)
{
    uint8_t *cuts = calloc(split->ticks + 1, 1);
    if (cuts == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    count_cuts(played, split->from, split->ticks, cuts);
    count_cuts(played, split->from + split->ticks, split->ticks, cuts);
    uint32_t best = 0;
    for (uint32_t tick = 1; tick < split->ticks; tick++) {
        best = cuts[tick] < cuts[best] ? tick : best;
    }
    split->from += best;
    split->cut_notes = (cuts[best] + 1U) / 2;
    free(cuts);
    return FMK_OK;
}

fmk_status fmk_bgm_find_split(const fmk_score *score, bgm_split *split, fmk_error *err)
{
    const mml_survey *survey = &score->survey;
    const mml_tracks tracks =
        (survey->looping & BGM_FM_TRACKS) != 0 ? BGM_FM_TRACKS : MML_ALL_TRACKS;
    uint32_t longest = 1;
    uint32_t entered = UINT32_MAX;
    for (size_t track = 0; track < MML_TRACKS; track++) {
        if ((survey->looping & tracks) >> track & 1) {
            longest = FMK_MAX(longest, survey->loop_ticks[track]);
            entered = FMK_MIN(entered, survey->loop_from[track]);
        }
    }
    mml_cycle cycle;
    const bool found = fmk_mml_find_cycle(score, tracks, MAX_PASSES * longest, &cycle);
    cycle = found ? cycle : (mml_cycle){survey->pass_ticks, longest};
    const uint32_t until = cycle.from + 2 * cycle.ticks;
    bgm_lowering played;
    fmk_status status = fmk_bgm_lower(&played, score, 0, until + 2 * cycle.ticks, NULL, err);
    *split = (bgm_split){.from = survey->pass_ticks - longest, .ticks = longest};
    for (uint32_t parts = cycle.ticks / FMK_MAX(longest - 1, 1U); found && parts > 0; parts--) {
        const uint32_t period = cycle.ticks / parts;
        const uint32_t from =
            cycle.ticks % parts == 0 ? periodic_from(&played, period, until) : until;
        if (from <= until - cycle.ticks) {
            *split = (bgm_split){FMK_MAX(from, entered), period, true, 0};
            break;
        }
    }
    if (status == FMK_OK) {
        status = choose_cut(&played, split, err);
    }
    fmk_bgm_lowering_free(&played);
    return status;
}
