/* From KC, KF, vibrato, the detunes and MUL to a slot's increment.
 *
 * A pitch code has an octave (3 bits), a note (4) and a fraction (6). The last 64 of every 256
 * codes are a gap, which sums jump. */
#include "base/numbers.h"
#include "chips/ym2151/frequencies.h"
#include "chips/ym2151/state.h"

enum { GAP_START = 192, GAP_SIZE = 64, LAST_CODE = 8191, TOP_NOTE = 8127 };

/* By DT1 and key code. */
static const uint8_t fine_detunes[4][32] = {
    {0},
    {0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2,
     2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 8, 8, 8},
    {1, 1, 1, 1, 2, 2, 2, 2,  2,  3,  3,  3,  4,  4,  4,  5,
     5, 6, 6, 7, 8, 8, 9, 10, 11, 12, 13, 14, 16, 16, 16, 16},
    {2, 2, 2, 2,  2,  3,  3,  3,  4,  4,  4,  5,  5,  6,  6,  7,
     8, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 20, 22, 22, 22, 22}};

int16_t fmk_opm_vibrato(const opm *chip, uint32_t slot)
{
    static const uint8_t in_32nds[8] = {0, 1, 2, 4, 8, 16, 64, 128};
    const uint8_t pms = fmk_bits(chip->registers[OPM_PMS_AMS + slot % OPM_CHANNELS], 6, 4);
    const uint8_t pm = chip->view.pm[(slot >= 6) + (slot >= 23)];
    const int32_t distance = (pm & 127) * in_32nds[pms] >> 5;
    return (int16_t)(pm >= 128 && pms != 0 ? ~distance : distance);
}

static int32_t add_vibrato(int32_t code, int32_t vibrato)
{
    const int32_t distance = vibrato < 0 ? ~vibrato : vibrato;
    const int32_t codes = distance + GAP_SIZE * (distance / GAP_START);
    if (vibrato < 0) {
        code -= codes + ((code & 255) < (codes & 255) ? GAP_SIZE : 0);
        return FMK_MAX(code, 0);
    }
    code += codes + ((code & 255) + (codes & 255) >= GAP_START ? GAP_SIZE : 0);
    return code > LAST_CODE ? TOP_NOTE : code;
}

static int32_t add_coarse_detune(int32_t code, uint8_t dt2)
{
    static const int32_t codes[4] = {0, 512, 628, 800};
    const int32_t low = (code & 255) + (codes[dt2] & 255);
    const bool jumps = low >= 256 || (low >= GAP_START && (code & 255) < GAP_START);
    code += codes[dt2] + (jumps ? GAP_SIZE : 0);
    return code > LAST_CODE ? TOP_NOTE : code;
}

void fmk_opm_tune(opm *chip, uint32_t slot)
{
    const uint8_t *of_channel = chip->registers + slot % OPM_CHANNELS;
    const uint8_t *of_slot = chip->registers + slot;
    chip->vibratos[slot] = fmk_opm_vibrato(chip, slot);
    int32_t code = 64 * fmk_bits(of_channel[OPM_KC], 6, 0) + fmk_bits(of_channel[OPM_KF], 7, 2);
    code = add_vibrato(code, chip->vibratos[slot]);
    code = add_coarse_detune(code, fmk_bits(of_slot[OPM_DT2_D2R], 7, 6));
    chip->key_codes[slot] = (uint8_t)(code >> 8);

    const uint8_t dt1 = fmk_bits(of_slot[OPM_DT1_MUL], 6, 4);
    const uint8_t mul = fmk_bits(of_slot[OPM_DT1_MUL], 3, 0);
    const uint32_t detune = fine_detunes[dt1 & 3][code >> 8];
    const uint32_t base =
        (fmk_opm_base_increment((uint32_t)code) + (dt1 & 4 ? -detune : detune)) & 0x1ffff;
    const uint32_t increment = mul == 0 ? base >> 1 : base * mul;
    chip->lanes.position_step[slot] = (uint16_t)(increment >> 10);
    chip->lanes.fraction_step[slot] = increment & 1023;
}
