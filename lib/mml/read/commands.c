/* The commands that are a word and some numbers. */
#include <string.h>

#include "base/numbers.h"
#include "mml/read/reader.h"

enum {
    F = MML_FM,
    R = MML_RHYTHM,
    P = MML_PSG,
    S = MML_SCC,
    D = MML_SAMPLES,
    TONES = F | P | S | D,
    AUDIO = 1 << FMK_TARGET_MSX_AUDIO,
    SHARP = 1 << FMK_TARGET_X1 | 1 << FMK_TARGET_X68000,
    ALL = TONES | R,
    ALL_DRUMS = (1 << MML_DRUMS) - 1,
    WORD_SIZE = 4
};

typedef struct {
    const char *what;
    int32_t low, high;
} parameter;

typedef struct {
    char spelling[WORD_SIZE];
    uint32_t kinds;
    mml_op op;
    parameter parameters[MML_MAX_ARGUMENTS];
    bool optional;        /* The one number may be left out. */
    bool negated;         /* The command gets minus the number. */
    int32_t arguments[2]; /* What the command gets where no number is given. */
    uint32_t targets;     /* A bit for each that has it; 0 for all. */
} word;

#define VOLUME(given) {{"volume", 0, 15}}, .optional = true, .arguments = {8, given}
#define LOUDER(given) {{"volume change", 0, 15}}, .optional = true, .arguments = {1, given}
#define SOFTER(given) LOUDER(given), .negated = true
#define DRUM_WORDS(letter, drums)                                                                  \
    {"v" letter, R, MML_DRUM_VOLUME, VOLUME(drums)},                                               \
        {"v" letter "+", R, MML_DRUM_VOLUME_BY, LOUDER(drums)},                                    \
    {                                                                                              \
        "v" letter "-", R, MML_DRUM_VOLUME_BY, SOFTER(drums)                                       \
    }

