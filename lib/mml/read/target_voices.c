/* Voices that only some targets have: the Y8950's, the YM2151's, samples and speech. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"
#include "base/suggest.h"
#include "formats/opm_bank.h"
#include "mml/read/reader.h"

enum {
    AUDIO_VALUES = 26,
    AUDIO = 1 << FMK_TARGET_MSX_AUDIO,
    X1 = 1 << FMK_TARGET_X1,
    X68000 = 1 << FMK_TARGET_X68000,
    MSX = AUDIO | 1 << FMK_TARGET_MSX_MUSIC
};

static bool is_for(const mml_reader *reader, uint32_t targets)
{
    return (targets >> reader->score->target & 1) != 0;
}

static void define_audio_voice(mml_reader *reader, mml_audio_voice *voice)
{
    size_t at = 0;
    voice->feedback = fmk_mml_take_value(reader, at++, "FB", 7);
    voice->connection = fmk_mml_take_value(reader, at++, "CON", 1);
    for (size_t side = 0; side < 2; side++) {
        voice->operators[side].attack = fmk_mml_take_value(reader, at++, "AR", 15);
        voice->operators[side].decay = fmk_mml_take_value(reader, at++, "DR", 15);
        voice->operators[side].sustain_level = fmk_mml_take_value(reader, at++, "SL", 15);
        voice->operators[side].release = fmk_mml_take_value(reader, at++, "RR", 15);
        voice->operators[side].level = fmk_mml_take_value(reader, at++, "TL", 63);
        voice->operators[side].key_scale = fmk_mml_take_value(reader, at++, "KL", 3);
        voice->operators[side].multiple = fmk_mml_take_value(reader, at++, "MT", 15);
        voice->operators[side].tremolo = fmk_mml_take_value(reader, at++, "AM", 1);
        voice->operators[side].vibrato = fmk_mml_take_value(reader, at++, "VB", 1);
        voice->operators[side].holds = fmk_mml_take_value(reader, at++, "EG", 1);
        voice->operators[side].key_rate = fmk_mml_take_value(reader, at++, "KR", 1);
        voice->operators[side].sensitivity = fmk_mml_take_value(reader, at++, "VS", 8);
    }
}

static void define_opm_voice(mml_reader *reader, fmk_opm_voice *voice)
{
    int32_t values[FMK_OPM_VOICE_VALUES];
    for (size_t i = 0; i < FMK_OPM_VOICE_VALUES; i++) {
        const fmk_opm_field field = fmk_opm_voice_field(i);
        char name[16];
        snprintf(name, sizeof name, "%s%s%s",
                 field.operator_name == NULL ? "" : field.operator_name,
                 field.operator_name == NULL ? "" : "'s ", field.name);
        values[i] = fmk_mml_take_value(reader, i, name, field.max);
    }
    fmk_opm_voice_from_values(voice, values);
}

bool fmk_mml_define_target_voice(mml_reader *reader, mml_voice *voice)
{
    if (reader->values.count == AUDIO_VALUES && is_for(reader, AUDIO)) {
        voice->kind = MML_AUDIO_VOICE;
        define_audio_voice(reader, &voice->audio);
    } else if (reader->values.count == FMK_OPM_VOICE_VALUES && is_for(reader, X1 | X68000)) {
        voice->kind = MML_OPM_VOICE;
        define_opm_voice(reader, &voice->opm);
    }
    return voice->kind != MML_OPLL_VOICE;
}

/* ---- Definitions in words: the first word says what the voice is, and the rest add to that. */

typedef enum { ROM, OPM, SAMPLE, SPEECH, ENTRY, ROOT, RATE, LOOP, ATTRIBUTES } attribute;

