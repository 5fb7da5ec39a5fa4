/* The score: each track as a list of commands, with macros expanded and lengths worked out.
 * Loops stay jumps, because MGSC's settings carry over from pass to pass and its tempo is global.
 * sequencer.h plays the lists into events at ticks, which is all that a back end sees of them. */
#ifndef FMK_MML_SCORE_H
#define FMK_MML_SCORE_H

#include "fmk/mml.h"
#include "formats/opm_voice.h"
#include "mml/source.h"

enum {
    MML_TRACKS = 33, /* 1 to 9, then a to y without r. */
    MML_FIRST_SCC_TRACK = 3,
    MML_FIRST_FM_TRACK = 8,
    MML_RHYTHM_TRACK = 14,
    MML_FIRST_SAMPLE_TRACK = 17,
    MML_WHOLE_NOTE = 192, /* In steps. */
    MML_MAX_STEPS = 256,
    MML_WHOLE_TICKS_AT_TEMPO_1 = 14400,
    MML_NUMBERED_VOICES = 32,
    MML_MAX_NAMES = 4096,   /* Of voices, and of macros. */
    MML_VOICE_AT_START = 2, /* What @e finds, and selects, on a track that has had no @. */
    MML_VELOCITY_AT_START = 8,
    MML_ENVELOPES = 32,
    MML_DRUMS = 5, /* By bit of register 0Eh: hi-hat, cymbal, tom, snare, bass drum. */
    MML_MAX_ARGUMENTS = 4
};

typedef enum { MML_FM = 1, MML_RHYTHM = 2, MML_PSG = 4, MML_SCC = 8, MML_SAMPLES = 16 } mml_kind;

/* A bit for each track. */
typedef uint64_t mml_tracks;
#define MML_TRACK_BIT(track) (UINT64_C(1) << (track))
#define MML_ALL_TRACKS (MML_TRACK_BIT(MML_TRACKS) - 1)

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
    MML_SHAPE,
    MML_DRUM_VOLUME,    /* volume, drums */
    MML_DRUM_VOLUME_BY, /* change, drums */
    MML_KEY_OFF,
    MML_END,

    /* These are the back end's. Those from MML_VOICE on are settings that last. */
    MML_BAR,          /* its number */
    MML_REGISTER,     /* Of the YM2413 or the PSG: register, value */
    MML_OWN_REGISTER, /* Of the target's FM chip: register, value */
    MML_VIBRATO_RESTART,
    MML_VOICE,
    MML_ENVELOPE,
    MML_SUSTAIN,
    MML_DETUNE,
    MML_FINE_DETUNE,
    MML_PLAIN_PITCH, /* Forgets `h` and `p`. Only #loop makes this. */
    MML_VIBRATO,     /* delay, depth, slowness, step */
    MML_VIBRATO_SWITCH,
    MML_VIBRATO_STEP,
    MML_DRUM_CUT,
    MML_PSG_MODE,
    MML_NOISE,
    MML_SHAPE_PERIOD,
    MML_RELEASE,
    MML_FALL,
    MML_FINE_VOLUME, /* attenuation in steps of 0.75 dB */
    MML_BEND,        /* cents */
    MML_PAN,         /* 1 left, 2 right, 3 both */
    MML_LFO,         /* wave, rate, pitch depth, level depth */
    MML_LFO_AMOUNT,  /* pitch, level */
    MML_FM_NOISE,    /* 1 + frequency, or 0 */
    MML_VELOCITY,
    MML_SECOND_VOICE,
    MML_SECOND_DETUNE, /* cents */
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
    uint8_t attack, decay, sustain_level, release, level, key_scale, multiple;
    uint8_t tremolo, vibrato, holds, key_rate, sensitivity;
} mml_audio_operator;

/* A two-operator voice for the Y8950, with the fields that docs/msx-audio.md names. */
typedef struct {
    uint8_t feedback, connection;
    mml_audio_operator operators[2];
} mml_audio_voice;

/* A file that a voice plays. Numbers that the song leaves out are -1. */
typedef struct {
    const char *path; /* One of the score's `assets`. */
    mml_place place;
    int32_t entry; /* Of a bank. */
    int32_t root;  /* The MIDI note at which it sounds as recorded; if none, every note does. */
    int32_t rate_hz;
    int32_t loop_start, loop_end; /* In the file's samples; the end is the first one after. */
} mml_recording;

typedef enum {
    MML_OPLL_VOICE, /* Any target plays this, or a voice close to it. */
    MML_AUDIO_VOICE,
    MML_OPM_VOICE,
    MML_SAMPLE_VOICE,
    MML_SPEECH_VOICE
} mml_voice_kind;

typedef struct {
    mml_voice_kind kind;
    uint8_t instrument;
    mml_patch patch;
    union {
        mml_audio_voice audio;
        fmk_opm_voice opm;
        mml_recording recording;
    };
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
    uint32_t offset, size; /* In the bytes of MGSC's data for its envelope. */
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
    uint32_t first_tempo;            /* After any `t` of the first tick. */
    uint32_t pass_ticks;             /* Until every track has ended or looped once. */
    mml_tracks looping;              /* A bit for each track that never ends. */
    uint32_t loop_from[MML_TRACKS];  /* When such a track first enters its loop. */
    uint32_t loop_ticks[MML_TRACKS]; /* How long its first time round takes. */
    mml_place loop_place[MML_TRACKS];
} mml_survey;

struct fmk_score {
    mml_source source;
    fmk_score_options options;
    fmk_target target;
    uint32_t clock_hz, tick_cycles;
    FMK_LIST(char *) assets; /* The paths of the files that voices name. */
    /* For MSX-AUDIO. */
    bool second_chip;
    int32_t temperament; /* Or -1 for equal. */
    uint16_t master_tune_hz, sample_ram_kib;
    char *title, *composer, *game;
    bool rhythm;
    bool exact_tempo;
    uint8_t lfo_mode;
    uint16_t tempo;
    mml_tracks tempo_tracks; /* Those that have a `t`. */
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
    return "123456789abcdefghijklmnopqstuvwxy"[track];
}

/* A score with MGSC's starting values and no text, or NULL. */
fmk_score *fmk_score_new(const fmk_score_options *options);

/* Also sets the machine's clock and tick. */
void fmk_score_set_target(fmk_score *score, fmk_target target);
/* As #target spells it. */
const char *fmk_target_name(fmk_target target);

/* Or NULL. */
const mml_command *fmk_mml_first_note(const fmk_score *score, size_t track);
void fmk_mml_warn_of_scc(const fmk_score *score, mml_report *report);
/* Warns at the first note of a track that the output has no channel for, if it has one. */
void fmk_mml_warn_of_homeless(const fmk_score *score, size_t track, mml_report *report);

/* The first endless loop in the text, of one of `tracks` if any of those has one. */
mml_place fmk_mml_first_loop(const fmk_score *score, mml_tracks tracks);

/* For a note on the user instrument before anything was loaded into that. */
void fmk_mml_warn_of_no_voice(mml_report *report, mml_place place);

/* Plays the score once to fill in its survey, and reports what shows only in playing. */
fmk_status fmk_score_survey(fmk_score *score, mml_report *report, fmk_error *err);

#endif
