/* Playing a stream through its chips, and summing them. Time moves in steps. The chips play one
 * step, on a second thread if there is one, while the step before is resampled and handed out. */
#include "audio/mixer.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "audio/bus.h"
#include "audio/master.h"
#include "audio/worker.h"
#include "base/diag.h"
#include "base/numbers.h"

/* Long steps spare a long song handovers between the threads. A short song would spend more on the
 * memory for them, and on the thread, than it gained. */
enum { LONG_SONG_SECONDS = 10, LONG_STEPS_PER_SECOND = 4, SHORT_STEPS_PER_SECOND = 32 };
enum { STEP_WRITES = 4096, MIN_RATE_HZ = 1000, MAX_RATE_HZ = 768000 };

typedef struct {
    fmk_write writes[STEP_WRITES];
    size_t count;
    uint64_t end_cycle;
} step;

struct fmk_mixer {
    fmk_stream *stream;
    fmk_mixer_info info;
    bool native;
    uint64_t cycle, end_cycle, step_cycles;
    fmk_lane lanes[FMK_MAX_CHIPS]; /* A chip that is wholly muted has none, and no `chip`. */
    size_t lane_count;
    fmk_bus buses[FMK_MAX_CHIPS];
    size_t bus_count;
    fmk_master master;
    size_t master_left; /* Frames of its block that have not been handed out. */
    double gain_db;
    fmk_worker worker;
    bool primed;
    size_t playing; /* The step, and the lanes' block, that the worker has. */
    step steps[2];
};

static void play_step(void *user)
{
    fmk_mixer *mixer = user;
    const step *now = &mixer->steps[mixer->playing];
    for (const fmk_write *write = now->writes; write < now->writes + now->count; write++) {
        fmk_lane *lane = &mixer->lanes[write->chip];
        if (lane->chip != NULL) {
            fmk_lane_advance(lane, mixer->playing, write->cycle);
            fmk_chip_write(lane->chip, write->reg, write->value);
        }
    }
    for (fmk_lane *lane = mixer->lanes; lane < mixer->lanes + mixer->lane_count; lane++) {
        if (lane->chip != NULL) {
            fmk_lane_finish(lane, mixer->playing, now->end_cycle);
        }
    }
}

/* ---- Making one */

static fmk_status connect(fmk_mixer *mixer, const fmk_lane *lane, uint32_t rate_hz, fmk_error *err)
{
    for (size_t i = 0; i < mixer->bus_count; i++) {
        if (fmk_bus_join(&mixer->buses[i], lane)) {
            return FMK_OK;
        }
    }
    return fmk_bus_open(&mixer->buses[mixer->bus_count++], lane, rate_hz, err);
}

static fmk_status open_lanes(fmk_mixer *mixer, const fmk_mixer_options *options, fmk_error *err)
{
    const fmk_stream_info *source = fmk_stream_describe(mixer->stream);
    mixer->lane_count = mixer->native ? 1 : source->chip_count;
    for (size_t i = 0; i < mixer->lane_count; i++) {
        const fmk_stream_chip *chip = fmk_stream_chip_at(mixer->stream, i);
        const fmk_chip_info *about = fmk_chip_describe(chip->type);
        mixer->info.channels = FMK_MAX(mixer->info.channels, about->samples_per_frame);
        if (!mixer->native && (~options->mute[i] & ((1U << about->channel_count) - 1)) == 0) {
            continue;
        }
        fmk_lane *lane = &mixer->lanes[i];
        FMK_TRY(fmk_lane_open(lane, chip, source->clock_hz, err));
        fmk_chip_mute(lane->chip, options->mute[i]);
        lane->gain *= (float)pow(10, options->gain_db / 20);
        if (!mixer->native) {
            FMK_TRY(connect(mixer, lane, options->rate_hz, err));
        }
    }
    return FMK_OK;
}

