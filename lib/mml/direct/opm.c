/* The performer's changes, as the YM2151's registers. */
#include "mml/direct/opm.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "chips/ym2413/instruments.h"
#include "drivers/fmbios/voices.h"
#include "drivers/opm_pitch.h"

enum {
    NOISE = 0x0f,
    LFO_RATE = 0x18,
    DEPTH = 0x19,
    LFO_WAVE = 0x1b,
    KEY_CODE = 0x28,
    KEY_FRACTION = 0x30,
    LFO_AMOUNTS = 0x38
};

static const double lowest_hz = 19.3; /* At 4 MHz: just under o1 d+. */

static void set_all(mml_opm *opm, const fmk_opm_write *writes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        fmk_mml_set_register(&opm->registers, writes[i].reg, writes[i].value);
    }
}

static void load_voice(mml_opm *opm, uint8_t number, uint8_t pan, uint32_t attenuation)
{
    const mml_opm_channel *channel = &opm->channels[number];
    fmk_opm_write writes[FMK_OPM_VOICE_WRITES];
    fmk_opm_voice_writes(writes, &channel->voice, number, (fmk_opm_pan)pan,
                         attenuation + channel->loudness);
    set_all(opm, writes, FMK_OPM_VOICE_WRITES);
}

static void set_pitch(mml_opm *opm, uint8_t number, double hertz)
{
    while (hertz < lowest_hz) {
        hertz *= 2;
    }
    const fmk_opm_pitch pitch = fmk_opm_pitch_nearest(hertz, opm->score->clock_hz);
    fmk_mml_set_register(&opm->registers, (uint8_t)(KEY_CODE + number), pitch.kc);
    fmk_mml_set_register(&opm->registers, (uint8_t)(KEY_FRACTION + number), 4U * pitch.kf);
}

static void strike(mml_opm *opm, uint8_t number)
{
    mml_opm_channel *channel = &opm->channels[number];
    channel->keys = fmk_opm_voice_key_write(&channel->voice, 0, true).value;
    channel->struck = true;
}

static void load_track_voice(mml_opm *opm, const mml_opm_track *track, const mml_part *part)
{
    mml_opm_channel *channel = &opm->channels[track->channel];
    uint32_t amounts = track->lfo_amounts;
    if (!track->has_own_voice) {
        enum { VIBRATO = 3 << 4, TREMOLO = 1 };
        mml_opll_sound sound = {.sustain = part->sustain, .octave = part->pitch / 12};
        memcpy(sound.registers, track->opll, sizeof sound.registers);
        channel->voice = fmk_mml_opm_likeness(opm->likenesses, &sound);
        if (amounts == 0) {
            amounts = (fmk_bits(track->opll[1], 6, 6) ? VIBRATO : 0U) | TREMOLO;
        }
    }
    channel->loudness = track->has_own_voice ? 0 : FMK_OPM_OPLL_ATTENUATION;
    fmk_mml_set_register(&opm->registers, (uint8_t)(LFO_AMOUNTS + track->channel), amounts);
    load_voice(opm, track->channel, track->pan, fmk_mml_attenuation(part));
}

/* Each channel keeps its own copy of a user voice, so two of them can sound at once here. */
static void select_voice(mml_opm *opm, mml_opm_track *track, const mml_voice *voice)
{
    track->has_own_voice = voice->kind == MML_OPM_VOICE;
    track->on_user_instrument = voice->kind == MML_OPLL_VOICE && voice->instrument == 0;
    if (track->has_own_voice) {
        opm->channels[track->channel].voice = voice->opm;
    } else if (track->on_user_instrument && voice->patch.source == MML_ROM_PATCH) {
        fmk_fmbios_rom_voice(opm->score->options.fmbios_voices, voice->patch.registers[0],
                             opm->user_instrument);
    } else if (track->on_user_instrument && voice->patch.source == MML_OWN_PATCH) {
        memcpy(opm->user_instrument, voice->patch.registers, sizeof opm->user_instrument);
    }
    memcpy(track->opll,
           track->on_user_instrument ? opm->user_instrument
                                     : fmk_ym2413_instruments[voice->instrument],
           sizeof track->opll);
}

