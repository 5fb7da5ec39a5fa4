/* Playing a stream through its chips, and summing them. */
#include "audio/mixer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "audio/lane.h"
#include "base/numbers.h"

enum { STEPS_PER_SECOND = 16, SUM_FRAMES = 2048, MIN_RATE_HZ = 1000, MAX_RATE_HZ = 768000 };

/* The corner of the DC blocker, which stands for the capacitor on a machine's output. */
static const double dc_corner_hz = 5;

struct fmk_mixer {
    fmk_stream *stream;
    fmk_mixer_info info;
    bool native;
    uint64_t cycle, end_cycle;
    uint64_t fade_frames;
    float dc_leak;
    float dc_level[2];
    float sum[2 * SUM_FRAMES];
    size_t lane_count;
    fmk_lane lanes[];
};

static void describe(fmk_mixer *mixer, const fmk_mixer_options *options)
{
    const fmk_lane *first = &mixer->lanes[0];
    const uint64_t end = options->extent.end_cycle;
    fmk_mixer_info *info = &mixer->info;
    for (size_t i = 0; i < mixer->lane_count; i++) {
        info->channels = FMK_MAX(info->channels, mixer->lanes[i].info->samples_per_frame);
    }
    if (mixer->native) {
        const uint32_t cycles = first->info->cycles_per_frame;
        info->rate_hz = (first->chip_hz + cycles / 2) / cycles;
        info->frames = fmk_scale_down(end, first->chip_hz, first->stream_hz) / cycles;
        return;
    }
    info->rate_hz = options->rate_hz;
    info->frames = (fmk_scale_down(end, 2 * info->rate_hz, first->stream_hz) + 1) / 2;
    mixer->fade_frames =
        fmk_scale_down(options->extent.fade_cycles, info->rate_hz, first->stream_hz);
    mixer->dc_leak = (float)(2 * M_PI * dc_corner_hz / info->rate_hz);
}

fmk_status fmk_mixer_new(fmk_mixer **out, fmk_stream *stream, const fmk_mixer_options *options,
                         fmk_error *err)
{
    *out = NULL;
    const bool native = options->rate_hz == 0;
    if (!native && (options->rate_hz < MIN_RATE_HZ || options->rate_hz > MAX_RATE_HZ)) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "a rate of %u Hz is out of range (%d to %d)",
                        options->rate_hz, MIN_RATE_HZ, MAX_RATE_HZ);
    }
    const fmk_stream_info *source = fmk_stream_describe(stream);
    const size_t count = native ? 1 : source->chip_count;
    fmk_mixer *mixer = calloc(1, sizeof *mixer + count * sizeof *mixer->lanes);
    if (mixer == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    mixer->stream = stream;
    mixer->native = native;
    mixer->end_cycle = options->extent.end_cycle;
    mixer->lane_count = count;
    fmk_status status = fmk_stream_rewind(stream, err);
    for (size_t i = 0; i < count && status == FMK_OK; i++) {
        status = fmk_lane_open(&mixer->lanes[i], fmk_stream_chip_at(stream, i), source->clock_hz,
                               options->rate_hz, err);
        if (status == FMK_OK) {
            fmk_chip_mute(mixer->lanes[i].chip, options->mute[i]);
        }
    }
    if (status != FMK_OK) {
        fmk_mixer_free(mixer);
        return status;
    }
    describe(mixer, options);
    *out = mixer;
    return FMK_OK;
}

void fmk_mixer_free(fmk_mixer *mixer)
{
    for (size_t i = 0; mixer != NULL && i < mixer->lane_count; i++) {
        fmk_lane_close(&mixer->lanes[i]);
    }
    free(mixer);
}

const fmk_mixer_info *fmk_mixer_describe(const fmk_mixer *mixer)
{
    return &mixer->info;
}

void fmk_mixer_skip(fmk_mixer *mixer, uint64_t cycle)
{
    for (size_t i = 0; i < mixer->lane_count; i++) {
        mixer->lanes[i].rendered = fmk_lane_frame_at(&mixer->lanes[i], cycle);
    }
    mixer->cycle = cycle;
    mixer->info.frames_read = fmk_scale_down(cycle, mixer->info.rate_hz, mixer->lanes[0].stream_hz);
}

/* Runs every chip a little further. Past the end they run on with no writes, to feed the
 * resamplers' filters. */
