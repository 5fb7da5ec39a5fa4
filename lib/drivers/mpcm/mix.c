/* One block: the voices are read, scaled, summed and encoded for the chip. */
#include <math.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "codecs/adpcm/step.h"
#include "drivers/mpcm/state.h"

enum { FRAMES = FMK_MPCM_BLOCK_FRAMES, ONE = 0x10000, OCTAVE = 768, RAMP_FRAMES = 16 };

void fmk_mpcm_stop(fmk_mpcm_voice *voice)
{
    voice->stage = FMK_MPCM_IDLE;
    voice->cursor = (fmk_mpcm_cursor){0};
    voice->last = 0;
}

/* Samples for each frame, in 16.16 fixed point. */
static uint32_t step_of(const fmk_mpcm_voice *voice)
{
    uint64_t step = ONE;
    if (voice->sample.note >= 0) {
        enum { BELOW = 16 }; /* Octaves added, so that the division rounds down. */
        const int32_t raised = (int32_t)voice->pitch - 64 * voice->sample.note + BELOW * OCTAVE;
        step = (uint64_t)lround(ONE * exp2((double)(raised % OCTAVE) / OCTAVE));
        step = step << raised / OCTAVE >> BELOW;
    }
    return (uint32_t)(step * voice->ratio / FMK_MPCM_UNIT_RATIO);
}

/* The driver has routines of its own for five steps. Gives the exact ratio of one, or else 0. */
static uint32_t exact_ratio(uint32_t step)
{
    static const uint32_t ratios[] = {24, 16, 12, 8, 6};
    for (size_t i = 0; i < FMK_COUNT(ratios); i++) {
        if (step == ONE * ratios[i] / FMK_MPCM_UNIT_RATIO) {
            return ratios[i];
        }
    }
    return 0;
}

/* This and read_stepped give the number of frames before the sample's end. */
static size_t read_exact(fmk_mpcm_voice *voice, uint32_t ratio, int32_t samples[FRAMES])
{
    fmk_mpcm_cursor *cursor = &voice->cursor;
    uint32_t owed = 0;
    size_t frame = 0;
    for (; frame < FRAMES && cursor->position < cursor->length; frame++) {
        samples[frame] = cursor->current;
        owed += ratio;
        fmk_mpcm_cursor_advance(cursor, &voice->sample, owed / FMK_MPCM_UNIT_RATIO);
        owed %= FMK_MPCM_UNIT_RATIO;
    }
    return frame;
}

static size_t read_stepped(fmk_mpcm_voice *voice, uint32_t step, int32_t samples[FRAMES])
{
    fmk_mpcm_cursor *cursor = &voice->cursor;
    const bool ahead = voice->sample.kind != FMK_MPCM_ADPCM && step > ONE;
    for (size_t frame = 0; frame < FRAMES; frame++) {
        const uint32_t moved = cursor->fraction + step;
        cursor->fraction = moved % ONE;
        fmk_mpcm_cursor_advance(cursor, &voice->sample, moved / ONE);
        if (cursor->position + ahead > cursor->length) {
            return frame;
        }
        samples[frame] = ahead ? cursor->current : cursor->previous;
    }
    return FRAMES;
}

/* The driver makes five gains from two shifts, which round differently from a product. */
static inline int32_t scale(int32_t sample, int32_t gain)
{
    switch (gain) {
    case 24:
        return (sample >> 2) - (sample >> 4);
    case 40:
        return (sample >> 2) + (sample >> 4);
    case 48:
        return (sample >> 1) - (sample >> 3);
    case 80:
        return (sample >> 1) + (sample >> 3);
    case 96:
        return sample - (sample >> 2);
    default:
        return sample * gain >> 7;
    }
}

static void add_ramp(fmk_mpcm_voice *voice, int32_t sums[FRAMES])
{
    for (int32_t frame = 0; frame < RAMP_FRAMES; frame++) {
        sums[frame] += voice->last - frame * (voice->last >> 4);
    }
    fmk_mpcm_stop(voice);
}

