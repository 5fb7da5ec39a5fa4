/* The lines that begin with @: voices, envelopes and waveforms. */
#include <string.h>

#include "base/suggest.h"
#include "mml/read/reader.h"

/* An instrument that no chip has marks a named voice that is not yet defined. */
enum { UNDEFINED = 0xff, VOICE_VALUES = 24, OPERATOR_VALUES = 11, WAVEFORM_BYTES = 32 };

uint8_t fmk_mml_take_value(mml_reader *reader, size_t index, const char *what, int32_t highest)
{
    const mml_value value = reader->values.items[index];
    const bool given = value.number != MML_NO_VALUE;
    return given && fmk_mml_in_range(reader, value, what, 0, highest) ? (uint8_t)value.number : 0;
}

int32_t fmk_mml_numbered_voice(mml_reader *reader, int32_t number, mml_place place)
{
    const mml_value value = {number, place};
    return fmk_mml_in_range(reader, value, "voice", 0, MML_NUMBERED_VOICES - 1) ? number : -1;
}

int32_t fmk_mml_named_voice(mml_reader *reader, mml_place place)
{
    const int32_t index = fmk_mml_intern(reader, &reader->voice_names, place);
    if (index < 0) {
        return -1;
    }
    if ((size_t)index + MML_NUMBERED_VOICES == reader->score->voices.count) {
        FMK_PUSH(&reader->score->voices, (mml_voice){.instrument = UNDEFINED});
    }
    if (reader->score->voices.failed) {
        fmk_mml_out_of_memory(reader);
        return -1;
    }
    return index + MML_NUMBERED_VOICES;
}

/* A definition may come after the voice's use, so this waits for the end of the song. */
void fmk_mml_check_named_voices(mml_reader *reader)
{
    const mml_voice *voices = reader->score->voices.items + MML_NUMBERED_VOICES;
    const mml_names *names = &reader->voice_names;
    for (size_t i = 0; i < names->count && !reader->report.stopped; i++) {
        if (voices[i].instrument != UNDEFINED) {
            continue;
        }
        const mml_name *name = &names->items[i];
        fmk_suggestion nearest = {.word = name->text, .size = strlen(name->text)};
        for (size_t other = 0; other < names->count; other++) {
            if (voices[other].instrument != UNDEFINED) {
                fmk_suggest(&nearest, names->items[other].text);
            }
        }
        fmk_mml_error(&reader->report, name->place, "voice @%s is not defined%s", name->text,
                      fmk_suggestion_hint(&nearest, "@"));
    }
}

mml_voice *fmk_mml_begin_voice(mml_reader *reader, int32_t index)
{
    if (index < 0 || reader->report.stopped) {
        return NULL;
    }
    mml_voice *voice = &reader->score->voices.items[index];
    reader->has_voices = true;
    voice->kind = MML_OPLL_VOICE;
    voice->instrument = voice->instrument == UNDEFINED ? 0 : voice->instrument;
    return voice;
}

static void pack_operator(mml_reader *reader, uint8_t *registers, size_t side)
{
    static const struct {
        const char *name;
        uint8_t highest, reg, shift;
    } fields[OPERATOR_VALUES] = {{"AR", 15, 4, 4}, {"DR", 15, 4, 0}, {"SL", 15, 6, 4},
                                 {"RR", 15, 6, 0}, {"KL", 3, 2, 6},  {"MT", 15, 0, 0},
                                 {"AM", 1, 0, 7},  {"VB", 1, 0, 6},  {"EG", 1, 0, 5},
                                 {"KR", 1, 0, 4},  {"DT", 1, 3, 3}};
    for (size_t i = 0; i < OPERATOR_VALUES; i++) {
        const uint32_t value = fmk_mml_take_value(reader, 2 + side * OPERATOR_VALUES + i,
                                                  fields[i].name, fields[i].highest);
        /* The two half-wave bits share a register. Every other field has one for each operator. */
        const bool shared = i + 1 == OPERATOR_VALUES;
        registers[fields[i].reg + (shared ? 0 : side)] |=
            (uint8_t)(value << (fields[i].shift + (shared ? side : 0)));
    }
}

void fmk_mml_define_voice(mml_reader *reader, int32_t voice, mml_place place)
{
    static const char *const other_counts[] = {"", "", ", or 26 for the Y8950",
                                               ", or 47 for the YM2151", ", or 47 for the YM2151"};
    mml_voice *defined = fmk_mml_begin_voice(reader, voice);
    if (defined == NULL || fmk_mml_define_target_voice(reader, defined)) {
        return;
    }
    if (reader->values.count != VOICE_VALUES) {
        fmk_mml_error(&reader->report, place,
                      "a voice has 24 values (TL, FB, and 11 for each operator)%s; this has %zu",
                      other_counts[reader->score->target], reader->values.count);
        return;
    }
    mml_patch patch = {.source = MML_OWN_PATCH};
    patch.registers[2] = fmk_mml_take_value(reader, 0, "TL", 63);
    patch.registers[3] = fmk_mml_take_value(reader, 1, "FB", 7);
    pack_operator(reader, patch.registers, 0);
    pack_operator(reader, patch.registers, 1);
    defined->patch = patch;
}

