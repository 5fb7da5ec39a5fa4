/* What the command line asks of csmgen. */
#ifndef FMK_TOOLS_CSMGEN_JOB_H
#define FMK_TOOLS_CSMGEN_JOB_H

#include "common/cli.h"
#include "fmk/csm.h"

/* The forms of an image keep their own numbers, and come before these. */
enum { OUTPUT_VGM = 16, OUTPUT_VGZ, OUTPUT_REGLOG };
enum { TARGET_MSX_AUDIO, TARGET_SHARP };
enum { NO_ORG = -1, MEMORY_END = 0x10000 };

typedef struct {
    cli tool;
    fmk_csm_options options;
    int32_t target;
    int64_t org;
    const char *picture;
    bool stats;
} csmgen_job;

fmk_status csmgen_encode(csmgen_job *job, int32_t format, fmk_error *err);
fmk_status csmgen_dump(const csmgen_job *job, fmk_error *err);
/* Draws the input beside the sound of `stream`. */
fmk_status csmgen_draw(const csmgen_job *job, fmk_stream *stream, fmk_error *err);

#endif
