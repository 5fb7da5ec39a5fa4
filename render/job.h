/* One run of fmrender. */
#ifndef FMK_RENDER_JOB_H
#define FMK_RENDER_JOB_H

#include "common/cli.h"
#include "fmk/render.h"

typedef struct {
    cli tool;
    const char *input_format;
    const char *voices;
    int64_t org, rate_hz, loops;
    double fade_seconds, length_seconds;
    bool pal, native, stats;
} render_job;

/* input.c */
fmk_status render_open(fmk_stream **out, render_job *job, fmk_error *err);

/* output.c. Choosing exits on bad usage, so it comes before anything is opened. */
int32_t render_choose_format(render_job *job);
fmk_status render_save(render_job *job, fmk_stream *stream, int32_t format, fmk_error *err);

#endif