static void write_own_register(mml_opm *opm, const mml_command *command, mml_report *report)
{
    const fmk_opm_write write = {(uint8_t)command->arguments[0], (uint8_t)command->arguments[1]};
    if (write.reg == DEPTH) {
        opm->depths[write.value >> 7] = write.value & 0x7f;
    } else if (write.reg != 0x01 && write.reg != 0x08 && write.reg != 0x14) {
        set_all(opm, &write, 1);
    } else if (opm->command_count < MML_OPM_MAX_COMMANDS) {
        opm->commands[opm->command_count++] = write;
    } else {
        fmk_mml_error(report, command->place,
                      "more than %d writes to registers 01h, 08h and 14h in one frame",
                      MML_OPM_MAX_COMMANDS);
    }
}

static void hit_drums(mml_opm *opm, const mml_opm_track *track, const mml_event *event)
{
    /* By bit of the event. A later drum takes a shared channel from an earlier one. */
    static const fmk_opm_drum_type types[MML_DRUMS] = {FMK_OPM_HI_HAT, FMK_OPM_CYMBAL, FMK_OPM_TOM,
                                                       FMK_OPM_SNARE, FMK_OPM_BASS_DRUM};
    const mml_settings *settings = event->settings;
    for (size_t drum = 0; drum < MML_DRUMS; drum++) {
        const uint8_t number = opm->drum_channels[drum];
        if (event->command->op == MML_END) {
            opm->channels[number].keys = 0;
        } else if (event->command->arguments[0] >> drum & 1) {
            const uint32_t volume = settings->drum_volumes_set ? settings->drum_volumes[drum] : 0;
            opm->channels[number].voice = fmk_opm_drum_of(types[drum])->voice;
            opm->channels[number].loudness = FMK_OPM_OPLL_ATTENUATION;
            load_voice(opm, number, track->pan, 4 * (15 - volume));
            set_pitch(opm, number, fmk_opm_drum_of(types[drum])->hz);
            strike(opm, number);
        }
    }
}

static void set_noise(mml_opm *opm, const mml_opm_track *track, const mml_command *command,
                      mml_report *report)
{
    const uint32_t noise = (uint32_t)command->arguments[0];
    if (track->channel == MML_OPM_CHANNELS - 1) {
        fmk_mml_set_register(&opm->registers, NOISE, noise == 0 ? 0 : 0x80 | (noise - 1));
    } else if (noise != 0) {
        fmk_mml_warn(report, FMK_WARN_UNSUPPORTED, command->place,
                     "only the last channel, track g, has noise");
    }
}

static void take_event(mml_opm *opm, mml_opm_track *track, const mml_change *change,
                       mml_report *report)
{
    const mml_command *command = change->event->command;
    const int32_t *values = command->arguments;
    const bool drums = opm->score->tracks[change->track].kind == MML_RHYTHM;
    if (drums && (command->op == MML_HIT || command->op == MML_END)) {
        hit_drums(opm, track, change->event);
    } else if (command->op == MML_NOTE && track->on_user_instrument && track->opll[5] >> 4 == 0 &&
               opm->user_instrument[5] == 0) {
        fmk_mml_warn_of_no_voice(report, command->place);
    } else if (command->op == MML_NOTE && change->event->pitch < 3) {
        fmk_mml_warn(report, FMK_WARN_NOTE_RANGE, command->place,
                     "the YM2151 has no note below o1 d+, so this is an octave higher");
    } else if (command->op == MML_REGISTER && (drums || values[0] >= 8)) {
        fmk_mml_warn(report, FMK_WARN_REGISTER, command->place,
                     "'y' writes to a YM2413, so this is dropped; '@y' writes to the YM2151");
    } else if (command->op == MML_OWN_REGISTER) {
        write_own_register(opm, command, report);
    } else if (command->op == MML_PAN) {
        track->pan = (uint8_t)values[0];
        if (!drums) {
            const fmk_opm_write write = fmk_opm_voice_pan_write(
                &opm->channels[track->channel].voice, track->channel, (fmk_opm_pan)track->pan);
            set_all(opm, &write, 1);
        }
    } else if (command->op == MML_LFO) {
        fmk_mml_set_register(&opm->registers, LFO_WAVE, (uint32_t)values[0]);
        fmk_mml_set_register(&opm->registers, LFO_RATE, (uint32_t)values[1]);
        opm->depths[1] = (uint8_t)values[2];
        opm->depths[0] = (uint8_t)values[3];
    } else if (command->op == MML_LFO_AMOUNT) {
        track->lfo_amounts = (uint8_t)(values[0] << 4 | values[1]);
        fmk_mml_set_register(&opm->registers, (uint8_t)(LFO_AMOUNTS + track->channel),
                             track->lfo_amounts);
    } else if (command->op == MML_FM_NOISE) {
        set_noise(opm, track, command, report);
    }
}

