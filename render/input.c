/* Opening any input as a register stream. */
#include <string.h>
#include <strings.h>

#include "fmk/mbs.h"
#include "fmk/reglog.h"
#include "fmk/vgm.h"
#include "job.h"

typedef enum {
    INPUT_BGM,
    INPUT_MML,
    INPUT_MBS,
    INPUT_ADP,
    INPUT_CSM,
    INPUT_VGM,
    INPUT_REGLOG
} input_format;

static const cli_choice formats[] = {
    {"bgm", INPUT_BGM}, {"opl", INPUT_BGM}, {"bin", INPUT_BGM},       {"mml", INPUT_MML},
    {"mus", INPUT_MML}, {"mbs", INPUT_MBS}, {"adp", INPUT_ADP},       {"csm", INPUT_CSM},
    {"vgm", INPUT_VGM}, {"vgz", INPUT_VGM}, {"reglog", INPUT_REGLOG}, {0}};

static bool is_bin(const char *path)
{
    return strcasecmp(cli_extension(path), "bin") == 0;
}

fmk_status render_read_data(fmk_bytes *out, const char *path, size_t limit, fmk_error *err)
{
    if (!is_bin(path)) {
        return fmk_file_read(out, path, limit, err);
    }
    fmk_image image;
    const fmk_status status = fmk_image_read(&image, path, 0, err);
    *out = image.bytes;
    image.bytes = (fmk_bytes){0};
    fmk_image_free(&image);
    return status;
}

/* mmlc writes a .bin for either MSX chip. */
static bool wraps_mbs(const char *path)
{
    enum { MAGIC_SIZE = sizeof FMK_MBS_MAGIC - 1 };
    fmk_bytes data = {0};
    const bool found = is_bin(path) && render_read_data(&data, path, 0, NULL) == FMK_OK &&
                       data.size >= MAGIC_SIZE && memcmp(data.data, FMK_MBS_MAGIC, MAGIC_SIZE) == 0;
    fmk_bytes_free(&data);
    return found;
}

static fmk_status open_by_content(fmk_stream **out, render_job *job, const char *path,
                                  fmk_error *err)
{
    const fmk_status status = fmk_log_open(out, path, job->tool.diags, err);
    if (status == FMK_OK && *out == NULL) {
        cli_misuse(&job->tool, "%s: cannot tell the format; name it with -i", cli_input_name(path));
    }
    return status;
}

fmk_status render_open(fmk_stream **out, render_job *job, const char *path, fmk_error *err)
{
    const cli_choice *by_name = cli_find(formats, cli_extension(path));
    if (job->input_format == NULL && by_name == NULL) {
        return open_by_content(out, job, path, err);
    }
    switch (job->input_format == NULL ? by_name->value
                                      : cli_choose(&job->tool, formats, job->input_format, "-i")) {
    case INPUT_BGM:
        return (wraps_mbs(path) ? render_open_mbs : render_open_bgm)(out, job, path, err);
    case INPUT_MML:
        return render_open_mml(out, job, path, err);
    case INPUT_MBS:
        return render_open_mbs(out, job, path, err);
    case INPUT_ADP:
        return render_open_adp(out, job, path, err);
    case INPUT_CSM:
        return render_open_csm(out, job, path, err);
    case INPUT_VGM:
        return fmk_vgm_open(out, path, job->tool.diags, err);
    default:
        return fmk_reglog_open(out, path, err);
    }
}
