/* From a score to the events that FM BIOS data can hold. */
#ifndef FMK_MML_BGM_LOWER_H
#define FMK_MML_BGM_LOWER_H

#include "formats/bgm.h"
#include "mml/sequencer.h"

enum { BGM_FM_TRACKS = ((1 << BGM_CHANNELS) - 1) << MML_FIRST_FM_TRACK };

/* A note or a hit with all that decides how it sounds, whenever the settings for it were made. */
typedef struct {
    uint32_t tick;
    uint32_t gate; /* 1 for a hit. */
    struct {
        uint8_t note, legato, attenuation, instrument, sustain, patch_source;
        uint8_t patch[BGM_VOICE_SIZE]; /* Or the attenuations of the drums that are hit. */
    } look;
} bgm_sound;

typedef struct {
    bgm_song song;
    FMK_LIST(bgm_sound) sounds[BGM_CHANNELS];
} bgm_lowering;

/* Plays the score up to tick `to`, and keeps what comes from tick `from` on, as a song of its own.
 * A note that sounds across either end is cut there. `report` may be NULL. Free *out even if this
 * fails. */
fmk_status fmk_bgm_lower(bgm_lowering *out, const fmk_score *score, uint32_t from, uint32_t to,
                         mml_report *report, fmk_error *err);
void fmk_bgm_lowering_free(bgm_lowering *lowering);

/* Warns of each kind of effect that the song uses and the format lacks, at its first place. */
void fmk_bgm_warn_of_losses(const fmk_score *score, mml_report *report);

/* The length of a song whose repeats play just what the score's loops would, or 0 if none is
 * short enough to fit a Z80's memory. `pass` is the song's first pass. */
fmk_status fmk_bgm_find_repeat(const fmk_score *score, const bgm_lowering *pass, uint32_t *ticks,
                               fmk_error *err);

/* Where a looping song is best cut into an introduction and a loop. */
typedef struct {
    uint32_t from, ticks; /* Of the loop. */
    bool periodic;        /* The song does repeat so. */
    size_t cut_notes;     /* That sound across the joins. */
} bgm_split;

fmk_status fmk_bgm_find_split(const fmk_score *score, bgm_split *split, fmk_error *err);

#endif