static const word words[] = {
    {">", TONES, MML_OCTAVE_BY, .arguments = {1}},
    {"<", TONES, MML_OCTAVE_BY, .arguments = {-1}},
    {"o", TONES, MML_OCTAVE, .parameters = {{"octave", 1, 8}}},
    {"v", TONES, MML_VOLUME, VOLUME(0)},
    {"v+", TONES, MML_VOLUME_BY, LOUDER(0)},
    {")", TONES, MML_VOLUME_BY, LOUDER(0)},
    {"v-", TONES, MML_VOLUME_BY, SOFTER(0)},
    {"(", TONES, MML_VOLUME_BY, SOFTER(0)},
    {"q", TONES, MML_GATE, .parameters = {{"gate", 0, 8}}},
    {"t", ALL, MML_TEMPO, .parameters = {{"tempo", 57, 2047}}},
    {"@", F | S | D, MML_VOICE, .parameters = {{"voice", 0, 31}}},
    {"@", P, MML_ENVELOPE, .parameters = {{"envelope", 0, 31}}},
    {"@e", TONES, MML_ENVELOPE, .parameters = {{"envelope", 0, 31}}},
    {"@r", TONES, MML_ENVELOPE, .parameters = {{"envelope", 0, 31}}},
    {"@k", TONES, MML_TRANSPOSE, .parameters = {{"transposition", -95, 95}}},
    {"so", F, MML_SUSTAIN, .arguments = {1}},
    {"sf", F, MML_SUSTAIN, .arguments = {0}},
    {"/", F | D, MML_KEY_OFF, .arguments = {0}},
    {"\\", TONES, MML_DETUNE, .parameters = {{"detune", -127, 127}}},
    {"@\\", F | D, MML_FINE_DETUNE, .parameters = {{"fine detune", 0, 255}}},
    {"@\\", P | S, MML_FINE_DETUNE, .parameters = {{"fine detune", -32767, 32767}}},
    {"h", TONES, MML_VIBRATO,
     .parameters =
         {{"delay", 0, 255}, {"depth", 0, 255}, {"slowness", 0, 255}, {"step", -127, 127}}},
    {"ho", TONES, MML_VIBRATO_SWITCH, .arguments = {1}},
    {"hf", TONES, MML_VIBRATO_SWITCH, .arguments = {0}},
    {"hi", TONES, MML_VIBRATO_RESTART, .arguments = {0}},
    {"@p", P | S, MML_VIBRATO_STEP, .parameters = {{"step", -32767, 32767}}},
    {"y", F | R, MML_REGISTER, .parameters = {{"register", 0, 56}, {"value", 0, 255}}},
    {"y", P, MML_REGISTER, .parameters = {{"register", 0, 15}, {"value", 0, 255}}},
    {"@l", F, MML_REGISTER, .parameters = {{"value", 0, 255}}},
    {"/", P, MML_PSG_MODE, .parameters = {{"mode", 0, 3}}},
    {"n", P, MML_NOISE, .parameters = {{"noise period", 0, 31}}},
    {"s", P, MML_SHAPE, .parameters = {{"envelope shape", 0, 15}}},
    {"m", P, MML_SHAPE_PERIOD, .parameters = {{"envelope period", 1, 65535}}},
    {"k", P | S, MML_RELEASE, .parameters = {{"release", 0, 255}}},
    {"p", P | S, MML_FALL, .parameters = {{"fall", 0, 255}}},
    {"@m", ALL, MML_SIGNAL, {{"string", 0, 255}}, .optional = true},
    {"@o", TONES, MML_SIGNAL, .parameters = {{"offset", 0, 255}}},
    {"@f", ALL, MML_SIGNAL, .arguments = {0}},
    {"$", ALL, MML_SIGNAL, .arguments = {0}},
    {"ko", R, MML_DRUM_CUT, .arguments = {0}},
    {"kf", R, MML_DRUM_CUT, .arguments = {1}},
    {")", R, MML_DRUM_VOLUME_BY, LOUDER(ALL_DRUMS)},
    {"(", R, MML_DRUM_VOLUME_BY, SOFTER(ALL_DRUMS)},
    {"@v", F | D, MML_FINE_VOLUME, {{"fine volume", 0, 127}}, .targets = AUDIO | SHARP},
    {"@b", F | D, MML_BEND, {{"bend", -4800, 4800}}, .targets = AUDIO | SHARP},
    {"@y",
     F | R,
     MML_OWN_REGISTER,
     {{"register", 0, 255}, {"value", 0, 255}},
     .targets = AUDIO | SHARP},
    {"p", F | R | D, MML_PAN, {{"pan", 0, 3}}, .targets = SHARP},
    {"@h",
     F,
     MML_LFO,
     {{"wave", 0, 3}, {"rate", 0, 255}, {"pitch depth", 0, 127}, {"level depth", 0, 127}},
     .targets = SHARP},
    {"@a", F, MML_LFO_AMOUNT, {{"pitch amount", 0, 7}, {"level amount", 0, 3}}, .targets = SHARP},
    {"w", F, MML_FM_NOISE, {{"noise", 0, 32}}, .targets = SHARP},
    {"@u", F, MML_VELOCITY, {{"velocity", 0, 15}}, .targets = AUDIO},
    {"@w", F, MML_SECOND_VOICE, {{"voice", 0, 31}}, .targets = AUDIO},
    {"@d", F, MML_SECOND_DETUNE, {{"detune", -2400, 2400}}, .targets = AUDIO},
    DRUM_WORDS("", ALL_DRUMS),
    DRUM_WORDS("h", 0x01),
    DRUM_WORDS("c", 0x02),
    DRUM_WORDS("m", 0x04),
    DRUM_WORDS("s", 0x08),
    DRUM_WORDS("b", 0x10),
};

static const char *kind_name(mml_kind kind)
{
    static const char *const names[] = {[MML_FM] = "an FM",
                                        [MML_RHYTHM] = "the rhythm",
                                        [MML_PSG] = "a PSG",
                                        [MML_SCC] = "an SCC",
                                        [MML_SAMPLES] = "a sample"};
    return names[kind];
}

static const char *advice_for(const mml_reader *reader, char first)
{
    if (reader->track->kind == MML_RHYTHM) {
        return "; its drums are b, s, m, c and h";
    }
    const bool track_f = reader->track == &reader->score->tracks[MML_RHYTHM_TRACK];
    if (first == ':' || (track_f && (first == 's' || first == 'm' || first == 'h'))) {
        return "; drums need '#opll_mode 1' and track f or r";
    }
    return (uint8_t)first >= 0x80 ? "; MML is ASCII, and other text needs ';' before it" : "";
}

void fmk_mml_unknown(mml_reader *reader, mml_place word_place)
{
    const char *text = mml_text_at(&reader->score->source, word_place);
    const bool printable = (uint8_t)text[0] >= ' ' && word_place.length < 8;
    fmk_mml_error(&reader->report, word_place, "'%.*s' is not a command of %s track%s",
                  printable ? (int)word_place.length : 1, printable ? text : "?",
                  kind_name(reader->track->kind), advice_for(reader, text[0]));
}

