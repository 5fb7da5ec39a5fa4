/* Software envelopes, and the PSG's release. */
#include <stdlib.h>

#include "base/numbers.h"
#include "mml/effects.h"

enum { FULL_STEP = 15, FULL_ADSR = 255 };
typedef enum { SUSTAIN, ATTACK, DECAY } adsr_stage;

static const mml_envelope *envelope_of(const mml_player *player)
{
    static const mml_envelope none = {MML_FLAT};
    const uint8_t chosen = player->part->envelope.chosen;
    return chosen == 0 ? &none : &player->score->envelopes[chosen - 1];
}

static void update_level(const mml_player *player)
{
    mml_part *part = player->part;
    const mml_envelope_kind kind = envelope_of(player)->kind;
    if (kind == MML_ADSR) {
        part->level = (uint8_t)(part->envelope.level * (part->volume + 1) / 256);
    } else {
        const int32_t step = kind == MML_STEPPED ? part->envelope.level : FULL_STEP;
        part->level = (uint8_t)FMK_MAX(part->volume + step - FULL_STEP, 0);
    }
    mml_announce(player, MML_CHANGE_LEVEL, 0, 0);
}

/* A key-off does not cut the attack or the decay short. */
static void run_adsr(mml_envelope_run *run, const mml_envelope *envelope, bool released)
{
    int32_t level = run->level;
    if (run->stage == ATTACK) {
        level += envelope->attack;
        run->stage = level >= FULL_ADSR ? DECAY : ATTACK;
    } else if (run->stage == DECAY) {
        level = FMK_MAX(level - envelope->decay, envelope->sustain_level);
        run->stage = level == envelope->sustain_level ? SUSTAIN : DECAY;
    } else {
        level -= released ? envelope->release : envelope->sustain;
    }
    run->level = (uint8_t)fmk_clamp(level, 0, FULL_ADSR);
}

static void do_action(const mml_player *player, const mml_step *step)
{
    mml_envelope_run *run = &player->part->envelope;
    switch (step->kind) {
    case MML_STEP_REPEAT_FROM:
        run->repeat = run->next;
        break;
    case MML_STEP_REPEAT:
        run->next = run->repeat;
        break;
    case MML_STEP_VOICE:
        mml_announce(player, MML_CHANGE_VOICE, step->values[0], 0);
        break;
    case MML_STEP_PITCH:
        fmk_mml_shift_pitch(player, step->values[0]);
        break;
    case MML_STEP_NOISE:
        mml_announce(player, MML_CHANGE_NOISE, step->values[0], 0);
        break;
    case MML_STEP_MODE:
        mml_announce(player, MML_CHANGE_PSG_MODE, step->values[0], 0);
        break;
    default:
        mml_announce(player, MML_CHANGE_REGISTER, step->values[0], step->values[1]);
        break;
    }
}

/* MGSDRV adds in 8 bits, so a ramp of more than 241 ticks can fall short or never move. */
static void run_ramp(mml_envelope_run *run)
{
    run->ramp_sum = (uint8_t)(run->ramp_sum + abs(run->ramp_rise));
    const int32_t distance = run->ramp_sum / run->ramp_ticks;
    run->ramp_sum %= run->ramp_ticks;
    run->level =
        (uint8_t)fmk_clamp(run->level + (run->ramp_rise < 0 ? -distance : distance), 0, FULL_STEP);
}

static void begin_level_step(mml_envelope_run *run, const mml_step *step)
{
    run->wait = (uint8_t)FMK_MAX(step->values[1], 1);
    run->ramp_sum = 0;
    if (step->kind == MML_STEP_RAMP) {
        run->ramp_ticks = run->wait;
        run->ramp_rise = (int8_t)(step->values[0] - FMK_MIN(run->level, FULL_STEP));
    } else {
        run->ramp_ticks = 0;
        run->level = (uint8_t)step->values[0];
    }
}

/* The first step at or after the offset, or NULL. An envelope that is chosen in mid-note takes over
 * the offset of the one before. */
