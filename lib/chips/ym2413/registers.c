/* Storing the YM2413's registers, and decoding them into slots. */
#include <string.h>

#include "base/numbers.h"
#include "chips/ym2413/instruments.h"
#include "chips/ym2413/state.h"

enum { RHYTHM = 0x0e, LATE_CHANNELS = 0x007 };

void fmk_opll_write(fmk_chip *chip, uint8_t reg, uint8_t value)
{
    opll *const self = (opll *)chip;
    const uint32_t channel = reg & 0x0f;
    if (reg >= OPLL_REGISTERS) {
        return;
    }
    if (reg >= 0x10 && channel >= OPL_CHANNELS) {
        self->mirror_values[reg - OPL_CHANNELS] = value;
        self->mirror_pending |= UINT64_C(1) << (reg - OPL_CHANNELS);
        self->late_channels |= 1U << (channel - OPL_CHANNELS);
    } else if (self->registers[reg] != value) {
        self->registers[reg] = value;
        if (reg >= 0x10) {
            self->stale_channels |= 1U << channel;
            self->late_channels |= LATE_CHANNELS & 1U << channel;
        } else {
            self->stale_channels |= reg == RHYTHM ? OPL_DRUM_CHANNELS : OPL_ALL_CHANNELS;
        }
    }
}

void fmk_opll_settle(opll *chip)
{
    for (; chip->mirror_pending != 0; chip->mirror_pending &= chip->mirror_pending - 1) {
        const int reg = __builtin_ctzll(chip->mirror_pending);
        chip->registers[reg] = chip->mirror_values[reg];
    }
    memcpy(chip->late_registers, chip->registers, sizeof chip->registers);
    chip->stale_channels |= chip->late_channels;
    chip->late_channels = 0;
}

static uint32_t increment_of(const opl_slot *slot, uint64_t clock)
{
    uint32_t doubled = 2U * slot->f_number;
    const uint32_t place = (uint32_t)(clock / OPL_VIBRATO_STEP) & 7;
    if (slot->vibrato && (place & 3) != 0) {
        const uint32_t offset = (uint32_t)slot->f_number >> (6 + (place & 1));
        doubled = place < 4 ? doubled + offset : doubled - offset;
    }
    return ((doubled << slot->block) >> 1) * slot->multiple >> 1;
}

void fmk_opll_move_vibrato(opll *chip)
{
    for (size_t i = 0; i < OPL_SLOTS; i++) {
        chip->fm.slots[i].increment = increment_of(&chip->fm.slots[i], chip->fm.clock);
    }
}

/*            D7   D6    D5    D4    D3    D2 D1 D0
 * 00h, 01h   AM | VIB | EGT | KSR |     MULT          (modulator, carrier)
 * 02h        KSL (M)  |          TL
 * 03h        KSL (C)  |  -  | HALF C, M  |   FB
 * 04h, 05h          AR            |      DR
 * 06h, 07h          SL            |      RR */
static void decode_voice(opl_slot *slot, const uint8_t *voice, uint32_t side)
{
    const uint8_t depth = fmk_bits(voice[2 + side], 7, 6);
    const uint32_t scaling = 2 * fmk_opl_key_scaling(slot->f_number >> 5, slot->block);
    slot->attenuation = (uint16_t)(depth == 0 ? 0 : scaling >> (3 - depth));
    slot->tremolo = fmk_bits(voice[side], 7, 7);
    slot->vibrato = fmk_bits(voice[side], 6, 6);
    slot->multiple = fmk_opl_multiple(fmk_bits(voice[side], 3, 0));
    slot->rectified = fmk_bits(voice[3], 3 + side, 3 + side);
    slot->sustain_level = OPLL_SUSTAIN_WIDTH * fmk_bits(voice[6 + side], 7, 4);
}

