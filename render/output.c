/* Saving a register stream as sound, as a picture, or as itself. */
#include <string.h>
#include <sys/stat.h>

#include "fmk/picture.h"
#include "fmk/reglog.h"
#include "fmk/vgm.h"
#include "job.h"

/* The formats that are not an fmk_sound_format. */
enum { OUTPUT_PNG = 100, OUTPUT_REGLOG, OUTPUT_VGM, OUTPUT_VGZ };

static const cli_choice formats[] = {{"wav", FMK_SOUND_WAV}, {"flac", FMK_SOUND_FLAC},
                                     {"ogg", FMK_SOUND_OGG}, {"mp3", FMK_SOUND_MP3},
                                     {"raw", FMK_SOUND_RAW}, {"reglog", OUTPUT_REGLOG},
                                     {"vgm", OUTPUT_VGM},    {"vgz", OUTPUT_VGZ},
                                     {"png", OUTPUT_PNG},    {0}};

static bool is_device(const char *path)
{
    struct stat about;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &about) == 0 && !S_ISREG(about.st_mode));
}

int32_t render_choose_format(render_job *job)
{
    const int32_t format =
        cli_output_format(&job->tool, formats, job->native ? FMK_SOUND_RAW : FMK_SOUND_WAV);
    if (format >= OUTPUT_REGLOG && (job->mute.count + job->solo.count > 0 || job->gain_db != 0)) {
        cli_misuse(&job->tool,
                   "--mute, --solo and --gain act on sound and pictures, not on a log of writes");
    }
    if (job->stems && (format >= OUTPUT_PNG || is_device(job->tool.output))) {
        cli_misuse(&job->tool, "--stems needs a sound file for -o, to name the stems after");
    }
    return format;
}

static fmk_status find_mutes(const render_job *job, const fmk_stream *stream, uint32_t *masks,
                             fmk_error *err)
{
    fmk_status status = FMK_OK;
    for (size_t i = 0; i < job->solo.count && status == FMK_OK; i++) {
        status = fmk_channels_find(stream, job->solo.items[i], masks, err);
    }
    for (size_t i = 0; i < FMK_MAX_CHIPS && job->solo.count > 0; i++) {
        masks[i] = ~masks[i];
    }
    for (size_t i = 0; i < job->mute.count && status == FMK_OK; i++) {
        status = fmk_channels_find(stream, job->mute.items[i], masks, err);
    }
    return status;
}

static fmk_status write_file(const render_job *job, fmk_stream *stream,
                             const fmk_mixer_options *options, int32_t format, fmk_error *err)
{
    fmk_output *output = NULL;
    fmk_status status = fmk_output_open(&output, job->tool.output, FMK_OUTPUT_SEQUENTIAL, err);
    if (status != FMK_OK) {
        return status;
    }
    FILE *file = fmk_output_file(output);
    if (format == OUTPUT_PNG) {
        char name[256];
        cli_stem(name, sizeof name, cli_input_name(job->tool.inputs[0]));
        status = fmk_picture_of_stream(stream, options, name, file, err);
    } else if (format == OUTPUT_REGLOG) {
        status = fmk_reglog_write(stream, options->extent.end_cycle, file, err);
    } else {
        status = fmk_vgm_write(stream, options->extent.end_cycle, format == OUTPUT_VGZ, file, err);
    }
    if (status != FMK_OK) {
        fmk_output_discard(output);
        return cli_in_file(job->tool.output, status, err);
    }
    return fmk_output_commit(output, err);
}

fmk_status render_save(render_job *job, fmk_stream *stream, int32_t format, fmk_error *err)
{
    const char *name = cli_input_name(job->tool.inputs[0]);
    fmk_mixer_options options = {.rate_hz = job->native ? 0 : (uint32_t)job->rate_hz,
                                 .gain_db = job->gain_db,
                                 .use_thread = job->threads > 1};
    if (find_mutes(job, stream, options.mute, err) != FMK_OK) {
        fmk_stream_free(stream);
        cli_misuse(&job->tool, "%s: %s", name, err->message);
    }
    /* These can show an endless loop in one pass. */
    fmk_duration duration = render_duration(job);
    if (job->check || (format >= OUTPUT_PNG && format != OUTPUT_REGLOG)) {
        duration.loops += duration.loops == 0;
    }
    fmk_status status =
        cli_in_file(name, fmk_extent_find(&options.extent, stream, &duration, err), err);
    fmk_mixer_info sound = {0};
    if (status == FMK_OK && !job->check) {
        status = format >= OUTPUT_PNG
                     ? write_file(job, stream, &options, format, err)
                     : render_sound(job, stream, &options, (fmk_sound_format)format, &sound, err);
    }
    if (status == FMK_OK && job->stats) {
        render_print_stats(job, stream, options.extent, &sound);
    }
    return status;
}
