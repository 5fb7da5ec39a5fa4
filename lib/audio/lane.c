#include "audio/lane.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "chips/core.h"
#include "chips/msm6258/msm6258.h"

static fmk_status open_resampler(fmk_lane *lane, double gain, uint32_t rate_hz, fmk_error *err)
{
    const double native_hz = (double)lane->chip_hz / lane->info->cycles_per_frame;
    soxr_io_spec_t io = soxr_io_spec(SOXR_INT16_I, SOXR_FLOAT32_I);
    io.scale = 32768 * gain; /* libsoxr would scale floats to 1. */
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    const soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);
    soxr_error_t fault = NULL;
    lane->resampler = soxr_create(native_hz, rate_hz, lane->info->samples_per_frame, &fault, &io,
                                  &quality, &one_thread);
    lane->queued_frame_size = lane->info->samples_per_frame * sizeof(float);
    lane->room_per_block = (size_t)(FMK_LANE_BLOCK * (rate_hz / native_hz)) + 1;
    return fault == NULL ? FMK_OK : FMK_FAIL(err, FMK_ERR_RANGE, "cannot resample: %s", fault);
}

fmk_status fmk_lane_open(fmk_lane *lane, const fmk_stream_chip *chip, uint32_t stream_hz,
                         uint32_t rate_hz, fmk_error *err)
{
    FMK_TRY(fmk_chip_new(&lane->chip, chip->type, err));
    FMK_TRY(fmk_chip_load(lane->chip, 0, chip->memory, chip->memory_size, err));
    const fmk_chip_core *core = lane->chip->core;
    lane->info = &core->info;
    lane->chip_hz = chip->clock_hz;
    lane->stream_hz = stream_hz;
    lane->queued_frame_size = lane->info->samples_per_frame * sizeof(int16_t);
    double level = core->level;
    lane->filtered = chip->type == FMK_CHIP_MSM6258;
    if (lane->filtered) {
        fmk_msm6258_set_frame_clock(lane->chip, chip->clock_hz);
        fmk_msm6258_filter_start(&lane->filter, chip->clock_hz);
        level *= FMK_MSM6258_FILTER_HEADROOM;
    }
    return rate_hz == 0 ? FMK_OK : open_resampler(lane, level * chip->gain, rate_hz, err);
}

void fmk_lane_close(fmk_lane *lane)
{
    fmk_chip_free(lane->chip);
    if (lane->resampler != NULL) {
        soxr_delete(lane->resampler);
    }
    free(lane->queue.items);
}

uint64_t fmk_lane_frame_at(const fmk_lane *lane, uint64_t cycle)
{
    const uint64_t chip_cycle = fmk_scale_up(cycle, lane->chip_hz, lane->stream_hz);
    return fmk_scale_up(chip_cycle, 1, lane->info->cycles_per_frame);
}

/* Moves what is still queued to the front, and gives the place for `frames` more, or NULL. */
static void *make_room(fmk_lane *lane, size_t frames)
{
    fmk_buffer *queue = &lane->queue;
    if (lane->queue_read > 0) {
        queue->count -= lane->queue_read;
        memmove(queue->items, queue->items + lane->queue_read, queue->count);
        lane->queue_read = 0;
    }
    return FMK_RESERVE(queue, frames * lane->queued_frame_size) ? queue->items + queue->count
                                                                : NULL;
}

static void resample_block(fmk_lane *lane)
{
    size_t fresh = lane->block_frames;
    size_t made = lane->room_per_block;
    if (lane->filtered) {
        fmk_msm6258_filter_run(&lane->filter, lane->block, fresh);
    }
    /* With no count of input used to report, libsoxr takes it all and holds what it cannot give. */
    for (void *room = NULL; made == lane->room_per_block && (room = make_room(lane, made)) != NULL;
         fresh = 0) {
        soxr_process(lane->resampler, lane->block, fresh, NULL, room, lane->room_per_block, &made);
        lane->queue.count += made * lane->queued_frame_size;
    }
    lane->block_frames = 0;
}

static size_t render_native(fmk_lane *lane, size_t frames)
{
    int16_t *room = make_room(lane, frames);
    if (room != NULL) {
        fmk_chip_render(lane->chip, room, frames);
        lane->queue.count += frames * lane->queued_frame_size;
    }
    return frames;
}

static size_t render_resampled(fmk_lane *lane, size_t frames)
{
    frames = FMK_MIN(frames, FMK_LANE_BLOCK - lane->block_frames);
    fmk_chip_render(lane->chip, lane->block + lane->block_frames * lane->info->samples_per_frame,
                    frames);
    lane->block_frames += frames;
    if (lane->block_frames == FMK_LANE_BLOCK) {
        resample_block(lane);
    }
    return frames;
}

void fmk_lane_advance(fmk_lane *lane, uint64_t cycle)
{
    const uint64_t until = fmk_lane_frame_at(lane, cycle);
    while (lane->rendered < until) {
        const size_t frames = (size_t)(until - lane->rendered);
        lane->rendered +=
            lane->resampler == NULL ? render_native(lane, frames) : render_resampled(lane, frames);
    }
}

size_t fmk_lane_queued(const fmk_lane *lane)
{
    return (lane->queue.count - lane->queue_read) / lane->queued_frame_size;
}

const void *fmk_lane_take(fmk_lane *lane, size_t frames)
{
    const uint8_t *first = lane->queue.items + lane->queue_read;
    lane->queue_read += frames * lane->queued_frame_size;
    return first;
}
