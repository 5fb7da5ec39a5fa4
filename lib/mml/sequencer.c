#include "mml/sequencer.h"

#include <string.h>

#include "base/numbers.h"

enum {
    ALL_DRUMS = (1 << MML_DRUMS) - 1,
    /* On top of FMK_MAX_PLAYED_COMMANDS, so that a real song can play for ever. */
    COMMANDS_PER_TICK = 100
};

static uint32_t whole_note_ticks(uint32_t tempo)
{
    return MML_WHOLE_TICKS_AT_TEMPO_1 / tempo;
}

static void start_cursor(mml_cursor *cursor)
{
    cursor->motion = MML_RUNNING;
    cursor->settings.length = MML_WHOLE_NOTE / 4;
    cursor->settings.octave = 4;
    cursor->settings.gate = 8;
    memset(cursor->settings.drum_volumes, 15, MML_DRUMS);
}

void fmk_mml_sequencer_start(mml_sequencer *sequencer, const fmk_score *score, mml_tracks tracks)
{
    memset(sequencer, 0, sizeof *sequencer);
    sequencer->score = score;
    sequencer->position.tempo = score->tempo;
    uint64_t common = fmk_gcd(MML_WHOLE_NOTE, whole_note_ticks(score->tempo));
    for (size_t index = 0; index < MML_TRACKS; index++) {
        const mml_track *track = &score->tracks[index];
        const bool sets_tempo = (score->tempo_tracks >> index & 1) != 0;
        const bool played =
            (tracks >> index & 1) != 0 || sets_tempo || score->song_loop.length != 0;
        for (size_t i = 0; sets_tempo && i < track->commands.count; i++) {
            const mml_command *command = &track->commands.items[i];
            if (command->op == MML_TEMPO) {
                common = fmk_gcd(common, whole_note_ticks((uint32_t)command->arguments[0]));
            }
        }
        if (played && track->used) {
            start_cursor(&sequencer->position.cursors[index]);
            sequencer->active |= MML_TRACK_BIT(index);
        }
    }
    sequencer->phase_modulus = (uint32_t)(MML_WHOLE_NOTE / common);
}

/* An event lasts from one rounded position to the next, so tracks cannot drift apart. */
static uint32_t take_ticks(const mml_sequencer *sequencer, mml_cursor *cursor, uint32_t steps)
{
    const uint32_t tempo = sequencer->position.tempo;
    if (sequencer->score->exact_tempo) {
        /* The phase is then the fraction of a tick, in 32 bits. A step is 1.25 / tempo seconds. */
        const uint64_t cycles = sequencer->score->tick_cycles;
        const uint64_t step = ((uint64_t)sequencer->score->clock_hz * 5 << 30) / (cycles * tempo);
        const uint64_t end = (cursor->phase ^ 1U << 31) + steps * step;
        cursor->phase = (uint32_t)end ^ 1U << 31;
        return (uint32_t)(end >> 32);
    }
    const uint32_t whole = whole_note_ticks(tempo);
    const uint32_t part = (cursor->phase * whole + MML_WHOLE_NOTE / 2) % MML_WHOLE_NOTE;
    cursor->phase = (cursor->phase + steps) % sequencer->phase_modulus;
    return (part + steps * whole) / MML_WHOLE_NOTE;
}

static int32_t pitch_of(const mml_settings *settings, int32_t semitone)
{
    return 12 * (settings->octave - 1) + semitone + settings->transpose;
}

static void take_time(mml_sequencer *sequencer, mml_cursor *cursor, mml_event *event)
{
    const mml_command *command = event->command;
    const mml_settings *settings = &cursor->settings;
    event->ticks =
        take_ticks(sequencer, cursor, command->default_length ? settings->length : command->steps);
    cursor->wait = event->ticks;
    cursor->idle_jumps = 0;
    bool held = false;
    if (command->op == MML_NOTE) {
        const int32_t pitch = pitch_of(settings, command->arguments[0]);
        const int32_t start = command->arguments[1] ? sequencer->slide_from : pitch;
        event->pitch = (uint8_t)fmk_clamp(pitch, 0, MML_TOP_PITCH);
        event->start_pitch = (uint8_t)fmk_clamp(start, 0, MML_TOP_PITCH);
        event->out_of_range = event->pitch != pitch || event->start_pitch != start;
        held = command->tied || settings->gate == 0;
        event->gate_ticks = held ? 0 : FMK_MAX(event->ticks * settings->gate / 8, 1U);
    }
    if (event->ticks != 0) {
        cursor->held = held;
        cursor->slurs = held && command->tied;
    }
}

