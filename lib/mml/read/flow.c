/* The order of play: loops, the song's loop point, bar checks, and the ends of tracks. */
#include "mml/read/reader.h"

static int32_t checked_passes(mml_reader *reader, int32_t passes, mml_place place)
{
    const bool good = passes == MML_NO_VALUE ||
                      fmk_mml_in_range(reader, (mml_value){passes, place}, "loop count", 0, 255);
    return good ? passes : MML_NO_VALUE;
}

/* Until its ] comes, a [ or | is a signal that does nothing. So one left open plays once. */
void fmk_mml_open_loop(mml_reader *reader, int32_t passes, mml_place place)
{
    mml_track_reading *reading = reader->reading;
    if (reading->depth == FMK_MAX_NESTING) {
        fmk_mml_error(&reader->report, place, "loops nest more than %d deep", FMK_MAX_NESTING);
        reader->report.stopped = true;
    } else if (fmk_mml_append(reader, MML_SIGNAL, place) != NULL) {
        reading->loops[reading->depth++] =
            (mml_open_loop){.start = (uint32_t)reader->track->commands.count - 1,
                            .passes = checked_passes(reader, passes, place)};
    }
}

/* Of several | in one loop, MGSC heeds the last. */
void fmk_mml_leave_loop(mml_reader *reader, mml_place place)
{
    mml_track_reading *reading = reader->reading;
    if (reading->depth == 0) {
        fmk_mml_error(&reader->report, place,
                      "'|' leaves a loop, and none is open; a bar check is the line '#bar'");
    } else if (fmk_mml_append(reader, MML_SIGNAL, place) != NULL) {
        reading->loops[reading->depth - 1].exit = (uint32_t)reader->track->commands.count - 1;
    }
}

static void link_loop(mml_command *command, mml_op op, size_t depth, int32_t passes, size_t target)
{
    *command = (mml_command){
        .op = op, .arguments = {(int32_t)depth, passes, (int32_t)target}, .place = command->place};
}

void fmk_mml_close_loop(mml_reader *reader, int32_t passes, mml_place place)
{
    mml_track_reading *reading = reader->reading;
    if (reading->depth == 0) {
        fmk_mml_error(&reader->report, place, "this ']' has no '[' in track %c",
                      mml_track_name((size_t)(reading - reader->readings)));
        return;
    }
    const mml_open_loop *loop = &reading->loops[--reading->depth];
    passes = checked_passes(reader, passes, place);
    passes = passes == MML_NO_VALUE ? loop->passes : passes;
    passes = passes == MML_NO_VALUE ? 2 : passes;
    if (fmk_mml_append(reader, MML_LOOP_END, place) == NULL) {
        return;
    }
    mml_command *commands = reader->track->commands.items;
    const size_t after = reader->track->commands.count;
    link_loop(&commands[loop->start], MML_LOOP_START, reading->depth, passes, 0);
    link_loop(&commands[after - 1], MML_LOOP_END, reading->depth, passes, loop->start + 1);
    if (loop->exit != 0) {
        link_loop(&commands[loop->exit], MML_LOOP_EXIT, reading->depth, passes, after);
    }
}

void fmk_mml_end_track(mml_reader *reader, mml_place place)
{
    fmk_mml_append(reader, MML_END, place);
    reader->reading->ended = true;
}

void fmk_mml_mark_song_loop(mml_reader *reader, mml_place place)
{
    reader->score->song_loop = place;
    for (size_t index = 0; index < MML_TRACKS; index++) {
        fmk_mml_choose_track(reader, index);
        if (reader->reading->ended) {
            continue;
        }
        if (reader->reading->depth > 0) {
            fmk_mml_error(&reader->report, place, "#loop stands inside a '[' of track %c",
                          mml_track_name(index));
        }
        /* The second pass cannot begin with a held note, so the first must not either. */
        fmk_mml_append(reader, MML_KEY_OFF, place);
        fmk_mml_append(reader, MML_SONG_LOOP, place);
        reader->track->loop_start = (uint32_t)reader->track->commands.count;
    }
}

