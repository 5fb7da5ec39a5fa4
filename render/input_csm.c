/* CSM speech as an input. */
#include "fmk/file.h"
#include "fmk/mbios_stream.h"
#include "job.h"

enum { MAX_SPEECH_BYTES = 16 << 20 };

fmk_status render_open_csm(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    fmk_bytes file = {0};
    fmk_status status = fmk_file_read(&file, path, MAX_SPEECH_BYTES, err);
    if (status == FMK_OK) {
        status = fmk_mbios_open_speech(out, file.data, file.size, (uint32_t)job->timer_phase,
                                       cli_input_name(path), err);
    }
    fmk_bytes_free(&file);
    return status;
}