static void set_volume(mml_settings *settings, mml_op op, int32_t value)
{
    const int32_t from = op == MML_VOLUME_BY ? settings->volume : 0;
    settings->shaped = op == MML_SHAPE;
    settings->shape = (uint8_t)(settings->shaped ? value : 0);
    settings->volume = (uint8_t)(settings->shaped ? 15 : fmk_clamp(from + value, 0, 15));
}

/* Two faults of MGSC's: a change to all five drums sets them from the volume last given to any,
 * and a change to the bass drum moves the other four with it. */
static void set_drum_volumes(mml_settings *settings, const mml_command *command)
{
    const uint32_t named = (uint32_t)command->arguments[1];
    const bool relative = command->op == MML_DRUM_VOLUME_BY;
    const uint32_t drums = relative && named >> (MML_DRUMS - 1) ? ALL_DRUMS : named;
    const uint8_t last = settings->last_drum_volume;
    for (size_t drum = MML_DRUMS; drum-- > 0;) {
        if (drums >> drum & 1) {
            uint8_t *volume = &settings->drum_volumes[drum];
            const int32_t from = named == ALL_DRUMS ? last : *volume;
            *volume = (uint8_t)fmk_clamp(command->arguments[0] + (relative ? from : 0), 0, 15);
            settings->last_drum_volume = *volume;
        }
    }
    settings->drum_volumes_set = true;
}

static void fail(mml_sequencer *sequencer, mml_fault fault, mml_place place)
{
    sequencer->fault = fault;
    sequencer->fault_place = place;
    for (size_t index = 0; index < MML_TRACKS; index++) {
        sequencer->position.cursors[index].motion = MML_STOPPED;
    }
}

static void run_loop(mml_sequencer *sequencer, size_t index, const mml_command *command)
{
    mml_cursor *cursor = &sequencer->position.cursors[index];
    uint8_t *done = &cursor->passes[command->arguments[0]];
    const int32_t passes = command->arguments[1];
    const uint32_t target = (uint32_t)command->arguments[2];
    const bool last = *done + 1 == passes;
    if (command->op == MML_LOOP_START) {
        sequencer->loop_entered[index] =
            passes == 0 ? sequencer->tick : sequencer->loop_entered[index];
    } else if (last) {
        *done = 0;
        cursor->next = command->op == MML_LOOP_EXIT ? target : cursor->next;
    } else if (command->op == MML_LOOP_END) {
        cursor->next = target;
        *done = (uint8_t)(*done + (passes != 0));
        sequencer->looped |= (mml_tracks)(passes == 0) << index;
        if (passes == 0 && ++cursor->idle_jumps > 1) {
            fail(sequencer, MML_IDLE_LOOP, command->place);
        } else if (sequencer->commands_played >
                   FMK_MAX_PLAYED_COMMANDS + (uint64_t)COMMANDS_PER_TICK * sequencer->tick) {
            fail(sequencer, MML_OVERWORKED, command->place);
        }
    }
}

/* Gives whether the listener should hear of the command. */
static bool apply(mml_sequencer *sequencer, mml_cursor *cursor, mml_event *event)
{
    mml_settings *settings = &cursor->settings;
    const int32_t value = event->command->arguments[0];
    switch (event->command->op) {
    case MML_NOTE:
    case MML_REST:
    case MML_HIT:
        take_time(sequencer, cursor, event);
        return true;
    case MML_SLIDE_FROM:
        sequencer->slide_from = pitch_of(settings, value);
        return false;
    case MML_LENGTH:
        settings->length = event->command->steps;
        return false;
    case MML_TEMPO:
        sequencer->position.tempo = (uint32_t)value;
        return false;
    case MML_OCTAVE:
        settings->octave = (uint8_t)value;
        return false;
    case MML_OCTAVE_BY:
        settings->octave = (uint8_t)fmk_clamp(settings->octave + value, 1, 8);
        return false;
    case MML_GATE:
        settings->gate = (uint8_t)value;
        return false;
    case MML_TRANSPOSE:
        settings->transpose = (int8_t)value;
        return false;
    case MML_LOOP_START:
    case MML_LOOP_EXIT:
    case MML_LOOP_END:
        run_loop(sequencer, event->track, event->command);
        return false;
    case MML_VOLUME:
    case MML_VOLUME_BY:
    case MML_SHAPE:
        set_volume(settings, event->command->op, value);
        return true;
    case MML_DRUM_VOLUME:
    case MML_DRUM_VOLUME_BY:
        set_drum_volumes(settings, event->command);
        return true;
    case MML_SONG_LOOP:
        cursor->motion = MML_AT_SONG_LOOP;
        return false;
    case MML_SONG_REPEAT:
        cursor->next = sequencer->score->tracks[event->track].loop_start;
        return false;
    case MML_END:
        cursor->motion = MML_STOPPED;
        cursor->held = false;
        return true;
    case MML_KEY_OFF:
        cursor->held = false;
        return true;
    default:
        return event->command->op != MML_SIGNAL;
    }
}

