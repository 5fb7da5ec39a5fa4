/* What takes time: lengths, notes, rests, drums and tuplets. */
#include "base/numbers.h"
#include "mml/read/reader.h"

static int32_t with_dots(int32_t steps, int32_t dots)
{
    for (int32_t added = steps / 2; dots > 0 && added > 0; dots--, added /= 2) {
        steps += added;
    }
    return steps;
}

int32_t fmk_mml_default_term(const mml_reader *reader, int32_t dots)
{
    return with_dots(reader->reading->length, dots);
}

int32_t fmk_mml_divided_term(mml_reader *reader, int32_t divisor, int32_t dots, mml_place place)
{
    return fmk_mml_in_range(reader, (mml_value){divisor, place}, "length", 1, MML_WHOLE_NOTE)
               ? with_dots(MML_WHOLE_NOTE / divisor, dots)
               : MML_BAD_LENGTH;
}

int32_t fmk_mml_counted_term(mml_reader *reader, int32_t steps, int32_t dots, mml_place place)
{
    if (dots > 0) {
        fmk_mml_error(&reader->report, place, "a length in steps takes no dots");
        return MML_BAD_LENGTH;
    }
    return fmk_mml_in_range(reader, (mml_value){steps, place}, "step count", 1, MML_MAX_STEPS)
               ? steps
               : MML_BAD_LENGTH;
}

int32_t fmk_mml_add_terms(int32_t first, int32_t second)
{
    return first < 0 || second < 0 ? MML_BAD_LENGTH : FMK_MIN(first + second, -MML_BAD_LENGTH);
}

/* MGSC has no sharp for the two notes that have no black key above them. */
int32_t fmk_mml_sharpen(int32_t semitone)
{
    return semitone == 4 || semitone == 11 ? semitone : semitone + 1;
}

static bool check_length(mml_reader *reader, int32_t length, mml_place place)
{
    if (length > MML_MAX_STEPS) {
        fmk_mml_error(&reader->report, place,
                      "this length is %d steps, and the longest is %d; write two, as in c1&c2",
                      length, MML_MAX_STEPS);
    }
    return length > 0 && length <= MML_MAX_STEPS;
}

void fmk_mml_set_length(mml_reader *reader, int32_t length, mml_place place)
{
    mml_command *command = fmk_mml_append(reader, MML_LENGTH, place);
    if (command != NULL && check_length(reader, length, place)) {
        command->steps = (uint16_t)length;
        reader->reading->length = length;
    }
}

static mml_command *append_timed(mml_reader *reader, mml_op op, int32_t length, mml_place place)
{
    mml_command *command = fmk_mml_append(reader, op, place);
    if (command != NULL) {
        command->steps = (uint16_t)(check_length(reader, length, place) ? length : 1);
        /* MGSC stores any length that equals the default as "the default". */
        command->default_length = length == reader->reading->length;
    }
    return command;
}

void fmk_mml_note(mml_reader *reader, int32_t semitone, int32_t length, bool slide, mml_place place)
{
    mml_command *command = append_timed(reader, MML_NOTE, length, place);
    if (command != NULL) {
        command->arguments[0] = semitone;
        command->arguments[1] = slide;
        reader->reading->tie_to = reader->track->commands.count;
    }
}

void fmk_mml_slide_from(mml_reader *reader, int32_t semitone, mml_place place)
{
    mml_command *command = fmk_mml_append(reader, MML_SLIDE_FROM, place);
    if (command != NULL) {
        command->arguments[0] = semitone;
    }
}

void fmk_mml_rest(mml_reader *reader, int32_t length, mml_place place)
{
    append_timed(reader, MML_REST, length, place);
}

/* An & after anything but a note does nothing. */
void fmk_mml_tie(mml_reader *reader)
{
    if (reader->reading->tie_to != 0) {
        reader->track->commands.items[reader->reading->tie_to - 1].tied = true;
    }
}

void fmk_mml_drum(mml_reader *reader, int32_t drum, mml_place place)
{
    mml_track_reading *reading = reader->reading;
    if (reading->group.length == 0) {
        reading->group = place;
        reading->drums = 0;
    }
    reading->group.length = place.offset + place.length - reading->group.offset;
    reading->drums = drum == 0 ? 0 : reading->drums | (uint32_t)drum;
}

void fmk_mml_close_drums(mml_reader *reader, int32_t length, mml_place place)
{
    mml_track_reading *reading = reader->reading;
    const mml_place group = reading->group;
    if (group.length == 0 && length == MML_DEFAULT_LENGTH) {
        return;
    }
    const uint32_t drums = group.length == 0 ? 0 : reading->drums;
    reading->group.length = 0;
    mml_command *command = append_timed(reader, drums == 0 ? MML_REST : MML_HIT,
                                        length == MML_DEFAULT_LENGTH ? reading->length : length,
                                        group.length == 0 ? place : group);
    if (command != NULL) {
        command->arguments[0] = (int32_t)drums;
    }
}

void fmk_mml_open_tuplet(mml_reader *reader, mml_place place)
{
    if (reader->reading->tuplet.length != 0) {
        fmk_mml_error(&reader->report, place, "a tuplet cannot hold another");
        return;
    }
    reader->reading->tuplet = place;
    reader->reading->tuplet_start = reader->track->commands.count;
}

/* The steps of the notes in a tuplet as written, or 0 after an error. */
static uint64_t weigh_tuplet(mml_reader *reader, mml_place place)
{
    uint64_t weight = 0;
    for (size_t i = reader->reading->tuplet_start; i < reader->track->commands.count; i++) {
        const mml_command *command = &reader->track->commands.items[i];
        if (command->op >= MML_LOOP_START && command->op <= MML_SIGNAL) {
            fmk_mml_error(&reader->report, command->place,
                          "a tuplet cannot hold a loop or a signal");
            return 0;
        }
        weight += command->op <= MML_HIT ? command->steps : 0;
    }
    if (weight == 0) {
        fmk_mml_error(&reader->report, place, "this tuplet has no note");
    }
    return weight;
}

/* The notes share the length in proportion to their own, rounded by running position. */
void fmk_mml_close_tuplet(mml_reader *reader, int32_t length, mml_place place)
{
    fmk_mml_close_drums(reader, MML_DEFAULT_LENGTH, place);
    if (reader->reading->tuplet.length == 0) {
        fmk_mml_error(&reader->report, place, "this '}' closes no tuplet");
        return;
    }
    reader->reading->tuplet.length = 0;
    const uint64_t weight = check_length(reader, length, place) ? weigh_tuplet(reader, place) : 0;
    uint64_t weighed = 0;
    uint64_t given = 0;
    for (size_t i = reader->reading->tuplet_start; weighed < weight; i++) {
        mml_command *command = &reader->track->commands.items[i];
        if (command->op <= MML_HIT) {
            weighed += command->steps;
            const uint64_t end = (weighed * (uint64_t)length + weight / 2) / weight;
            command->steps = (uint16_t)(end - given);
            command->default_length = false;
            given = end;
            if (command->steps == 0) {
                fmk_mml_error(&reader->report, place, "%d steps are too few for these notes",
                              length);
            }
        }
    }
}
