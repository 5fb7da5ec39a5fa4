#include "mml/score.h"

#include <stdlib.h>

#include "base/msx.h"
#include "mml/pitch.h"

static mml_kind kind_of(size_t track)
{
    if (track < MML_FIRST_FM_TRACK) {
        return track < MML_FIRST_SCC_TRACK ? MML_PSG : MML_SCC;
    }
    return track < MML_FIRST_SAMPLE_TRACK ? MML_FM : MML_SAMPLES;
}

/* Each machine's timer is set as near to the MSX's frame as it goes, so that a song and its effects
 * keep their speed. */
void fmk_score_set_target(fmk_score *score, fmk_target target)
{
    enum { SHARP_CLOCK_HZ = 4000000, CTC_CYCLES = 16 * 28 * 149, TIMER_B_CYCLES = 1024 * 65 };
    score->target = target;
    if (target == FMK_TARGET_X1 || target == FMK_TARGET_X68000) {
        score->clock_hz = SHARP_CLOCK_HZ;
        score->tick_cycles = target == FMK_TARGET_X1 ? CTC_CYCLES : TIMER_B_CYCLES;
    } else {
        score->clock_hz = FMK_MSX_CLOCK_HZ;
        score->tick_cycles = fmk_msx_frame_cycles(score->options.video);
    }
}

const char *fmk_target_name(fmk_target target)
{
    static const char *const names[] = {"", "msx-music", "msx-audio", "x1", "x68000"};
    return names[target];
}

fmk_target fmk_score_target(const fmk_score *score)
{
    return score->target;
}

double fmk_score_real_tempo(const fmk_score *score)
{
    const uint32_t tempo = score->survey.first_tempo;
    const uint32_t whole_ticks = MML_WHOLE_TICKS_AT_TEMPO_1 / tempo;
    return score->exact_tempo ? tempo : 240.0 * score->clock_hz / score->tick_cycles / whole_ticks;
}

fmk_score *fmk_score_new(const fmk_score_options *options)
{
    fmk_score *score = calloc(1, sizeof *score);
    if (score == NULL) {
        return NULL;
    }
    score->options = *options;
    fmk_score_set_target(score, options->target == FMK_TARGET_DEFAULT ? FMK_TARGET_MSX_MUSIC
                                                                      : options->target);
    score->temperament = -1;
    score->master_tune_hz = 440;
    score->sample_ram_kib = 32;
    score->tempo = 120;
    score->fm_tuning = fmk_mml_fm_tuning;
    score->psg_tuning = fmk_mml_psg_tuning;
    for (size_t track = 0; track < MML_TRACKS; track++) {
        score->tracks[track].kind = kind_of(track);
    }
    for (uint32_t number = 0; number < MML_NUMBERED_VOICES; number++) {
        FMK_PUSH(&score->voices,
                 (mml_voice){.instrument = (uint8_t)(number < 15 ? number + 1 : 0)});
    }
    if (score->voices.failed) {
        fmk_score_free(score);
        return NULL;
    }
    return score;
}

void fmk_score_free(fmk_score *score)
{
    if (score == NULL) {
        return;
    }
    for (size_t track = 0; track < MML_TRACKS; track++) {
        free(score->tracks[track].commands.items);
    }
    for (size_t i = 0; i < score->assets.count; i++) {
        free(score->assets.items[i]);
    }
    free(score->assets.items);
    fmk_mml_source_free(&score->source);
    free(score->voices.items);
    free(score->steps.items);
    free(score->title);
    free(score->composer);
    free(score->game);
    free(score);
}

const char *fmk_score_title(const fmk_score *score)
{
    return score->title;
}

const char *fmk_score_file(const fmk_score *score, size_t index)
{
    if (index < score->source.files.count) {
        return score->source.files.items[index].name;
    }
    index -= score->source.files.count;
    return index < score->assets.count ? score->assets.items[index] : NULL;
}

mml_place fmk_mml_first_loop(const fmk_score *score, mml_tracks tracks)
{
    const mml_survey *survey = &score->survey;
    const mml_tracks chosen = survey->looping & tracks;
    mml_place first = {.offset = UINT32_MAX};
    for (mml_tracks left = chosen != 0 ? chosen : survey->looping; left != 0; left &= left - 1) {
        const mml_place place = survey->loop_place[__builtin_ctzll(left)];
        first = place.offset < first.offset ? place : first;
    }
    return first;
}

void fmk_mml_warn_of_no_voice(mml_report *report, mml_place place)
{
    fmk_mml_warn(report, FMK_WARN_UNDEFINED_VOICE, place,
                 "this note is silent: it plays the user instrument, and no voice has been loaded "
                 "into that; choose one with @");
}

const mml_command *fmk_mml_first_note(const fmk_score *score, size_t track)
{
    const mml_track *own = &score->tracks[track];
    for (size_t i = 0; i < own->commands.count; i++) {
        if (own->commands.items[i].op == MML_NOTE) {
            return &own->commands.items[i];
        }
    }
    return NULL;
}

void fmk_mml_warn_of_homeless(const fmk_score *score, size_t track, mml_report *report)
{
    const mml_command *note = fmk_mml_first_note(score, track);
    if (note != NULL) {
        report->warned[FMK_WARN_TRACK] = false;
        fmk_mml_warn(report, FMK_WARN_TRACK, note->place,
                     "track %c has no channel on %s, and is not sounded", mml_track_name(track),
                     fmk_target_name(score->target));
    }
}

void fmk_mml_warn_of_scc(const fmk_score *score, mml_report *report)
{
    for (size_t track = MML_FIRST_SCC_TRACK; track < MML_FIRST_FM_TRACK; track++) {
        const mml_command *note = fmk_mml_first_note(score, track);
        if (note != NULL) {
            fmk_mml_warn(report, FMK_WARN_SCC, note->place, "SCC tracks are not sounded");
        }
    }
}
