#include "codecs/csm/layout.h"

#include "base/numbers.h"

enum {
    /* A pause must hold a key-on, to take its short period, and must save more than the two blocks
     * that it costs. */
    SHORTEST_PAUSE = FMK_CSM_MAX_PERIOD + 32,
    MARGIN_TICKS = 96
};

/* Below this mean square, about two steps of 16 bits, even the loudest window is only dither. */
static const float dither_power = 4e-9F;
/* Of the loudest power: 46 dB down, where the levels end. */
static const float pause_share = 2.5e-5F;

/* Where the quiet that holds at `start` ends, or `start` if there is sound. */
static uint32_t end_of_quiet(const fmk_csm_target *target, uint32_t start, uint32_t total_ticks)
{
    const float threshold =
        target->loudest < dither_power ? dither_power : target->loudest * pause_share;
    size_t window = fmk_csm_first_window(start + FMK_CSM_WINDOW / 2 - MARGIN_TICKS);
    while (window < target->window_count && target->powers[window] < threshold) {
        window++;
    }
    if (window >= target->window_count) {
        return total_ticks;
    }
    const int32_t end =
        fmk_csm_window_start(window) + FMK_CSM_WINDOW / 2 - FMK_CSM_HOP - MARGIN_TICKS;
    return (uint32_t)fmk_clamp(end, (int32_t)start, (int32_t)total_ticks);
}

/* Gives the end of the last frame. */
static uint32_t add_frames(fmk_csm_frames *frames, uint32_t start, uint32_t count, uint32_t ticks,
                           bool pause)
{
    for (uint32_t i = 0; i < count; i++) {
        FMK_PUSH(frames, (fmk_csm_frame){
                             .start = start + i * ticks, .ticks = (uint16_t)ticks, .pause = pause});
    }
    return start + count * ticks;
}

void fmk_csm_lay_out(fmk_csm_frames *frames, const fmk_csm_target *target, uint32_t total_ticks,
                     uint32_t frame_ticks)
{
    if (target->loudest < dither_power &&
        total_ticks < 2 * FMK_MAX(SHORTEST_PAUSE, 2 * frame_ticks)) {
        add_frames(frames, 0, FMK_MAX(1, (total_ticks + frame_ticks / 2) / frame_ticks),
                   frame_ticks, true);
        return;
    }
    uint32_t at = 0;
    do {
        const uint32_t quiet = end_of_quiet(target, at, total_ticks) - at;
        const uint32_t count = FMK_MAX(at == 0 ? 2U : 1U, (quiet + FMK_CSM_MAX_FRAME_TICKS - 1) /
                                                              FMK_CSM_MAX_FRAME_TICKS);
        const uint32_t ticks = quiet / count / FMK_CSM_STEP_TICKS * FMK_CSM_STEP_TICKS;
        if (frames->count != 1 && ticks >= SHORTEST_PAUSE && quiet >= (count + 1) * frame_ticks) {
            at = add_frames(frames, at, count, ticks, true);
            if (at + count * FMK_CSM_STEP_TICKS > total_ticks) {
                return;
            }
        } else {
            at = add_frames(frames, at, 1, frame_ticks, target->loudest < dither_power);
        }
    } while (at + frame_ticks / 2 < total_ticks);
}
