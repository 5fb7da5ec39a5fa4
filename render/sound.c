/* Saving a stream as sound: the mix, and a stem for each channel. */
#include <limits.h>
#include <string.h>

#include "job.h"

enum { BLOCK_SAMPLES = 1 << 16 };

static fmk_status pour(render_job *job, fmk_mixer *mixer, fmk_sound_writer *writer,
                       const char *path, fmk_error *err)
{
    const fmk_mixer_info *info = fmk_mixer_describe(mixer);
    int16_t samples[BLOCK_SAMPLES];
    fmk_status status = FMK_OK;
    while (status == FMK_OK && info->frames_read < info->frames) {
        size_t frames = 0;
        status = fmk_mixer_read(mixer, samples, BLOCK_SAMPLES / info->channels, &frames, err);
        if (status == FMK_OK) {
            status = cli_in_file(path, fmk_sound_writer_put(writer, samples, frames, err), err);
        }
        cli_progress(&job->tool, info->frames_read, info->frames);
    }
    return status;
}

static fmk_status write_sound(render_job *job, fmk_mixer *mixer, fmk_sound_format format,
                              const char *path, fmk_output **output, fmk_error *err)
{
    const fmk_mixer_info *info = fmk_mixer_describe(mixer);
    /* The writer would find this out too, but only after hours of sound. */
    if (format == FMK_SOUND_WAV && info->frames * info->channels > UINT32_MAX / sizeof(int16_t)) {
        return cli_fail(err, FMK_ERR_RANGE, "%s: a WAV file cannot pass 4 GiB; use .flac or .raw",
                        path);
    }
    fmk_status status = fmk_output_open(
        output, path, format == FMK_SOUND_RAW ? FMK_OUTPUT_SEQUENTIAL : FMK_OUTPUT_SEEKABLE, err);
    if (status != FMK_OK) {
        return status;
    }
    FILE *file = fmk_output_file(*output);
    if (format == FMK_SOUND_RAW || format == FMK_SOUND_WAV) {
        setvbuf(file, NULL, _IONBF, 0); /* A small buffer would only split each block in two. */
    }
    fmk_sound_writer *writer = NULL;
    status = fmk_sound_writer_new(&writer, file, format, info->rate_hz, info->channels, err);
    status =
        status == FMK_OK ? pour(job, mixer, writer, path, err) : cli_in_file(path, status, err);
    const fmk_status finished = fmk_sound_writer_finish(writer, status == FMK_OK ? err : NULL);
    return status == FMK_OK ? cli_in_file(path, finished, err) : status;
}

/* song.wav has the stems song-fm1.wav, song-psg2.wav and so on. */
static fmk_status name_stem(char path[PATH_MAX], const render_job *job, const fmk_stream *stream,
                            size_t chip, uint32_t channel, fmk_error *err)
{
    char name[FMK_CHANNEL_NAME_SIZE];
    fmk_channel_name(stream, chip, channel, name);
    for (char *slash = name;
         (slash = strchr(slash, '/')) != NULL;) { /* A log names its own chips. */
        *slash = '_';
    }
    const char *mix = job->tool.output;
    const size_t tail = strlen(cli_extension(mix));
    const size_t head = strlen(mix) - (tail > 0 ? tail + 1 : 0);
    if (snprintf(path, PATH_MAX, "%.*s-%s%s", (int)head, mix, name, mix + head) >= PATH_MAX) {
        return cli_fail(err, FMK_ERR_RANGE, "%.200s...: the name is too long", mix);
    }
    return fmk_file_is_same(job->tool.inputs[0], path)
               ? cli_fail(err, FMK_ERR_IO, "%s: a stem would overwrite this input", path)
               : FMK_OK;
}

/* *output is left NULL for a channel that is silent throughout. */
static fmk_status write_stem(render_job *job, fmk_stream *stream, fmk_mixer_options options,
                             fmk_sound_format format, size_t chip, uint32_t channel,
                             fmk_output **output, fmk_error *err)
{
    memset(options.mute, 0xff, sizeof options.mute);
    options.mute[chip] = ~(1U << channel);
    char path[PATH_MAX];
    fmk_mixer *mixer = NULL;
    fmk_status status = name_stem(path, job, stream, chip, channel, err);
    status = status == FMK_OK ? fmk_mixer_new(&mixer, stream, &options, err) : status;
    status = status == FMK_OK ? write_sound(job, mixer, format, path, output, err) : status;
    if (status == FMK_OK && fmk_mixer_describe(mixer)->peak == 0) {
        fmk_output_discard(*output);
        *output = NULL;
    }
    fmk_mixer_free(mixer);
    return status;
}

fmk_status render_sound(render_job *job, fmk_stream *stream, const fmk_mixer_options *options,
                        fmk_sound_format format, fmk_mixer_info *info, fmk_error *err)
{
    /* No file is put in place until all of them are made. */
    fmk_output *outputs[1 + FMK_MAX_CHIPS * 32] = {0};
    size_t count = 1;
    fmk_mixer *mixer = NULL;
    fmk_status status = fmk_mixer_new(&mixer, stream, options, err);
    status =
        status == FMK_OK ? write_sound(job, mixer, format, job->tool.output, outputs, err) : status;
    if (status == FMK_OK) {
        *info = *fmk_mixer_describe(mixer);
        status = fmk_mixer_warn(mixer, cli_input_name(job->tool.inputs[0]), job->tool.diags, err);
    }
    fmk_mixer_free(mixer);
    const size_t chips = job->native ? 1 : fmk_stream_describe(stream)->chip_count;
    for (size_t chip = 0; job->stems && chip < chips; chip++) {
        const fmk_chip_info *about = fmk_chip_describe(fmk_stream_chip_at(stream, chip)->type);
        for (uint32_t channel = 0; status == FMK_OK && channel < about->channel_count; channel++) {
            if ((options->mute[chip] >> channel & 1) == 0) {
                status = write_stem(job, stream, *options, format, chip, channel, &outputs[count++],
                                    err);
            }
        }
    }
    while (count-- > 0) {
        if (status == FMK_OK && outputs[count] != NULL) {
            status = fmk_output_commit(outputs[count], err);
        } else {
            fmk_output_discard(outputs[count]);
        }
    }
    return status;
}