static void add_voice(fmk_mpcm_voice *voice, int32_t sums[FRAMES])
{
    const uint32_t step = step_of(voice);
    const uint32_t ratio = exact_ratio(step);
    if (voice->stage == FMK_MPCM_STARTING) {
        voice->stage = FMK_MPCM_PLAYING;
        fmk_mpcm_cursor_start(&voice->cursor, &voice->sample);
        voice->cursor.fraction = step < ONE && ratio == 0 ? ONE - step : 0;
    }
    int32_t samples[FRAMES];
    const size_t frames =
        ratio != 0 ? read_exact(voice, ratio, samples) : read_stepped(voice, step, samples);
    const int32_t gain = voice->gain;
    for (size_t frame = 0; frame < frames; frame++) {
        sums[frame] += scale(samples[frame], gain);
    }
    if (frames < FRAMES) {
        fmk_mpcm_stop(voice);
    } else {
        voice->last = (int16_t)scale(samples[FRAMES - 1], gain);
    }
}

static void add_effect(fmk_mpcm_voice *effect, int32_t sums[FRAMES])
{
    const uint32_t needed = FRAMES * effect->ratio / FMK_MPCM_UNIT_RATIO;
    if (effect->cursor.position + needed >= effect->cursor.length) {
        fmk_mpcm_stop(effect);
        return;
    }
    int32_t samples[FRAMES];
    const size_t frames = read_exact(effect, effect->ratio, samples);
    for (size_t frame = 0; frame < frames; frame++) {
        sums[frame] += samples[frame];
    }
}

static uint32_t encode(fmk_adpcm_state *encoder, int32_t sum)
{
    const int32_t step = fmk_mpcm_step_size(encoder->step);
    const int32_t error = (int16_t)(sum - encoder->predictor);
    const int32_t size = abs(error) >= 7 * step >> 2 ? 7 : 4 * abs(error) / step;
    const uint32_t code = (uint32_t)size | (error < 0 ? FMK_ADPCM_SIGN : 0U);
    fmk_mpcm_step(encoder, code);
    return code;
}

bool fmk_mpcm_is_sounding(const fmk_mpcm *mpcm)
{
    bool sounding = false;
    for (size_t i = 0; i < FMK_MPCM_VOICES; i++) {
        sounding = sounding || mpcm->voices[i].stage != FMK_MPCM_IDLE;
    }
    for (size_t i = 0; i < FMK_MPCM_EFFECTS; i++) {
        sounding = sounding || mpcm->effects[i].stage != FMK_MPCM_IDLE;
    }
    return sounding;
}

static void add_channels(fmk_mpcm *mpcm, int32_t sums[FRAMES])
{
    for (size_t i = 0; i < FMK_MPCM_VOICES; i++) {
        if (mpcm->voices[i].stage == FMK_MPCM_ENDING) {
            add_ramp(&mpcm->voices[i], sums);
        } else if (mpcm->voices[i].stage != FMK_MPCM_IDLE) {
            add_voice(&mpcm->voices[i], sums);
        }
    }
    for (size_t i = 0; i < FMK_MPCM_EFFECTS; i++) {
        if (mpcm->effects[i].stage != FMK_MPCM_IDLE) {
            add_effect(&mpcm->effects[i], sums);
        }
    }
}

void fmk_mpcm_mix(fmk_mpcm *mpcm, fmk_mpcm_block *block)
{
    *block =
        (fmk_mpcm_block){.sounding = fmk_mpcm_is_sounding(mpcm), .mutes = (uint8_t)mpcm->mutes};
    if (!block->sounding) {
        mpcm->encoder = (fmk_adpcm_state){0};
        return;
    }
    /* Wrapping once at the end gives what wrapping each addition gives, and shows the overflow. */
    int32_t sums[FRAMES] = {0};
    add_channels(mpcm, sums);
    for (size_t frame = 0; frame < FRAMES; frame++) {
        block->sums[frame] = (int16_t)sums[frame];
        block->wrapped = block->wrapped || block->sums[frame] != sums[frame];
        block->peak = FMK_MAX(block->peak, (uint32_t)abs(sums[frame]));
        block->adpcm[frame / 2] |=
            (uint8_t)(encode(&mpcm->encoder, block->sums[frame]) << frame % 2 * 4);
    }
}
