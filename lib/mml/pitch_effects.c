/* Detune, slides, vibrato and falling pitch. */
#include <math.h>
#include <string.h>

#include "mml/effects.h"
#include "mml/pitch.h"

/* The PSG's period, or units on any other chip. */
static int32_t tone_of(const mml_player *player, int32_t pitch, int32_t fine_offset)
{
    const mml_part *part = player->part;
    if (!player->psg) {
        /* Other chips are finer than these units, and get the fine detune whole. */
        const int32_t fine = player->score->target == FMK_TARGET_MSX_MUSIC ? part->fine_detune : 0;
        return fmk_mml_fm_units(&player->score->fm_tuning, pitch, part->detune, fine);
    }
    const int32_t lowest = player->score->psg_tuning.values[pitch % 12] + part->fine_detune;
    return ((uint16_t)(lowest + fine_offset) >> pitch / 12) - part->detune;
}

static void announce_pitch(const mml_player *player)
{
    mml_part *part = player->part;
    if (player->psg) {
        part->tone = (uint16_t)(part->base - part->offset);
    } else {
        part->tone = part->base + part->offset;
    }
    mml_announce(player, MML_CHANGE_PITCH, 0, 0);
}

/* The offset wraps as the chip's registers do, so that one which grows for ever still repeats. */
void fmk_mml_shift_pitch(const mml_player *player, int32_t amount)
{
    const int32_t range = player->psg ? 0x1000 : 8 * MML_UNITS_PER_OCTAVE;
    /* Before the first note the F-number is 0, and going below that borrows from the block. */
    if (!player->psg && player->part->note_tone == 0 && player->part->tone == 0 && amount < 0) {
        player->part->base += 512 - MML_UNITS_PER_OCTAVE;
    }
    player->part->offset = (player->part->offset + amount) % range;
    announce_pitch(player);
}

static void shift_finely(const mml_player *player, int32_t amount)
{
    mml_part *part = player->part;
    part->fine_offset = (uint16_t)(part->fine_offset + amount);
    /* MGSDRV forgets the detune here. */
    part->base =
        tone_of(player, 12 * part->octave + part->pitch % 12, part->fine_offset) + part->detune;
    announce_pitch(player);
}

static void restart_swing(mml_vibrato *vibrato)
{
    vibrato->steps_left = vibrato->span / 2;
    vibrato->direction = 1;
}

static void restart_vibrato(mml_vibrato *vibrato)
{
    vibrato->delay_left = vibrato->delay + 1U;
    vibrato->wait = vibrato->slowness;
    restart_swing(vibrato);
}

static void run_vibrato(const mml_player *player)
{
    mml_vibrato *vibrato = &player->part->vibrato;
    if (vibrato->delay_left > 0) {
        vibrato->delay_left--;
        return;
    }
    if (vibrato->wait > 0) {
        vibrato->wait--;
        return;
    }
    vibrato->wait = vibrato->slowness;
    if (vibrato->steps_left == 0) {
        vibrato->direction = (int16_t)-vibrato->direction;
        vibrato->steps_left = vibrato->span;
    }
    vibrato->steps_left = (uint8_t)(vibrato->steps_left - 1);
    if (vibrato->fine_step != 0) {
        shift_finely(player, vibrato->direction * vibrato->fine_step);
    } else {
        fmk_mml_shift_pitch(player, vibrato->direction * vibrato->step);
    }
}

static void run_slide(const mml_player *player)
{
    mml_slide *slide = &player->part->slide;
    slide->elapsed++;
    player->part->base =
        slide->from + (slide->to - slide->from) * (int32_t)slide->elapsed / (int32_t)slide->ticks;
    announce_pitch(player);
    if (slide->elapsed == slide->ticks) {
        *slide = (mml_slide){0};
    }
}

static void run_fall(const mml_player *player)
{
    enum { FAST_FALL = 128 };
    const mml_part *part = player->part;
    if (part->fall >= FAST_FALL || part->vibrato.delay != 0) {
        fmk_mml_shift_pitch(player, -(part->fall % FAST_FALL) * (8 - part->octave));
    } else {
        shift_finely(player, 2 * part->fall);
    }
}

void fmk_mml_run_pitch(const mml_player *player)
{
    const mml_part *part = player->part;
    if (part->slide.ticks != 0) {
        run_slide(player);
    } else if (part->vibrato.on) {
        (part->falls ? run_fall : run_vibrato)(player);
    }
}

void fmk_mml_start_pitch(const mml_player *player, const mml_event *note)
{
    mml_part *part = player->part;
    const int32_t tone = tone_of(player, note->pitch, 0);
    part->octave = note->pitch / 12;
    /* A tie leaves the effects running. MGSDRV fails to see one if a detune lessens the register.
     */
    if (note->slurred && tone == part->note_tone && part->fine_detune == part->note_fine_detune &&
        note->command->arguments[1] == 0 && (player->psg ? part->detune <= 0 : part->detune >= 0)) {
        return;
    }
    part->note_tone = tone;
    part->note_fine_detune = part->fine_detune;
    part->pitch = note->pitch;
    part->offset = part->fine_offset = 0;
    part->base = tone_of(player, note->start_pitch, 0);
    part->slide = (mml_slide){0};
    if (note->command->arguments[1] != 0) {
        part->slide = (mml_slide){part->base, tone, 0, note->ticks};
    }
    if (part->vibrato.on) {
        (note->slurred ? restart_swing : restart_vibrato)(&part->vibrato);
    }
    announce_pitch(player);
}

void fmk_mml_set_pitch_effect(const mml_player *player, const mml_command *command)
{
    mml_part *part = player->part;
    mml_vibrato *vibrato = &part->vibrato;
    const int32_t *values = command->arguments;
    if (command->op == MML_PLAIN_PITCH) {
        memset(vibrato, 0, sizeof *vibrato);
        part->falls = false;
    } else if (command->op == MML_VIBRATO) {
        vibrato->on = true;
        part->falls = false;
        vibrato->delay = (uint8_t)values[0];
        vibrato->span = (uint8_t)(values[1] + 1 - player->score->lfo_mode);
        vibrato->slowness = (uint8_t)values[2];
        vibrato->step = (int16_t)values[3];
        restart_vibrato(vibrato);
    } else if (command->op == MML_VIBRATO_SWITCH) {
        vibrato->on = values[0] != 0 && (part->falls || vibrato->direction != 0);
    } else if (command->op == MML_VIBRATO_RESTART) {
        restart_vibrato(vibrato);
        part->offset = part->fine_offset = 0;
        announce_pitch(player);
    } else if (command->op == MML_VIBRATO_STEP) {
        vibrato->fine_step = (int16_t)values[0];
    } else {
        part->fall = (uint8_t)values[0];
        part->falls = vibrato->on = true;
    }
}

static double octaves_in(int32_t units)
{
    int32_t block = 0;
    int32_t f_number = 0;
    fmk_mml_split_units(units, &block, &f_number);
    return block + log2(f_number);
}

double fmk_mml_exact_pitch(const mml_part *part)
{
    enum { MIDI_O1_C = 12 };
    const int32_t plain = fmk_mml_fm_units(&fmk_mml_fm_tuning, part->pitch, 0, 0);
    const double effects =
        part->tone == plain ? 0 : 12 * (octaves_in(part->tone) - octaves_in(plain));
    return MIDI_O1_C + part->pitch + effects + part->note_fine_detune / 256.0 +
           part->bend_cents / 100.0;
}
