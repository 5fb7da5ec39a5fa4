/* An MBIOS song as an input. */
#include "fmk/mbs.h"
#include "job.h"

enum { MAX_SONG_BYTES = 1 << 20 }; /* More than the format can use. */

fmk_status render_open_mbs(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    fmk_mbios_voices voices = {0};
    fmk_bytes file = {0};
    fmk_status status = render_read_data(&file, path, MAX_SONG_BYTES, err);
    if (status == FMK_OK) {
        status = render_read_mbios_voices(&voices, job, err);
    }
    if (status == FMK_OK) {
        status =
            fmk_mbs_open(out, file.data, file.size,
                         &(fmk_mbs_options){cli_input_name(path), &voices}, job->tool.diags, err);
    }
    fmk_bytes_free(&file);
    return status;
}
