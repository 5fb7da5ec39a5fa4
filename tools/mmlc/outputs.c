/* Making each kind of output from a score. */
#include "common/image_output.h"
#include "fmk/render.h"
#include "fmk/vgm.h"
#include "job.h"

/* The formats that are not an fmk_image_form. */
enum { OUTPUT_VGM = 100, OUTPUT_VGZ };

static const cli_choice formats[] = {{"bgm", FMK_IMAGE_RAW},   {"opl", FMK_IMAGE_RAW},
                                     {"bin", FMK_IMAGE_BLOAD}, {"asm", FMK_IMAGE_ASM},
                                     {"h", FMK_IMAGE_C},       {"vgm", OUTPUT_VGM},
                                     {"vgz", OUTPUT_VGZ},      {0}};

int32_t mmlc_choose_format(mmlc_job *job)
{
    const int32_t format =
        cli_output_format(&job->tool, formats, job->check ? OUTPUT_VGM : FMK_IMAGE_RAW);
    if (job->part != FMK_BGM_WHOLE && format >= OUTPUT_VGM) {
        cli_misuse(&job->tool, "--part is for FM BIOS data; this format has a loop point");
    }
    return format;
}

static fmk_status save_bgm(const mmlc_job *job, const fmk_score *score, fmk_image_form form,
                           fmk_error *err)
{
    const fmk_bgm_options options = {(uint16_t)job->org, (fmk_bgm_part)job->part};
    fmk_image image;
    fmk_bgm_stats stats;
    fmk_status status =
        fmk_score_to_bgm(&image, job->stats ? &stats : NULL, score, &options, job->tool.diags, err);
    if (status == FMK_OK) {
        status = cli_save_image(&job->tool, &image, form, fmk_score_title(score), err);
    }
    if (status == FMK_OK && job->stats) {
        mmlc_print_bgm_stats(job, &image, &stats);
    }
    fmk_image_free(&image);
    return status;
}

static fmk_status save_vgm(const mmlc_job *job, fmk_stream *stream, bool gzip, fmk_error *err)
{
    fmk_extent extent;
    fmk_output *output = NULL;
    fmk_status status =
        cli_in_file(cli_input_name(job->tool.inputs[0]),
                    fmk_extent_find(&extent, stream, &(fmk_duration){.loops = 1}, err), err);
    if (status == FMK_OK) {
        status = fmk_output_open(&output, job->tool.output, FMK_OUTPUT_SEQUENTIAL, err);
    }
    if (status == FMK_OK) {
        status = cli_in_file(
            job->tool.output,
            fmk_vgm_write(stream, extent.end_cycle, gzip, fmk_output_file(output), err), err);
    }
    if (status != FMK_OK) {
        fmk_output_discard(output);
        return status;
    }
    return fmk_output_commit(output, err);
}

static fmk_status save_stream(const mmlc_job *job, const fmk_score *score, int32_t format,
                              fmk_error *err)
{
    fmk_stream *stream = NULL;
    fmk_status status = fmk_score_open(&stream, score, job->tool.diags, err);
    if (status == FMK_OK) {
        status = save_vgm(job, stream, format == OUTPUT_VGZ, err);
    }
    if (status == FMK_OK && job->stats) {
        mmlc_print_stream_stats(job, score, fmk_stream_describe(stream), 0);
    }
    fmk_stream_free(stream);
    return status;
}

fmk_status mmlc_save(mmlc_job *job, const fmk_score *score, int32_t format, fmk_error *err)
{
    return format < OUTPUT_VGM ? save_bgm(job, score, (fmk_image_form)format, err)
                               : save_stream(job, score, format, err);
}
