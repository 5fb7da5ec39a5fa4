/* A song's text, places in it, and reporting on them. */
#ifndef FMK_MML_SOURCE_H
#define FMK_MML_SOURCE_H

#include "base/buffer.h"
#include "base/diag.h"
#include "base/limits.h"

typedef struct {
    uint32_t offset; /* Into mml_source.text. */
    uint32_t length;
    uint32_t expansion; /* 1 + the index of the macro call that led here, or 0. */
} mml_place;

typedef struct {
    char *name;
    uint32_t start;
} mml_file;

typedef struct {
    fmk_buffer text; /* Every file in UTF-8, one after another, each closed by a line end. */
    FMK_LIST(mml_file) files;
    FMK_LIST(mml_place) calls;
} mml_source;

/* Decodes a file and adds it. *text is then the whole of it. */
fmk_status fmk_mml_source_add(mml_source *source, const char *name, const uint8_t *data,
                              size_t size, mml_place *text, fmk_error *err);
void fmk_mml_source_free(mml_source *source);
const mml_file *fmk_mml_file_at(const mml_source *source, mml_place place);
/* The place in a track line that led to `place`, through any macros. */
mml_place fmk_mml_outermost(const mml_source *source, mml_place place);

static inline const char *mml_text_at(const mml_source *source, mml_place place)
{
    return (const char *)source->text.items + place.offset;
}

/* One run's diagnostics. Set `source` and `diags`, and leave the rest zero. */
typedef struct {
    const mml_source *source;
    fmk_diags *diags;
    size_t error_count;
    bool stopped; /* No more is reported, and no more should be read. */
    bool silent;  /* The last diagnostic was held back, so its notes are too. */
    bool warned[FMK_WARNING_COUNT];
    uint32_t error_offsets[FMK_MAX_ERRORS];
    fmk_error first_error;
} mml_report;

/* Text that several tracks read gets only its first error at each place. */
void fmk_mml_error(mml_report *report, mml_place place, const char *format, ...) FMK_PRINTF(3, 4);
/* Each kind of warning is given once, unless the caller clears its `warned`. */
void fmk_mml_warn(mml_report *report, fmk_warning warning, mml_place place, const char *format, ...)
    FMK_PRINTF(4, 5);
void fmk_mml_note_that(mml_report *report, mml_place place, const char *message);

/* FMK_ERR_DIAGNOSED, with the first error as the message, if there was any. */
fmk_status fmk_mml_verdict(const mml_report *report, fmk_error *err);

#endif
