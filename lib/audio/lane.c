#include "audio/lane.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "chips/core.h"
#include "chips/msm6258/msm6258.h"

fmk_status fmk_lane_open(fmk_lane *lane, const fmk_stream_chip *chip, uint32_t stream_hz,
                         fmk_error *err)
{
    FMK_TRY(fmk_chip_new(&lane->chip, chip->type, err));
    FMK_TRY(fmk_chip_load(lane->chip, 0, chip->memory, chip->memory_size, err));
    lane->info = &lane->chip->core->info;
    lane->chip_hz = chip->clock_hz;
    lane->stream_hz = stream_hz;
    lane->gain = (float)(lane->chip->core->level * chip->gain);
    lane->filtered = chip->type == FMK_CHIP_MSM6258;
    if (lane->filtered) {
        fmk_msm6258_set_frame_clock(lane->chip, chip->clock_hz);
        fmk_msm6258_filter_start(&lane->filter, chip->clock_hz);
        lane->gain *= FMK_MSM6258_FILTER_HEADROOM;
    }
    return FMK_OK;
}

void fmk_lane_close(fmk_lane *lane)
{
    fmk_chip_free(lane->chip);
    free(lane->blocks[0].items);
    free(lane->blocks[1].items);
}

uint64_t fmk_lane_frame_at(const fmk_lane *lane, uint64_t cycle)
{
    const uint64_t chip_cycle = lane->chip_hz == lane->stream_hz
                                    ? cycle
                                    : fmk_scale_up(cycle, lane->chip_hz, lane->stream_hz);
    return (chip_cycle + lane->info->cycles_per_frame - 1) / lane->info->cycles_per_frame;
}

bool fmk_lane_begin(fmk_lane *lane, size_t block, uint64_t cycle)
{
    const uint64_t frames = fmk_lane_frame_at(lane, cycle) - lane->rendered;
    lane->blocks[block].count = 0;
    return FMK_RESERVE(&lane->blocks[block],
                       (size_t)frames * lane->info->samples_per_frame + FMK_LANE_SLACK);
}

void fmk_lane_advance(fmk_lane *lane, size_t block, uint64_t cycle)
{
    const uint64_t until = fmk_lane_frame_at(lane, cycle);
    if (lane->rendered < until) {
        fmk_lane_block *out = &lane->blocks[block];
        const size_t frames = (size_t)(until - lane->rendered);
        fmk_chip_render(lane->chip, out->items + out->count, frames);
        out->count += frames * lane->info->samples_per_frame;
        lane->rendered = until;
    }
}

void fmk_lane_finish(fmk_lane *lane, size_t block, uint64_t cycle)
{
    fmk_lane_advance(lane, block, cycle);
    fmk_lane_block *out = &lane->blocks[block];
    memset(out->items + out->count, 0, FMK_LANE_SLACK * sizeof *out->items);
    if (lane->filtered) {
        fmk_msm6258_filter_run(&lane->filter, out->items, out->count / 2);
    }
}
