/* Making each kind of output from a score. */
#include "common/image_output.h"
#include "fmk/mbs.h"
#include "fmk/player.h"
#include "fmk/render.h"
#include "fmk/vgm.h"
#include "job.h"

/* The formats that are not an fmk_image_form. */
enum { OUTPUT_VGM = 100, OUTPUT_VGZ, OUTPUT_ROM, OUTPUT_PLAYER, OUTPUT_MBS };

static const cli_choice formats[] = {{"bgm", FMK_IMAGE_RAW},
                                     {"opl", FMK_IMAGE_RAW},
                                     {"bin", FMK_IMAGE_BLOAD},
                                     {"asm", FMK_IMAGE_ASM},
                                     {"h", FMK_IMAGE_C},
                                     {"mbs", OUTPUT_MBS},
                                     {"vgm", OUTPUT_VGM},
                                     {"vgz", OUTPUT_VGZ},
                                     {"rom", OUTPUT_ROM},
                                     {"player", OUTPUT_PLAYER},
                                     {0}};

int32_t mmlc_choose_format(mmlc_job *job)
{
    const int32_t format =
        cli_output_format(&job->tool, formats, job->check ? OUTPUT_VGM : FMK_IMAGE_RAW);
    if (job->part != FMK_BGM_WHOLE && format >= OUTPUT_VGM) {
        cli_misuse(&job->tool, "--part is for FM BIOS data; this format has a loop point");
    }
    if (format == OUTPUT_MBS && job->target == FMK_TARGET_DEFAULT) {
        job->target = FMK_TARGET_MSX_AUDIO;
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

static fmk_player_form player_form(int32_t format)
{
    if (format == OUTPUT_ROM) {
        return FMK_PLAYER_CARTRIDGE;
    }
    return format == OUTPUT_PLAYER || format == FMK_IMAGE_ASM ? FMK_PLAYER_SOURCE
                                                              : FMK_PLAYER_X1_BINARY;
}

static fmk_status save_player(const mmlc_job *job, fmk_stream *stream, int32_t format,
                              fmk_player_stats *stats, fmk_error *err)
{
    const cli *tool = &job->tool;
    char name[256];
    cli_stem(name, sizeof name, *cli_extension(tool->output) ? tool->output : tool->inputs[0]);
    const fmk_player_options options = {player_form(format), (uint16_t)job->org, name};
    fmk_image image = {.org = options.org};
    fmk_status status =
        cli_in_file(cli_input_name(tool->inputs[0]),
                    fmk_player_build(&image.bytes, stats, stream, &options, err), err);
    if (status == FMK_OK) {
        status = cli_save_image(tool, &image, format == FMK_IMAGE_C ? FMK_IMAGE_C : FMK_IMAGE_RAW,
                                fmk_stream_describe(stream)->title, err);
    }
    fmk_image_free(&image);
    return status;
}

static fmk_status save_stream(const mmlc_job *job, const fmk_score *score, int32_t format,
                              fmk_error *err)
{
    fmk_stream *stream = NULL;
    fmk_player_stats stats = {0};
    fmk_status status = fmk_score_open(&stream, score, job->tool.diags, err);
    if (status == FMK_OK) {
        status = format == OUTPUT_VGM || format == OUTPUT_VGZ
                     ? save_vgm(job, stream, format == OUTPUT_VGZ, err)
                     : save_player(job, stream, format, &stats, err);
    }
    if (status == FMK_OK && job->stats) {
        fmk_stream_info info = *fmk_stream_describe(stream);
        info.worst_tick_cycles =
            stats.packed_size != 0 ? stats.worst_tick_cycles : info.worst_tick_cycles;
        mmlc_print_stream_stats(job, score, &info, stats.packed_size + stats.sample_size);
    }
    fmk_stream_free(stream);
    return status;
}

static fmk_status print_mbs_stats(const mmlc_job *job, const fmk_score *score,
                                  const fmk_bytes *data, fmk_error *err)
{
    fmk_stream *stream = NULL;
    const fmk_status status = fmk_mbs_open(&stream, data->data, data->size,
                                           &(fmk_mbs_options){.name = job->tool.output}, NULL, err);
    if (status == FMK_OK) {
        mmlc_print_stream_stats(job, score, fmk_stream_describe(stream), data->size);
    }
    fmk_stream_free(stream);
    return status;
}

static fmk_status save_mbs(const mmlc_job *job, const fmk_score *score, int32_t format,
                           fmk_error *err)
{
    fmk_image image = {.org = (uint16_t)job->org};
    fmk_status status = fmk_score_to_mbs(&image.bytes, score, job->tool.diags, err);
    if (status == FMK_OK) {
        status = cli_save_image(&job->tool, &image,
                                format == OUTPUT_MBS ? FMK_IMAGE_RAW : (fmk_image_form)format,
                                fmk_score_title(score), err);
    }
    if (status == FMK_OK && job->stats) {
        status = print_mbs_stats(job, score, &image.bytes, err);
    }
    fmk_image_free(&image);
    return status;
}

/* Gives NULL if the target has that format, and else the formats that it has. */
static const char *lacks_format(fmk_target target, int32_t format)
{
    const bool vgm = format == OUTPUT_VGM || format == OUTPUT_VGZ;
    if (target == FMK_TARGET_X68000) {
        return vgm ? NULL : "a song for the X68000 can be written as .vgm or .vgz";
    }
    if (target == FMK_TARGET_X1 && (format == OUTPUT_ROM || format == FMK_IMAGE_RAW)) {
        return "a song for the X1 can be written as .vgm, .vgz, .bin, .asm or .h";
    }
    return NULL;
}

fmk_status mmlc_save(mmlc_job *job, const fmk_score *score, int32_t format, fmk_error *err)
{
    const fmk_target target = fmk_score_target(score);
    const char *lack = lacks_format(target, format);
    if (lack == NULL && job->part != FMK_BGM_WHOLE && target != FMK_TARGET_MSX_MUSIC) {
        lack = "--part is for FM BIOS data, and so for msx-music";
    }
    if (lack != NULL) {
        return cli_fail(err, FMK_ERR_RANGE, "%s: %s", cli_input_name(job->tool.inputs[0]), lack);
    }
    if (format == OUTPUT_MBS ||
        (target == FMK_TARGET_MSX_AUDIO && format < OUTPUT_VGM && format != FMK_IMAGE_RAW)) {
        return save_mbs(job, score, format, err);
    }
    if (format >= OUTPUT_VGM || target == FMK_TARGET_X1) {
        return save_stream(job, score, format, err);
    }
    return save_bgm(job, score, (fmk_image_form)format, err);
}

fmk_status mmlc_save_mbs_player(mmlc_job *job, fmk_error *err)
{
    if (job->tool.input_count != 0 || job->tool.output == NULL) {
        cli_misuse(&job->tool, "--mbs-player takes an output and no song");
    }
    fmk_image image;
    fmk_output *output = NULL;
    fmk_status status = fmk_mbs_player(&image, err);
    if (status == FMK_OK) {
        status = fmk_output_open(&output, job->tool.output, FMK_OUTPUT_SEQUENTIAL, err);
    }
    if (status == FMK_OK) {
        status = fmk_image_write(&image, FMK_IMAGE_BLOAD, NULL, NULL, fmk_output_file(output), err);
    }
    fmk_image_free(&image);
    if (status != FMK_OK) {
        fmk_output_discard(output);
        return status;
    }
    return fmk_output_commit(output, err);
}