/* A key that goes down damps the old note first. With the key up, a modulator holds its level. */
static void decode_rates(opl_slot *slot, const uint8_t *voice, uint32_t side, bool modulates,
                         bool sustain)
{
    enum { DAMPING = 12, PERCUSSIVE_RELEASE = 7, SUSTAINED_RELEASE = 5 };
    const uint32_t key_code = 2U * slot->block + (slot->f_number >> 8U);
    const uint32_t key_scale = fmk_bits(voice[side], 4, 4) ? key_code : key_code >> 2;
    const bool holds = fmk_bits(voice[side], 5, 5);
    const uint8_t release = fmk_bits(voice[6 + side], 3, 0);
    const uint8_t released = sustain ? SUSTAINED_RELEASE : release;
    uint8_t rates[] = {[OPL_ATTACK] = fmk_bits(voice[4 + side], 7, 4),
                       [OPL_DECAY] = fmk_bits(voice[4 + side], 3, 0),
                       [OPL_SUSTAIN] = holds ? 0 : release,
                       [OPL_RELEASE] = slot->key ? DAMPING : released};
    if (!slot->key && (modulates || (side == 1 && !sustain && !holds))) {
        memset(rates, modulates ? 0 : PERCUSSIVE_RELEASE, sizeof rates);
    }
    for (size_t stage = 0; stage < sizeof rates; stage++) {
        slot->paces[stage] = fmk_opl_pace(rates[stage], key_scale);
    }
}

/*            D7 D6   D5    D4    D3 D2 D1   D0
 * 10h-18h               F-NUMBER bits 7-0
 * 20h-28h     -    | SUS | KEY |  BLOCK   | F-NUMBER bit 8
 * 30h-38h        INSTRUMENT    |   VOLUME */
static void decode_slot(opll *chip, uint32_t channel, uint32_t side)
{
    const uint32_t index = 2 * channel + side;
    opl_slot *slot = &chip->fm.slots[index];
    const bool late = side == 0 && (LATE_CHANNELS >> channel & 1) != 0;
    const uint8_t *own = (late ? chip->late_registers : chip->registers) + channel;
    const bool drum = chip->fm.rhythm && (OPL_DRUM_CHANNELS >> channel & 1) != 0;
    const bool modulates = side == 0 && !(drum && index >= OPL_HI_HAT);
    const uint8_t instrument = fmk_bits(own[0x30], 7, 4);
    const uint32_t row = drum ? FMK_YM2413_FIRST_DRUM_ROW + channel - 6 : instrument;
    const uint8_t *voice = row == 0 ? chip->registers : fmk_ym2413_instruments[row];

    slot->f_number = (uint16_t)(fmk_bits(own[0x20], 0, 0) << 8 | own[0x10]);
    slot->block = fmk_bits(own[0x20], 3, 1);
    slot->key = fmk_bits(own[0x20], 4, 4) || fmk_opl_drum_key(chip->registers[RHYTHM], index);
    decode_voice(slot, voice, side);
    decode_rates(slot, voice, side, modulates, fmk_bits(own[0x20], 5, 5));

    const uint32_t volume = side == 1 ? fmk_bits(own[0x30], 3, 0) : instrument;
    slot->attenuation += (uint16_t)(modulates ? 2U * fmk_bits(voice[2], 5, 0) : 8 * volume);
    slot->increment = increment_of(slot, chip->fm.clock);
    if (side == 0) {
        chip->fm.feedback_shift[channel] = fmk_opl_feedback_shift(fmk_bits(voice[3], 2, 0));
    }
    fmk_opl_plan(&chip->fm, index);
}

void fmk_opll_decode(opll *chip)
{
    chip->fm.rhythm = fmk_bits(chip->registers[RHYTHM], 5, 5);
    chip->fm.modulated = OPL_CARRIERS & ~(chip->fm.rhythm ? OPL_SOLO_DRUMS : 0U);
    while (chip->stale_channels != 0) {
        const uint32_t channel = opl_take(&chip->stale_channels);
        decode_slot(chip, channel, 0);
        decode_slot(chip, channel, 1);
    }
}
