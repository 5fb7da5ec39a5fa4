/* Software envelopes, and the PSG's release. */
#include "base/numbers.h"
#include "mml/effects.h"

enum { FULL_STEP = 15, FULL_ADSR = 255 };
typedef enum { ATTACK, DECAY, SUSTAIN } adsr_stage;

static const mml_envelope *envelope_of(const mml_player *player)
{
    static const mml_envelope none = {MML_FLAT};
    const uint8_t chosen = player->part->envelope.chosen;
    return chosen == 0 ? &none : &player->score->envelopes[chosen - 1];
}

void fmk_mml_update_level(const mml_player *player)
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
        run->repeat = run->step;
        break;
    case MML_STEP_REPEAT:
        run->step = run->repeat;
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

/* Gives whether the step fills this tick. A ramp arrives as the next step begins. */
static bool run_level_step(mml_envelope_run *run, const mml_step *step)
{
    const int32_t target = step->values[0];
    const int32_t ticks = FMK_MAX(step->values[1], 1);
    run->from = run->elapsed == 0 ? run->level : run->from;
    run->level = (uint8_t)(step->kind == MML_STEP_RAMP
                               ? run->from + (target - run->from) * run->elapsed / ticks
                               : target);
    if (run->elapsed < ticks) {
        run->elapsed++;
        return true;
    }
    run->elapsed = 0;
    run->step++;
    return false;
}

static void run_steps(const mml_player *player, const mml_envelope *envelope)
{
    mml_envelope_run *run = &player->part->envelope;
    const uint32_t count = envelope->end_step - envelope->first_step;
    for (uint32_t jumps = 0; run->step < count;) {
        const mml_step *step = &player->score->steps.items[envelope->first_step + run->step];
        if (step->kind == MML_STEP_LEVEL || step->kind == MML_STEP_RAMP) {
            if (run_level_step(run, step)) {
                return;
            }
        } else if (step->kind == MML_STEP_REPEAT && jumps++ > 0) {
            run->step = count; /* A repeat with no level in it would never return. */
        } else {
            run->step++;
            do_action(player, step);
        }
    }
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
    if (player->part->releasing) {
        run_release(player);
    } else if (envelope->kind == MML_ADSR) {
        run_adsr(&player->part->envelope, envelope, player->psg && !player->part->keyed);
        fmk_mml_update_level(player);
    } else if (envelope->kind == MML_STEPPED) {
        run_steps(player, envelope);
        fmk_mml_update_level(player);
    }
}

void fmk_mml_restart_envelope(const mml_player *player)
{
    mml_envelope_run *run = &player->part->envelope;
    player->part->releasing = false;
    run->level = envelope_of(player)->start;
    run->stage = ATTACK;
    run->from = run->elapsed = 0;
    run->step = run->repeat = 0;
}

/* Only a key-on restarts an envelope. One chosen in mid-note carries on from the same step. */
void fmk_mml_select_voice(const mml_player *player, uint16_t voice)
{
    player->part->voice = voice;
    player->part->envelope.chosen = player->performer->state.envelope_of_voice[voice];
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
    player->part->envelope.chosen = number + 1;
    if (envelope->mode != 0) {
        mml_announce(player, MML_CHANGE_PSG_MODE, envelope->mode, 0);
    }
    if (envelope->mode >= 2) {
        mml_announce(player, MML_CHANGE_NOISE, envelope->noise, 0);
    }
}

/* Only the PSG needs this: an FM chip has a release of its own. */
void fmk_mml_begin_release(const mml_player *player)
{
    mml_part *part = player->part;
    if (envelope_of(player)->kind == MML_ADSR) {
        return;
    }
    part->level = part->shaped ? 0 : part->level;
    part->releasing = true;
    part->release_wait = 0;
}
