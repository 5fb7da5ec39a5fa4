#include "audio/registers.h"

#include "base/numbers.h"

static int32_t drum_of(uint8_t changed)
{
    const uint32_t drums = fmk_bits(changed, 4, 0);
    return drums == 0 ? FMK_NO_CHANNEL : FMK_FIRST_DRUM + __builtin_clz(drums) - (32 - FMK_DRUMS);
}

/* In rhythm mode the last three channels are the bass drum, the snare and the tom. */
static int32_t melody_or_drum(int32_t channel, uint8_t rhythm)
{
    return channel >= 6 && fmk_bits(rhythm, 5, 5) ? FMK_FIRST_DRUM + channel - 6 : channel;
}

static int32_t ym2413_channel(const uint8_t *regs, uint8_t reg, uint8_t changed)
{
    if (reg >= 0x10 && reg < 0x40) {
        return melody_or_drum(fmk_bits(reg, 3, 0) % 9, regs[0x0e]);
    }
    return reg == 0x0e ? drum_of(changed) : FMK_NO_CHANNEL;
}

static int32_t y8950_channel(const uint8_t *regs, uint8_t reg, uint8_t changed)
{
    const int32_t slot = fmk_bits(reg, 4, 0);
    if (reg >= 0x20 && reg < 0xa0 && slot % 8 < 6 && slot < 24) {
        return melody_or_drum(slot / 8 * 3 + slot % 8 % 3, regs[0xbd]);
    }
    if (reg >= 0xa0 && reg < 0xd0 && fmk_bits(reg, 3, 0) < 9) {
        return melody_or_drum(fmk_bits(reg, 3, 0), regs[0xbd]);
    }
    if (reg == 0x07 || (reg >= 0x09 && reg <= 0x17)) {
        return FMK_Y8950_SAMPLES;
    }
    return reg == 0xbd ? drum_of(changed) : FMK_NO_CHANNEL;
}

static int32_t psg_channel(uint8_t reg, uint8_t changed)
{
    if (reg == 7 && fmk_bits(changed, 5, 0) != 0) {
        return __builtin_ctz(changed) % 3;
    }
    if (reg >= 8 && reg <= 10) {
        return reg - 8;
    }
    return reg < 6 ? reg / 2 : FMK_NO_CHANNEL;
}

int32_t fmk_register_channel(fmk_chip_type type, const uint8_t regs[256], uint8_t reg,
                             uint8_t value)
{
    const uint8_t changed = regs[reg] ^ value;
    switch (type) {
    case FMK_CHIP_YM2413:
        return ym2413_channel(regs, reg, changed);
    case FMK_CHIP_Y8950:
        return y8950_channel(regs, reg, changed);
    case FMK_CHIP_YM2151:
        return reg >= 0x20 || reg == 0x08 ? fmk_bits(reg == 0x08 ? value : reg, 2, 0)
                                          : FMK_NO_CHANNEL;
    case FMK_CHIP_MSM6258:
        return 0;
    default:
        return psg_channel(reg, changed);
    }
}
