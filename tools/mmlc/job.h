/* One run of mmlc. */
#ifndef FMK_MMLC_JOB_H
#define FMK_MMLC_JOB_H

#include "common/cli.h"
#include "fmk/mml.h"

typedef struct {
    cli tool;
    int64_t org;
    int32_t part, target;
    bool pal, stats, decompile, check, mbs_player;
    cli_list make_options; /* What follows each -M. */
} mmlc_job;

/* outputs.c. Choosing exits on bad usage, so it comes before anything is read. */
int32_t mmlc_choose_format(mmlc_job *job);
fmk_status mmlc_save(mmlc_job *job, const fmk_score *score, int32_t format, fmk_error *err);

/* The Z80 player of .mbs data, as a BLOAD file. */
fmk_status mmlc_save_mbs_player(mmlc_job *job, fmk_error *err);

/* depfile.c */
/* Stores the path of the makefile that -MD asks for, or "". It exits on bad usage. */
void mmlc_depfile_path(mmlc_job *job, char *path, size_t size);
fmk_status mmlc_save_depfile(const mmlc_job *job, const fmk_score *score, const char *path,
                             fmk_error *err);

/* stats.c */
void mmlc_print_bgm_stats(const mmlc_job *job, const fmk_image *image, const fmk_bgm_stats *stats);
/* `bytes` is the size of the song's data, or 0. */
void mmlc_print_stream_stats(const mmlc_job *job, const fmk_score *score,
                             const fmk_stream_info *info, size_t bytes);

#endif