/* Gives whether any track is still running. */
static bool play_due_tracks(mml_sequencer *sequencer, mml_listener *listen, void *user)
{
    bool running = false;
    for (mml_tracks left = sequencer->active; left != 0; left &= left - 1) {
        const size_t index = (size_t)__builtin_ctzll(left);
        mml_cursor *cursor = &sequencer->position.cursors[index];
        while (cursor->motion == MML_RUNNING && cursor->wait == 0) {
            mml_event event = {.command =
                                   &sequencer->score->tracks[index].commands.items[cursor->next++],
                               .settings = &cursor->settings,
                               .track = index,
                               .after_held = cursor->held,
                               .slurred = cursor->held && cursor->slurs};
            sequencer->commands_played++;
            if (apply(sequencer, cursor, &event) && listen != NULL) {
                listen(user, &event);
            }
        }
        running |= cursor->motion == MML_RUNNING;
    }
    return running;
}

/* Once every track has come to #loop, or to its end, they all go on from #loop together. */
static void join_at_song_loop(mml_sequencer *sequencer)
{
    mml_position *position = &sequencer->position;
    bool first_time = false;
    for (size_t index = 0; index < MML_TRACKS; index++) {
        first_time |= position->cursors[index].motion == MML_AT_SONG_LOOP;
    }
    sequencer->loop_tempo = first_time ? position->tempo : sequencer->loop_tempo;
    position->tempo = sequencer->loop_tempo;
    for (size_t index = 0; index < MML_TRACKS; index++) {
        mml_cursor *cursor = &position->cursors[index];
        const mml_track *track = &sequencer->score->tracks[index];
        if (track->loop_start == 0 || (sequencer->active >> index & 1) == 0) {
            continue;
        }
        if (first_time) {
            sequencer->loop_settings[index] = cursor->settings;
            sequencer->loop_entered[index] = sequencer->tick;
        }
        sequencer->looped |= (mml_tracks)!first_time << index;
        cursor->settings = sequencer->loop_settings[index];
        cursor->next = first_time ? track->loop_start : track->loop_again;
        cursor->phase = 0;
        cursor->motion = MML_RUNNING;
    }
}

void fmk_mml_sequencer_play(mml_sequencer *sequencer, mml_listener *listen, void *user)
{
    const mml_place song_loop = sequencer->score->song_loop;
    for (uint32_t joins = 0; !play_due_tracks(sequencer, listen, user); joins++) {
        if (song_loop.length == 0 || sequencer->fault != MML_NO_FAULT) {
            return;
        }
        if (joins > 0) {
            fail(sequencer, MML_IDLE_LOOP, song_loop);
            return;
        }
        join_at_song_loop(sequencer);
    }
}

uint32_t fmk_mml_sequencer_wait(const mml_sequencer *sequencer)
{
    uint32_t shortest = UINT32_MAX;
    for (mml_tracks left = sequencer->active; left != 0; left &= left - 1) {
        const mml_cursor *cursor = &sequencer->position.cursors[__builtin_ctzll(left)];
        shortest = cursor->motion == MML_RUNNING ? FMK_MIN(shortest, cursor->wait) : shortest;
    }
    return shortest == UINT32_MAX ? 0 : shortest;
}

void fmk_mml_sequencer_advance(mml_sequencer *sequencer, uint32_t ticks)
{
    sequencer->tick += ticks;
    for (mml_tracks left = sequencer->active; left != 0; left &= left - 1) {
        mml_cursor *cursor = &sequencer->position.cursors[__builtin_ctzll(left)];
        cursor->wait -= FMK_MIN(ticks, cursor->wait);
    }
}
