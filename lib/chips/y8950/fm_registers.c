/* Storing the Y8950's FM registers, and decoding them into slots. */
#include <string.h>

#include "base/numbers.h"
#include "chips/y8950/state.h"

/* Channel registers circulate in a ring that is written part-way through a sample. The first three
 * modulators see all of them a sample late, and the next three their feedback. */
enum { LATE_CHANNELS = 0x007, LATE_FEEDBACK_CHANNELS = 0x03f };
enum { FIRST_OPERATOR_REGISTER = 0x20, FIRST_CHANNEL_REGISTER = 0xa0, CHANNEL_REGISTERS = 0x30 };

/* An operator's offset counts in rows of eight: three modulators, their carriers, and a gap. */
static uint32_t channels_of_operator(uint32_t offset)
{
    return offset % 8 < 6 ? 1U << (offset / 8 * 3 + offset % 8 % 3) & OPL_ALL_CHANNELS : 0;
}

void fmk_y8950_write_fm(y8950_fm *fm, uint8_t reg, uint8_t value)
{
    const uint8_t changes = fm->registers[reg] ^ value;
    fm->registers[reg] = value;
    if (changes == 0) {
        return;
    }
    if (reg == Y8950_MODES) {
        fm->stale_channels |= fmk_bits(changes, 6, 6) ? OPL_ALL_CHANNELS : 0U;
    } else if (reg == Y8950_RHYTHM) {
        fm->stale_channels |= fmk_bits(changes, 6, 6) ? OPL_ALL_CHANNELS : OPL_DRUM_CHANNELS + 0U;
        fm->late_channels |= fmk_bits(changes, 5, 5) ? OPL_DRUM_CHANNELS : 0U;
    } else if (reg >= FIRST_OPERATOR_REGISTER && reg < FIRST_CHANNEL_REGISTER) {
        fm->stale_channels |= channels_of_operator(reg % 32);
    } else if (reg >= FIRST_CHANNEL_REGISTER && reg < FIRST_CHANNEL_REGISTER + CHANNEL_REGISTERS) {
        const uint32_t channel = 1U << reg % 16 & OPL_ALL_CHANNELS;
        fm->stale_channels |= channel;
        fm->late_channels |= channel & (reg >= 0xc0 ? LATE_FEEDBACK_CHANNELS : LATE_CHANNELS + 0U);
    }
}

void fmk_y8950_settle(y8950_fm *fm)
{
    memcpy(fm->late_registers + FIRST_CHANNEL_REGISTER, fm->registers + FIRST_CHANNEL_REGISTER,
           CHANNEL_REGISTERS);
    fm->stale_channels |= fm->late_channels;
    fm->late_channels = 0;
}

static const uint8_t *registers_of(const y8950_fm *fm, uint32_t channel, uint32_t late_channels)
{
    return ((late_channels >> channel & 1) != 0 ? fm->late_registers : fm->registers) + channel;
}

/*        D7        D6         D5       D4 ... D0
 * BDh   DEEP AM | DEEP VIB | RHYTHM | drum keys */
static uint32_t increment_of(const y8950_fm *fm, const opl_slot *slot)
{
    uint32_t f_number = slot->f_number;
    const uint32_t place = (uint32_t)(fm->now / OPL_VIBRATO_STEP) & 7;
    if (slot->vibrato && (place & 3) != 0) {
        const uint32_t deep = fmk_bits(fm->registers[Y8950_RHYTHM], 6, 6);
        const uint32_t offset = f_number >> (8 - deep + (place & 1));
        f_number = place < 4 ? f_number + offset : f_number - offset;
    }
    return ((f_number << slot->block) >> 1) * slot->multiple >> 1;
}

void fmk_y8950_move_vibrato(y8950_fm *fm)
{
    for (size_t i = 0; i < OPL_SLOTS; i++) {
        fm->unit.slots[i].increment = increment_of(fm, &fm->unit.slots[i]);
    }
}

/*            D7   D6    D5    D4    D3 D2 D1 D0
 * 20h-35h    AM | VIB | EGT | KSR |    MULT
 * 40h-55h      KSL    |          TL
 * 60h-75h           AR            |     DR
 * 80h-95h           SL            |     RR */