static const struct {
    const char *word;
    uint32_t targets; /* For a first word. */
    uint32_t follows; /* For the others: a bit for each first word that takes it. */
    size_t numbers;   /* If 0, it takes a file's name. */
    int32_t low, high;
} attributes[ATTRIBUTES] = {
    [ROM] = {"rom", MSX | X1 | X68000, 0, 1, 0, 63},
    [OPM] = {"opm", X1 | X68000, 0, 0, 0, 0},
    [SAMPLE] = {"sample", AUDIO | X68000, 0, 0, 0, 0},
    [SPEECH] = {"speech", AUDIO, 0, 0, 0, 0},
    [ENTRY] = {"entry", 0, 1 << OPM | 1 << SAMPLE, 1, 0, 65535},
    [ROOT] = {"root", 0, 1 << SAMPLE, 1, 0, 127},
    [RATE] = {"rate", 0, 1 << SAMPLE, 1, 1800, 49716},
    [LOOP] = {"loop", 0, 1 << SAMPLE, 2, 0, 99999998},
};

typedef struct {
    attribute first;
    const mml_value *given[ATTRIBUTES]; /* The first value after each word, or NULL. */
} description;

static attribute find_attribute(mml_reader *reader, const mml_value *value, attribute first)
{
    char word[16];
    fmk_mml_spelling(reader, value->place, word, sizeof word);
    fmk_suggestion nearest = {.word = word, .size = strlen(word)};
    for (attribute known = 0; known < ATTRIBUTES; known++) {
        const bool fits = first == ATTRIBUTES ? is_for(reader, attributes[known].targets)
                                              : (attributes[known].follows >> first & 1) != 0;
        if (fits && value->number == MML_WORD_VALUE && strcmp(word, attributes[known].word) == 0) {
            return known;
        }
        if (fits) {
            fmk_suggest(&nearest, attributes[known].word);
        }
    }
    fmk_mml_error(&reader->report, value->place, "'%s' has no meaning here on %s%s", word,
                  fmk_target_name(reader->score->target), fmk_suggestion_hint(&nearest, ""));
    return ATTRIBUTES;
}

static bool check_operands(mml_reader *reader, attribute found, size_t at)
{
    const size_t numbers = attributes[found].numbers;
    for (size_t i = at + 1; i <= at + FMK_MAX(numbers, 1U); i++) {
        const int32_t number =
            i < reader->values.count ? reader->values.items[i].number : MML_NO_VALUE;
        if (numbers == 0 ? number != MML_STRING_VALUE : number < 0) {
            static const char *const wanted[] = {"a file's name in quotes", "a number",
                                                 "a start and an end"};
            fmk_mml_error(&reader->report, reader->values.items[at].place, "'%s' takes %s",
                          attributes[found].word, wanted[numbers]);
            return false;
        }
        if (numbers != 0 &&
            !fmk_mml_in_range(reader, reader->values.items[i], attributes[found].word,
                              attributes[found].low, attributes[found].high)) {
            return false;
        }
    }
    return true;
}

static bool read_description(mml_reader *reader, description *out)
{
    *out = (description){.first = ATTRIBUTES};
    for (size_t at = 0; at < reader->values.count;) {
        const attribute found = find_attribute(reader, &reader->values.items[at], out->first);
        if (found == ATTRIBUTES || !check_operands(reader, found, at)) {
            return false;
        }
        out->first = at == 0 ? found : out->first;
        out->given[found] = &reader->values.items[at + 1];
        at += 1 + FMK_MAX(attributes[found].numbers, 1U);
    }
    return out->first != ATTRIBUTES;
}

/* Gives the file's path, which the score keeps, or NULL after an error. */
static const char *add_asset(mml_reader *reader, mml_place place)
{
    fmk_buffer name = {0};
    char path[PATH_MAX];
    fmk_mml_unquote(reader, place, &name);
    fmk_buffer_put_byte(&name, 0);
    fmk_mml_resolve(reader, name.failed ? "" : (const char *)name.items, place, path);
    free(name.items);
    if (access(path, R_OK) != 0) {
        fmk_mml_error(&reader->report, place, "%s: cannot read: %s", path, strerror(errno));
        return NULL;
    }
    for (size_t i = 0; i < reader->score->assets.count; i++) {
        if (strcmp(reader->score->assets.items[i], path) == 0) {
            return reader->score->assets.items[i];
        }
    }
    char *copy = strdup(path);
    if (copy == NULL || name.failed || !FMK_RESERVE(&reader->score->assets, 1U)) {
        free(copy);
        fmk_mml_out_of_memory(reader);
        return NULL;
    }
    reader->score->assets.items[reader->score->assets.count++] = copy;
    return copy;
}

