/* Encoding, and saving the result. */
#include "common/image_output.h"
#include "common/json.h"
#include "fmk/mbios_stream.h"
#include "fmk/reglog.h"
#include "fmk/vgm.h"
#include "job.h"

enum { USUAL_ORG = 0xa000, MBIOS_END = 0x4000 };

/* `data` is NULL for register writes. */
static void print_stats(const csmgen_job *job, double seconds, const fmk_csm_info *data)
{
    FILE *file = cli_stats_file(&job->tool);
    if (!job->tool.json) {
        fprintf(file, "length: %.3f s\n", seconds);
        if (data != NULL) {
            fprintf(file, "frames: %zu\nblocks: %zu\nsize: %zu bytes, %.0f a second\n",
                    data->frame_count, data->block_count, data->size, (double)data->size / seconds);
        }
        return;
    }
    json_writer json = {.file = file};
    json_open(&json, NULL, '{');
    json_number(&json, "seconds", seconds, 3);
    if (data != NULL) {
        json_number(&json, "frames", (double)data->frame_count, 0);
        json_number(&json, "blocks", (double)data->block_count, 0);
        json_number(&json, "bytes", (double)data->size, 0);
    }
    json_close(&json, '}');
}

static fmk_status draw_data(const csmgen_job *job, const fmk_bytes *data, fmk_error *err)
{
    fmk_stream *stream = NULL;
    fmk_status status =
        fmk_mbios_open_speech(&stream, data->data, data->size, 0, job->tool.output, err);
    if (status == FMK_OK) {
        status = csmgen_draw(job, stream, err);
    }
    fmk_stream_free(stream);
    return status;
}

/* The data holds no addresses, so only a BLOAD file needs a place. Source must at least fit above
 * the MBIOS. */
static fmk_image find_place(csmgen_job *job, fmk_image_form form)
{
    const int64_t org = job->org != NO_ORG        ? job->org
                        : form == FMK_IMAGE_BLOAD ? USUAL_ORG
                                                  : MBIOS_END;
    if (job->org != NO_ORG || form != FMK_IMAGE_RAW) {
        job->options.max_bytes = (size_t)(MEMORY_END - org);
    }
    return (fmk_image){.org = (uint16_t)org};
}

static fmk_status make_data(csmgen_job *job, fmk_image_form form, fmk_error *err)
{
    fmk_image image = find_place(job, form);
    fmk_csm_info info;
    fmk_status status = fmk_csm_encode(&image.bytes, job->tool.inputs[0], &job->options, err);
    if (status == FMK_OK) {
        status = fmk_csm_describe(&info, image.bytes.data, image.bytes.size, err);
    }
    if (status == FMK_OK && job->picture != NULL) {
        status = draw_data(job, &image.bytes, err);
    }
    if (status == FMK_OK) {
        status = cli_save_image(&job->tool, &image, form, NULL, err);
    }
    if (status == FMK_OK && job->stats) {
        print_stats(job, info.seconds, &info);
    }
    fmk_image_free(&image);
    return status;
}

static fmk_status save_stream(const char *path, fmk_stream *stream, int32_t format, fmk_error *err)
{
    fmk_output *output = NULL;
    fmk_status status = fmk_output_open(&output, path, FMK_OUTPUT_SEQUENTIAL, err);
    if (status != FMK_OK) {
        return status;
    }
    const uint64_t end_cycle = fmk_stream_describe(stream)->length_cycles;
    FILE *file = fmk_output_file(output);
    status = format == OUTPUT_REGLOG
                 ? fmk_reglog_write(stream, end_cycle, file, err)
                 : fmk_vgm_write(stream, end_cycle, format == OUTPUT_VGZ, file, err);
    if (status != FMK_OK) {
        fmk_output_discard(output);
        return cli_in_file(path, status, err);
    }
    return fmk_output_commit(output, err);
}

static fmk_status make_stream(const csmgen_job *job, int32_t format, fmk_error *err)
{
    const char *input = job->tool.inputs[0];
    fmk_stream *stream = NULL;
    fmk_status status = job->target == TARGET_SHARP
                            ? fmk_csm_encode_ym2151(&stream, input, &job->options, err)
                            : fmk_csm_encode_y8950(&stream, input, &job->options, err);
    if (status == FMK_OK && job->picture != NULL) {
        status = csmgen_draw(job, stream, err);
    }
    if (status == FMK_OK) {
        status = save_stream(job->tool.output, stream, format, err);
    }
    if (status == FMK_OK && job->stats) {
        const fmk_stream_info *info = fmk_stream_describe(stream);
        print_stats(job, (double)info->length_cycles / info->clock_hz, NULL);
    }
    fmk_stream_free(stream);
    return status;
}

static void show_progress(void *tool, uint64_t done, uint64_t total)
{
    cli_progress(tool, done, total);
}

fmk_status csmgen_encode(csmgen_job *job, int32_t format, fmk_error *err)
{
    job->options.progress = show_progress;
    job->options.user = &job->tool;
    return format < OUTPUT_VGM ? make_data(job, (fmk_image_form)format, err)
                               : make_stream(job, format, err);
}
