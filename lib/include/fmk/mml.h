/* MML (docs/mml.md): reading a song into a score, and what can be made from a score. */
#ifndef FMK_MML_H
#define FMK_MML_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "fmk/diag.h"
#include "fmk/image.h"
#include "fmk/stream.h"

FMK_BEGIN_API

/* What a song means, apart from any output format. It never changes once read. */
typedef struct fmk_score fmk_score;

/* All zeros gives the defaults. */
typedef struct {
    fmk_video video;
} fmk_score_options;

/* Reads `path`, or "-". Faults in the song go to `diags`, and give FMK_ERR_DIAGNOSED. */
fmk_status fmk_score_read(fmk_score **out, const char *path, const fmk_score_options *options,
                          fmk_diags *diags, fmk_error *err);
/* The same from memory, as if the bytes were the file `name`. */
fmk_status fmk_score_parse(fmk_score **out, const char *name, const void *data, size_t size,
                           const fmk_score_options *options, fmk_diags *diags, fmk_error *err);
void fmk_score_free(fmk_score *score); /* Accepts NULL. */

/* UTF-8, or NULL. */
const char *fmk_score_title(const fmk_score *score);
/* The files that the score was made from, the song itself first. NULL past the last. */
const char *fmk_score_file(const fmk_score *score, size_t index);

/* ---- FM BIOS data */

typedef struct {
    uint16_t org;
} fmk_bgm_options;

typedef struct {
    char name; /* As the MML calls it. */
    size_t bytes;
    uint32_t ticks;
} fmk_bgm_track_stats;

typedef struct {
    fmk_bgm_track_stats tracks[9];
    size_t track_count;
    uint32_t ticks;
    bool seamless; /* Repeating the data plays just what the song's own loops would. */
    uint32_t tick_cycles;
    uint32_t worst_tick_cycles;
} fmk_bgm_stats;

/* What the format lacks is dropped, with a warning. `stats` may be NULL. */
fmk_status fmk_score_to_bgm(fmk_image *out, fmk_bgm_stats *stats, const fmk_score *score,
                            const fmk_bgm_options *options, fmk_diags *diags, fmk_error *err);

/* Makes MML text that plays as the data does. `name` is the data's file, for messages. */
fmk_status fmk_bgm_decompile(fmk_bytes *out, const fmk_image *song, const char *name,
                             fmk_diags *diags, fmk_error *err);

FMK_END_API
#endif
