/* An MBIOS song as an input. */
#include <stdlib.h>

#include "fmk/mbs.h"
#include "job.h"

enum { MAX_SONG_BYTES = 1 << 20 }; /* More than the format can use. */

/* FMKIT_VOICES serves both BIOSes, so a file from there may well hold the other's voices. */
static fmk_status read_voices(fmk_mbios_voices *out, const char *path, fmk_error *err)
{
    const fmk_status status = fmk_mbios_voices_read(out, path, err);
    if (status == FMK_ERR_FORMAT && out->count == 0 && path == getenv("FMKIT_VOICES")) {
        return FMK_OK;
    }
    return status;
}

fmk_status render_open_mbs(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    fmk_mbios_voices voices = {0};
    fmk_bytes file = {0};
    fmk_status status = fmk_file_read(&file, path, MAX_SONG_BYTES, err);
    if (status == FMK_OK && job->voices != NULL) {
        status = read_voices(&voices, job->voices, err);
    }
    if (status == FMK_OK) {
        status =
            fmk_mbs_open(out, file.data, file.size,
                         &(fmk_mbs_options){cli_input_name(path), &voices}, job->tool.diags, err);
    }
    fmk_bytes_free(&file);
    return status;
}
