/* --stats. */
#include <inttypes.h>
#include <math.h>

#include "common/json.h"
#include "job.h"

static void print_load(FILE *file, uint32_t worst_cycles, uint32_t tick_cycles)
{
    fprintf(file, "worst tick: %" PRIu32 " cycles, %.1f%% of a frame\n", worst_cycles,
            100.0 * worst_cycles / tick_cycles);
}

static void close_with_load(json_writer *json, uint32_t worst_cycles, uint32_t tick_cycles)
{
    json_number(json, "tick_cycles", tick_cycles, 0);
    if (worst_cycles != 0) {
        json_number(json, "worst_tick_cycles", worst_cycles, 0);
    }
    json_close(json, '}');
}

static void print_bgm_json(FILE *file, const fmk_image *image, const fmk_bgm_stats *stats)
{
    json_writer json = {.file = file};
    json_open(&json, NULL, '{');
    json_open(&json, "tracks", '[');
    for (size_t i = 0; i < stats->track_count; i++) {
        json_open(&json, NULL, '{');
        json_text(&json, "name", (char[]){stats->tracks[i].name, '\0'});
        json_number(&json, "bytes", (double)stats->tracks[i].bytes, 0);
        json_number(&json, "frames", stats->tracks[i].ticks, 0);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_number(&json, "bytes", (double)image->bytes.size, 0);
    json_number(&json, "org", image->org, 0);
    json_number(&json, "frames", stats->ticks, 0);
    json_flag(&json, "seamless", stats->seamless);
    close_with_load(&json, stats->worst_tick_cycles, stats->tick_cycles);
}

void mmlc_print_bgm_stats(const mmlc_job *job, const fmk_image *image, const fmk_bgm_stats *stats)
{
    FILE *file = cli_stats_file(&job->tool);
    if (job->tool.json) {
        print_bgm_json(file, image, stats);
        return;
    }
    const double tick_seconds = stats->tick_cycles / 3579545.0;
    fputs("track   bytes  frames  seconds\n", file);
    for (size_t i = 0; i < stats->track_count; i++) {
        const fmk_bgm_track_stats *track = &stats->tracks[i];
        fprintf(file, "%-5c %7zu %7" PRIu32 " %8.2f\n", track->name, track->bytes, track->ticks,
                track->ticks * tick_seconds);
    }
    fprintf(file, "total %7zu %7" PRIu32 " %8.2f  at %04Xh-%04zXh%s\n", image->bytes.size,
            stats->ticks, stats->ticks * tick_seconds, image->org,
            image->org + image->bytes.size - 1, stats->seamless ? ", repeats seamlessly" : "");
    print_load(file, stats->worst_tick_cycles, stats->tick_cycles);
}

void mmlc_print_stream_stats(const mmlc_job *job, const fmk_score *score,
                             const fmk_stream_info *info, size_t bytes)
{
    FILE *file = cli_stats_file(&job->tool);
    const uint64_t ticks = info->length_cycles / info->tick_cycles;
    const uint64_t loop_ticks = info->loop_cycles / info->tick_cycles;
    const double tick_seconds = (double)info->tick_cycles / info->clock_hz;
    if (job->tool.json) {
        json_writer json = {.file = file};
        json_open(&json, NULL, '{');
        json_number(&json, "frames", (double)ticks, 0);
        json_number(&json, "loop_frames", (double)loop_ticks, 0);
        json_number(&json, "seconds", (double)ticks * tick_seconds, 3);
        json_number(&json, "real_tempo", fmk_score_real_tempo(score), 2);
        json_number(&json, "bytes", bytes == 0 ? HUGE_VAL : (double)bytes, 0);
        close_with_load(&json, info->worst_tick_cycles, info->tick_cycles);
        return;
    }
    fprintf(file, "length: %" PRIu64 " frames, %.2f s\n", ticks, (double)ticks * tick_seconds);
    if (loop_ticks != 0) {
        fprintf(file, "loop: %" PRIu64 " frames, from frame %" PRIu64 "\n", loop_ticks,
                ticks - loop_ticks);
    }
    fprintf(file, "real tempo: %.2f, at %.3f frames a second\n", fmk_score_real_tempo(score),
            1 / tick_seconds);
    if (bytes != 0) {
        fprintf(file, "song data: %zu bytes\n", bytes);
    }
    if (info->worst_tick_cycles != 0) {
        print_load(file, info->worst_tick_cycles, info->tick_cycles);
    }
}