static void describe(fmk_mixer *mixer, const fmk_mixer_options *options)
{
    const uint32_t stream_hz = fmk_stream_describe(mixer->stream)->clock_hz;
    fmk_mixer_info *info = &mixer->info;
    if (mixer->native) {
        const fmk_lane *first = &mixer->lanes[0];
        const uint32_t cycles = first->info->cycles_per_frame;
        info->rate_hz = (first->chip_hz + cycles / 2) / cycles;
        info->frames = fmk_scale_down(mixer->end_cycle, first->chip_hz, stream_hz) / cycles;
        return;
    }
    info->rate_hz = options->rate_hz;
    info->frames = (fmk_scale_down(mixer->end_cycle, 2 * info->rate_hz, stream_hz) + 1) / 2;
    fmk_master_start(&mixer->master, info->channels, info->rate_hz,
                     fmk_scale_down(options->extent.fade_cycles, info->rate_hz, stream_hz));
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
    fmk_mixer *mixer = calloc(1, sizeof *mixer);
    if (mixer == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    mixer->stream = stream;
    mixer->native = native;
    mixer->gain_db = options->gain_db;
    mixer->end_cycle = options->extent.end_cycle;
    mixer->worker = (fmk_worker){.task = play_step, .user = mixer};
    fmk_status status = fmk_stream_rewind(stream, err);
    if (status == FMK_OK) {
        status = open_lanes(mixer, options, err);
    }
    if (status != FMK_OK) {
        fmk_mixer_free(mixer);
        return status;
    }
    describe(mixer, options);
    const uint32_t clock_hz = fmk_stream_describe(stream)->clock_hz;
    const bool is_long = mixer->end_cycle / clock_hz >= LONG_SONG_SECONDS;
    mixer->step_cycles = clock_hz / (is_long ? LONG_STEPS_PER_SECOND : SHORT_STEPS_PER_SECOND) + 1;
    if (options->use_thread && is_long && !native) {
        fmk_worker_spawn(&mixer->worker);
    }
    *out = mixer;
    return FMK_OK;
}

void fmk_mixer_free(fmk_mixer *mixer)
{
    if (mixer == NULL) {
        return;
    }
    fmk_worker_stop(&mixer->worker);
    for (size_t i = 0; i < FMK_MAX_CHIPS; i++) {
        fmk_lane_close(&mixer->lanes[i]);
        fmk_bus_close(&mixer->buses[i]);
    }
    free(mixer);
}

const fmk_mixer_info *fmk_mixer_describe(const fmk_mixer *mixer)
{
    return &mixer->info;
}

void fmk_mixer_skip(fmk_mixer *mixer, uint64_t cycle)
{
    for (fmk_lane *lane = mixer->lanes; lane < mixer->lanes + mixer->lane_count; lane++) {
        lane->rendered = lane->chip == NULL ? 0 : fmk_lane_frame_at(lane, cycle);
    }
    mixer->cycle = cycle;
    mixer->info.frames_read =
        fmk_scale_down(cycle, mixer->info.rate_hz, fmk_stream_describe(mixer->stream)->clock_hz);
}

/* ---- Mixing */

/* Past the end the chips run on with no writes, to feed the resamplers' filters. A step that is
 * full of writes ends early. */
static fmk_status gather(fmk_mixer *mixer, step *next, fmk_error *err)
{
    const uint64_t end = mixer->cycle + mixer->step_cycles;
    FMK_TRY(fmk_stream_read(mixer->stream, FMK_MIN(end, mixer->end_cycle), next->writes,
                            STEP_WRITES, &next->count, err));
    const uint64_t last = next->count < STEP_WRITES ? end : next->writes[STEP_WRITES - 1].cycle;
    next->end_cycle = mixer->cycle = FMK_MAX(mixer->cycle, last);
    return FMK_OK;
}

static fmk_status start_step(fmk_mixer *mixer, size_t which, fmk_error *err)
{
    FMK_TRY(gather(mixer, &mixer->steps[which], err));
    fmk_worker_wait(&mixer->worker);
    for (fmk_lane *lane = mixer->lanes; lane < mixer->lanes + mixer->lane_count; lane++) {
        if (lane->chip != NULL && !fmk_lane_begin(lane, which, mixer->cycle)) {
            return FMK_FAIL_NOMEM(err);
        }
    }
    mixer->playing = which;
    fmk_worker_ask(&mixer->worker);
    return FMK_OK;
}

static fmk_status take_step(fmk_mixer *mixer, fmk_error *err)
{
    if (!mixer->primed) {
        FMK_TRY(start_step(mixer, 0, err));
    }
    mixer->primed = mixer->worker.has_thread;
    const size_t played = mixer->playing;
    if (mixer->primed) {
        FMK_TRY(start_step(mixer, !played, err));
    }
    for (size_t i = 0; i < mixer->bus_count; i++) {
        FMK_TRY(fmk_bus_feed(&mixer->buses[i], played, err));
    }
    return FMK_OK;
}

static fmk_status mix_block(fmk_mixer *mixer, fmk_error *err)
{
    for (fmk_bus *bus = mixer->buses; bus < mixer->buses + mixer->bus_count; bus++) {
        while (fmk_bus_queued(bus) < FMK_MASTER_FRAMES) {
            FMK_TRY(take_step(mixer, err));
        }
        for (size_t side = 0; side < mixer->info.channels; side++) {
            fmk_master_add(&mixer->master, side,
                           bus->queues[side % bus->sides].items + bus->queue_read);
        }
        bus->queue_read += FMK_MASTER_FRAMES;
    }
    mixer->info.clipped_samples +=
        fmk_master_finish(&mixer->master, mixer->info.frames - mixer->info.frames_read);
    mixer->master_left = FMK_MASTER_FRAMES;
    return FMK_OK;
}

static fmk_status read_mixed(fmk_mixer *mixer, int16_t *samples, size_t frames, fmk_error *err)
{
    const size_t sides = mixer->info.channels;
    while (frames > 0) {
        if (mixer->master_left == 0) {
            FMK_TRY(mix_block(mixer, err));
        }
        const size_t count = FMK_MIN(frames, mixer->master_left);
        memcpy(samples, mixer->master.samples + (FMK_MASTER_FRAMES - mixer->master_left) * sides,
               count * sides * sizeof *samples);
        mixer->master_left -= count;
        mixer->info.frames_read += count;
        samples += count * sides;
        frames -= count;
    }
    return FMK_OK;
}

/* ---- Native frames, which the chip stores straight into the caller's buffer */

static int16_t *render_until(fmk_mixer *mixer, int16_t *samples, uint64_t frame)
{
    const size_t frames = (size_t)(frame - mixer->info.frames_read);
    if (frames > 0) {
        fmk_chip_render(mixer->lanes[0].chip, samples, frames);
    }
    mixer->info.frames_read = frame;
    return samples + frames * mixer->info.channels;
}

static fmk_status read_native(fmk_mixer *mixer, int16_t *samples, size_t frames, fmk_error *err)
{
    const fmk_lane *lane = &mixer->lanes[0];
    const uint64_t end_frame = mixer->info.frames_read + frames;
    const uint64_t last_cycle =
        fmk_scale_down(end_frame * lane->info->cycles_per_frame, lane->stream_hz, lane->chip_hz);
    fmk_write writes[256];
    for (size_t count = FMK_COUNT(writes); count == FMK_COUNT(writes);) {
        FMK_TRY(
            fmk_stream_read(mixer->stream, last_cycle + 1, writes, FMK_COUNT(writes), &count, err));
        for (const fmk_write *write = writes; write < writes + count; write++) {
            if (write->chip == 0) {
                samples = render_until(mixer, samples, fmk_lane_frame_at(lane, write->cycle));
                fmk_chip_write(lane->chip, write->reg, write->value);
            }
        }
    }
    render_until(mixer, samples, end_frame);
    return FMK_OK;
}

fmk_status fmk_mixer_read(fmk_mixer *mixer, int16_t *samples, size_t capacity, size_t *frames,
                          fmk_error *err)
{
    *frames = 0;
    const size_t wanted = (size_t)FMK_MIN(capacity, mixer->info.frames - mixer->info.frames_read);
    FMK_TRY((mixer->native ? read_native : read_mixed)(mixer, samples, wanted, err));
    const uint32_t peak = fmk_peak_of(samples, wanted * mixer->info.channels);
    mixer->info.peak = FMK_MAX(mixer->info.peak, peak);
    *frames = wanted;
    return FMK_OK;
}

fmk_status fmk_mixer_warn(const fmk_mixer *mixer, const char *name, fmk_diags *diags,
                          fmk_error *err)
{
    if (mixer->info.clipped_samples == 0) {
        return FMK_OK;
    }
    return fmk_warn(diags, FMK_WARN_CLIPPING, name, err,
                    "%" PRIu64 " samples of the mix clip; --gain %.0f leaves room for them",
                    mixer->info.clipped_samples,
                    floor(mixer->gain_db - 20 * log10((double)mixer->master.worst / INT16_MAX)));
}
