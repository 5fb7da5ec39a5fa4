/* The lines that begin with #. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/suggest.h"
#include "mml/read/reader.h"

static void set_mode(mml_reader *reader, mml_place place)
{
    if (reader->has_tracks && reader->report.error_count > 0) { /* Its lack was reported. */
        fmk_mml_note_that(&reader->report, place, "this line must come before the tracks");
    } else if (reader->has_tracks) {
        fmk_mml_error(&reader->report, place, "this line must come before the tracks");
    } else if (fmk_mml_in_range(reader, reader->values.items[0], "mode", 0, 1)) {
        reader->score->rhythm = reader->values.items[0].number == 1;
        reader->score->tracks[MML_RHYTHM_TRACK].kind = reader->score->rhythm ? MML_RHYTHM : MML_FM;
    }
    reader->has_mode = true;
}

/* The command line has the last word. */
static void set_target(mml_reader *reader, mml_place place)
{
    char name[24];
    fmk_mml_spelling(reader, reader->values.items[0].place, name, sizeof name);
    fmk_suggestion nearest = {.word = name, .size = strlen(name)};
    reader->has_mode = true;
    if (reader->has_tracks || reader->has_voices) {
        fmk_mml_error(&reader->report, place, "this line must come before the voices and tracks");
        return;
    }
    for (fmk_target target = FMK_TARGET_MSX_MUSIC; target <= FMK_TARGET_X68000; target++) {
        fmk_suggest(&nearest, fmk_target_name(target));
        if (strcmp(name, fmk_target_name(target)) == 0) {
            const fmk_target forced = reader->score->options.target;
            fmk_score_set_target(reader->score, forced == FMK_TARGET_DEFAULT ? target : forced);
            return;
        }
    }
    fmk_mml_error(&reader->report, reader->values.items[0].place,
                  "the targets are msx-music, msx-audio, x1 and x68000%s",
                  fmk_suggestion_hint(&nearest, ""));
    reader->report.stopped = true;
}

static void set_second_chip(mml_reader *reader, mml_place place)
{
    (void)place;
    reader->score->second_chip = true;
}

static void set_temperament(mml_reader *reader, mml_place place)
{
    (void)place;
    if (fmk_mml_in_range(reader, reader->values.items[0], "temperament", 0, 21)) {
        reader->score->temperament = reader->values.items[0].number;
    }
}

static void set_master_tune(mml_reader *reader, mml_place place)
{
    (void)place;
    if (fmk_mml_in_range(reader, reader->values.items[0], "pitch of A", 410, 459)) {
        reader->score->master_tune_hz = (uint16_t)reader->values.items[0].number;
    }
}

static void set_sample_ram(mml_reader *reader, mml_place place)
{
    (void)place;
    if (fmk_mml_in_range(reader, reader->values.items[0], "size in KiB", 0, 256)) {
        reader->score->sample_ram_kib = (uint16_t)reader->values.items[0].number;
    }
}

static void set_tempo(mml_reader *reader, mml_place place)
{
    (void)place;
    if (fmk_mml_in_range(reader, reader->values.items[0], "tempo", 57, 2047)) {
        reader->score->tempo = (uint16_t)reader->values.items[0].number;
    }
}

static void set_exact_tempo(mml_reader *reader, mml_place place)
{
    (void)place;
    reader->score->exact_tempo = true;
}

static void set_lfo_mode(mml_reader *reader, mml_place place)
{
    (void)place;
    if (fmk_mml_in_range(reader, reader->values.items[0], "mode", 0, 1)) {
        reader->score->lfo_mode = (uint8_t)reader->values.items[0].number;
    }
}

/* Replaces *text with the strings of the line, one to a line and without their quotes. */
static void take_strings(mml_reader *reader, char **text)
{
    fmk_buffer joined = {0};
    for (size_t i = 0; i < reader->values.count; i++) {
        fmk_buffer_put(&joined, "\n", i > 0);
        fmk_mml_unquote(reader, reader->values.items[i].place, &joined);
    }
    fmk_bytes whole;
    if (fmk_buffer_finish(&joined, &whole, NULL) != FMK_OK) {
        fmk_mml_out_of_memory(reader);
    }
    free(*text);
    *text = (char *)whole.data;
}

static void set_title(mml_reader *reader, mml_place place)
{
    (void)place;
    take_strings(reader, &reader->score->title);
}

static void set_composer(mml_reader *reader, mml_place place)
{
    (void)place;
    take_strings(reader, &reader->score->composer);
}

static void set_game(mml_reader *reader, mml_place place)
{
    (void)place;
    take_strings(reader, &reader->score->game);
}

