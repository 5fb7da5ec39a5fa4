/* Bare ADPCM as an input, played by the chip that it is for. */
#include <math.h>

#include "fmk/file.h"
#include "fmk/mbios_stream.h"
#include "fmk/mpcm.h"
#include "job.h"

enum { MAX_SAMPLE_BYTES = 256 << 20, Y8950_RATE_HZ = 16000 };

static fmk_status play_msm6258(fmk_stream **out, const render_job *job, const fmk_bytes *file,
                               const char *name, fmk_error *err)
{
    fmk_error cause;
    const fmk_status status = fmk_msm6258_open(out, file->data, file->size,
                                               (uint32_t)lround(job->sample_rate_hz), &cause);
    return status == FMK_OK ? status : cli_fail(err, status, "%s: %s", name, cause.message);
}

fmk_status render_open_adp(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    static const cli_choice codecs[] = {
        {"y8950", FMK_CHIP_Y8950}, {"msm6258", FMK_CHIP_MSM6258}, {0}};
    cli tool = job->tool;
    const int32_t chip =
        job->codec == NULL ? FMK_CHIP_Y8950 : cli_choose(&tool, codecs, job->codec, "--codec");
    const char *name = cli_input_name(path);
    fmk_bytes file = {0};
    fmk_status status = fmk_file_read(&file, path, MAX_SAMPLE_BYTES, err);
    if (status == FMK_OK && chip == FMK_CHIP_MSM6258) {
        status = play_msm6258(out, job, &file, name, err);
    } else if (status == FMK_OK) {
        const double rate_hz = job->sample_rate_hz > 0 ? job->sample_rate_hz : Y8950_RATE_HZ;
        status = fmk_mbios_open_sample(out, file.data, file.size, rate_hz, name, err);
    }
    fmk_bytes_free(&file);
    return status;
}
