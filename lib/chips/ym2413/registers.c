/* Storing the YM2413's registers, and decoding them into slots. */
#include <string.h>

#include "base/numbers.h"
#include "chips/ym2413/instruments.h"
#include "chips/ym2413/state.h"

enum { RHYTHM = 0x0e, ALL_CHANNELS = 0x1ff, RHYTHM_CHANNELS = 0x1c0, LATE_CHANNELS = 0x007 };

void fmk_opll_write(fmk_chip *chip, uint8_t reg, uint8_t value)
{
    opll *const self = (opll *)chip;
    const uint32_t channel = reg & 0x0f;
    if (reg >= OPLL_REGISTERS) {
        return;
    }
    if (reg >= 0x10 && channel >= OPLL_CHANNELS) {
        self->mirror_values[reg - OPLL_CHANNELS] = value;
        self->mirror_pending |= UINT64_C(1) << (reg - OPLL_CHANNELS);
        self->late_pending = true;
    } else if (self->registers[reg] != value) {
        self->registers[reg] = value;
        if (reg >= 0x10) {
            self->stale_channels |= 1U << channel;
            self->late_pending |= (LATE_CHANNELS >> channel & 1) != 0;
        } else {
            self->stale_channels |= reg == RHYTHM ? RHYTHM_CHANNELS : ALL_CHANNELS;
        }
    }
}

void fmk_opll_settle(opll *chip)
{
    for (; chip->mirror_pending != 0; chip->mirror_pending &= chip->mirror_pending - 1) {
        const int reg = __builtin_ctzll(chip->mirror_pending);
        chip->registers[reg] = chip->mirror_values[reg];
        chip->stale_channels |= 1U << (reg & 0x0f);
    }
    memcpy(chip->late_registers, chip->registers, sizeof chip->registers);
    chip->stale_channels |= LATE_CHANNELS;
    chip->late_pending = false;
}

static uint32_t key_scaling(const opll_slot *slot, uint8_t depth)
{
    static const uint8_t top_octave[16] = {0,  32, 40, 45, 48, 51, 53, 55,
                                           56, 58, 59, 60, 61, 62, 63, 64};
    const int32_t steps = top_octave[slot->f_number >> 5] - 8 * (8 - slot->block);
    return depth == 0 || steps < 0 ? 0 : (uint32_t)(2 * steps) >> (3 - depth);
}

/*            D7   D6    D5    D4    D3    D2 D1 D0
 * 00h, 01h   AM | VIB | EGT | KSR |     MULT          (modulator, carrier)
 * 02h        KSL (M)  |          TL
 * 03h        KSL (C)  |  -  | HALF C, M  |   FB
 * 04h, 05h          AR            |      DR
 * 06h, 07h          SL            |      RR */
static void decode_voice(opll_slot *slot, const uint8_t *voice, uint32_t side)
{
    static const uint8_t doubled_multiple[16] = {1,  2,  4,  6,  8,  10, 12, 14,
                                                 16, 18, 20, 20, 24, 24, 30, 30};
    const uint8_t key_code = (uint8_t)(2 * slot->block + (slot->f_number >> 8));
    slot->tremolo = fmk_bits(voice[side], 7, 7);
    slot->vibrato = fmk_bits(voice[side], 6, 6);
    slot->holds = fmk_bits(voice[side], 5, 5);
    slot->key_scale = fmk_bits(voice[side], 4, 4) ? key_code : key_code >> 2;
    slot->multiple = doubled_multiple[fmk_bits(voice[side], 3, 0)];
    slot->wave = fmk_bits(voice[3], 3 + side, 3 + side) ? OPLL_WAVE_SIZE : 0;
    slot->attack = fmk_bits(voice[4 + side], 7, 4);
    slot->decay = fmk_bits(voice[4 + side], 3, 0);
    slot->sustain_level = fmk_bits(voice[6 + side], 7, 4);
    slot->release = fmk_bits(voice[6 + side], 3, 0);
}

/*            D7 D6   D5    D4    D3 D2 D1   D0
 * 0Eh         -    | RHY | BD  | SD TOM CYM HH
 * 10h-18h               F-NUMBER bits 7-0
 * 20h-28h     -    | SUS | KEY |  BLOCK   | F-NUMBER bit 8
 * 30h-38h        INSTRUMENT    |   VOLUME */
static void decode_slot(opll *chip, uint32_t channel, uint32_t side)
{
    static const uint8_t drum_key_bit[3][2] = {{4, 4}, {0, 3}, {2, 1}};
    opll_slot *slot = &chip->slots[2 * channel + side];
    const bool late = side == 0 && (LATE_CHANNELS >> channel & 1) != 0;
    const uint8_t *own = (late ? chip->late_registers : chip->registers) + channel;
    const bool drum = chip->rhythm && channel >= 6 && channel < OPLL_CHANNELS;
    const uint8_t instrument = fmk_bits(own[0x30], 7, 4);
    const uint32_t row = drum ? FMK_YM2413_FIRST_DRUM_ROW + channel - 6 : instrument;
    const uint8_t *voice = row == 0 ? chip->registers : fmk_ym2413_instruments[row];

    slot->f_number = (uint16_t)(fmk_bits(own[0x20], 0, 0) << 8 | own[0x10]);
    slot->block = fmk_bits(own[0x20], 3, 1);
    slot->key = fmk_bits(own[0x20], 4, 4) ||
                (drum && (chip->registers[RHYTHM] >> drum_key_bit[channel - 6][side] & 1));
    slot->sustain = fmk_bits(own[0x20], 5, 5);
    slot->is_carrier = side == 1;
    slot->true_modulator = side == 0 && !(drum && channel > 6);
    decode_voice(slot, voice, side);

    const uint32_t volume = side == 1 ? fmk_bits(own[0x30], 3, 0) : instrument;
    const uint32_t base = slot->true_modulator ? 2U * fmk_bits(voice[2], 5, 0) : 8 * volume;
    slot->attenuation = (uint8_t)(base + key_scaling(slot, fmk_bits(voice[2 + side], 7, 6)));
    slot->next_change = 0;
    if (side == 0) {
        const uint8_t depth = fmk_bits(voice[3], 2, 0);
        chip->feedback[channel] = depth == 0 ? 0 : 1 << depth;
    }
}

void fmk_opll_decode(opll *chip)
{
    chip->rhythm = fmk_bits(chip->registers[RHYTHM], 5, 5);
    for (; chip->stale_channels != 0; chip->stale_channels &= chip->stale_channels - 1) {
        const uint32_t channel = (uint32_t)__builtin_ctz(chip->stale_channels);
        decode_slot(chip, channel, 0);
        decode_slot(chip, channel, 1);
    }
}