static int32_t number_of(const description *about, attribute which, size_t index)
{
    return about->given[which] == NULL ? -1 : about->given[which][index].number;
}

static fmk_status find_opm_voice(fmk_opm_voice *voice, const mml_recording *file,
                                 fmk_opm_bank *bank, fmk_error *err)
{
    fmk_bytes bytes;
    FMK_TRY(fmk_file_read(&bytes, file->path, FMK_MAX_TEXT_BYTES, err));
    const fmk_status status = fmk_opm_bank_parse(bank, &bytes, file->path, err);
    fmk_bytes_free(&bytes);
    FMK_TRY(status);
    const int32_t entry = FMK_MAX(file->entry, 0);
    if (entry >= FMK_OPM_BANK_VOICES || bank->entries[entry].line == 0) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "%s has no voice %d", file->path, entry);
    }
    *voice = bank->entries[entry].voice;
    return FMK_OK;
}

static void read_opm_file(mml_reader *reader, mml_voice *voice, const mml_recording *file)
{
    fmk_opm_bank bank;
    fmk_error err;
    voice->kind = MML_OPM_VOICE;
    if (find_opm_voice(&voice->opm, file, &bank, &err) != FMK_OK) {
        fmk_mml_error(&reader->report, file->place, "%s", err.message);
    }
}

void fmk_mml_describe_voice(mml_reader *reader, int32_t index)
{
    mml_voice *voice = fmk_mml_begin_voice(reader, index);
    description about;
    if (voice == NULL || !read_description(reader, &about)) {
        return;
    }
    if (about.first == ROM) {
        voice->patch = (mml_patch){MML_ROM_PATCH, {(uint8_t)number_of(&about, ROM, 0)}};
        return;
    }
    const mml_place place = reader->values.items[1].place; /* The file's name. */
    const mml_recording file = {add_asset(reader, place),    place,
                                number_of(&about, ENTRY, 0), number_of(&about, ROOT, 0),
                                number_of(&about, RATE, 0),  number_of(&about, LOOP, 0),
                                number_of(&about, LOOP, 1)};
    if (about.given[LOOP] != NULL && file.loop_end <= file.loop_start) {
        fmk_mml_error(&reader->report, about.given[LOOP][1].place,
                      "the loop ends at %d, which is not after its start at %d", file.loop_end,
                      file.loop_start);
    }
    if (about.first != OPM) {
        voice->kind = about.first == SAMPLE ? MML_SAMPLE_VOICE : MML_SPEECH_VOICE;
        voice->recording = file;
    } else if (file.path != NULL) {
        read_opm_file(reader, voice, &file);
    }
}

void fmk_mml_check_voice_kinds(mml_reader *reader)
{
    const fmk_score *score = reader->score;
    /* After another error, a voice may be of the wrong kind only because of that. */
    const bool needed = score->target != FMK_TARGET_MSX_MUSIC && reader->report.error_count == 0 &&
                        !reader->report.stopped;
    for (size_t index = MML_FIRST_FM_TRACK; needed && index < MML_TRACKS; index++) {
        const mml_track *track = &score->tracks[index];
        bool has_voice = track->kind != MML_SAMPLES;
        for (size_t i = 0; i < track->commands.count; i++) {
            const mml_command *command = &track->commands.items[i];
            const bool selects = command->op == MML_VOICE || command->op == MML_SECOND_VOICE;
            const bool recorded =
                selects && score->voices.items[command->arguments[0]].kind >= MML_SAMPLE_VOICE;
            if (selects && recorded != (track->kind == MML_SAMPLES)) {
                fmk_mml_error(&reader->report, command->place,
                              recorded
                                  ? "this voice is a recording, which only a sample track can play"
                                  : "a sample track needs a voice defined as { sample \"FILE\" }");
            } else if (command->op == MML_NOTE && !has_voice) {
                fmk_mml_error(&reader->report, command->place,
                              "choose a sample with @ before the first note");
            }
            has_voice |= selects || command->op == MML_NOTE;
        }
    }
}
