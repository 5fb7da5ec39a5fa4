/* The BIOS can only repeat a whole song. That is seamless if every note and hit comes again one
 * period later, from the first tick on, and no note sounds across the join. */
#include <string.h>

#include "base/numbers.h"
#include "mml/bgm/lower.h"

/* Twenty minutes of even a sparse song would not fit. */
enum { MAX_PERIOD = 20 * 60 * 60 };

static bool track_repeats(const bgm_sound *sounds, size_t count, uint32_t period, uint32_t horizon)
{
    size_t per_pass = 0;
    while (per_pass < count && sounds[per_pass].tick < period) {
        per_pass++;
    }
    if (per_pass == 0) {
        return count == 0;
    }
    const bgm_sound *last = &sounds[per_pass - 1];
    if (last->look.legato || last->tick + last->gate > period) {
        return false;
    }
    for (size_t i = 0; i < count && sounds[i].tick + sounds[i].gate + period < horizon; i++) {
        const bgm_sound *again = &sounds[i + per_pass];
        if (i + per_pass >= count || again->tick != sounds[i].tick + period ||
            again->gate != sounds[i].gate ||
            memcmp(&again->look, &sounds[i].look, sizeof again->look) != 0) {
            return false;
        }
    }
    return true;
}

static bool song_repeats(const bgm_lowering *played, uint32_t period)
{
    for (size_t number = 0; number < BGM_CHANNELS; number++) {
        if (!track_repeats(played->sounds[number].items, played->sounds[number].count, period,
                           played->song.ticks)) {
            return false;
        }
    }
    return true;
}

/* A repeat is at least as long as the loops that the composer wrote. */
static uint32_t longest_loop(const mml_survey *survey)
{
    uint32_t longest = 0;
    for (size_t track = MML_FIRST_FM_TRACK; track < MML_TRACKS; track++) {
        longest = FMK_MAX(longest, survey->loop_ticks[track]);
    }
    return longest;
}

/* Whether the track's notes come again one loop later, as far as one pass shows. */
static bool may_repeat(const bgm_sound *sounds, size_t count, uint32_t loop, uint32_t horizon)
{
    enum { ROUNDING = 2 };
    size_t later = 0;
    for (size_t i = 0; i < count && sounds[i].tick + loop + ROUNDING < horizon; i++) {
        const uint32_t due = sounds[i].tick + loop;
        while (later < count && sounds[later].tick + ROUNDING < due) {
            later++;
        }
        if (later == count || sounds[later].tick > due + ROUNDING) {
            return false;
        }
    }
    return true;
}

/* Most songs have an introduction, which rules a repeat out without the long search. */
static bool is_ruled_out(const fmk_score *score, const bgm_lowering *pass)
{
    for (size_t number = 0; number < BGM_CHANNELS; number++) {
        const uint32_t loop = score->survey.loop_ticks[MML_FIRST_FM_TRACK + number];
        const size_t count = pass->sounds[number].count;
        if (loop == 0 ? count > 0
                      : score->tempo_tracks == 0 && !may_repeat(pass->sounds[number].items, count,
                                                                loop, pass->song.ticks)) {
            return true;
        }
    }
    return false;
}

fmk_status fmk_bgm_find_repeat(const fmk_score *score, const bgm_lowering *pass, uint32_t *ticks,
                               fmk_error *err)
{
    *ticks = 0;
    const uint32_t longest = longest_loop(&score->survey);
    mml_cycle cycle;
    if (longest == 0 || is_ruled_out(score, pass) ||
        !fmk_mml_find_cycle(score, BGM_FM_TRACKS, FMK_MAX(longest, MAX_PERIOD + 0U), &cycle)) {
        return FMK_OK;
    }
    /* Voices take one more round to settle than the sequencer does. Two more then show it all. */
    bgm_lowering played;
    const fmk_status status =
        fmk_bgm_lower(&played, score, 0, cycle.from + 3 * cycle.ticks, NULL, err);
    /* Rounding can make a loop's first time round one tick longer than the others. */
    for (uint32_t parts = cycle.ticks / FMK_MAX(longest - 1, 1U); parts > 0; parts--) {
        if (status == FMK_OK && cycle.ticks % parts == 0 &&
            song_repeats(&played, cycle.ticks / parts)) {
            *ticks = cycle.ticks / parts;
            break;
        }
    }
    fmk_bgm_lowering_free(&played);
    return status;
}
