/* Reading a song's files and track lines into a score. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/input.h"
#include "base/text.h"
#include "mml/read/reader.h"

enum { MAX_FILES = 4096 };

void fmk_mml_out_of_memory(mml_reader *reader)
{
    reader->out_of_memory = true;
    reader->report.stopped = true;
}

void fmk_mml_choose_track(mml_reader *reader, size_t index)
{
    reader->track = &reader->score->tracks[index];
    reader->reading = &reader->readings[index];
}

static void give_up(mml_reader *reader, mml_place place, const char *what, int32_t limit)
{
    fmk_mml_error(&reader->report, fmk_mml_outermost(&reader->score->source, place),
                  "with its macros expanded, the song passes the limit of %d %s", limit, what);
    reader->report.stopped = true;
}

mml_command *fmk_mml_append(mml_reader *reader, mml_op op, mml_place place)
{
    mml_track_reading *reading = reader->reading;
    /* The parser looks one token ahead, so one may still come after a ! inside a macro. */
    if (reading->ended) {
        return NULL;
    }
    if (reading->group.length != 0) {
        fmk_mml_error(&reader->report, place,
                      "the drums before this need a length, or ':' for the default one");
        reading->group.length = 0;
    }
    if (++reader->commands_read > FMK_MAX_COMMANDS) {
        give_up(reader, place, "commands", FMK_MAX_COMMANDS);
        return NULL;
    }
    if (!FMK_RESERVE(&reader->track->commands, 1U)) {
        fmk_mml_out_of_memory(reader);
        return NULL;
    }
    mml_command *command = &reader->track->commands.items[reader->track->commands.count++];
    *command = (mml_command){.op = op, .place = place};
    reading->tie_to = op == MML_BAR ? reading->tie_to : 0;
    return command;
}

void fmk_mml_read_text(mml_reader *reader, mml_place text)
{
    enum { COST_OF_A_PIECE = 32 }; /* So that empty macros count too. */
    reader->bytes_read += text.length + COST_OF_A_PIECE;
    if (reader->bytes_read > FMK_MAX_EXPANDED_BYTES) {
        text.expansion = reader->expansion;
        give_up(reader, text, "bytes", FMK_MAX_EXPANDED_BYTES);
    } else if (!reader->report.stopped) {
        fmk_mml_parse_track(reader, text);
    }
}

static size_t track_named(char name)
{
    const char lower = (char)(name >= 'A' && name <= 'Z' ? name | 0x20 : name);
    size_t index = 0;
    while (index < MML_TRACKS && mml_track_name(index) != (lower == 'r' ? 'f' : lower)) {
        index++;
    }
    return index;
}

/* MSX-AUDIO has a sample track for each chip, and the X68000 one for each voice of its mixer. */
static size_t track_count(const fmk_score *score)
{
    if (score->target == FMK_TARGET_MSX_AUDIO) {
        return MML_FIRST_SAMPLE_TRACK + 1U + score->second_chip;
    }
    return score->target == FMK_TARGET_X68000 ? MML_TRACKS : MML_FIRST_SAMPLE_TRACK;
}

static bool check_track_names(mml_reader *reader, mml_place tracks, mml_place text)
{
    const char *names = mml_text_at(&reader->score->source, tracks);
    for (uint32_t i = 0; i < tracks.length; i++) {
        const size_t index = track_named(names[i]);
        const mml_place place = {tracks.offset + i, 1, 0};
        if (index >= track_count(reader->score)) {
            fmk_mml_error(&reader->report, place,
                          "a track line begins with its tracks (1 to 9, a to %c, r) and a blank",
                          mml_track_name(track_count(reader->score) - 1));
            return false;
        }
        if (index > MML_RHYTHM_TRACK && index < MML_FIRST_SAMPLE_TRACK && reader->score->rhythm) {
            fmk_mml_error(&reader->report, place,
                          "there is no track %c in rhythm mode; it needs '#opll_mode 0'", names[i]);
            return false;
        }
    }
    const char *after = names + tracks.length;
    if (text.length > 0 && *after != ';' && fmk_text_blank_size(after) == 0) {
        fmk_mml_error(&reader->report, (mml_place){text.offset, 1, 0},
                      "expected a blank between the tracks and their MML");
        return false;
    }
    return true;
}

void fmk_mml_track_line(mml_reader *reader, mml_place tracks, mml_place text)
{
    if (!check_track_names(reader, tracks, text)) {
        return;
    }
    reader->has_tracks = true;
    if (!reader->has_mode && reader->score->target == FMK_TARGET_MSX_MUSIC) {
        fmk_mml_error(&reader->report, tracks,
                      "the song must begin with '#opll_mode 0' (nine FM tracks) or "
                      "'#opll_mode 1' (six, and rhythm)");
        reader->has_mode = true;
    }
    for (uint32_t i = 0; i < tracks.length; i++) {
        fmk_mml_choose_track(reader, track_named(mml_text_at(&reader->score->source, tracks)[i]));
        if (!reader->reading->ended) {
            const size_t before = reader->track->commands.count;
            fmk_mml_read_text(reader, text);
            reader->track->used |= reader->track->commands.count > before;
            reader->reading->in_bar |= reader->track->commands.count > before;
        }
    }
}

