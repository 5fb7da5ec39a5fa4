/* PCM8's one playing call, turned into MPCM.X's as P8EMU turns it. */
#include "base/error.h"
#include "drivers/mpcm/state.h"

enum { MAX_VOLUME = 15, FORMAT_PCM16 = 5, FORMAT_PCM8 = 6 };

/* Checks the call, and only then keeps its mode in the channel and sets the pan. */
static fmk_status take_call(fmk_mpcm *mpcm, fmk_mpcm_voice *voice, fmk_pcm8_mode mode,
                            fmk_mpcm_sample *sample, fmk_error *err)
{
    const uint16_t volume = mode.volume == FMK_PCM8_KEEP ? voice->pcm8_volume : mode.volume;
    const uint16_t format = mode.format == FMK_PCM8_KEEP ? voice->pcm8_format : mode.format;
    FMK_TRY(fmk_mpcm_check_range("PCM8 volume", volume, 0, MAX_VOLUME, err));
    FMK_TRY(fmk_mpcm_check_range("PCM8 format", format, 0, FORMAT_PCM8, err));
    sample->kind = format == FORMAT_PCM16  ? FMK_MPCM_PCM16
                   : format == FORMAT_PCM8 ? FMK_MPCM_PCM8
                                           : FMK_MPCM_ADPCM;
    FMK_TRY(fmk_mpcm_check_sample(sample, err));
    if (mode.pan != FMK_PCM8_KEEP) {
        FMK_TRY(fmk_mpcm_check_range("PCM8 pan", mode.pan, 0, FMK_MPCM_PAN_BOTH, err));
        FMK_TRY(fmk_mpcm_set_pan(mpcm, mode.pan, err));
    }
    voice->pcm8_volume = volume;
    voice->pcm8_format = format;
    return FMK_OK;
}

static fmk_mpcm_rate rate_of(const fmk_mpcm_voice *voice)
{
    return voice->pcm8_format < FORMAT_PCM16 ? (fmk_mpcm_rate)voice->pcm8_format
                                             : FMK_MPCM_RATE_15625;
}

fmk_status fmk_mpcm_pcm8_out(fmk_mpcm *mpcm, uint32_t channel, fmk_pcm8_mode mode,
                             const uint8_t *data, uint32_t size, fmk_error *err)
{
    FMK_TRY(fmk_mpcm_check_range("PCM8 channel", channel, 0, FMK_MPCM_VOICES - 1, err));
    fmk_mpcm_voice *voice = &mpcm->voices[channel];
    fmk_mpcm_sample sample = {.data = data, .size = size, .note = -1, .loop_count = 1};
    FMK_TRY(take_call(mpcm, voice, mode, &sample, err));
    FMK_TRY(fmk_mpcm_set_volume(mpcm, channel, 8U * voice->pcm8_volume, err));
    FMK_TRY(fmk_mpcm_set_rate(mpcm, channel, rate_of(voice), err));
    if (size == 0) {
        return fmk_mpcm_key_off(mpcm, channel, err);
    }
    FMK_TRY(fmk_mpcm_set_pcm(mpcm, channel, &sample, err));
    return fmk_mpcm_key_on(mpcm, channel, err);
}

fmk_status fmk_mpcm_pcm8_effect_out(fmk_mpcm *mpcm, uint32_t channel, fmk_pcm8_mode mode,
                                    const uint8_t *data, uint32_t size, fmk_error *err)
{
    FMK_TRY(fmk_mpcm_check_range("PCM8 channel", channel, 0, FMK_MPCM_EFFECTS - 2, err));
    fmk_mpcm_voice *voice = &mpcm->effects[channel];
    fmk_mpcm_sample sample = {.data = data, .size = size, .loop_count = 1};
    FMK_TRY(take_call(mpcm, voice, mode, &sample, err));
    if (size == 0) {
        return fmk_mpcm_effect_stop(mpcm, channel, err);
    }
    /* An effect always brings a pan, so it is given the one in force. */
    static const uint32_t pan_of_mutes[] = {FMK_MPCM_PAN_BOTH, FMK_MPCM_PAN_LEFT,
                                            FMK_MPCM_PAN_RIGHT, FMK_MPCM_PAN_OFF};
    const fmk_mpcm_effect effect = {data, size, sample.kind, rate_of(voice),
                                    pan_of_mutes[mpcm->mutes]};
    return fmk_mpcm_effect_out(mpcm, channel, &effect, NULL, err);
}