static void decode_operator(opl_slot *slot, const uint8_t *own, uint32_t key_code)
{
    static const uint8_t scaling_quarters[4] = {0, 2, 1, 4};
    const uint32_t scaling = fmk_opl_key_scaling(slot->f_number >> 6, slot->block);
    const uint32_t key_scale = fmk_bits(own[0x20], 4, 4) ? key_code : key_code >> 2;
    const uint8_t sustain = fmk_bits(own[0x80], 7, 4);
    slot->tremolo = fmk_bits(own[0x20], 7, 7);
    slot->vibrato = fmk_bits(own[0x20], 6, 6);
    slot->multiple = fmk_opl_multiple(fmk_bits(own[0x20], 3, 0));
    slot->attenuation = (uint16_t)(4U * fmk_bits(own[0x40], 5, 0) +
                                   scaling * scaling_quarters[fmk_bits(own[0x40], 7, 6)]);
    slot->sustain_level = (uint16_t)(Y8950_SUSTAIN_WIDTH * (sustain == 15 ? 31 : sustain));
    slot->paces[OPL_ATTACK] = fmk_opl_pace(fmk_bits(own[0x60], 7, 4), key_scale);
    slot->paces[OPL_DECAY] = fmk_opl_pace(fmk_bits(own[0x60], 3, 0), key_scale);
    slot->paces[OPL_RELEASE] = fmk_opl_pace(fmk_bits(own[0x80], 3, 0), key_scale);
    slot->paces[OPL_SUSTAIN] = fmk_bits(own[0x20], 5, 5) ? 0 : slot->paces[OPL_RELEASE];
}

/*            D7 D6   D5    D4 D3 D2   D1 D0
 * A0h-A8h          F-NUMBER bits 7-0
 * B0h-B8h     -    | KEY |  BLOCK   | F-NUMBER bits 9-8 */
static void decode_slot(y8950_fm *fm, uint32_t channel, uint32_t side)
{
    const uint32_t index = 2 * channel + side;
    opl_slot *slot = &fm->unit.slots[index];
    const uint8_t *own = registers_of(fm, channel, side == 0 ? LATE_CHANNELS : 0);
    const uint32_t split_bit = 1U - fmk_bits(fm->registers[Y8950_MODES], 6, 6);
    slot->f_number = (uint16_t)(fmk_bits(own[0xb0], 1, 0) << 8 | own[0xa0]);
    slot->block = fmk_bits(own[0xb0], 4, 2);
    slot->key = fmk_bits(own[0xb0], 5, 5) || fm->csm_key ||
                fmk_opl_drum_key(fm->registers[Y8950_RHYTHM], index);
    decode_operator(slot, fm->registers + channel / 3 * 8 + channel % 3 + 3 * side,
                    2U * slot->block + fmk_bits(own[0xb0], split_bit, split_bit));
    slot->increment = increment_of(fm, slot);
    fmk_opl_plan(&fm->unit, index);
}

/*            D7 ... D4   D3 D2 D1   D0
 * C0h-C8h        -     |    FB    | CNT */
static void decode_connection(y8950_fm *fm, uint32_t channel)
{
    const uint8_t depth = fmk_bits(registers_of(fm, channel, LATE_FEEDBACK_CHANNELS)[0xc0], 3, 1);
    const bool additive = fmk_bits(registers_of(fm, channel, LATE_CHANNELS)[0xc0], 0, 0);
    const bool drum = fm->unit.rhythm && (OPL_DRUM_CHANNELS >> channel & 1) != 0;
    const bool solo = drum && 2 * channel >= OPL_HI_HAT;
    const uint32_t modulator = 1U << 2 * channel;
    const uint32_t carrier = modulator << 1;
    fm->unit.feedback_shift[channel] = fmk_opl_feedback_shift(depth);
    fm->unit.modulated = (fm->unit.modulated & ~carrier) | (additive || solo ? 0 : carrier);
    fm->additive = (fm->additive & ~modulator) | (additive && !drum ? modulator : 0);
}

void fmk_y8950_decode(y8950_fm *fm)
{
    fm->unit.rhythm = fmk_bits(fm->registers[Y8950_RHYTHM], 5, 5);
    while (fm->stale_channels != 0) {
        const uint32_t channel = opl_take(&fm->stale_channels);
        decode_slot(fm, channel, 0);
        decode_slot(fm, channel, 1);
        decode_connection(fm, channel);
    }
}