/* Gives false if the file is being read already. */
static bool enter_file(mml_reader *reader, const char *path)
{
    struct stat about = {0};
    const bool exists = stat(path, &about) == 0;
    for (size_t i = 0; exists && i < reader->include_depth; i++) {
        if (reader->includes[i].device == about.st_dev &&
            reader->includes[i].inode == about.st_ino) {
            return false;
        }
    }
    reader->includes[reader->include_depth++] = (mml_file_identity){about.st_dev, about.st_ino};
    return true;
}

static fmk_status read_bytes(mml_reader *reader, const char *name, const uint8_t *data, size_t size,
                             fmk_error *err)
{
    mml_place text;
    FMK_TRY(fmk_mml_source_add(&reader->score->source, name, data, size, &text, err));
    fmk_mml_parse_song(reader, text);
    return FMK_OK;
}

/* A name is relative to the file that gives it. One written on Windows may use backslashes. */
void fmk_mml_resolve(const mml_reader *reader, const char *name, mml_place place,
                     char path[PATH_MAX])
{
    const char *beside = fmk_mml_file_at(&reader->score->source, place)->name;
    const char *slash = strrchr(beside, '/');
    const int kept = slash == NULL || name[0] == '/' ? 0 : (int)(slash - beside) + 1;
    snprintf(path, PATH_MAX, "%s%.*s%s", kept == 0 && strcmp(name, "-") == 0 ? "./" : "", kept,
             beside, name);
    if (access(path, F_OK) != 0) {
        for (char *at = path + strnlen(path, (size_t)kept); *at != '\0'; at++) {
            *at = (char)(*at == '\\' ? '/' : *at);
        }
    }
}

void fmk_mml_include(mml_reader *reader, const char *name, mml_place place)
{
    char path[PATH_MAX];
    fmk_mml_resolve(reader, name, place, path);
    if (reader->include_depth > FMK_MAX_NESTING || reader->score->source.files.count > MAX_FILES) {
        fmk_mml_error(&reader->report, place, "includes pass the limit of %d deep or %d in all",
                      FMK_MAX_NESTING, MAX_FILES);
        reader->report.stopped = true;
        return;
    }
    if (!enter_file(reader, path)) {
        fmk_mml_error(&reader->report, place,
                      "this include is circular: '%s' is being read already", path);
        return;
    }
    fmk_bytes file;
    fmk_error err;
    fmk_status status = fmk_file_read(&file, path, FMK_MAX_TEXT_BYTES, &err);
    if (status == FMK_OK) {
        status = read_bytes(reader, path, file.data, file.size, &err);
    }
    fmk_bytes_free(&file);
    reader->include_depth--;
    if (status != FMK_OK) {
        fmk_mml_error(&reader->report, place, "%s", err.message);
        reader->report.stopped =
            true; /* What it would have defined would bring only more errors. */
    }
}

static fmk_status read_song(mml_reader *reader, const char *name, const void *data, size_t size,
                            fmk_error *err)
{
    for (size_t i = 0; i < MML_TRACKS; i++) {
        reader->readings[i].length = MML_WHOLE_NOTE / 4;
    }
    for (size_t i = 0; i < MML_NUMBERED_MACROS; i++) {
        FMK_PUSH(&reader->macros, (mml_macro){0});
    }
    if (reader->macros.failed) {
        return FMK_FAIL_NOMEM(err);
    }
    enter_file(reader, name);
    FMK_TRY(read_bytes(reader, name, data, size, err));
    fmk_mml_finish_tracks(reader);
    fmk_mml_check_named_voices(reader);
    fmk_mml_check_voice_kinds(reader);
    if (reader->out_of_memory || reader->score->steps.failed) {
        return FMK_FAIL_NOMEM(err);
    }
    FMK_TRY(fmk_mml_verdict(&reader->report, err));
    return fmk_score_survey(reader->score, &reader->report, err);
}

fmk_status fmk_score_parse(fmk_score **out, const char *name, const void *data, size_t size,
                           const fmk_score_options *options, fmk_diags *diags, fmk_error *err)
{
    *out = NULL;
    fmk_score *score = fmk_score_new(options);
    if (score == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    mml_reader reader = {.score = score, .report = {.source = &score->source, .diags = diags}};
    const fmk_status status = read_song(&reader, name, data, size, err);
    free(reader.values.items);
    free(reader.macros.items);
    free(reader.macro_names.items);
    free(reader.voice_names.items);
    if (status != FMK_OK) {
        fmk_score_free(score);
        return status;
    }
    *out = score;
    return FMK_OK;
}

fmk_status fmk_score_read(fmk_score **out, const char *path, const fmk_score_options *options,
                          fmk_diags *diags, fmk_error *err)
{
    *out = NULL;
    fmk_bytes file;
    FMK_TRY(fmk_file_read(&file, path, FMK_MAX_TEXT_BYTES, err));
    const fmk_status status =
        fmk_score_parse(out, fmk_input_name(path), file.data, file.size, options, diags, err);
    fmk_bytes_free(&file);
    return status;
}