void fmk_mml_define_instrument(mml_reader *reader, int32_t voice)
{
    mml_voice *defined = fmk_mml_begin_voice(reader, voice);
    if (defined != NULL) {
        defined->instrument = fmk_mml_take_value(reader, 0, "instrument", 15);
    }
}

/* The values begin with the envelope's number, its mode and its noise period. */
static mml_envelope *begin_envelope(mml_reader *reader, mml_envelope_kind kind)
{
    mml_envelope *envelope =
        &reader->score->envelopes[fmk_mml_take_value(reader, 0, "envelope", MML_ENVELOPES - 1)];
    *envelope = (mml_envelope){.kind = kind, .mode = 1};
    if (reader->values.items[1].number != MML_NO_VALUE) {
        envelope->mode = fmk_mml_take_value(reader, 1, "mode", 3);
    }
    envelope->noise = fmk_mml_take_value(reader, 2, "noise period", 31);
    return envelope;
}

void fmk_mml_define_adsr(mml_reader *reader, mml_place place)
{
    if (reader->values.count != 9) {
        fmk_mml_error(&reader->report, place,
                      "@r has 8 values (mode, noise, AL, AR, DR, SL, SR, RR); this has %zu",
                      reader->values.count - 1);
        return;
    }
    mml_envelope *envelope = begin_envelope(reader, MML_ADSR);
    envelope->start = fmk_mml_take_value(reader, 3, "AL", 255);
    envelope->attack = fmk_mml_take_value(reader, 4, "AR", 255);
    envelope->decay = fmk_mml_take_value(reader, 5, "DR", 255);
    envelope->sustain_level = fmk_mml_take_value(reader, 6, "SL", 255);
    envelope->sustain = fmk_mml_take_value(reader, 7, "SR", 255);
    envelope->release = fmk_mml_take_value(reader, 8, "RR", 255);
}

static uint32_t bytes_of(const mml_step *step)
{
    static const uint8_t sizes[] = {
        [MML_STEP_LEVEL] = 1,  [MML_STEP_RAMP] = 2,  [MML_STEP_REPEAT_FROM] = 1,
        [MML_STEP_REPEAT] = 1, [MML_STEP_VOICE] = 2, [MML_STEP_PITCH] = 2,
        [MML_STEP_NOISE] = 1,  [MML_STEP_MODE] = 1,  [MML_STEP_REGISTER] = 3};
    const bool counted = step->kind == MML_STEP_LEVEL && step->values[1] > 1;
    return (uint32_t)sizes[step->kind] + counted;
}

void fmk_mml_add_step(mml_reader *reader, mml_step step, mml_place place)
{
    static const struct {
        const char *what;
        int32_t low, high;
    } ranges[][2] = {
        [MML_STEP_LEVEL] = {{0}, {"frame count", 0, 255}},
        [MML_STEP_RAMP] = {{0}, {"frame count", 2, 255}},
        [MML_STEP_VOICE] = {{"voice", 0, MML_NUMBERED_VOICES - 1}},
        [MML_STEP_PITCH] = {{"pitch change", -127, 127}},
        [MML_STEP_NOISE] = {{"noise period", 0, 31}},
        [MML_STEP_MODE] = {{"mode", 0, 3}},
        [MML_STEP_REGISTER] = {{"register", 0, 56}, {"value", 0, 255}},
    };
    for (size_t i = 0; i < 2; i++) {
        if (ranges[step.kind][i].what != NULL) {
            fmk_mml_in_range(reader, (mml_value){step.values[i], place}, ranges[step.kind][i].what,
                             ranges[step.kind][i].low, ranges[step.kind][i].high);
        }
    }
    if (reader->score->steps.count > reader->first_step) {
        const mml_step *last = &reader->score->steps.items[reader->score->steps.count - 1];
        step.offset = last->offset + last->size;
    }
    step.size = bytes_of(&step);
    FMK_PUSH(&reader->score->steps, step);
}

void fmk_mml_define_envelope(mml_reader *reader)
{
    if (!reader->report.stopped) {
        mml_envelope *envelope = begin_envelope(reader, MML_STEPPED);
        envelope->first_step = reader->first_step;
        envelope->end_step = (uint32_t)reader->score->steps.count;
    }
}

/* No target sounds the SCC, so a waveform is checked and not kept. */
void fmk_mml_define_waveform(mml_reader *reader, int32_t bytes, mml_place place)
{
    if (reader->report.stopped) {
        return;
    }
    fmk_mml_take_value(reader, 0, "waveform", 31);
    if (bytes != WAVEFORM_BYTES) {
        fmk_mml_error(&reader->report, place, "a waveform has %d bytes; this has %d",
                      WAVEFORM_BYTES, bytes);
    }
}
