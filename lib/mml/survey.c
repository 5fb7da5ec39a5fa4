/* What can be learnt about a song only by playing it. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "mml/sequencer.h"

enum { MAX_BAR_WARNINGS = 10 };

typedef struct {
    uint32_t tick;
    uint32_t track; /* 1 + the first to get there, or 0. */
    bool warned;
} bar;

typedef struct {
    mml_sequencer sequencer;
    mml_report *report;
    bar *bars;
    uint32_t bars_passed[MML_TRACKS];
    uint32_t bar_warnings;
    mml_place latest; /* Of the last event that took time. */
} surveyor;

void fmk_mml_report_fault(const mml_sequencer *sequencer, mml_report *report)
{
    if (sequencer->fault == MML_IDLE_LOOP) {
        fmk_mml_error(report, sequencer->fault_place,
                      "this endless loop holds no note or rest, so it would hang the player");
    } else if (sequencer->fault == MML_OVERWORKED) {
        fmk_mml_error(report, sequencer->fault_place,
                      "the loops unroll to more than the limit of %d commands",
                      FMK_MAX_PLAYED_COMMANDS);
    }
}

static void check_bar(surveyor *self, const mml_event *event)
{
    const uint32_t number = (uint32_t)event->command->arguments[0];
    bar *line = &self->bars[number];
    if (number < self->bars_passed[event->track]) {
        return;
    }
    self->bars_passed[event->track] = number + 1;
    if (line->track == 0) {
        *line = (bar){.tick = self->sequencer.tick, .track = (uint32_t)event->track + 1};
    } else if (line->tick != self->sequencer.tick && !line->warned) {
        line->warned = true;
        self->report->warned[FMK_WARN_BAR] = self->bar_warnings++ >= MAX_BAR_WARNINGS;
        fmk_mml_warn(self->report, FMK_WARN_BAR, event->command->place,
                     "track %c gets here %u frames after track %c", mml_track_name(event->track),
                     self->sequencer.tick - line->tick, mml_track_name(line->track - 1));
    }
}

static void listen(void *user, const mml_event *event)
{
    surveyor *self = user;
    const mml_command *command = event->command;
    if (command->op == MML_BAR) {
        check_bar(self, event);
    } else if (command->op <= MML_HIT) {
        self->latest = command->place;
        if (event->ticks == 0) {
            fmk_mml_warn(self->report, FMK_WARN_SHORT_NOTE, command->place,
                         "at tempo %u this is shorter than a frame, and is left out",
                         self->sequencer.position.tempo);
        } else if (event->out_of_range) {
            fmk_mml_warn(self->report, FMK_WARN_NOTE_RANGE, command->place,
                         "transposing takes this note outside o1 c to o8 b; the nearest is played");
        }
    }
}

static mml_place find_loop_place(const fmk_score *score, size_t index)
{
    const mml_track *track = &score->tracks[index];
    for (size_t i = 0; i < track->commands.count; i++) {
        const mml_command *command = &track->commands.items[i];
        if (command->op == MML_LOOP_END && command->arguments[1] == 0) {
            return track->commands.items[command->arguments[2] - 1].place;
        }
    }
    return score->song_loop;
}

/* Notes the tracks that have just looped. Gives whether any has yet to end or loop. */
static bool take_stock(fmk_score *score, const mml_sequencer *sequencer)
{
    mml_survey *survey = &score->survey;
    bool pending = false;
    for (mml_tracks left = sequencer->active & ~survey->looping; left != 0; left &= left - 1) {
        const size_t index = (size_t)__builtin_ctzll(left);
        if (sequencer->looped >> index & 1) {
            survey->loop_from[index] = sequencer->loop_entered[index];
            survey->loop_ticks[index] = sequencer->tick - sequencer->loop_entered[index];
            survey->loop_place[index] = find_loop_place(score, index);
        } else {
            pending |= sequencer->position.cursors[index].motion != MML_STOPPED;
        }
    }
    survey->looping = sequencer->looped;
    return pending;
}

fmk_status fmk_score_survey(fmk_score *score, mml_report *report, fmk_error *err)
{
    surveyor self = {.report = report, .bars = calloc(score->bar_count + 1, sizeof *self.bars)};
    if (self.bars == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    mml_sequencer *sequencer = &self.sequencer;
    fmk_mml_sequencer_start(sequencer, score, MML_ALL_TRACKS);
    fmk_mml_sequencer_play(sequencer, listen, &self);
    score->survey.first_tempo = sequencer->position.tempo;
    while (take_stock(score, sequencer) && sequencer->tick <= FMK_MAX_TICKS) {
        fmk_mml_sequencer_advance(sequencer, fmk_mml_sequencer_wait(sequencer));
        fmk_mml_sequencer_play(sequencer, listen, &self);
    }
    free(self.bars);
    score->survey.pass_ticks = sequencer->tick;
    fmk_mml_report_fault(sequencer, report);
    if (sequencer->tick > FMK_MAX_TICKS) {
        fmk_mml_error(report, self.latest, "here the song passes the limit of %d hours",
                      FMK_MAX_SECONDS / 3600);
    } else if (sequencer->tick == 0 && report->error_count == 0) {
        fmk_mml_error(report, (mml_place){0}, "the song has no note or rest, and so no length");
    }
    return fmk_mml_verdict(report, err);
}

/* Brent's method: compare with a position that is taken again at ever longer intervals. */
bool fmk_mml_find_cycle(const fmk_score *score, mml_tracks tracks, uint32_t max_ticks,
                        mml_cycle *cycle)
{
    mml_sequencer sequencer;
    mml_position mark;
    uint32_t renew_at = score->survey.pass_ticks;
    bool marked = false;
    fmk_mml_sequencer_start(&sequencer, score, tracks);
    for (;;) {
        fmk_mml_sequencer_play(&sequencer, NULL, NULL);
        const uint32_t wait = fmk_mml_sequencer_wait(&sequencer);
        /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the padding stays zero. */
        if (marked && memcmp(&mark, &sequencer.position, sizeof mark) == 0) {
            cycle->ticks = sequencer.tick - cycle->from;
            return true;
        }
        if (wait == 0 || (marked && sequencer.tick - cycle->from > max_ticks)) {
            return false;
        }
        if (sequencer.tick >= renew_at) {
            memcpy(&mark, &sequencer.position, sizeof mark);
            marked = true;
            cycle->from = sequencer.tick;
            renew_at = 3 * sequencer.tick;
        }
        fmk_mml_sequencer_advance(&sequencer, wait);
    }
}
