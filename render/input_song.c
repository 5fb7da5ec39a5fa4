/* MML and FM BIOS data as inputs. */
#include "fmk/fmbios.h"
#include "fmk/mml.h"
#include "job.h"

static fmk_status play_bgm(fmk_stream **out, const render_job *job, const fmk_image *song,
                           const char *path, fmk_error *err)
{
    fmk_fmbios_voices voices = {0};
    const fmk_status status =
        job->voices == NULL ? FMK_OK : fmk_fmbios_voices_read(&voices, job->voices, err);
    const fmk_fmbios_options options = {cli_input_name(path), (uint8_t)job->loops,
                                        render_video(job), &voices};
    return status == FMK_OK ? fmk_fmbios_open(out, song, &options, job->tool.diags, err) : status;
}

fmk_status render_open_bgm(fmk_stream **out, const render_job *job, const char *path,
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

fmk_status render_open_mml(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    fmk_score *score = NULL;
    fmk_image song = {0};
    fmk_status status =
        fmk_score_read(&score, path, &(fmk_score_options){render_video(job)}, job->tool.diags, err);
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
