/* The events of a tick are gathered first and written together, so that settings which undo each
 * other cost nothing, and the one user instrument is loaded once and before it is needed. */
#include "mml/bgm/lower.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "mml/pitch.h"

enum { UNKNOWN = 0xff, QUIETEST = 15 };

typedef struct {
    /* What the song asks for. */
    uint16_t voice;
    uint8_t instrument, sustain;
    int32_t detune, fine_detune;
    const mml_patch *patch; /* Of its voice, if that has one. */
    mml_event timed;        /* This tick's note, rest or hit, if its command is not NULL. */
    mml_settings settings;
    /* What the data has set. */
    uint8_t set_instrument, set_attenuation, set_sustain;
    size_t last_note; /* 1 + its index, or 0. */
    uint32_t sounds_until;
} channel;

typedef struct {
    const fmk_score *score;
    bgm_lowering *out;
    mml_report *report;
    mml_sequencer sequencer;
    uint32_t from, tick; /* `tick` counts from `from`. */
    channel channels[BGM_CHANNELS];
    mml_patch patch, set_patch;
    size_t patch_channel; /* The one that asked for `patch`. */
    uint8_t set_drum_attenuations[BGM_DRUMS];
    uint32_t drums_used;
} lowerer;

static bool same_patch(const mml_patch *a, const mml_patch *b)
{
    return a->source == b->source && memcmp(a->registers, b->registers, BGM_VOICE_SIZE) == 0;
}

static inline void add(lowerer *self, size_t number, bgm_event event)
{
    event.tick = self->tick;
    FMK_PUSH(&self->out->song.tracks[number], event);
}

/* The channel's last note, if it is still held. */
static bgm_event *held_note(const lowerer *self, size_t number)
{
    const size_t last = self->channels[number].last_note;
    bgm_event *note = last == 0 ? NULL : &self->out->song.tracks[number].items[last - 1];
    return note != NULL && note->legato ? note : NULL;
}

static void release(lowerer *self, size_t number)
{
    bgm_event *note = held_note(self, number);
    if (note != NULL && !self->out->sounds[number].failed) {
        note->legato = false;
        self->out->sounds[number].items[self->out->sounds[number].count - 1].look.legato = false;
    }
}

static void write_register(lowerer *self, size_t number, const mml_command *command)
{
    if (command->arguments[0] >= BGM_VOICE_SIZE || bgm_is_drum_track(self->score->rhythm, number)) {
        return;
    }
    if (self->patch.source == MML_ROM_PATCH) {
        if (self->report != NULL) {
            fmk_mml_warn(self->report, FMK_WARN_REGISTER, command->place,
                         "FM BIOS data cannot alter a ROM voice; this write is dropped");
        }
        return;
    }
    self->patch.source = MML_OWN_PATCH;
    self->patch.registers[command->arguments[0]] = (uint8_t)command->arguments[1];
    self->patch_channel = number;
}

static void select_voice(lowerer *self, size_t number, const mml_voice *voice)
{
    const bool loads = voice->instrument == 0 && voice->patch.source != MML_NO_PATCH;
    self->channels[number].instrument = voice->instrument;
    self->channels[number].patch = loads ? &voice->patch : NULL;
    if (loads) {
        self->patch = voice->patch;
        self->patch_channel = number;
    }
}

