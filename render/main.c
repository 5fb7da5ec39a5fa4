/* fmrender: plays song data through the chips, offline. */
#include <stdlib.h>

#include "job.h"

static const char usage[] = "Usage: fmrender [options] INPUT -o OUTPUT\n"
                            "Plays a song through the chips. Extensions pick the formats:\n"
                            "  in    .bgm .opl .bin (FM BIOS data), .mml .mus, .reglog\n"
                            "  out   .wav .flac .ogg .mp3 .raw, or .reglog for the writes\n";

int main(int argc, char **argv)
{
    render_job job = {.org = 0xa000, .rate_hz = 44100, .loops = 1};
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
        {0}};
    job.tool = (cli){.name = "fmrender", .usage = usage, .options = options};
    const char *voices = getenv("FMKIT_VOICES");
    job.voices = voices != NULL && *voices != '\0' ? voices : NULL;
    cli_start(&job.tool, argc, argv);
    cli_expect_one_file(&job.tool);
    cli_protect(&job.tool, job.voices, job.tool.output);
    const int32_t format = render_choose_format(&job);

    fmk_error err;
    fmk_stream *stream = NULL;
    fmk_status status = render_open(&stream, &job, job.tool.inputs[0], &err);
    if (status == FMK_OK) {
        status = render_save(&job, stream, format, &err);
    }
    fmk_stream_free(stream);
    return cli_finish(&job.tool, status, &err);
}
