/* The board of MSX-MUSIC: a YM2413 and the PSG. */
#include "base/msx.h"
#include "base/numbers.h"
#include "drivers/fmbios/voices.h"
#include "mml/direct/psg.h"
#include "mml/pitch.h"

enum {
    CHANNELS = 9,
    RHYTHM = 0x0e,
    RHYTHM_MODE = 0x20,
    DRUM_KEYS = 0x1f,
    F_NUMBER = 0x10,
    CONTROL = 0x20,
    MIX = 0x30,
    KEY = 0x10,
    SUSTAIN = 0x20,
    WAIT_CYCLES = 12 + 84, /* After the address, and after the data. */
    QUIETEST = 15
};

/* `y` reaches the chip and not these, so the driver's next write undoes it, as in MGSDRV. */
typedef struct {
    const fmk_score *score;
    uint8_t controls[CHANNELS], mixes[CHANNELS], drum_keys;
    bool has_patch;
    mml_port port;
    mml_registers registers;
    mml_psg psg;
} board;

/* The user instrument, then each channel, then the drums' keys. */
static uint8_t group_of(uint8_t reg)
{
    if (reg < F_NUMBER) {
        return reg == RHYTHM ? UINT8_MAX : 0;
    }
    return (uint8_t)(1 + reg % 16);
}

static uint8_t key_bits(uint8_t reg)
{
    if (reg >= CONTROL && reg < CONTROL + CHANNELS) {
        return KEY;
    }
    return reg == RHYTHM ? DRUM_KEYS : 0;
}

static fmk_status start(void *state, const fmk_score *score, fmk_stream *stream, mml_report *report,
                        fmk_error *err)
{
    static const uint8_t drum_pitches[][2] = {{0x16, 0x20}, {0x17, 0x50}, {0x18, 0xc0},
                                              {0x26, 0x05}, {0x27, 0x05}, {0x28, 0x01}};
    (void)report, (void)err;
    board *self = state;
    self->score = score;
    stream->info.system = "MSX";
    self->port.chip = fmk_stream_add_chip(stream, "opll", FMK_CHIP_YM2413, FMK_MSX_CLOCK_HZ);
    self->port.wait_cycles = WAIT_CYCLES;
    self->port.key_bits = key_bits;
    self->port.group_of = group_of;
    for (uint32_t i = 0; i < CHANNELS; i++) {
        fmk_mml_set_register(&self->registers, (uint8_t)FMK_MIN(i, 7U), 0);
        fmk_mml_set_register(&self->registers, (uint8_t)(F_NUMBER + i), 0);
        fmk_mml_set_register(&self->registers, (uint8_t)(CONTROL + i), 0);
        fmk_mml_set_register(&self->registers, (uint8_t)(MIX + i), 0xff);
        self->controls[i] = 4 << 1;
    }
    fmk_mml_set_register(&self->registers, RHYTHM, score->rhythm ? RHYTHM_MODE : 0);
    for (size_t i = 0; score->rhythm && i < FMK_COUNT(drum_pitches); i++) {
        fmk_mml_set_register(&self->registers, drum_pitches[i][0], drum_pitches[i][1]);
    }
    fmk_mml_psg_start(&self->psg, score, stream, FMK_CHIP_AY8910, MML_MSX_PSG_HZ, 0x80);
    return FMK_OK;
}

static void update(board *self, uint8_t *own, size_t reg, uint32_t mask, uint32_t value)
{
    *own = (uint8_t)((*own & ~mask) | (value & mask));
    fmk_mml_set_register(&self->registers, (uint8_t)reg, *own);
}

/* A fault of MGSDRV's: choosing a voice or an envelope turns the volume upside down (from
 * instrument 8 on, to 0), until the next note or envelope step sets it. It can be heard in the tail
 * of the note before. */
static void invert_volume(board *self, size_t channel)
{
    const uint32_t mix = self->mixes[channel];
    update(self, &self->mixes[channel], MIX + channel, 0x0f, mix >= 0x80 ? QUIETEST : ~mix);
}

static void select_voice(board *self, size_t channel, const mml_voice *voice)
{
    update(self, &self->mixes[channel], MIX + channel, 0xf0, (uint32_t)voice->instrument << 4);
    invert_volume(self, channel);
    if (voice->instrument != 0 || voice->patch.source == MML_NO_PATCH) {
        return;
    }
    mml_patch patch = voice->patch;
    if (patch.source == MML_ROM_PATCH) {
        fmk_fmbios_rom_voice(self->score->options.fmbios_voices, voice->patch.registers[0],
                             patch.registers);
    }
    for (size_t reg = 0; reg < sizeof patch.registers; reg++) {
        fmk_mml_set_register(&self->registers, (uint8_t)reg, patch.registers[reg]);
    }
    self->has_patch = true;
}

