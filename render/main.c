/* fmrender: plays song data through the chips, offline. */
#include <stdlib.h>

#include "job.h"

static const char usage[] =
    "Usage: fmrender [options] INPUT -o OUTPUT\n"
    "       fmrender [options] --check INPUT\n"
    "       fmrender [options] --diff INPUT INPUT\n"
    "Plays a song through the chips. Extensions pick the formats:\n"
    "  in    .mml .mus, .bgm .opl .bin (FM BIOS data), .mbs, .adp, .csm, .vgm .vgz .reglog\n"
    "  out   .wav .flac .ogg .mp3 .raw; .vgm .vgz .reglog for the writes; .png for a picture\n";

static fmk_status convert(render_job *job, fmk_error *err)
{
    int32_t format = FMK_SOUND_WAV;
    if (!job->check || job->tool.input_count != 1) {
        cli_expect_one_file(&job->tool);
        cli_protect(&job->tool, job->voices, job->tool.output);
        format = render_choose_format(job);
    }
    fmk_stream *stream = NULL;
    fmk_status status = render_open(&stream, job, job->tool.inputs[0], err);
    if (status == FMK_OK) {
        status = render_save(job, stream, format, err);
    }
    fmk_stream_free(stream);
    return status;
}

static fmk_status compare(render_job *job, fmk_error *err)
{
    if (job->tool.input_count != 2 || job->tool.output != NULL || job->stems ||
        job->mute.count + job->solo.count > 0) {
        cli_misuse(&job->tool, "--diff takes two songs, and no -o, --stems, --mute or --solo");
    }
    fmk_duration duration = render_duration(job);
    duration.loops += duration.loops == 0;
    fmk_stream *streams[2] = {0};
    fmk_status status = FMK_OK;
    for (size_t i = 0; i < 2 && status == FMK_OK; i++) {
        fmk_extent extent;
        status = render_open(&streams[i], job, job->tool.inputs[i], err);
        if (status == FMK_OK) { /* Only here can a song that is too long be named. */
            status = cli_in_file(cli_input_name(job->tool.inputs[i]),
                                 fmk_extent_find(&extent, streams[i], &duration, err), err);
        }
    }
    fmk_difference difference = {0};
    if (status == FMK_OK) {
        status = fmk_stream_diff(&difference, streams[0], streams[1], &duration, err);
    }
    if (status == FMK_OK) {
        render_print_difference(job, &difference);
    }
    fmk_stream_free(streams[0]);
    fmk_stream_free(streams[1]);
    return status == FMK_OK && difference.found ? FMK_ERR_DIAGNOSED : status;
}

int main(int argc, char **argv)
{
    render_job job = {.org = 0xa000, .rate_hz = 44100, .loops = 1, .threads = 2};
    const cli_option options[] = {
        {"input-format", 'i', "FORMAT", "read FORMAT, whatever the extension",
         .text = &job.input_format},
        {"rate", 0, "HZ", "sample rate (44100)", .integer = &job.rate_hz, .low = 1000,
         .high = 768000},
        {"native", 0, NULL, "the first chip's own samples, with no filter or gain",
         .flag = &job.native},
        {"loops", 0, "N", "passes through the song's loop (1); 0 is endless", .integer = &job.loops,
         .high = 255},
        {"fade", 0, "SECONDS", "fade out at the end", .number = &job.fade_seconds, .high = 3600},
        {"length", 0, "SECONDS", "make it exactly this long", .number = &job.length_seconds,
         .low = 1e-4, .high = 1e18},
        {"gain", 0, "DB", "make it louder or softer", .number = &job.gain_db, .low = -96,
         .high = 48},
        {"mute", 0, "CHANNELS", "leave these out, such as fm1,bd,psg", .list = &job.mute},
        {"solo", 0, "CHANNELS", "play these alone", .list = &job.solo},
        {"stems", 0, NULL, "also write each channel, as OUTPUT-fm1.wav and so on",
         .flag = &job.stems},
        {"org", 0, "ADDRESS", "where raw data lies in memory (0xA000)", .integer = &job.org,
         .high = 0xffff},
        {"pal", 0, NULL, "play as a 50 Hz machine does", .flag = &job.pal},
        {"voices", 0, "FILE", "the ROM's voices: a dump or a text bank ($FMKIT_VOICES)",
         .text = &job.voices},
        {"target", 0, "MACHINE", "for MML: msx-music, msx-audio, x1 or x68000",
         .text = &job.target},
        {"codec", 'c', "CODEC", "for .adp: the chip that plays it, y8950 or msm6258",
         .text = &job.codec},
        {"sample-rate", 0, "HZ", "for .adp: the rate that it was made for",
         .number = &job.sample_rate_hz, .low = 1, .high = 50000},
        {"timer-phase", 0, "CYCLES", "for .csm: start the speech so much later",
         .integer = &job.timer_phase, .high = 1000000},
        {"stats", 0, NULL, "print the length, the peak and the player's load", .flag = &job.stats},
        {"check", 0, NULL, "only check the input, and write nothing", .flag = &job.check},
        {"diff", 0, NULL, "say where two songs first differ; the status is then 1",
         .flag = &job.diff},
        {"threads", 0, "N", "1, or 2 to run the chips beside the encoder (2)",
         .integer = &job.threads, .low = 1, .high = 2},
        {0}};
    job.tool = (cli){.name = "fmrender", .usage = usage, .options = options};
    const char *voices = getenv("FMKIT_VOICES");
    job.voices = voices != NULL && *voices != '\0' ? voices : NULL;
    cli_start(&job.tool, argc, argv);
    fmk_error err;
    const fmk_status status = job.diff ? compare(&job, &err) : convert(&job, &err);
    return cli_finish(&job.tool, status, &err);
}
