/* The user's copy of a ROM's voices. */
#include <stdlib.h>

#include "job.h"

/* FMKIT_VOICES serves both BIOSes, so a file from there may well hold the other's voices. */
static bool may_be_for_the_other(const render_job *job, fmk_status status)
{
    return status == FMK_ERR_FORMAT && job->voices == getenv("FMKIT_VOICES");
}

fmk_status render_read_fmbios_voices(fmk_fmbios_voices *out, const render_job *job, fmk_error *err)
{
    fmk_mbios_voices other;
    const fmk_status status =
        job->voices == NULL ? FMK_OK : fmk_fmbios_voices_read(out, job->voices, err);
    return may_be_for_the_other(job, status) &&
                   fmk_mbios_voices_read(&other, job->voices, NULL) == FMK_OK
               ? FMK_OK
               : status;
}

fmk_status render_read_mbios_voices(fmk_mbios_voices *out, const render_job *job, fmk_error *err)
{
    fmk_fmbios_voices other;
    const fmk_status status =
        job->voices == NULL ? FMK_OK : fmk_mbios_voices_read(out, job->voices, err);
    return may_be_for_the_other(job, status) &&
                   fmk_fmbios_voices_read(&other, job->voices, NULL) == FMK_OK
               ? FMK_OK
               : status;
}
