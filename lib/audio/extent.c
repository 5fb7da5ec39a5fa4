/* Where a render ends. */
#include <math.h>
#include <stdlib.h>

#include "audio/mixer.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/stream.h"

enum {
    MAX_RING_SECONDS = 10,
    LISTEN_RATE_HZ = 32000,
    SLICES_PER_SECOND = 20,
    SLICE_FRAMES = LISTEN_RATE_HZ / SLICES_PER_SECOND,
    QUIET_SLICES = 10, /* So much silence ends the listening. */
    AUDIBLE = 3
};

static bool is_audible(const int16_t *samples, size_t count)
{
    bool audible = false;
    for (size_t i = 0; i < count; i++) {
        audible |= abs(samples[i]) >= AUDIBLE;
    }
    return audible;
}

/* Gives how many slices after the first `lead` it takes for the sound to die. */
static fmk_status listen(fmk_mixer *mixer, uint32_t lead, uint32_t *tail, fmk_error *err)
{
    int16_t samples[2 * SLICE_FRAMES];
    *tail = 0;
    for (uint32_t slice = 1; slice <= lead + *tail + QUIET_SLICES; slice++) {
        size_t frames = 0;
        FMK_TRY(fmk_mixer_read(mixer, samples, SLICE_FRAMES, &frames, err));
        if (slice > lead && is_audible(samples, frames * fmk_mixer_describe(mixer)->channels)) {
            *tail = slice - lead;
        }
    }
    return FMK_OK;
}

/* Only the last seconds can still be heard at the end, so only they are played to find out. */
static fmk_status add_ring_out(fmk_extent *extent, fmk_stream *stream, fmk_error *err)
{
    const uint64_t second = fmk_stream_describe(stream)->clock_hz;
    const uint64_t lead_cycles = FMK_MIN(extent->end_cycle, MAX_RING_SECONDS * second);
    const fmk_mixer_options options = {
        .extent = {.end_cycle = extent->end_cycle + MAX_RING_SECONDS * second},
        .rate_hz = LISTEN_RATE_HZ};
    fmk_mixer *mixer = NULL;
    FMK_TRY(fmk_mixer_new(&mixer, stream, &options, err));
    fmk_mixer_skip(mixer, extent->end_cycle - lead_cycles);
    uint32_t tail = 0;
    const fmk_status status =
        listen(mixer, (uint32_t)(lead_cycles * SLICES_PER_SECOND / second), &tail, err);
    fmk_mixer_free(mixer);
    extent->end_cycle += tail * second / SLICES_PER_SECOND;
    if (tail >= MAX_RING_SECONDS * SLICES_PER_SECOND) { /* It never dies, so spare it a click. */
        extent->fade_cycles = second;
    }
    return status;
}

static uint64_t cycles_in(double seconds, const fmk_stream_info *info)
{
    return (uint64_t)llround(seconds * info->clock_hz);
}

static double seconds_to_play(const fmk_stream_info *info, const fmk_duration *duration)
{
    if (duration->length_seconds > 0) {
        return duration->length_seconds;
    }
    if (info->loop_cycles == 0) {
        return (double)info->length_cycles / info->clock_hz;
    }
    const double repeats = (double)info->loop_cycles * (duration->loops - 1);
    return ((double)info->length_cycles + repeats) / info->clock_hz + duration->fade_seconds;
}

/* A very short or very long loop may ask for more or fewer repeats. One pass stays one pass. */
static uint32_t passes_for(const fmk_stream *stream, uint32_t wanted)
{
    const int64_t sixteenths = stream->loop_sixteenths == 0 ? 16 : stream->loop_sixteenths;
    const int64_t passes = (wanted * sixteenths + 8) / 16 - stream->loop_base;
    return wanted < 2 ? wanted : (uint32_t)FMK_MIN(FMK_MAX(passes, 1), UINT32_MAX);
}

fmk_status fmk_extent_find(fmk_extent *out, fmk_stream *stream, const fmk_duration *wanted,
                           fmk_error *err)
{
    const fmk_duration *duration = &(fmk_duration){passes_for(stream, wanted->loops),
                                                   wanted->fade_seconds, wanted->length_seconds};
    *out = (fmk_extent){0};
    const fmk_stream_info *info = fmk_stream_describe(stream);
    const bool timed = duration->length_seconds > 0;
    const bool loops = info->loop_cycles != 0;
    if (!timed && (info->length_cycles == FMK_ENDLESS || (loops && duration->loops == 0))) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the song never ends; say how long with --length");
    }
    const double seconds = seconds_to_play(info, duration);
    if (!(seconds <= FMK_MAX_SECONDS && duration->fade_seconds >= 0 &&
          duration->fade_seconds <= FMK_MAX_SECONDS)) {
        return FMK_FAIL(err, FMK_ERR_RANGE,
                        "%.0f seconds is more than the limit of %d hours; --length can cut it",
                        seconds, FMK_MAX_SECONDS / 3600);
    }
    const uint64_t fade = cycles_in(duration->fade_seconds, info);
    if (timed) {
        out->end_cycle = cycles_in(seconds, info);
    } else {
        out->end_cycle =
            info->length_cycles + (loops ? info->loop_cycles * (duration->loops - 1) + fade : 0);
    }
    out->fade_cycles = FMK_MIN(fade, out->end_cycle);
    return !timed && !loops && fade == 0 && info->rings_out ? add_ring_out(out, stream, err)
                                                            : FMK_OK;
}
