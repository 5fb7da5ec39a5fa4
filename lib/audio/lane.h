/* One chip in a mix: it takes timed writes, and makes frames at its own rate. */
#ifndef FMK_AUDIO_LANE_H
#define FMK_AUDIO_LANE_H

#include "base/list.h"
#include "chips/msm6258/filter.h"
#include "fmk/stream.h"

/* So many samples after a block's end may be read, so that loops can take whole groups. */
enum { FMK_LANE_SLACK = 16 };

typedef FMK_LIST(int16_t) fmk_lane_block;

typedef struct {
    fmk_chip *chip;
    const fmk_chip_info *info;
    uint32_t chip_hz, stream_hz;
    float gain;
    uint64_t rendered; /* The chip's own frames so far. */
    bool filtered;     /* By the X68000's output filter. */
    fmk_msm6258_filter filter;
    fmk_lane_block blocks[2]; /* One can be made while the other is resampled. */
} fmk_lane;

/* Close *lane even if this fails. */
fmk_status fmk_lane_open(fmk_lane *lane, const fmk_stream_chip *chip, uint32_t stream_hz,
                         fmk_error *err);
void fmk_lane_close(fmk_lane *lane);

/* The chip's frame before which a write at `cycle` takes effect. */
uint64_t fmk_lane_frame_at(const fmk_lane *lane, uint64_t cycle);

/* Makes room in a block for the frames up to `cycle`. False if there is no memory. */
bool fmk_lane_begin(fmk_lane *lane, size_t block, uint64_t cycle);
/* Runs the chip up to `cycle`, adding to the block. */
void fmk_lane_advance(fmk_lane *lane, size_t block, uint64_t cycle);
/* The same, and then passes the block through whatever follows the chip in its machine. */
void fmk_lane_finish(fmk_lane *lane, size_t block, uint64_t cycle);

#endif
