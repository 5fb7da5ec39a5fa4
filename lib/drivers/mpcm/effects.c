/* MPCM.X's calls for the effect channels. */
#include "base/error.h"
#include "drivers/mpcm/state.h"

static fmk_status pick_effects(fmk_mpcm_span *out, fmk_mpcm *mpcm, uint32_t channel, fmk_error *err)
{
    *out = (fmk_mpcm_span){mpcm->effects, mpcm->effects + FMK_MPCM_EFFECTS - 1};
    if (channel != FMK_MPCM_ALL) {
        FMK_TRY(fmk_mpcm_check_range("effect channel", channel, 0, FMK_MPCM_EFFECTS - 1, err));
        *out = (fmk_mpcm_span){mpcm->effects + channel, mpcm->effects + channel + 1};
    }
    return FMK_OK;
}

static uint32_t bytes_left(const fmk_mpcm_voice *effect)
{
    const uint32_t samples = effect->cursor.length - effect->cursor.position;
    const fmk_mpcm_kind kind = effect->sample.kind;
    return kind == FMK_MPCM_ADPCM ? samples / 2 : kind == FMK_MPCM_PCM16 ? samples * 2 : samples;
}

/* The first idle channel, or else the last of those with the least left to play. */
static uint32_t spare_channel(const fmk_mpcm *mpcm)
{
    uint32_t best = 0;
    for (uint32_t channel = 0; channel < mpcm->effect_count; channel++) {
        if (mpcm->effects[channel].stage == FMK_MPCM_IDLE) {
            return channel;
        }
        if (bytes_left(&mpcm->effects[channel]) <= bytes_left(&mpcm->effects[best])) {
            best = channel;
        }
    }
    return best;
}

fmk_status fmk_mpcm_effect_out(fmk_mpcm *mpcm, uint32_t channel, const fmk_mpcm_effect *effect,
                               uint32_t *taken, fmk_error *err)
{
    const fmk_mpcm_sample sample = {
        .data = effect->data, .size = effect->size, .kind = effect->kind, .loop_count = 1};
    channel = channel == FMK_MPCM_ANY ? spare_channel(mpcm) : channel;
    fmk_mpcm_span span;
    uint32_t ratio = 0;
    FMK_TRY(pick_effects(&span, mpcm, channel, err));
    FMK_TRY(fmk_mpcm_check_sample(&sample, err));
    FMK_TRY(fmk_mpcm_ratio(&ratio, mpcm, effect->rate, err));
    FMK_TRY(fmk_mpcm_set_pan(mpcm, effect->pan, err));
    for (fmk_mpcm_voice *voice = span.first; voice < span.end; voice++) {
        fmk_mpcm_stop(voice);
        if (sample.kind != FMK_MPCM_NONE) {
            voice->sample = sample;
            voice->ratio = ratio;
            voice->stage = FMK_MPCM_PLAYING;
            fmk_mpcm_cursor_start(&voice->cursor, &sample);
        }
    }
    if (taken != NULL) {
        *taken = channel;
    }
    return FMK_OK;
}

fmk_status fmk_mpcm_effect_stop(fmk_mpcm *mpcm, uint32_t channel, fmk_error *err)
{
    fmk_mpcm_span span;
    FMK_TRY(pick_effects(&span, mpcm, channel, err));
    for (fmk_mpcm_voice *voice = span.first; voice < span.end; voice++) {
        fmk_mpcm_stop(voice);
    }
    return FMK_OK;
}

fmk_status fmk_mpcm_set_effect_count(fmk_mpcm *mpcm, uint32_t count, fmk_error *err)
{
    FMK_TRY(fmk_mpcm_check_range("effect count", count, 0, FMK_MPCM_EFFECTS, err));
    mpcm->effect_count = count == 0 ? FMK_MPCM_EFFECTS : count;
    return FMK_OK;
}
