/* Performing a score as MGSDRV does: the sequencer's events, with the effects that run every tick
 * (docs/mml.md, "Effects"), as changes to each track's sound. It knows no chip's registers. */
#ifndef FMK_MML_PERFORMER_H
#define FMK_MML_PERFORMER_H

#include "mml/sequencer.h"

typedef struct {
    uint8_t chosen;     /* 1 + its number, or 0. */
    uint8_t level;      /* 0 to 15 for steps, 0 to 255 for an ADSR. */
    uint8_t stage;      /* Of an ADSR. */
    uint8_t wait;       /* Ticks until the next step. */
    uint8_t ramp_ticks; /* 0 while a level is held. */
    uint8_t ramp_sum;
    int8_t ramp_rise;
    uint32_t next;   /* The next step's offset. */
    uint32_t repeat; /* Where ] goes back to. */
} mml_envelope_run;

typedef struct {
    bool on;
    uint8_t delay, slowness;
    uint16_t span; /* Steps from one turn to the next. */
    int16_t step;
    int16_t fine_step; /* Set by @p. Unless 0, it takes the place of `step`. */
    uint16_t delay_left, wait, steps_left;
    int16_t direction;
} mml_vibrato;

typedef struct {
    int32_t from, to;
    uint32_t elapsed, ticks; /* `ticks` is 0 if there is no slide. */
} mml_slide;

/* One track's sound. */
typedef struct {
    bool playing; /* From its first command to its end. */
    bool keyed, sustain;
    uint8_t pitch;  /* Of the note, in semitones from o1 c. */
    uint8_t octave; /* The note's, from 0; in a rest, the one that is set. */
    uint8_t volume; /* As set. */
    uint8_t level;  /* The volume after envelope and release. */
    uint16_t voice; /* As selected. An envelope may sound another. */
    /* The pitch with all effects. On the PSG it is the period, and elsewhere units of mml/pitch.h.
     */
    int32_t tone;
    int32_t bend_cents;
    uint8_t fine_attenuation; /* On top of `level`, in steps of 0.75 dB. */

    int32_t detune, fine_detune;
    int32_t note_fine_detune;
    int32_t note_tone;   /* The tone of the note as written. */
    int32_t base;        /* The tone of the note, or of the slide so far. */
    int32_t offset;      /* What vibrato and envelope have added, upward. */
    int32_t fine_offset; /* The same on the PSG's octave-1 period, downward. */
    uint32_t gate;       /* Ticks until the key-off, or 0. */
    bool gate_is_whole;
    bool releasing;
    bool shaped;   /* New notes take the PSG's hardware envelope. */
    bool on_shape; /* This one has it. A slur loses it. */
    uint8_t release, release_wait, fall, shape;
    bool cuts_drums;
    bool falls; /* `p` has taken the vibrato's place. */
    mml_envelope_run envelope;
    mml_vibrato vibrato;
    mml_slide slide;
} mml_part;

typedef enum {
    MML_CHANGE_KEY_ON,  /* The pitch and level follow it. */
    MML_CHANGE_KEY_OFF, /* Also in a rest, when the key is up already. */
    MML_CHANGE_PITCH,
    MML_CHANGE_LEVEL,
    MML_CHANGE_VOICE,    /* voice */
    MML_CHANGE_REGISTER, /* register, value */
    MML_CHANGE_PSG_MODE, /* mode */
    MML_CHANGE_NOISE,    /* period */
    MML_CHANGE_EVENT     /* Any event of the sequencer, before the changes that it brings. */
} mml_change_kind;

typedef struct {
    mml_change_kind kind;
    size_t track;
    const mml_part *part;
    int32_t values[2];
    const mml_event *event; /* Only with MML_CHANGE_EVENT. */
} mml_change;

typedef void mml_change_handler(void *user, const mml_change *change);

/* Like mml_position, this is all that the future depends on. */
typedef struct {
    mml_part parts[MML_TRACKS];
    /* 1 + the envelope that is attached to each voice, or 0. */
    uint8_t envelope_of_voice[MML_NUMBERED_VOICES + MML_MAX_NAMES];
} mml_performance;

/* Plain data: a copy carries on from the same place. */
typedef struct {
    mml_sequencer sequencer;
    mml_performance state;
    /* Only during a tick. */
    mml_change_handler *handle;
    void *user;
    size_t tracks_done;
} mml_performer;

void fmk_mml_performer_start(mml_performer *performer, const fmk_score *score);

/* Performs one tick. Gives false once every track has ended; that tick has the last key-offs. */
bool fmk_mml_perform(mml_performer *performer, mml_change_handler *handle, void *user);

/* For chips that can play in tune: the part's pitch with all effects, as a MIDI note number. */
double fmk_mml_exact_pitch(const mml_part *part);

/* The part's level and fine volume together, in steps of 0.75 dB below the loudest. */
static inline uint32_t fmk_mml_attenuation(const mml_part *part)
{
    return 4U * (15U - part->level) + part->fine_attenuation;
}

/* Whether both will go on alike. */
bool fmk_mml_performers_agree(const mml_performer *a, const mml_performer *b);

#endif
