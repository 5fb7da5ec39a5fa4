/* The lines that begin with #. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/suggest.h"
#include "mml/read/reader.h"

static void set_mode(mml_reader *reader, mml_place place)
{
    if (reader->has_mode) { /* A track line came first, and that was reported. */
        fmk_mml_note_that(&reader->report, place, "this line must come before the tracks");
    } else if (fmk_mml_in_range(reader, reader->values.items[0], "mode", 0, 1)) {
        reader->score->rhythm = reader->values.items[0].number == 1;
        reader->score->tracks[MML_RHYTHM_TRACK].kind = reader->score->rhythm ? MML_RHYTHM : MML_FM;
    }
    reader->has_mode = true;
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
        const mml_place place = reader->values.items[i].place;
        const char *quoted = mml_text_at(&reader->score->source, place);
        fmk_buffer_put(&joined, "\n", i > 0);
        for (size_t at = 1; at < place.length; at++) {
            at += quoted[at] == '"';
            fmk_buffer_put(&joined, quoted + at, at < place.length);
        }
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
