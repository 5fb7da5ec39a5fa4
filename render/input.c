/* Opening any input as a register stream. */
#include "fmk/fmbios.h"
#include "fmk/mml.h"
#include "fmk/reglog.h"
#include "job.h"

typedef enum { INPUT_BGM, INPUT_MML, INPUT_REGLOG } input_format;

static const cli_choice formats[] = {{"bgm", INPUT_BGM},
                                     {"opl", INPUT_BGM},
                                     {"bin", INPUT_BGM},
                                     {"mml", INPUT_MML},
                                     {"mus", INPUT_MML},
                                     {"reglog", INPUT_REGLOG},
                                     {0}};

static fmk_video video_of(const render_job *job)
{
    return job->pal ? FMK_VIDEO_PAL : FMK_VIDEO_NTSC;
}

static fmk_status play_bgm(fmk_stream **out, const render_job *job, const fmk_image *song,
                           const char *path, fmk_error *err)
{
    fmk_fmbios_voices voices = {0};
    const fmk_status status =
        job->voices == NULL ? FMK_OK : fmk_fmbios_voices_read(&voices, job->voices, err);
    const fmk_fmbios_options options = {cli_input_name(path), (uint8_t)job->loops, video_of(job),
                                        &voices};
    return status == FMK_OK ? fmk_fmbios_open(out, song, &options, job->tool.diags, err) : status;
}

static fmk_status open_bgm(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    fmk_image song;
    fmk_status status = fmk_image_read(&song, path, (uint16_t)job->org, err);
    if (status == FMK_OK) {
        status = play_bgm(out, job, &song, path, err);
    }
    fmk_image_free(&song);
    return status;
}

static fmk_status open_mml(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    fmk_score *score = NULL;
    fmk_image song = {0};
    fmk_status status =
        fmk_score_read(&score, path, &(fmk_score_options){video_of(job)}, job->tool.diags, err);
    if (status == FMK_OK) {
        status = fmk_score_to_bgm(&song, NULL, score, &(fmk_bgm_options){(uint16_t)job->org},
                                  job->tool.diags, err);
    }
    if (status == FMK_OK) {
        status = play_bgm(out, job, &song, path, err);
    }
    fmk_image_free(&song);
    fmk_score_free(score);
    return status;
}

fmk_status render_open(fmk_stream **out, render_job *job, fmk_error *err)
{
    const char *path = job->tool.inputs[0];
    const cli_choice *by_name = cli_find(formats, cli_extension(path));
    if (job->input_format == NULL && by_name == NULL) {
        cli_misuse(&job->tool, "%s: cannot tell the format; name it with -i", cli_input_name(path));
    }
    switch (job->input_format == NULL ? by_name->value
                                      : cli_choose(&job->tool, formats, job->input_format, "-i")) {
    case INPUT_BGM:
        return open_bgm(out, job, path, err);
    case INPUT_MML:
        return open_mml(out, job, path, err);
    default:
        return fmk_reglog_open(out, path, err);
    }
}
