/* The X68000's sample tracks: MPCM.X's mixer, feeding the MSM6258. */
#ifndef FMK_MML_DIRECT_SAMPLES_H
#define FMK_MML_DIRECT_SAMPLES_H

#include "drivers/mpcm/feeder.h"
#include "mml/direct/board.h"

/* The recordings of a score, ready for the mixer. */
typedef struct mml_sample_store mml_sample_store;

typedef struct {
    fmk_mpcm_sample sample;
    fmk_mpcm_rate rate;
    double semitones; /* To add to its pitch. */
} mml_loaded_sample;

/* Loads what the sample tracks play. A fault is reported at its place. */
fmk_status fmk_mml_load_samples(mml_sample_store **out, const fmk_score *score, mml_report *report,
                                fmk_error *err);
void fmk_mml_free_samples(mml_sample_store *store); /* Accepts NULL. */
/* What a note of `pitch` plays in that voice, or NULL if the bank has no such entry. */
const mml_loaded_sample *fmk_mml_find_sample(const mml_sample_store *store, size_t voice,
                                             uint8_t pitch);

typedef struct {
    const fmk_score *score;
    mml_sample_store *store; /* NULL if the song has no sample track. */
    fmk_mpcm_feeder feeder;
    uint64_t calls;     /* A digest of this tick's. */
    uint32_t sustained; /* A bit for each voice that a key-off stops. */
    double semitones[FMK_MPCM_VOICES];
    mml_place last_note;
} mml_samples;

fmk_status fmk_mml_samples_start(mml_samples *samples, const fmk_score *score, fmk_stream *stream,
                                 mml_report *report, fmk_error *err);
void fmk_mml_samples_change(mml_samples *samples, const mml_change *change, mml_report *report);
/* `joins` is set on the first tick of the loop. */
void fmk_mml_samples_flush(mml_samples *samples, bool joins, mml_bus *bus, mml_report *report);
bool fmk_mml_samples_are_playing(const mml_samples *samples);

#endif