static const mml_step *find_step(const fmk_score *score, const mml_envelope *envelope,
                                 uint32_t offset)
{
    uint32_t low = envelope->first_step;
    for (uint32_t high = envelope->end_step; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (score->steps.items[middle].offset < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < envelope->end_step ? &score->steps.items[low] : NULL;
}

static void take_steps(const mml_player *player, const mml_envelope *envelope)
{
    mml_envelope_run *run = &player->part->envelope;
    uint32_t jumps = 0;
    for (const mml_step *step; (step = find_step(player->score, envelope, run->next)) != NULL;) {
        run->next = step->offset + step->size;
        if (step->kind == MML_STEP_LEVEL || step->kind == MML_STEP_RAMP) {
            begin_level_step(run, step);
            return;
        }
        if (step->kind == MML_STEP_REPEAT && jumps++ > 0) {
            run->next = UINT32_MAX; /* A repeat with no level in it would never return. */
        } else {
            do_action(player, step);
        }
    }
}

/* While a level is held the volume is not written, so a change of `v` waits. */
static void run_steps(const mml_player *player, const mml_envelope *envelope)
{
    mml_envelope_run *run = &player->part->envelope;
    if (run->wait > 0) {
        run->wait--;
        if (run->ramp_ticks != 0) {
            run_ramp(run);
        } else if (run->wait > 0) {
            return;
        }
    }
    if (run->wait == 0) {
        take_steps(player, envelope);
    }
    update_level(player);
}

static void run_release(const mml_player *player)
{
    mml_part *part = player->part;
    if (part->level > 0 && ++part->release_wait >= part->release) {
        part->release_wait = 0;
        part->level = part->release == 0 ? 0 : part->level - 1;
    }
    mml_announce(player, MML_CHANGE_LEVEL, 0, 0);
}

void fmk_mml_run_envelope(const mml_player *player)
{
    const mml_envelope *envelope = envelope_of(player);
    if (envelope->kind == MML_ADSR) {
        run_adsr(&player->part->envelope, envelope, player->psg && !player->part->keyed);
        update_level(player);
    } else if (player->part->releasing) {
        run_release(player);
    } else if (envelope->kind == MML_STEPPED) {
        run_steps(player, envelope);
    }
}

void fmk_mml_start_level(const mml_player *player)
{
    if (player->part->on_shape || envelope_of(player)->kind == MML_FLAT) {
        update_level(player);
    } else { /* Every note steps the envelope, so a slur hurries it by a tick. */
        fmk_mml_run_envelope(player);
    }
}

void fmk_mml_restart_envelope(const mml_player *player)
{
    mml_envelope_run *run = &player->part->envelope;
    player->part->releasing = false;
    run->level = envelope_of(player)->start;
    run->stage = envelope_of(player)->kind == MML_ADSR ? ATTACK : SUSTAIN;
    run->wait = 0;
    run->next = run->repeat = 0;
}

/* Only a new note restarts an envelope. An ADSR that is chosen before then goes on from level 0. */
static void choose_envelope(const mml_player *player, uint8_t chosen)
{
    player->part->envelope.chosen = chosen;
    if (envelope_of(player)->kind == MML_ADSR) {
        player->part->envelope.level = 0;
    }
}

void fmk_mml_select_voice(const mml_player *player, uint16_t voice)
{
    player->part->voice = voice;
    choose_envelope(player, player->performer->state.envelope_of_voice[voice]);
    mml_announce(player, MML_CHANGE_VOICE, voice, 0);
}

void fmk_mml_attach_envelope(const mml_player *player, uint8_t number)
{
    const mml_envelope *envelope = &player->score->envelopes[number];
    if (!player->psg) {
        player->performer->state.envelope_of_voice[player->part->voice] = number + 1;
        fmk_mml_select_voice(player, player->part->voice);
        return;
    }
    choose_envelope(player, number + 1);
    if (envelope->mode != 0 || envelope->kind == MML_FLAT) {
        mml_announce(player, MML_CHANGE_PSG_MODE, FMK_MAX(envelope->mode, 1), 0);
    }
    if (envelope->mode >= 2) {
        mml_announce(player, MML_CHANGE_NOISE, envelope->noise, 0);
    }
}

/* Only the PSG needs this: an FM chip has a release of its own. */
void fmk_mml_begin_release(const mml_player *player)
{
    mml_part *part = player->part;
    if (part->shaped) {
        part->level = part->envelope.level = 0;
        part->envelope.stage = SUSTAIN;
    }
    part->releasing = true;
    part->release_wait = 0;
}