static void set_level(mml_opm *opm, uint8_t number, const mml_part *part)
{
    const mml_opm_channel *channel = &opm->channels[number];
    fmk_opm_write writes[FMK_OPM_OPERATORS];
    set_all(opm, writes,
            fmk_opm_voice_level_writes(writes, &channel->voice, number,
                                       fmk_mml_attenuation(part) + channel->loudness));
}

/* A voice of the chip's own is loaded when it is chosen, so that @y can alter it afterwards. One
 * from the YM2413 depends on the note, and waits for that unless a note is sounding. */
static void change_melody(mml_opm *opm, mml_opm_track *track, const mml_change *change)
{
    const mml_part *part = change->part;
    mml_opm_channel *channel = &opm->channels[track->channel];
    const bool alters_voice = change->kind == MML_CHANGE_REGISTER && change->values[0] < 8;
    if (change->kind == MML_CHANGE_VOICE) {
        select_voice(opm, track, &opm->score->voices.items[change->values[0]]);
    } else if (alters_voice) {
        opm->user_instrument[change->values[0]] = (uint8_t)change->values[1];
        for (mml_opm_track *each = opm->tracks; each < opm->tracks + MML_FM_TRACKS; each++) {
            each->opll[change->values[0]] = each->on_user_instrument
                                                ? (uint8_t)change->values[1]
                                                : each->opll[change->values[0]];
        }
    } else if (change->kind == MML_CHANGE_KEY_OFF) {
        channel->keys = 0;
    } else if (change->kind == MML_CHANGE_KEY_ON) {
        channel->struck = true;
    } else if (change->kind == MML_CHANGE_LEVEL) {
        set_level(opm, track->channel, part);
    } else if (change->kind == MML_CHANGE_PITCH) {
        set_pitch(opm, track->channel, 440 * exp2((fmk_mml_exact_pitch(part) - 69) / 12));
    }
    const bool starts = change->kind == MML_CHANGE_PITCH && channel->struck;
    const bool new_voice =
        change->kind == MML_CHANGE_VOICE || (alters_voice && !track->has_own_voice);
    if (track->has_own_voice ? new_voice : starts || (new_voice && channel->keys != 0)) {
        load_track_voice(opm, track, part);
    }
    if (starts) {
        strike(opm, track->channel);
    }
}

void fmk_mml_opm_change(mml_opm *opm, const mml_change *change, mml_report *report)
{
    mml_opm_track *track = &opm->tracks[change->track - MML_FIRST_FM_TRACK];
    const bool placed = track->channel != MML_OPM_NO_CHANNEL;
    if (change->kind != MML_CHANGE_EVENT && placed) {
        change_melody(opm, track, change);
    } else if (change->kind == MML_CHANGE_EVENT &&
               (placed || opm->score->tracks[change->track].kind == MML_RHYTHM)) {
        take_event(opm, track, change, report);
    }
}