static void set_pitch(board *self, size_t channel, int32_t units)
{
    int32_t block = 0;
    int32_t f_number = 0;
    fmk_mml_split_units(units, &block, &f_number);
    fmk_mml_set_register(&self->registers, (uint8_t)(F_NUMBER + channel), (uint32_t)f_number);
    update(self, &self->controls[channel], CONTROL + channel, 0x0f,
           (uint32_t)block << 1 | (uint32_t)f_number >> 8);
}

static void set_drum_keys(board *self, uint32_t keys)
{
    self->drum_keys = (uint8_t)keys;
    fmk_mml_set_register(&self->registers, RHYTHM, RHYTHM_MODE | keys);
}

static void set_drum_volumes(board *self, const mml_event *event)
{
    enum { HI_HAT, CYMBAL, TOM, SNARE, BASS_DRUM };
    const uint8_t *volumes = event->settings->drum_volumes;
    /* No drum has the high half of 36h, but a command for all five sets it too. */
    const bool all = event->command->arguments[1] == DRUM_KEYS;
    update(self, &self->mixes[6], MIX + 6, all ? 0xff : 0x0f, ~(0x11U * volumes[BASS_DRUM]));
    update(self, &self->mixes[7], MIX + 7, 0xff, ~(16U * volumes[HI_HAT] + volumes[SNARE]));
    update(self, &self->mixes[8], MIX + 8, 0xff, ~(16U * volumes[TOM] + volumes[CYMBAL]));
}

static void play_drums(board *self, const mml_part *part, const mml_event *event)
{
    const mml_op op = event->command->op;
    if (op == MML_HIT) {
        const uint32_t drums = (uint32_t)event->command->arguments[0];
        set_drum_keys(self, part->cuts_drums ? 0 : self->drum_keys & ~drums);
        set_drum_keys(self, self->drum_keys | drums);
        self->drum_keys = part->cuts_drums ? 0 : self->drum_keys; /* The next hit ends these too. */
    } else if (op == MML_END) {
        set_drum_keys(self, 0);
    } else if (op == MML_DRUM_VOLUME || op == MML_DRUM_VOLUME_BY) {
        set_drum_volumes(self, event);
    }
}

static void take_event(board *self, size_t channel, const mml_command *command, mml_report *report)
{
    const fmk_fmbios_voices *rom = self->score->options.fmbios_voices;
    if (command->op == MML_NOTE && self->mixes[channel] >> 4 == 0 && !self->has_patch) {
        fmk_mml_warn_of_no_voice(report, command->place);
    } else if (command->op == MML_SUSTAIN) { /* It reaches the chip with the next key or pitch. */
        self->controls[channel] =
            (uint8_t)((self->controls[channel] & ~SUSTAIN) | (command->arguments[0] ? SUSTAIN : 0));
    } else if (command->op == MML_VOICE) {
        const mml_patch *patch = &self->score->voices.items[command->arguments[0]].patch;
        if (patch->source == MML_ROM_PATCH && fmk_fmbios_stands_in(rom, patch->registers[0])) {
            fmk_mml_warn(report, FMK_WARN_ROM_VOICE, command->place, FMK_FMBIOS_STAND_IN_MESSAGE,
                         patch->registers[0]);
        }
    }
}

static void change(void *state, const mml_change *change, mml_report *report)
{
    board *self = state;
    const mml_part *part = change->part;
    if (change->track < MML_FIRST_FM_TRACK) {
        fmk_mml_psg_change(&self->psg, change);
        return;
    }
    const size_t channel = change->track - MML_FIRST_FM_TRACK;
    switch (change->kind) {
    case MML_CHANGE_KEY_ON:
    case MML_CHANGE_KEY_OFF:
        update(self, &self->controls[channel], CONTROL + channel, KEY, part->keyed ? KEY : 0U);
        break;
    case MML_CHANGE_PITCH:
        set_pitch(self, channel, part->tone);
        break;
    case MML_CHANGE_LEVEL:
        update(self, &self->mixes[channel], MIX + channel, 0x0f, (uint32_t)QUIETEST - part->level);
        break;
    case MML_CHANGE_VOICE:
        select_voice(self, channel, &self->score->voices.items[change->values[0]]);
        break;
    case MML_CHANGE_REGISTER:
        fmk_mml_set_register(&self->registers, (uint8_t)change->values[0],
                             (uint32_t)change->values[1]);
        self->has_patch |= change->values[0] < 8;
        break;
    case MML_CHANGE_EVENT:
        if (self->score->tracks[change->track].kind == MML_RHYTHM) {
            play_drums(self, part, change->event);
        } else {
            take_event(self, channel, change->event->command, report);
        }
        break;
    default:
        break;
    }
}

static void flush(void *state, const void *other, mml_bus *bus, mml_report *report)
{
    (void)report;
    board *self = state;
    const board *rival = other;
    fmk_mml_flush_registers(&self->registers, rival == NULL ? NULL : &rival->registers, &self->port,
                            bus);
    fmk_mml_psg_flush(&self->psg, rival == NULL ? NULL : &rival->psg, bus);
}

const mml_board fmk_msx_music_board = {sizeof(board), sizeof(board), start, change,
                                       flush,         NULL,          NULL};