static void listen(void *user, const mml_event *event)
{
    lowerer *self = user;
    if (event->track < MML_FIRST_FM_TRACK || event->track >= MML_FIRST_SAMPLE_TRACK) {
        return;
    }
    const size_t number = event->track - MML_FIRST_FM_TRACK;
    channel *own = &self->channels[number];
    const mml_command *command = event->command;
    own->settings = *event->settings;
    if (command->op <= MML_HIT && event->ticks > 0) {
        own->timed = *event;
    } else if (command->op == MML_VOICE) {
        own->voice = (uint16_t)command->arguments[0];
        select_voice(self, number, &self->score->voices.items[own->voice]);
    } else if (command->op == MML_ENVELOPE) {
        select_voice(self, number, &self->score->voices.items[own->voice]);
    } else if (command->op == MML_SUSTAIN) {
        own->sustain = (uint8_t)command->arguments[0];
    } else if (command->op == MML_DETUNE) {
        own->detune = command->arguments[0];
    } else if (command->op == MML_FINE_DETUNE) {
        own->fine_detune = command->arguments[0];
    } else if (command->op == MML_REGISTER) {
        write_register(self, number, command);
    } else if (command->op == MML_KEY_OFF || command->op == MML_END) {
        release(self, number);
    }
}

static bool starts_note(const channel *own)
{
    return own->timed.command != NULL && own->timed.command->op == MML_NOTE;
}

static void write_note(lowerer *self, size_t number, bgm_event note)
{
    channel *own = &self->channels[number];
    bgm_track *track = &self->out->song.tracks[number];
    bgm_event *held = held_note(self, number);
    own->sounds_until = self->tick + note.gate;
    if (held != NULL && held->value == note.value && own->last_note == track->count &&
        !self->out->sounds[number].failed) {
        bgm_sound *sound = &self->out->sounds[number].items[self->out->sounds[number].count - 1];
        sound->gate = held->gate += note.gate;
        sound->look.legato = held->legato = note.legato;
        return;
    }
    add(self, number, note);
    own->last_note = track->failed ? 0 : track->count;
    bgm_sound sound = {self->tick,
                       note.gate,
                       {note.value,
                        note.legato,
                        own->set_attenuation,
                        own->instrument,
                        own->sustain,
                        MML_NO_PATCH,
                        {0}}};
    if (own->instrument == 0) {
        sound.look.patch_source = (uint8_t)self->patch.source;
        memcpy(sound.look.patch, self->patch.registers, BGM_VOICE_SIZE);
    }
    FMK_PUSH(&self->out->sounds[number], sound);
}

static void write_setting(lowerer *self, size_t number, bgm_kind kind, uint8_t *set, uint8_t value)
{
    if (*set != value) {
        add(self, number, (bgm_event){.kind = kind, .value = value});
        *set = value;
    }
}

/* Songs use a large detune to reach another note, so it is rounded and not just dropped. */
static int32_t sounding_pitch(const lowerer *self, const channel *own)
{
    const mml_tuning *tuning = &self->score->fm_tuning;
    if (own->detune == 0 && own->fine_detune == 0 && tuning->place.length == 0) {
        return own->timed.start_pitch;
    }
    return fmk_mml_nearest_pitch(
        fmk_mml_fm_units(tuning, own->timed.start_pitch, own->detune, own->fine_detune));
}

static void write_new_note(lowerer *self, size_t number)
{
    channel *own = &self->channels[number];
    const mml_event *event = &own->timed;
    const int32_t pitch = sounding_pitch(self, own);
    if (pitch >= BGM_TOP_NOTE && self->report != NULL) {
        fmk_mml_warn(self->report, FMK_WARN_NOTE_RANGE, event->command->place,
                     "FM BIOS data has no note above o8 a+, so that is played instead");
    }
    write_setting(self, number, BGM_VOLUME, &own->set_attenuation,
                  (uint8_t)(QUIETEST - own->settings.volume));
    write_note(self, number,
               (bgm_event){.kind = BGM_NOTE,
                           .value = (uint8_t)fmk_clamp(pitch + 1, 1, BGM_TOP_NOTE),
                           .gate = event->gate_ticks == 0 ? event->ticks : event->gate_ticks,
                           .legato = event->gate_ticks == 0});
}