static void include(mml_reader *reader, mml_place place)
{
    if (reader->values.count != 1) {
        fmk_mml_error(&reader->report, place, "#include takes one file");
        return;
    }
    char *name = NULL;
    take_strings(reader, &name);
    if (name != NULL) {
        fmk_mml_include(reader, name, reader->values.items[0].place);
    }
    free(name);
}

static void set_tuning(mml_reader *reader, mml_tuning *tuning, int32_t highest, mml_place place)
{
    if (reader->values.count != FMK_COUNT(tuning->values)) {
        fmk_mml_error(&reader->report, place, "a tuning has 12 values, for C to B; this has %zu",
                      reader->values.count);
        return;
    }
    for (size_t i = 0; i < reader->values.count; i++) {
        mml_value value = reader->values.items[i];
        value.number = FMK_MAX(value.number, 0);
        if (fmk_mml_in_range(reader, value, "value", 0, highest) &&
            tuning->values[i] != value.number) {
            tuning->values[i] = (uint16_t)value.number;
            tuning->place = place;
        }
    }
}

static void set_fm_tuning(mml_reader *reader, mml_place place)
{
    set_tuning(reader, &reader->score->fm_tuning, 511, place);
}

static void set_psg_tuning(mml_reader *reader, mml_place place)
{
    set_tuning(reader, &reader->score->psg_tuning, 4095, place);
}

/* Those that may come only once stand first. */
static const mml_directive directives[] = {
    {"opll_mode", MML_TAKES_NUMBER, true, set_mode},
    {"tempo", MML_TAKES_NUMBER, true, set_tempo},
    {"loop", MML_TAKES_NOTHING, true, fmk_mml_mark_song_loop},
    {"target", MML_TAKES_WORD, true, set_target},
    {"second_chip", MML_TAKES_NOTHING, false, set_second_chip},
    {"temperament", MML_TAKES_NUMBER, false, set_temperament},
    {"master_tune", MML_TAKES_NUMBER, false, set_master_tune},
    {"sample_ram", MML_TAKES_NUMBER, false, set_sample_ram},
    {"bar", MML_TAKES_NOTHING, false, fmk_mml_mark_bar},
    {"exact_tempo", MML_TAKES_NOTHING, false, set_exact_tempo},
    {"lfo_mode", MML_TAKES_NUMBER, false, set_lfo_mode},
    {"title", MML_TAKES_TEXT, false, set_title},
    {"composer", MML_TAKES_TEXT, false, set_composer},
    {"game", MML_TAKES_TEXT, false, set_game},
    {"include", MML_TAKES_TEXT, false, include},
    {"opll_tune", MML_TAKES_LIST, false, set_fm_tuning},
    {"psg_tune", MML_TAKES_LIST, false, set_psg_tuning},
    {"macro_offset", MML_TAKES_OFFSETS, false, NULL},
    {"end", MML_TAKES_ANYTHING, false, NULL}, /* The scanner stops at it. */
    {"alloc", MML_TAKES_ANYTHING, false, NULL},
    {"machine_id", MML_TAKES_ANYTHING, false, NULL},
    {"play_track", MML_TAKES_ANYTHING, false, NULL},
    {"play_start", MML_TAKES_ANYTHING, false, NULL},
    {"no_mgs", MML_TAKES_ANYTHING, false, NULL},
    {"track_status", MML_TAKES_ANYTHING, false, NULL},
    {"disenable_mgsrc", MML_TAKES_ANYTHING, false, NULL},
};

const mml_directive *fmk_mml_find_directive(mml_reader *reader, mml_place place)
{
    char spelling[48];
    fmk_mml_spelling(reader, place, spelling, sizeof spelling);
    for (size_t i = 0; i < FMK_COUNT(directives); i++) {
        if (strcmp(spelling + 1, directives[i].name) == 0) {
            return &directives[i];
        }
    }
    fmk_suggestion nearest = {.word = spelling + 1, .size = strlen(spelling + 1)};
    for (size_t i = 0; i < FMK_COUNT(directives); i++) {
        fmk_suggest(&nearest, directives[i].name);
    }
    fmk_mml_error(&reader->report, place, "unknown directive '%s'%s", spelling,
                  fmk_suggestion_hint(&nearest, "#"));
    /* A misspelt mode is not also a missing one. */
    reader->has_mode |= nearest.best == directives[0].name;
    return NULL;
}

void fmk_mml_directive(mml_reader *reader, const mml_directive *directive, mml_place place)
{
    if (reader->report.stopped) {
        return;
    }
    if (directive->once) {
        assert((size_t)(directive - directives) < FMK_COUNT(reader->directives_seen));
        mml_place *seen = &reader->directives_seen[directive - directives];
        if (seen->length != 0) {
            fmk_mml_error(&reader->report, place, "a song has only one #%s", directive->name);
            fmk_mml_note_that(&reader->report, *seen, "the first is here");
            return;
        }
        *seen = place;
    }
    directive->run(reader, place);
}
