#include "mml/mbs/board.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

void fmk_mbs_add_call(mbs_board *board, mbs_call call)
{
    mbs_store *store = board->store;
    call.tick = store->tick;
    board->backlog_cycles += fmk_mbs_call_cycles(store->score, &call);
    board->digest =
        fmk_mml_digest(board->digest, (uint64_t)call.kind << 40 | (uint64_t)call.channel << 32 |
                                          (uint32_t)call.chips << 24 | (uint32_t)call.detail << 16 |
                                          call.value | UINT64_C(1) << 63);
    if (store->keeps_calls) {
        FMK_PUSH(&store->calls, call);
    }
}

static void warn_of_psg(const fmk_score *score, mml_report *report)
{
    for (size_t track = 0; track < MML_FIRST_SCC_TRACK; track++) {
        const mml_command *note = fmk_mml_first_note(score, track);
        if (note != NULL) {
            fmk_mml_warn(report, FMK_WARN_PSG, note->place,
                         "MBIOS data has no PSG tracks, so they are left out");
        }
    }
}

static fmk_status start(void *state, const fmk_score *score, fmk_stream *stream, mml_report *report,
                        fmk_error *err)
{
    (void)stream;
    mbs_board *board = state;
    board->store = calloc(1, sizeof *board->store);
    if (board->store == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    board->store->score = score;
    for (size_t number = 0; number < MBS_CHANNELS; number++) {
        board->channels[number].velocity = MML_VELOCITY_AT_START;
    }
    warn_of_psg(score, report);
    return fmk_mbs_load_recordings(board->store, report, err);
}

static void take_drums(mbs_board *board, const mml_event *event)
{
    if (event->command->op == MML_HIT) {
        board->drums = (uint8_t)event->command->arguments[0];
        for (size_t drum = 0; drum < MML_DRUMS; drum++) {
            const uint32_t volume =
                event->settings->drum_volumes_set ? event->settings->drum_volumes[drum] : 0;
            board->drum_levels[drum] = (uint8_t)(4 * (15 - volume));
        }
    }
}

static void take_event(mbs_board *board, const mml_change *change, mml_report *report)
{
    const mml_command *command = change->event->command;
    const bool drums = board->store->score->tracks[change->track].kind == MML_RHYTHM;
    if (command->op == MML_OWN_REGISTER) {
        fmk_mbs_add_call(board, (mbs_call){.kind = MBS_WRITE,
                                           .detail = (uint8_t)command->arguments[0],
                                           .value = (uint16_t)command->arguments[1]});
    } else if (command->op == MML_REGISTER && (drums || command->arguments[0] >= 8)) {
        fmk_mml_warn(report, FMK_WARN_REGISTER, command->place,
                     "'y' writes to a YM2413, so this is dropped; '@y' writes to the Y8950");
    } else if (command->op == MML_DRUM_CUT && command->arguments[0] != 0) {
        fmk_mml_warn(report, FMK_WARN_DRUM_CUT, command->place,
                     "MBIOS data has no 'kf', so drums ring on");
    } else if (drums) {
        take_drums(board, change->event);
    }
    if (command->op == MML_NOTE || command->op == MML_HIT) {
        board->place = command->place;
    }
}

static void change(void *state, const mml_change *change, mml_report *report)
{
    mbs_board *board = state;
    if (change->track < MML_FIRST_FM_TRACK) {
        return;
    }
    if (change->kind == MML_CHANGE_EVENT) {
        take_event(board, change, report);
    }
    if (change->track >= MML_FIRST_SAMPLE_TRACK) {
        fmk_mbs_change_sampler(board, change->track - MML_FIRST_SAMPLE_TRACK, change, report);
    } else if (board->store->score->tracks[change->track].kind == MML_FM) {
        fmk_mbs_change_channel(board, change->track - MML_FIRST_FM_TRACK, change, report);
    }
}

/* At the start, and again after speech. */
static void set_up(mbs_board *board)
{
    enum { DEEP_TREMOLO_AND_VIBRATO = 0xc0, FIRST_DRUM_CHANNEL = 6 };
    const fmk_score *score = board->store->score;
    if (board->has_spoken) {
        fmk_mbs_add_call(board, (mbs_call){.kind = MBS_MODE, .value = mbs_mode_of(score)});
    }
    if (score->master_tune_hz != 440) {
        fmk_mbs_add_call(board, (mbs_call){.kind = MBS_TUNE, .value = score->master_tune_hz});
    }
    fmk_mbs_add_call(board, (mbs_call){.kind = MBS_LFO, .value = DEEP_TREMOLO_AND_VIBRATO});
    for (uint32_t number = FIRST_DRUM_CHANNEL; score->rhythm && number < MBS_CHANNELS; number++) {
        fmk_mbs_add_call(board, (mbs_call){.kind = MBS_VOLUME, .channel = (uint8_t)number});
    }
    fmk_mbs_forget_channels(board);
    memset(board->sent_drum_levels, MBS_UNSET, MML_DRUMS);
    board->samplers[0].sent_volume = board->samplers[1].sent_volume = MBS_UNSET;
    board->set_up = true;
    board->has_spoken = false;
}

/* RM_PVEL would change the bass drum's modulator too, and so its tone. */
static void send_drums(mbs_board *board)
{
    enum { BASS_DRUM = MML_DRUMS - 1, BASS_DRUM_CHANNEL = 6 };
    for (uint32_t drum = 0; drum < MML_DRUMS; drum++) {
        const uint8_t level = board->drum_levels[drum];
        if ((board->drums >> drum & 1) == 0 || board->sent_drum_levels[drum] == level) {
            continue;
        }
        board->sent_drum_levels[drum] = level;
        fmk_mbs_add_call(board, drum == BASS_DRUM
                                    ? (mbs_call){.kind = MBS_VOICE_PARAM,
                                                 .channel = BASS_DRUM_CHANNEL,
                                                 .value = level,
                                                 .detail = FMK_MBIOS_CARRIER + FMK_MBIOS_LEVEL}
                                    : (mbs_call){.kind = MBS_DRUM_LEVEL,
                                                 .value = level,
                                                 .detail = (uint8_t)(1U << drum)});
    }
    if (board->drums != 0) {
        fmk_mbs_add_call(board, (mbs_call){.kind = MBS_STRIKE, .detail = board->drums});
    }
    board->drums = 0;
}

static void doubt(mbs_board *board, const mbs_board *other)
{
    fmk_mbs_doubt_channels(board, other);
    memset(board->sent_drum_levels, MBS_UNSET, MML_DRUMS);
    board->samplers[0].sent_volume = board->samplers[1].sent_volume = MBS_UNSET;
    board->set_up = board->set_up && other->set_up;
    board->has_spoken |= other->has_spoken;
}

static void flush(void *state, const void *other, mml_bus *bus, mml_report *report)
{
    mbs_board *board = state;
    if (other != NULL) {
        doubt(board, other);
    }
    if (fmk_mbs_send_speech(board)) {
        board->has_spoken = true;
        board->set_up = false; /* Notes of this tick wait for the next, and for the reset. */
    } else {
        if (!board->set_up) {
            set_up(board);
        }
        fmk_mbs_send_notes(board, report);
        send_drums(board);
        fmk_mbs_send_samples(board);
        fmk_mbs_send_effects(board, report);
    }
    /* The backlog is bounded, so that a song which is always late still comes full circle. */
    const uint32_t tick_cycles = board->store->score->tick_cycles;
    board->backlog_cycles = FMK_MIN(
        board->backlog_cycles - FMK_MIN(board->backlog_cycles, tick_cycles), 4 * tick_cycles);
    bus->calls = board->digest;
    bus->place = board->place;
    board->digest = 0;
    board->place = (mml_place){0};
}

static void release(void *state)
{
    mbs_store *store = ((mbs_board *)state)->store;
    if (store != NULL) {
        fmk_mbs_free_recordings(store);
        free(store->calls.items);
        free(store->voices.items);
    }
    free(store);
}

const mml_board fmk_msx_audio_board = {
    sizeof(mbs_board), sizeof(mbs_board), start, change, flush, NULL, release};
