/* PLACEHOLDER, to be replaced. */
#include "job.h"

fmk_status render_open_csm(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    (void)out;
    (void)job;
    return cli_fail(err, FMK_ERR_FORMAT, "%s: this format cannot be played yet", path);
}
