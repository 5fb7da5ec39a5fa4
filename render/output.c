/* Saving a register stream as sound, or as itself. */
#include <inttypes.h>
#include <math.h>

#include "fmk/file.h"
#include "fmk/reglog.h"
#include "fmk/vgm.h"
#include "job.h"

/* The formats that are not an fmk_sound_format. */
enum { OUTPUT_REGLOG = 100, OUTPUT_VGM, OUTPUT_VGZ };

enum { BLOCK_FRAMES = 16384 };

static const cli_choice formats[] = {
    {"wav", FMK_SOUND_WAV}, {"flac", FMK_SOUND_FLAC}, {"ogg", FMK_SOUND_OGG},
    {"mp3", FMK_SOUND_MP3}, {"raw", FMK_SOUND_RAW},   {"reglog", OUTPUT_REGLOG},
    {"vgm", OUTPUT_VGM},    {"vgz", OUTPUT_VGZ},      {0}};

int32_t render_choose_format(render_job *job)
{
    return cli_output_format(&job->tool, formats, job->native ? FMK_SOUND_RAW : FMK_SOUND_WAV);
}

static fmk_status pour(render_job *job, fmk_mixer *mixer, fmk_sound_writer *writer, fmk_error *err)
{
    const fmk_mixer_info *info = fmk_mixer_describe(mixer);
    int16_t samples[2 * BLOCK_FRAMES];
    fmk_status status = FMK_OK;
    while (status == FMK_OK && info->frames_read < info->frames) {
        size_t frames = 0;
        status = fmk_mixer_read(mixer, samples, BLOCK_FRAMES, &frames, err);
        if (status == FMK_OK) {
            status = cli_in_file(job->tool.output,
                                 fmk_sound_writer_put(writer, samples, frames, err), err);
        }
        cli_progress(&job->tool, info->frames_read, info->frames);
    }
    return status;
}

static fmk_status write_sound(render_job *job, fmk_stream *stream, fmk_extent extent,
                              fmk_sound_format format, FILE *file, fmk_mixer_info *info,
                              fmk_error *err)
{
    const fmk_mixer_options options = {extent, .rate_hz = job->native ? 0 : (uint32_t)job->rate_hz};
    fmk_mixer *mixer = NULL;
    fmk_status status = fmk_mixer_new(&mixer, stream, &options, err);
    if (status != FMK_OK) {
        return status;
    }
    *info = *fmk_mixer_describe(mixer);
    fmk_sound_writer *writer = NULL;
    status = fmk_sound_writer_new(&writer, file, format, info->rate_hz, info->channels, err);
    status = status == FMK_OK ? pour(job, mixer, writer, err)
                              : cli_in_file(job->tool.output, status, err);
    const fmk_status finished = fmk_sound_writer_finish(writer, status == FMK_OK ? err : NULL);
    *info = *fmk_mixer_describe(mixer);
    fmk_mixer_free(mixer);
    return status == FMK_OK ? cli_in_file(job->tool.output, finished, err) : status;
}

static void print_stats(const render_job *job, const fmk_stream_info *stream, fmk_extent extent,
                        const fmk_mixer_info *sound)
{
    FILE *file = cli_stats_file(&job->tool);
    fprintf(file, "length: %.3f s\n", (double)extent.end_cycle / stream->clock_hz);
    if (stream->loop_cycles != 0) {
        fprintf(file, "loop: %.3f s, from %.3f s\n", (double)stream->loop_cycles / stream->clock_hz,
                (double)(stream->length_cycles - stream->loop_cycles) / stream->clock_hz);
    }
    if (stream->worst_tick_cycles != 0) {
        fprintf(file, "worst tick: %" PRIu32 " cycles, %.1f%% of a frame\n",
                stream->worst_tick_cycles, 100.0 * stream->worst_tick_cycles / stream->tick_cycles);
    }
    if (sound->rate_hz != 0) {
        fprintf(file, "sound: %" PRIu64 " %s frames at %" PRIu32 " Hz\n", sound->frames,
                sound->channels == 1 ? "mono" : "stereo", sound->rate_hz);
        fprintf(file, "peak: %.1f dBFS, %" PRIu64 " samples clipped\n",
                20 * log10(sound->peak / 32768.0), sound->clipped_samples);
    }
}

fmk_status render_save(render_job *job, fmk_stream *stream, int32_t format, fmk_error *err)
{
    const fmk_duration duration = {(uint32_t)job->loops, job->fade_seconds, job->length_seconds};
    fmk_extent extent;
    fmk_status status = fmk_extent_find(&extent, stream, &duration, err);
    if (status != FMK_OK) {
        return cli_in_file(cli_input_name(job->tool.inputs[0]), status, err);
    }
    const bool seeks = format != FMK_SOUND_RAW && format < OUTPUT_REGLOG;
    fmk_output *output = NULL;
    status = fmk_output_open(&output, job->tool.output,
                             seeks ? FMK_OUTPUT_SEEKABLE : FMK_OUTPUT_SEQUENTIAL, err);
    if (status != FMK_OK) {
        return status;
    }
    FILE *file = fmk_output_file(output);
    fmk_mixer_info sound = {0};
    status = format == OUTPUT_REGLOG ? fmk_reglog_write(stream, extent.end_cycle, file, err)
             : format > OUTPUT_REGLOG
                 ? fmk_vgm_write(stream, extent.end_cycle, format == OUTPUT_VGZ, file, err)
                 : write_sound(job, stream, extent, (fmk_sound_format)format, file, &sound, err);
    if (status != FMK_OK) {
        fmk_output_discard(output);
        return status;
    }
    status = fmk_output_commit(output, err);
    if (status == FMK_OK && job->stats) {
        print_stats(job, fmk_stream_describe(stream), extent, &sound);
    }
    return status;
}
