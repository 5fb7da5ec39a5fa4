/* In each tick, each track in turn counts its gate, runs its effects, and then reads commands. */
#include "mml/performer.h"

#include <string.h>

#include "mml/effects.h"
#include "mml/pitch.h"

void fmk_mml_performer_start(mml_performer *performer, const fmk_score *score)
{
    memset(performer, 0, sizeof *performer);
    fmk_mml_sequencer_start(&performer->sequencer, score, MML_ALL_TRACKS);
    /* What MGSDRV has before the first note. */
    for (size_t track = 0; track < MML_TRACKS; track++) {
        performer->state.parts[track].voice = MML_VOICE_AT_START;
        performer->state.parts[track].releasing = track < MML_FIRST_FM_TRACK;
        performer->state.parts[track].base =
            track < MML_FIRST_FM_TRACK ? 0x800 : 4 * MML_UNITS_PER_OCTAVE;
    }
}

static mml_player player_of(mml_performer *performer, size_t track)
{
    const fmk_score *score = performer->sequencer.score;
    return (mml_player){performer, score, &performer->state.parts[track], track,
                        score->tracks[track].kind == MML_PSG};
}

static void key_off(const mml_player *player)
{
    mml_part *part = player->part;
    part->gate = 0;
    part->keyed = part->on_shape = false;
    mml_announce(player, MML_CHANGE_KEY_OFF, 0, 0);
    if (player->psg) {
        fmk_mml_begin_release(player);
    }
}

static void run_effects(const mml_player *player)
{
    mml_part *part = player->part;
    const bool gate_ends = part->gate > 0 && --part->gate == 0;
    /* A gate that lasts the whole note ends with the note, which is after the effects. */
    const bool note_ends = part->gate_is_whole;
    if (gate_ends && !note_ends) {
        key_off(player);
    }
    fmk_mml_run_pitch(player);
    if (!part->shaped || !part->keyed) {
        fmk_mml_run_envelope(player);
    }
    if (gate_ends && note_ends) {
        key_off(player);
    }
}

/* Runs the effects of every track before `end` that has not had them in this tick. */
static void catch_up(mml_performer *performer, size_t end)
{
    for (; performer->tracks_done < end; performer->tracks_done++) {
        if (performer->state.parts[performer->tracks_done].playing) {
            const mml_player player = player_of(performer, performer->tracks_done);
            run_effects(&player);
        }
    }
}

static void play_note(const mml_player *player, const mml_event *note)
{
    mml_part *part = player->part;
    if (!note->slurred) {
        fmk_mml_restart_envelope(player);
    }
    /* Under q0 the key stays down, but the PSG has none, and starts its hardware envelope again. */
    if (player->psg ? !note->slurred : !note->after_held) {
        part->keyed = true;
        mml_announce(player, MML_CHANGE_KEY_ON, 0, 0);
    }
    part->on_shape = part->shaped && !note->slurred;
    part->gate = note->gate_ticks;
    part->gate_is_whole = note->gate_ticks == note->ticks;
    fmk_mml_start_pitch(player, note);
    fmk_mml_start_level(player);
}

/* Every rest keys off one tick in, whether or not a note is held. */
static void play_rest(mml_part *part, const mml_settings *settings)
{
    part->gate = 1;
    part->gate_is_whole = false;
    part->octave = settings->transpose == 0 ? settings->octave - 1 : part->octave;
}

static void end_part(const mml_player *player)
{
    key_off(player);
    player->part->playing = false;
    if (player->psg) {
        player->part->level = 0;
        mml_announce(player, MML_CHANGE_LEVEL, 0, 0);
    }
}

static void take_setting(const mml_player *player, const mml_command *command)
{
    mml_part *part = player->part;
    const int32_t value = command->arguments[0];
    switch (command->op) {
    case MML_VOICE:
        fmk_mml_select_voice(player, (uint16_t)value);
        break;
    case MML_ENVELOPE:
        fmk_mml_attach_envelope(player, (uint8_t)value);
        break;
    case MML_SUSTAIN:
        part->sustain = value != 0;
        break;
    case MML_DETUNE:
        part->detune = value;
        break;
    case MML_FINE_DETUNE:
        part->fine_detune = value;
        break;
    case MML_PLAIN_PITCH:
    case MML_VIBRATO:
    case MML_VIBRATO_SWITCH:
    case MML_VIBRATO_RESTART:
    case MML_VIBRATO_STEP:
    case MML_FALL:
        fmk_mml_set_pitch_effect(player, command);
        break;
    case MML_BEND:
        part->bend_cents = value;
        mml_announce(player, MML_CHANGE_PITCH, 0, 0);
        break;
    case MML_FINE_VOLUME:
        part->fine_attenuation = (uint8_t)value;
        mml_announce(player, MML_CHANGE_LEVEL, 0, 0);
        break;
    case MML_DRUM_CUT:
        part->cuts_drums = value != 0;
        break;
    case MML_PSG_MODE:
        mml_announce(player, MML_CHANGE_PSG_MODE, value, 0);
        break;
    case MML_NOISE:
        mml_announce(player, MML_CHANGE_NOISE, value, 0);
        break;
    case MML_RELEASE:
        part->release = (uint8_t)value;
        break;
    case MML_REGISTER:
        mml_announce(player, MML_CHANGE_REGISTER, value, command->arguments[1]);
        break;
    default:
        break;
    }
}

/* The track starts with `!`. */
static bool is_switched_off(const mml_track *track)
{
    return track->commands.items[0].op == MML_END;
}

static void listen(void *user, const mml_event *event)
{
    mml_performer *performer = user;
    const mml_op op = event->command->op;
    catch_up(performer, event->track + 1);
    const mml_player player = player_of(performer, event->track);
    const mml_track *track = &player.score->tracks[event->track];
    if (track->kind == MML_SCC || is_switched_off(track) || (op <= MML_HIT && event->ticks == 0)) {
        return;
    }
    player.part->playing = track->kind != MML_RHYTHM;
    player.part->volume = event->settings->volume;
    player.part->shaped = event->settings->shaped;
    player.part->shape = event->settings->shape;
    performer->handle(performer->user,
                      &(mml_change){MML_CHANGE_EVENT, event->track, player.part, {0}, event});
    if (!player.part->playing && op <= MML_END) { /* The board plays the drums by itself. */
        return;
    }
    if (op == MML_NOTE) {
        play_note(&player, event);
    } else if (op == MML_REST) {
        play_rest(player.part, event->settings);
    } else if (op == MML_KEY_OFF) {
        key_off(&player);
    } else if (op == MML_END) {
        end_part(&player);
    } else {
        take_setting(&player, event->command);
    }
}

bool fmk_mml_perform(mml_performer *performer, mml_change_handler *handle, void *user)
{
    performer->handle = handle;
    performer->user = user;
    performer->tracks_done = 0;
    fmk_mml_sequencer_play(&performer->sequencer, listen, performer);
    catch_up(performer, MML_TRACKS);
    const bool goes_on = fmk_mml_sequencer_wait(&performer->sequencer) != 0;
    fmk_mml_sequencer_advance(&performer->sequencer, 1);
    return goes_on;
}

/* Every struct here starts zeroed and is changed field by field or has no padding. */
bool fmk_mml_performers_agree(const mml_performer *a, const mml_performer *b)
{
    /* NOLINTBEGIN(bugprone-suspicious-memory-comparison) */
    return memcmp(&a->sequencer.position, &b->sequencer.position, sizeof(mml_position)) == 0 &&
           memcmp(&a->state, &b->state, sizeof a->state) == 0;
    /* NOLINTEND(bugprone-suspicious-memory-comparison) */
}