static const word *find_word(const mml_reader *reader, mml_place place)
{
    char spelling[WORD_SIZE];
    fmk_mml_spelling(reader, place, spelling, sizeof spelling);
    for (const word *entry = words; entry < words + FMK_COUNT(words); entry++) {
        if (memcmp(entry->spelling, spelling, WORD_SIZE) == 0 &&
            (entry->kinds & reader->track->kind) != 0) {
            return entry;
        }
    }
    return NULL;
}

static bool check_count(mml_reader *reader, const word *entry, size_t given, mml_place place)
{
    size_t wanted = 0;
    while (wanted < MML_MAX_ARGUMENTS && entry->parameters[wanted].what != NULL) {
        wanted++;
    }
    if (given == wanted || (given == 0 && entry->optional)) {
        return true;
    }
    if (wanted == 0) {
        fmk_mml_error(&reader->report, place, "'%s' takes no number on %s track", entry->spelling,
                      kind_name(reader->track->kind));
    } else if (wanted == 1) {
        fmk_mml_error(&reader->report, place, "'%s' takes one number, the %s (%d to %d)",
                      entry->spelling, entry->parameters[0].what, entry->parameters[0].low,
                      entry->parameters[0].high);
    } else {
        fmk_mml_error(&reader->report, place, "'%s' takes %zu numbers, with commas between%s",
                      entry->spelling, wanted, advice_for(reader, entry->spelling[0]));
    }
    return false;
}

void fmk_mml_command(mml_reader *reader, mml_place word_place, size_t argument_count)
{
    const mml_arguments *arguments = &reader->arguments;
    const word *entry = find_word(reader, word_place);
    if (entry == NULL) {
        fmk_mml_unknown(reader, word_place);
        return;
    }
    if (entry->targets != 0 && (entry->targets >> reader->score->target & 1) == 0) {
        fmk_mml_error(&reader->report, word_place, "'%s' is not a command of %s track on %s",
                      entry->spelling, kind_name(reader->track->kind),
                      fmk_target_name(reader->score->target));
        return;
    }
    if (!check_count(reader, entry, argument_count, word_place)) {
        return;
    }
    mml_place place = word_place;
    int32_t values[MML_MAX_ARGUMENTS] = {entry->arguments[0], entry->arguments[1]};
    for (size_t i = 0; i < argument_count; i++) {
        const parameter *range = &entry->parameters[i];
        const mml_value value = {arguments->values[i], arguments->places[i]};
        fmk_mml_in_range(reader, value, range->what, range->low, range->high);
        values[i] = value.number;
        place.length = value.place.offset + value.place.length - place.offset;
    }
    values[0] = entry->op == MML_FINE_VOLUME ? 127 - values[0] : values[0];
    if (entry->op == MML_TEMPO) {
        reader->score->tempo_tracks |= MML_TRACK_BIT(reader->reading - reader->readings);
    }
    values[0] = entry->negated ? -values[0] : values[0];
    if (entry->op == MML_REGISTER && argument_count == 1) { /* @l n is y2,n. */
        values[1] = values[0];
        values[0] = 2;
    }
    mml_command *command = fmk_mml_append(reader, entry->op, place);
    if (command != NULL) {
        memcpy(command->arguments, values, sizeof values);
    }
}

/* A fault of MGSC's: inside a slide, `o` goes one octave higher than it says. */
void fmk_mml_slide_octave(mml_reader *reader, mml_place word_place, size_t argument_count)
{
    int32_t *octave = &reader->arguments.values[0];
    *octave += *octave >= 1 && *octave < 8;
    fmk_mml_command(reader, word_place, argument_count);
}

void fmk_mml_select_named_voice(mml_reader *reader, mml_place place)
{
    char spelling[WORD_SIZE];
    fmk_mml_spelling(reader, place, spelling, sizeof spelling);
    const bool second = spelling[1] == 'w';
    if (second &&
        (reader->track->kind != MML_FM || reader->score->target != FMK_TARGET_MSX_AUDIO)) {
        fmk_mml_error(&reader->report, place, "'@w' is only for an FM track on msx-audio");
        return;
    }
    if ((reader->track->kind & (F | D)) == 0) {
        fmk_mml_error(&reader->report, place, "only an FM or sample track takes a voice by name");
        return;
    }
    const int32_t voice = fmk_mml_named_voice(reader, place);
    mml_command *command = fmk_mml_append(reader, second ? MML_SECOND_VOICE : MML_VOICE, place);
    if (command != NULL) {
        command->arguments[0] = voice;
    }
}
