/* Libraries that are loaded when they are needed. With their own dependencies they take longer to
 * load than a song takes to compile, and most runs use few of them or none.
 *
 * Each loader fills in a table of functions. A library stays loaded, so a table needs no freeing.
 */
#ifndef FMK_AUDIO_LIBRARIES_H
#define FMK_AUDIO_LIBRARIES_H

#include <ogg/ogg.h>
#include <png.h>
#include <sndfile.h>
#include <soxr.h>

#include "fmk/error.h"

typedef struct {
    __typeof__(sf_open_virtual) *open_virtual;
    __typeof__(sf_close) *close;
    __typeof__(sf_command) *command;
    __typeof__(sf_error) *error;
    __typeof__(sf_strerror) *strerror;
    __typeof__(sf_readf_float) *readf_float;
    __typeof__(sf_write_float) *write_float;
    __typeof__(sf_write_short) *write_short;
} fmk_sndfile;

typedef struct {
    __typeof__(soxr_create) *create;
    __typeof__(soxr_delete) *delete;
    __typeof__(soxr_process) *process;
    __typeof__(soxr_io_spec) *io_spec;
    __typeof__(soxr_quality_spec) *quality_spec;
    __typeof__(soxr_runtime_spec) *runtime_spec;
} fmk_soxr;

typedef struct {
    __typeof__(ogg_page_checksum_set) *page_checksum_set;
} fmk_ogg;

typedef struct {
    __typeof__(png_image_write_to_stdio) *image_write_to_stdio;
} fmk_png;

fmk_status fmk_sndfile_load(fmk_sndfile *out, fmk_error *err);
fmk_status fmk_soxr_load(fmk_soxr *out, fmk_error *err);
fmk_status fmk_ogg_load(fmk_ogg *out, fmk_error *err);
fmk_status fmk_png_load(fmk_png *out, fmk_error *err);

#endif
