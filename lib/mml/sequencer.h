/* Playing a score: from its commands to events at ticks. */
#ifndef FMK_MML_SEQUENCER_H
#define FMK_MML_SEQUENCER_H

#include "mml/score.h"

enum { MML_TOP_PITCH = 8 * 12 - 1 };

typedef struct {
    uint16_t length;
    uint8_t octave, volume, gate;
    int8_t transpose;
    bool shaped; /* The PSG's hardware envelope stands in for the volume. */
    uint8_t shape;
    uint8_t drum_volumes[MML_DRUMS];
    uint8_t last_drum_volume;
    bool drum_volumes_set; /* Until then the drums sound at volume 0, whatever the array says. */
} mml_settings;

/* Pitches count semitones from o1 c. */
typedef struct {
    const mml_command *command;
    const mml_settings *settings; /* The track's, after the command. */
    size_t track;
    /* For a note, rest or hit. It is 0 for one too short to play, which is best ignored. */
    uint32_t ticks;
    uint32_t gate_ticks; /* Until the note's key-off, or 0 if it is held into what follows. */
    bool after_held;     /* The note before was held, so its key is still down. */
    bool slurred;        /* It was held by &, and not just by q0, so its effects run on. */
    bool out_of_range;   /* Transposing took it out of range, and it was brought back. */
    uint8_t pitch;
    uint8_t start_pitch; /* Where a slide starts; otherwise the pitch. */
} mml_event;

typedef void mml_listener(void *user, const mml_event *event);

typedef enum { MML_STOPPED, MML_RUNNING, MML_AT_SONG_LOOP } mml_motion;

typedef struct {
    uint32_t next;  /* Command. */
    uint32_t wait;  /* Ticks until it is due. */
    uint32_t phase; /* What decides how the next length is rounded to ticks. */
    mml_motion motion;
    mml_settings settings;
    bool held, slurs;
    uint8_t idle_jumps; /* Endless jumps since it last took time. */
    uint8_t passes[FMK_MAX_NESTING];
} mml_cursor;

/* All that the future depends on. Equal bytes mean that the song has come full circle. */
typedef struct {
    uint32_t tempo;
    mml_cursor cursors[MML_TRACKS];
} mml_position;

typedef enum { MML_NO_FAULT, MML_IDLE_LOOP, MML_OVERWORKED } mml_fault;

/* Plain data: a copy carries on from the same place. */
typedef struct {
    const fmk_score *score;
    mml_position position;
    uint32_t tick;
    mml_tracks active;      /* A bit for each track that is played. */
    mml_tracks looped;      /* A bit for each track that has jumped back in an endless loop. */
    uint32_t phase_modulus; /* Steps after which rounding repeats, at every tempo of the song. */
    int32_t slide_from;
    uint32_t loop_tempo;
    mml_settings loop_settings[MML_TRACKS];
    uint32_t loop_entered[MML_TRACKS]; /* When each track last entered an endless loop. */
    uint64_t commands_played;
    mml_fault fault; /* After one, every track is stopped. */
    mml_place fault_place;
} mml_sequencer;

/* Plays the tracks in the mask `tracks`, and any others that can change their timing. */
void fmk_mml_sequencer_start(mml_sequencer *sequencer, const fmk_score *score, mml_tracks tracks);

/* Gives the events of the present tick, track by track. `listen` may be NULL. */
void fmk_mml_sequencer_play(mml_sequencer *sequencer, mml_listener *listen, void *user);

/* After a tick is played: the ticks until the next event, or 0 if the song is over. */
uint32_t fmk_mml_sequencer_wait(const mml_sequencer *sequencer);

/* Moves on by no more than that wait. */
void fmk_mml_sequencer_advance(mml_sequencer *sequencer, uint32_t ticks);

/* Reports the sequencer's fault, if it has one. */
void fmk_mml_report_fault(const mml_sequencer *sequencer, mml_report *report);

/* From tick `from` at the latest, the tracks repeat every `ticks`. */
typedef struct {
    uint32_t from, ticks;
} mml_cycle;

/* False if the tracks end, or do not come full circle within about `max_ticks`. */
bool fmk_mml_find_cycle(const fmk_score *score, mml_tracks tracks, uint32_t max_ticks,
                        mml_cycle *cycle);

#endif