static void write_melody(lowerer *self, size_t number, bool loads_patch)
{
    channel *own = &self->channels[number];
    if (loads_patch) {
        bgm_event load = {.kind = self->patch.source == MML_ROM_PATCH ? BGM_ROM_VOICE : BGM_VOICE,
                          .value = self->patch.registers[0]};
        memcpy(load.voice, self->patch.registers, BGM_VOICE_SIZE);
        add(self, number, load);
        self->set_patch = self->patch;
        own->set_instrument = UNKNOWN; /* A load selects nothing, so the choice always follows. */
    }
    /* Before a channel's first note, its instrument can be heard only in the last pass's tail. */
    if (loads_patch || own->last_note != 0 || starts_note(own)) {
        write_setting(self, number, BGM_INSTRUMENT, &own->set_instrument, own->instrument);
    }
    write_setting(self, number, BGM_SUSTAIN, &own->set_sustain, own->sustain);
    const bgm_event *held = held_note(self, number);
    if (starts_note(own)) {
        write_new_note(self, number);
    } else if (own->timed.command != NULL && held != NULL) {
        /* MGSDRV keys a held note off one frame into the rest after it. */
        write_note(self, number, (bgm_event){.kind = BGM_NOTE, .value = held->value, .gate = 1});
    }
}

/* Drums that go to the same volume share a command. */
static void write_rhythm(lowerer *self)
{
    const channel *own = &self->channels[BGM_RHYTHM_CHANNEL];
    const bool hits = own->timed.command != NULL && own->timed.command->op == MML_HIT;
    const uint8_t hit = (uint8_t)(hits ? own->timed.command->arguments[0] : 0);
    bgm_sound sound = {.tick = self->tick, .gate = 1, .look = {.note = hit}};
    uint8_t changed[QUIETEST + 1] = {0};
    self->drums_used |= hit;
    for (uint32_t drum = 0; drum < BGM_DRUMS; drum++) {
        const uint8_t volume =
            own->settings.drum_volumes_set ? own->settings.drum_volumes[drum] : 0;
        const uint8_t attenuation = (uint8_t)(QUIETEST - volume);
        sound.look.patch[drum] = hit >> drum & 1 ? attenuation : 0;
        if ((self->drums_used >> drum & 1) && self->set_drum_attenuations[drum] != attenuation) {
            self->set_drum_attenuations[drum] = attenuation;
            changed[attenuation] |= (uint8_t)(1U << drum);
        }
    }
    for (uint32_t attenuation = 0; attenuation <= QUIETEST; attenuation++) {
        if (changed[attenuation] != 0) {
            add(self, BGM_RHYTHM_CHANNEL,
                (bgm_event){BGM_DRUM_VOLUME, .value = (uint8_t)attenuation,
                            .drums = changed[attenuation]});
        }
    }
    if (hits) {
        add(self, BGM_RHYTHM_CHANNEL, (bgm_event){.kind = BGM_HIT, .drums = hit});
        FMK_PUSH(&self->out->sounds[BGM_RHYTHM_CHANNEL], sound);
    }
}

/* The BIOS serves the highest channel first, so that is where a load must be if notes need it. */
static size_t choose_loader(lowerer *self, size_t channels)
{
    size_t loader = self->patch_channel;
    for (size_t number = 0; number < channels; number++) {
        const channel *own = &self->channels[number];
        if (!starts_note(own) || own->instrument != 0 || held_note(self, number) != NULL) {
            continue;
        }
        loader = number;
        if (self->patch.source == MML_NO_PATCH) {
            self->patch.source = MML_OWN_PATCH;
            if (self->report != NULL) {
                fmk_mml_warn_of_no_voice(self->report, own->timed.command->place);
            }
        }
    }
    return same_patch(&self->patch, &self->set_patch) ? SIZE_MAX : loader;
}

static void check_for_clash(const lowerer *self, size_t number, size_t channels)
{
    const channel *own = &self->channels[number];
    for (size_t other = 0; other < channels && own->patch != NULL; other++) {
        const channel *rival = &self->channels[other];
        if (rival->patch != NULL && rival->sounds_until > self->tick &&
            !same_patch(own->patch, rival->patch)) {
            fmk_mml_warn(self->report, FMK_WARN_VOICE_CLASH, own->timed.command->place,
                         "tracks %c and %c need different user voices at once, and the chip has "
                         "one: both play the one selected last",
                         mml_track_name(MML_FIRST_FM_TRACK + number),
                         mml_track_name(MML_FIRST_FM_TRACK + other));
        }
    }
}