void fmk_mml_mark_bar(mml_reader *reader, mml_place place)
{
    for (size_t index = 0; index < MML_TRACKS; index++) {
        fmk_mml_choose_track(reader, index);
        mml_command *bar = reader->reading->in_bar ? fmk_mml_append(reader, MML_BAR, place) : NULL;
        if (bar != NULL) {
            bar->arguments[0] = (int32_t)reader->score->bar_count;
        }
        reader->reading->in_bar = false;
    }
    reader->score->bar_count++;
}

/* Settings that act on each other are restored together. The first of each group stands for it. */
static mml_op group_of(mml_op op)
{
    if (op == MML_VIBRATO || op == MML_VIBRATO_SWITCH || op == MML_VIBRATO_STEP || op == MML_FALL) {
        return MML_PLAIN_PITCH;
    }
    return op == MML_ENVELOPE || op == MML_PSG_MODE || op == MML_NOISE ? MML_VOICE : op;
}

/* Gives a setting its starting value, if it has one. */
static void append_start(mml_reader *reader, mml_op op, mml_place place)
{
    const bool has_start = op != MML_VOICE && op != MML_SECOND_VOICE && op != MML_SHAPE_PERIOD;
    mml_command *command = has_start ? fmk_mml_append(reader, op, place) : NULL;
    if (command != NULL && (op == MML_PAN || op == MML_VELOCITY)) {
        command->arguments[0] = op == MML_PAN ? 3 : MML_VELOCITY_AT_START;
    }
}

/* Each pass of #loop starts with the settings that the first had. The sequencer restores its own.
 * For the back end's, the commands that gave them are played again at the loop point. */
static void restore_settings(mml_reader *reader, mml_place place)
{
    const size_t start = reader->track->loop_start;
    size_t last_before[MML_OP_COUNT] = {0};
    bool changed[MML_OP_COUNT] = {false};
    for (size_t i = 0; i < reader->track->commands.count; i++) {
        const mml_op op = reader->track->commands.items[i].op;
        last_before[op] = i < start ? i : last_before[op];
        changed[group_of(op)] |= i >= start && op >= MML_VOICE;
    }
    for (mml_op op = MML_VOICE; op < MML_OP_COUNT; op++) {
        if (changed[op]) {
            append_start(reader, op, place);
        }
    }
    for (size_t i = 0; i < start; i++) {
        const mml_command before = reader->track->commands.items[i];
        mml_command *again = changed[group_of(before.op)] && last_before[before.op] == i
                                 ? fmk_mml_append(reader, before.op, place)
                                 : NULL;
        if (again != NULL) {
            *again = before;
        }
    }
}

/* A pass that jumps back to #loop enters by the restoring commands, which then jump to the music.
 */
static void close_song_loop(mml_reader *reader)
{
    const mml_place place = reader->score->song_loop;
    for (size_t i = 0; i < reader->track->commands.count; i++) {
        const mml_command *command = &reader->track->commands.items[i];
        if (command->op == MML_LOOP_END && command->arguments[1] == 0) {
            fmk_mml_error(&reader->report, command->place,
                          "a song with #loop cannot have an endless loop in a track too");
        }
    }
    if (reader->track->loop_start != 0) {
        reader->track->loop_again = (uint32_t)reader->track->commands.count;
        restore_settings(reader, place);
        fmk_mml_append(reader, MML_SONG_REPEAT, place);
    }
}

void fmk_mml_finish_tracks(mml_reader *reader)
{
    for (size_t index = 0; index < MML_TRACKS && !reader->report.stopped; index++) {
        fmk_mml_choose_track(reader, index);
        reader->reading->ended = false;
        if (reader->reading->tuplet.length != 0) {
            fmk_mml_error(&reader->report, reader->reading->tuplet, "this tuplet has no '}'");
        }
        const size_t count = reader->track->commands.count;
        fmk_mml_append(reader, MML_END,
                       count == 0 ? (mml_place){0}
                                  : reader->track->commands.items[count - 1].place);
        if (reader->score->song_loop.length != 0) {
            close_song_loop(reader);
        }
    }
}
