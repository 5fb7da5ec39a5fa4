/* One chip in a mix: it takes timed writes, and queues its sound at the output's rate. */
#ifndef FMK_AUDIO_LANE_H
#define FMK_AUDIO_LANE_H

#include <soxr.h>

#include "base/buffer.h"
#include "chips/msm6258/filter.h"
#include "fmk/stream.h"

enum { FMK_LANE_BLOCK = 4096 };

typedef struct {
    fmk_chip *chip;
    const fmk_chip_info *info;
    uint32_t chip_hz, stream_hz;
    uint64_t rendered; /* The chip's own frames so far. */
    soxr_t resampler;  /* NULL for native output. */
    size_t queued_frame_size;
    size_t room_per_block; /* The most frames that a block resamples to. */
    int16_t block[2 * FMK_LANE_BLOCK];
    size_t block_frames;
    bool filtered; /* By the X68000's output filter, unless the output is native. */
    fmk_msm6258_filter filter;
    /* Interleaved frames: floats on a 16-bit scale, or the chip's own samples if native. */
    fmk_buffer queue;
    size_t queue_read;
} fmk_lane;

/* `rate_hz` is 0 for native output. Close *lane even if this fails. */
fmk_status fmk_lane_open(fmk_lane *lane, const fmk_stream_chip *chip, uint32_t stream_hz,
                         uint32_t rate_hz, fmk_error *err);
void fmk_lane_close(fmk_lane *lane);

/* The chip's frame before which a write at `cycle` takes effect. */
uint64_t fmk_lane_frame_at(const fmk_lane *lane, uint64_t cycle);
/* Runs the chip up to that frame. A failed allocation sets queue.failed. */
void fmk_lane_advance(fmk_lane *lane, uint64_t cycle);

size_t fmk_lane_queued(const fmk_lane *lane);
/* Takes frames off the queue. They stay valid until the lane advances. */
const void *fmk_lane_take(fmk_lane *lane, size_t frames);

#endif
