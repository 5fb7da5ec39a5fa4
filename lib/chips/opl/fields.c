/* Register fields that mean the same on both chips. */
#include "base/numbers.h"
#include "chips/opl/opl.h"

uint8_t fmk_opl_pace(uint32_t rate, uint32_t key_scale)
{
    const uint32_t scaled = FMK_MIN(rate + key_scale / 4, OPL_TOP_RATE + 0U);
    return (uint8_t)(rate == 0 ? 0 : 4 * scaled + key_scale % 4);
}

uint32_t fmk_opl_feedback_shift(uint32_t field)
{
    return field == 0 ? OPL_NO_FEEDBACK : 9 - field;
}

uint8_t fmk_opl_multiple(uint32_t field)
{
    static const uint8_t doubled[16] = {1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 20, 24, 24, 30, 30};
    return doubled[field];
}

uint32_t fmk_opl_key_scaling(uint32_t note, uint32_t block)
{
    static const uint8_t top_octave[16] = {0,  32, 40, 45, 48, 51, 53, 55,
                                           56, 58, 59, 60, 61, 62, 63, 64};
    const uint32_t lower = 8 * (8 - block);
    return top_octave[note] > lower ? top_octave[note] - lower : 0;
}

/* D5       D4   D3   D2    D1    D0
 * RHYTHM | BD | SD | TOM | CYM | HH */
bool fmk_opl_drum_key(uint8_t rhythm_register, uint32_t slot)
{
    static const uint8_t keys[OPL_SLOTS] = {
        [OPL_BASS_DRUM - 1] = 0x10, [OPL_BASS_DRUM] = 0x10, [OPL_SNARE] = 0x08,
        [OPL_TOM] = 0x04,           [OPL_CYMBAL] = 0x02,    [OPL_HI_HAT] = 0x01};
    return fmk_bits(rhythm_register, 5, 5) && (rhythm_register & keys[slot]) != 0;
}

uint32_t fmk_opl_tremolo(uint64_t steps)
{
    enum { PERIOD = 210 };
    const uint32_t place = (uint32_t)(steps % PERIOD);
    return FMK_MIN(place, PERIOD - place);
}

uint32_t fmk_opl_muted_slots(uint32_t mask, bool rhythm)
{
    static const uint8_t drums[] = {OPL_BASS_DRUM, OPL_SNARE, OPL_TOM, OPL_CYMBAL, OPL_HI_HAT};
    uint32_t slots = 0;
    for (uint32_t set = mask & (rhythm ? 0x3e3f : OPL_ALL_CHANNELS); set != 0;) {
        const uint32_t channel = opl_take(&set);
        slots |= channel < OPL_CHANNELS ? 3U << 2 * channel : 1U << drums[channel - OPL_CHANNELS];
    }
    return slots;
}
