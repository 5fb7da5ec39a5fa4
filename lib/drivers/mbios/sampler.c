/* The sampling keyboard: one wave, looped at any key, under an envelope made in software. */
#include "drivers/mbios/state.h"

enum { ZONES = 4, ZONE_BLOCKS = 8, FIRST_LOW_KEY = 36, FIRST_KEY = 43, FULL_SCALE = 0x4000 };

static int32_t rate_of(uint8_t rate)
{
    static const uint16_t rates[] = {0,    1,    2,    3,    4,    6,    8,     12,
                                     16,   24,   32,   48,   64,   96,   128,   192,
                                     256,  384,  512,  768,  1024, 1280, 1536,  1792,
                                     2048, 2560, 3072, 4096, 6144, 8192, 12288, 16383};
    return rates[rate & 31];
}

fmk_mbios_result fmk_mbios_sampler_set_wave(fmk_mbios *bios, fmk_mbios_chip chip,
                                            const uint8_t wave[FMK_MBIOS_BLOCK_SIZE], uint8_t flags)
{
    mbios_enter(bios);
    if (!mbios_present(bios, chip)) {
        return FMK_MBIOS_REFUSED;
    }
    bios->work.chips[chip].sampler.flags = flags;
    fmk_mbios_break(bios, chip);
    for (uint32_t zone = 0; zone < ZONES; zone++) {
        uint8_t pcm[FMK_MBIOS_BLOCK_SIZE];
        for (size_t i = 0; i < sizeof pcm; i++) {
            pcm[i] = wave[((i + 1) << zone) % FMK_MBIOS_BLOCK_SIZE];
        }
        fmk_mbios_pdb to = {.device = (uint8_t)(2 * chip), .predictor = 0x8000, .step = 127};
        for (uint32_t block = 0; block < ZONE_BLOCKS; block++) {
            uint8_t adpcm[FMK_MBIOS_BLOCK_SIZE];
            fmk_mbios_encode_block(bios, &to, pcm, adpcm);
            fmk_mbios_encode_block(bios, &to, pcm, adpcm + sizeof adpcm / 2);
            to.address = (uint16_t)(zone * ZONE_BLOCKS + block);
            fmk_mbios_write_block(bios, &to, adpcm);
        }
    }
    return FMK_MBIOS_DONE;
}

void fmk_mbios_sampler_set_envelope(fmk_mbios *bios, fmk_mbios_chip chip,
                                    const fmk_mbios_envelope *envelope)
{
    bios->work.chips[chip].sampler.envelope = *envelope;
    bios->work.sampler_on_timer = true;
    fmk_mbios_set_timer_1(bios, envelope->timer_preset);
    /* The original means to keep timer 2's mask, but looks at timer 1's. */
    fmk_mbios_enable_timers(bios, true, (bios->work.chips[FMK_MBIOS_MASTER].r04 & 0x40) == 0);
}

void fmk_mbios_sampler_step(fmk_mbios *bios, fmk_mbios_chip chip)
{
    const fmk_mbios_envelope *envelope = &bios->work.chips[chip].sampler.envelope;
    mbios_stage *stage = &bios->work.chips[chip].sampler.stage;
    int32_t *level = &bios->work.chips[chip].sampler.level;
    switch (*stage) {
    case MBIOS_IDLE:
        return;
    case MBIOS_ATTACK:
        *level -= rate_of(envelope->attack);
        if (*level <= 0) {
            *level = 0;
            *stage = MBIOS_DECAY;
        }
        break;
    case MBIOS_DECAY:
        *level += rate_of(envelope->decay);
        if (*level >= FULL_SCALE) {
            *level = MBIOS_ENVELOPE_SILENT | (*level & 0xff);
        }
        if (*level / 256 >= envelope->sustain_level) {
            *level = 256 * envelope->sustain_level;
            *stage = MBIOS_SUSTAIN;
        }
        break;
    default:
        *level += rate_of(*stage == MBIOS_SUSTAIN ? envelope->sustain : envelope->release);
        if (*level >= FULL_SCALE) {
            fmk_mbios_break(bios, chip);
            return;
        }
    }
    fmk_mbios_apply_volume(bios, chip);
}

static void put_key(fmk_mbios *bios, fmk_mbios_chip chip, uint32_t key)
{
    /* Delta-N for keys 36 to 54. Each zone after the first is an octave above the one before. */
    static const uint16_t deltas[] = {21947, 23252, 24634, 26099, 27651, 29295, 31037,
                                      32883, 34838, 36910, 39105, 41430, 43893, 46504,
                                      49269, 52198, 55302, 58591, 62075};
    if (key < FIRST_LOW_KEY) {
        key = FIRST_KEY + (key + 48 - FIRST_KEY) % 12;
    }
    while (key >= FIRST_KEY + 12 * ZONES) {
        key -= 12;
    }
    const uint32_t zone = key < FIRST_KEY ? 0 : (key - FIRST_KEY) / 12;
    fmk_mbios_put_word(bios, chip, 0x09, 512 * zone);
    fmk_mbios_put_word(bios, chip, 0x0b, 512 * zone + 511);
    fmk_mbios_put_word(bios, chip, 0x10, deltas[key - 12 * zone - FIRST_LOW_KEY]);
}

fmk_mbios_result fmk_mbios_sampler_key(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t key, bool down)
{
    mbios_enter(bios);
    if (!mbios_present(bios, chip)) {
        return FMK_MBIOS_REFUSED;
    }
    mbios_chip *state = &bios->work.chips[chip];
    if (!down) {
        state->sampler.stage = MBIOS_RELEASE;
        fmk_mbios_sampler_step(bios, chip);
        return FMK_MBIOS_DONE;
    }
    fmk_mbios_break(bios, chip);
    fmk_mbios_apply_filter(bios, chip, state->sampler.flags);
    put_key(bios, chip, key & 0x7fU);
    state->sampler.stage = MBIOS_ATTACK;
    fmk_mbios_sampler_step(bios, chip);
    fmk_mbios_put(bios, chip, 0x08, 0);
    fmk_mbios_put(bios, chip, 0x07, 0x30);
    state->r07 = 0xb0;
    fmk_mbios_put(bios, chip, 0x07, state->r07);
    return FMK_MBIOS_DONE;
}