static fmk_status step(fmk_mixer *mixer, fmk_error *err)
{
    mixer->cycle += mixer->lanes[0].stream_hz / STEPS_PER_SECOND + 1;
    fmk_write writes[256];
    for (size_t count = FMK_COUNT(writes); count == FMK_COUNT(writes);) {
        FMK_TRY(fmk_stream_read(mixer->stream, FMK_MIN(mixer->cycle, mixer->end_cycle), writes,
                                FMK_COUNT(writes), &count, err));
        for (const fmk_write *write = writes; write < writes + count; write++) {
            if (write->chip < mixer->lane_count) {
                fmk_lane_advance(&mixer->lanes[write->chip], write->cycle);
                fmk_chip_write(mixer->lanes[write->chip].chip, write->reg, write->value);
            }
        }
    }
    for (size_t i = 0; i < mixer->lane_count; i++) {
        fmk_lane_advance(&mixer->lanes[i], mixer->cycle);
        if (mixer->lanes[i].queue.failed) {
            return FMK_FAIL_NOMEM(err);
        }
    }
    return FMK_OK;
}

static void sum_lanes(fmk_mixer *mixer, size_t frames)
{
    const size_t samples = frames * mixer->info.channels;
    memset(mixer->sum, 0, samples * sizeof *mixer->sum);
    for (size_t i = 0; i < mixer->lane_count; i++) {
        const float *own = fmk_lane_take(&mixer->lanes[i], frames);
        const bool widened = mixer->lanes[i].info->samples_per_frame < mixer->info.channels;
        for (size_t at = 0; at < samples; at++) {
            mixer->sum[at] += own[at >> widened];
        }
    }
}

static void block_dc(fmk_mixer *mixer, size_t frames)
{
    const size_t channels = mixer->info.channels;
    for (size_t channel = 0; channel < channels; channel++) {
        float level = mixer->dc_level[channel];
        for (size_t at = channel; at < frames * channels; at += channels) {
            mixer->sum[at] -= level;
            level += mixer->dc_leak * mixer->sum[at];
        }
        /* Left to decay, it would reach the denormal numbers, which are very slow. */
        mixer->dc_level[channel] = fabsf(level) < 1e-6F ? 0 : level;
    }
}

/* The gain falls as a square, which the ear takes for an even fade. */
static void fade(fmk_mixer *mixer, size_t frames)
{
    const fmk_mixer_info *info = &mixer->info;
    const uint64_t left = info->frames - info->frames_read;
    for (size_t frame = frames; frame-- > 0 && left - frame <= mixer->fade_frames;) {
        const float share = (float)(left - frame - 1) / (float)mixer->fade_frames;
        for (size_t channel = 0; channel < info->channels; channel++) {
            mixer->sum[frame * info->channels + channel] *= share * share;
        }
    }
}

static void round_and_clip(fmk_mixer *mixer, int16_t *samples, size_t count)
{
    size_t clipped = 0;
    for (size_t at = 0; at < count; at++) {
        const int32_t whole = (int32_t)(mixer->sum[at] + copysignf(0.5F, mixer->sum[at]));
        samples[at] = (int16_t)fmk_clamp(whole, INT16_MIN, INT16_MAX);
        clipped += samples[at] != whole;
    }
    mixer->info.clipped_samples += clipped;
}

static void deliver(fmk_mixer *mixer, int16_t *samples, size_t frames)
{
    const size_t count = frames * mixer->info.channels;
    if (mixer->native) {
        memcpy(samples, fmk_lane_take(&mixer->lanes[0], frames), count * sizeof *samples);
    } else {
        sum_lanes(mixer, frames);
        block_dc(mixer, frames);
        fade(mixer, frames);
        round_and_clip(mixer, samples, count);
    }
    uint32_t peak = mixer->info.peak;
    for (size_t at = 0; at < count; at++) {
        peak = FMK_MAX(peak, (uint32_t)abs(samples[at]));
    }
    mixer->info.peak = peak;
    mixer->info.frames_read += frames;
}

fmk_status fmk_mixer_read(fmk_mixer *mixer, int16_t *samples, size_t capacity, size_t *frames,
                          fmk_error *err)
{
    const size_t wanted = (size_t)FMK_MIN(capacity, mixer->info.frames - mixer->info.frames_read);
    for (*frames = 0; *frames < wanted;) {
        size_t ready = FMK_MIN(wanted - *frames, (size_t)SUM_FRAMES);
        for (size_t i = 0; i < mixer->lane_count; i++) {
            ready = FMK_MIN(ready, fmk_lane_queued(&mixer->lanes[i]));
        }
        if (ready == 0) {
            FMK_TRY(step(mixer, err));
        } else {
            deliver(mixer, samples + *frames * mixer->info.channels, ready);
            *frames += ready;
        }
    }
    return FMK_OK;
}
