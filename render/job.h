/* One run of fmrender. */
#ifndef FMK_RENDER_JOB_H
#define FMK_RENDER_JOB_H

#include "common/cli.h"
#include "fmk/file.h"
#include "fmk/fmbios.h"
#include "fmk/mbios.h"
#include "fmk/render.h"

typedef struct {
    cli tool;
    const char *input_format;
    const char *voices;
    const char *target; /* For MML, or NULL. */
    const char *codec;  /* For .adp, or NULL. */
    int64_t org, rate_hz, loops;
    int64_t timer_phase;   /* For .csm. */
    double sample_rate_hz; /* For .adp, or 0. */
    double fade_seconds, length_seconds;
    double gain_db;
    int64_t threads;
    cli_list mute, solo;
    bool pal, native, stats, stems, diff, check;
} render_job;

static inline fmk_video render_video(const render_job *job)
{
    return job->pal ? FMK_VIDEO_PAL : FMK_VIDEO_NTSC;
}

static inline fmk_duration render_duration(const render_job *job)
{
    return (fmk_duration){(uint32_t)job->loops, job->fade_seconds, job->length_seconds};
}

/* input.c */
fmk_status render_open(fmk_stream **out, render_job *job, const char *path, fmk_error *err);

/* voices.c. With no file, these leave *out as it is. */
fmk_status render_read_fmbios_voices(fmk_fmbios_voices *out, const render_job *job, fmk_error *err);
fmk_status render_read_mbios_voices(fmk_mbios_voices *out, const render_job *job, fmk_error *err);

/* input_*.c */
fmk_status render_open_bgm(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err);
fmk_status render_open_mml(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err);
/* Reads a file; a .bin without its BLOAD header. */
fmk_status render_read_data(fmk_bytes *out, const char *path, size_t limit, fmk_error *err);

fmk_status render_open_mbs(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err);
fmk_status render_open_adp(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err);
fmk_status render_open_csm(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err);

/* output.c. Choosing exits on bad usage, so it comes before anything is opened. */
int32_t render_choose_format(render_job *job);
fmk_status render_save(render_job *job, fmk_stream *stream, int32_t format, fmk_error *err);

/* sound.c */
fmk_status render_sound(render_job *job, fmk_stream *stream, const fmk_mixer_options *options,
                        fmk_sound_format format, fmk_mixer_info *info, fmk_error *err);

/* stats.c */
void render_print_stats(const render_job *job, const fmk_stream *stream, fmk_extent extent,
                        const fmk_mixer_info *sound);
void render_print_difference(const render_job *job, const fmk_difference *difference);

#endif