static void write_tick(lowerer *self)
{
    const size_t channels = self->score->rhythm ? BGM_RHYTHM_CHANNEL : BGM_CHANNELS;
    const size_t loader = choose_loader(self, channels);
    for (size_t number = 0; number < channels; number++) {
        write_melody(self, number, number == loader);
    }
    if (self->score->rhythm) {
        write_rhythm(self);
    }
    for (size_t number = 0; number < channels && self->report != NULL; number++) {
        if (starts_note(&self->channels[number]) && !self->report->warned[FMK_WARN_VOICE_CLASH]) {
            check_for_clash(self, number, channels);
        }
    }
}

static void close_track(bgm_track *track, size_t last_note, uint32_t ticks)
{
    if (last_note != 0) {
        bgm_event *note = &track->items[last_note - 1];
        note->gate = FMK_MIN(note->gate, ticks - note->tick);
        note->legato = false;
    }
    /* With no note, only a voice that the track loads for others can be heard. */
    size_t kept = 0;
    for (size_t i = 0; i < track->count; i++) {
        if (last_note != 0 || track->items[i].kind != BGM_SUSTAIN) {
            track->items[kept++] = track->items[i];
        }
    }
    track->count = kept;
}

static void play(lowerer *self, uint32_t to)
{
    mml_sequencer *sequencer = &self->sequencer;
    fmk_mml_sequencer_start(sequencer, self->score, BGM_FM_TRACKS);
    for (uint32_t wait = 1; wait != 0 && sequencer->tick < to;) {
        for (size_t number = 0; number < BGM_CHANNELS; number++) {
            self->channels[number].timed.command = NULL;
        }
        fmk_mml_sequencer_play(sequencer, listen, self);
        wait = fmk_mml_sequencer_wait(sequencer);
        if (sequencer->tick >= self->from) {
            self->tick = sequencer->tick - self->from;
            write_tick(self);
        } else { /* The settings that stand at `from` are written there, event or none. */
            wait = FMK_MIN(wait, self->from - sequencer->tick);
        }
        fmk_mml_sequencer_advance(sequencer, wait);
    }
}

fmk_status fmk_bgm_lower(bgm_lowering *out, const fmk_score *score, uint32_t from, uint32_t to,
                         mml_report *report, fmk_error *err)
{
    *out = (bgm_lowering){.song = {.rhythm = score->rhythm, .ticks = to - from}};
    lowerer self = {.score = score, .out = out, .report = report, .from = from};
    memset(self.set_drum_attenuations, BGM_DRUM_VOLUME_AT_START, BGM_DRUMS);
    for (size_t number = 0; number < BGM_CHANNELS; number++) {
        self.channels[number].voice = MML_VOICE_AT_START;
        self.channels[number].set_instrument = UNKNOWN;
        self.channels[number].set_attenuation = UNKNOWN;
    }
    play(&self, to);
    bool failed = false;
    for (size_t number = 0; number < BGM_CHANNELS; number++) {
        close_track(&out->song.tracks[number], self.channels[number].last_note, to - from);
        failed |= out->song.tracks[number].failed || out->sounds[number].failed;
    }
    if (report != NULL) {
        fmk_mml_report_fault(&self.sequencer, report);
    }
    return failed ? FMK_FAIL_NOMEM(err) : FMK_OK;
}

void fmk_bgm_lowering_free(bgm_lowering *lowering)
{
    fmk_bgm_song_free(&lowering->song);
    for (size_t number = 0; number < BGM_CHANNELS; number++) {
        free(lowering->sounds[number].items);
    }
    *lowering = (bgm_lowering){0};
}
