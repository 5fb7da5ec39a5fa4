/* MML and FM BIOS data as inputs. */
#include <stdlib.h>

#include "common/targets.h"
#include "fmk/fmbios.h"
#include "fmk/mml.h"
#include "job.h"

/* A song's stream plays from its score, so each is kept until the program ends. */
typedef struct kept_score {
    fmk_score *score;
    fmk_fmbios_voices voices;
    fmk_mbios_voices audio_voices;
    struct kept_score *next;
} kept_score;

static kept_score *kept;

static void free_kept(void)
{
    while (kept != NULL) {
        kept_score *first = kept;
        kept = first->next;
        fmk_score_free(first->score);
        free(first);
    }
}

fmk_status render_open_bgm(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    fmk_fmbios_voices voices = {0};
    const fmk_fmbios_options options = {cli_input_name(path), (uint8_t)job->loops,
                                        render_video(job), &voices};
    fmk_image song;
    fmk_status status = fmk_image_read(&song, path, (uint16_t)job->org, err);
    if (status == FMK_OK) {
        status = render_read_fmbios_voices(&voices, job, err);
    }
    if (status == FMK_OK) {
        status = fmk_fmbios_open(out, &song, &options, job->tool.diags, err);
    }
    fmk_image_free(&song);
    return status;
}

fmk_status render_open_mml(fmk_stream **out, const render_job *job, const char *path,
                           fmk_error *err)
{
    kept_score *song = calloc(1, sizeof *song);
    if (song == NULL || (kept == NULL && atexit(free_kept) != 0)) {
        free(song);
        return cli_fail(err, FMK_ERR_NOMEM, "out of memory");
    }
    song->next = kept;
    kept = song;
    cli tool = job->tool;
    const int32_t target = job->target == NULL
                               ? FMK_TARGET_DEFAULT
                               : cli_choose(&tool, cli_targets, job->target, "--target");
    const fmk_score_options options = {(fmk_target)target, render_video(job), &song->voices,
                                       &song->audio_voices};
    fmk_status status = fmk_score_read(&song->score, path, &options, job->tool.diags, err);
    const fmk_target chosen = status == FMK_OK ? fmk_score_target(song->score) : FMK_TARGET_DEFAULT;
    if (chosen == FMK_TARGET_MSX_AUDIO) {
        status = render_read_mbios_voices(&song->audio_voices, job, err);
    } else if (status == FMK_OK) {
        status = render_read_fmbios_voices(&song->voices, job, err);
    }
    for (size_t i = 1; status == FMK_OK && fmk_score_file(song->score, i) != NULL; i++) {
        if (job->tool.output != NULL &&
            fmk_file_is_same(fmk_score_file(song->score, i), job->tool.output)) {
            status = cli_fail(err, FMK_ERR_IO, "%s: the output would overwrite this input",
                              job->tool.output);
        }
    }
    if (status != FMK_OK) {
        return status;
    }
    /* With a length there is no need for a loop, true or not. */
    return (job->length_seconds > 0 ? fmk_score_open_straight
                                    : fmk_score_open)(out, song->score, job->tool.diags, err);
}
