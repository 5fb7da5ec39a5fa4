/* The score: each track as a list of commands, with macros expanded and lengths worked out.
 * Loops stay jumps, because MGSC's settings carry over from pass to pass and its tempo is global.
 * sequencer.h plays the lists into events at ticks, which is all that a back end sees of them. */
#ifndef FMK_MML_SCORE_H
#define FMK_MML_SCORE_H

#include "fmk/mml.h"
#include "mml/source.h"

enum {
    MML_TRACKS = 17, /* 1 to 9, then a to h. */
    MML_FIRST_SCC_TRACK = 3,
    MML_FIRST_FM_TRACK = 8,
    MML_RHYTHM_TRACK = 14,
    MML_WHOLE_NOTE = 192, /* In steps. */
    MML_MAX_STEPS = 256,
    MML_NUMBERED_VOICES = 32,
    MML_ENVELOPES = 32,
    MML_DRUMS = 5, /* By bit of register 0Eh: hi-hat, cymbal, tom, snare, bass drum. */
    MML_MAX_ARGUMENTS = 4
};

typedef enum { MML_FM = 1, MML_RHYTHM = 2, MML_PSG = 4, MML_SCC = 8 } mml_kind;

/* The comments name the arguments. */
typedef enum {
    /* These take time. */
    MML_NOTE, /* semitone, whether it ends a slide */
    MML_REST,
    MML_HIT, /* drums */

    /* The sequencer does these itself. */
    MML_SLIDE_FROM, /* semitone */
    MML_LENGTH,
    MML_TEMPO,
    MML_OCTAVE,
    MML_OCTAVE_BY,
    MML_GATE,
    MML_TRANSPOSE,
    MML_LOOP_START, /* depth */
    MML_LOOP_EXIT,  /* depth, passes, the command after the loop */
    MML_LOOP_END,   /* depth, passes or 0, the loop's first command */
    MML_SONG_LOOP,
    MML_SONG_REPEAT,
    MML_SIGNAL, /* For a host program; it does nothing here. */

    /* These it does, and passes on too. */
    MML_VOLUME,
    MML_VOLUME_BY,
    MML_DRUM_VOLUME,    /* volume, drums */
    MML_DRUM_VOLUME_BY, /* change, drums */
    MML_KEY_OFF,
    MML_END,

    /* These are the back end's. Those from MML_VOICE on are settings that last. */
    MML_BAR, /* its number */
    MML_REGISTER,
    MML_VIBRATO_RESTART,
    MML_VOICE,
    MML_ENVELOPE,
    MML_SUSTAIN,
    MML_DETUNE,
    MML_FINE_DETUNE,
    MML_VIBRATO, /* delay, depth, slowness, step */
    MML_VIBRATO_SWITCH,
    MML_VIBRATO_STEP,
    MML_DRUM_CUT,
    MML_PSG_MODE,
    MML_NOISE,
    MML_SHAPE,
    MML_SHAPE_PERIOD,
    MML_RELEASE,
    MML_FALL,
    MML_OP_COUNT
} mml_op;

typedef struct {
    mml_op op;
    uint16_t steps;
    bool default_length; /* It lasts for the `l` value when it is played, not for `steps`. */
    bool tied;           /* An & follows. */
    int32_t arguments[MML_MAX_ARGUMENTS];
    mml_place place;
} mml_command;

typedef struct {
    mml_kind kind;
    bool used;
    uint32_t loop_start; /* The command after #loop, or 0. */
    uint32_t loop_again; /* Where later passes enter: settings, then a jump to loop_start. */
    FMK_LIST(mml_command) commands;
} mml_track;

typedef enum { MML_NO_PATCH, MML_OWN_PATCH, MML_ROM_PATCH } mml_patch_source;

/* What goes into the YM2413's one user instrument. */
typedef struct {
    mml_patch_source source;
    uint8_t registers[8]; /* Of a ROM voice, only the first: its number. */
} mml_patch;

typedef struct {
    uint8_t instrument;
    mml_patch patch;
} mml_voice;

typedef enum {
    MML_STEP_LEVEL, /* level, frames */
    MML_STEP_RAMP,  /* level, frames */
    MML_STEP_REPEAT_FROM,
    MML_STEP_REPEAT,
    MML_STEP_VOICE,
    MML_STEP_PITCH,
    MML_STEP_NOISE,
    MML_STEP_MODE,
    MML_STEP_REGISTER /* register, value */
} mml_step_kind;

typedef struct {
    mml_step_kind kind;
    int32_t values[2];
} mml_step;

typedef enum { MML_FLAT, MML_STEPPED, MML_ADSR } mml_envelope_kind;

typedef struct {
    mml_envelope_kind kind;
    uint8_t mode, noise;
    uint32_t first_step, end_step; /* In fmk_score.steps. */
    uint8_t start, attack, decay, sustain_level, sustain, release;
} mml_envelope;

typedef struct {
    uint16_t values[12];
    mml_place place; /* Its length is 0 for the standard table. */
} mml_tuning;

/* What one play of the song shows. */
typedef struct {
    uint32_t pass_ticks;             /* Until every track has ended or looped once. */
    uint32_t looping;                /* A bit for each track that never ends. */
    uint32_t loop_from[MML_TRACKS];  /* When such a track first enters its loop. */
    uint32_t loop_ticks[MML_TRACKS]; /* How long its first time round takes. */
    mml_place loop_place[MML_TRACKS];
} mml_survey;

struct fmk_score {
    mml_source source;
    fmk_score_options options;
    char *title, *composer, *game;
    bool rhythm;
    bool exact_tempo;
    uint8_t lfo_mode;
    uint16_t tempo;
    uint32_t tempo_tracks; /* A bit for each track that has a `t`. */
    mml_tuning fm_tuning, psg_tuning;
    mml_place song_loop; /* Its length is 0 if there is no #loop. */
    uint32_t bar_count;
    mml_track tracks[MML_TRACKS];
    FMK_LIST(mml_voice) voices; /* The numbered ones, then those with names. */
    mml_envelope envelopes[MML_ENVELOPES];
    FMK_LIST(mml_step) steps;
    mml_survey survey;
};

static inline char mml_track_name(size_t track)
{
    return "123456789abcdefgh"[track];
}

/* A score with MGSC's starting values and no text, or NULL. */
fmk_score *fmk_score_new(const fmk_score_options *options);

/* Plays the score once to fill in its survey, and reports what shows only in playing. */
fmk_status fmk_score_survey(fmk_score *score, mml_report *report, fmk_error *err);

#endif
