#include "formats/keys.h"

#include "base/numbers.h"

bool fmk_keys_of(fmk_chip_type type, uint8_t reg, uint8_t value, uint8_t *group, uint8_t *bits)
{
    *group = FMK_KEYS_OTHER;
    if ((type == FMK_CHIP_YM2413 && reg == 0x0e) || (type == FMK_CHIP_Y8950 && reg == 0xbd)) {
        *bits = fmk_bits(value, 5, 5) ? fmk_bits(value, 4, 0) : 0;
    } else if (type == FMK_CHIP_YM2413 && reg >> 4 == 2) {
        *group = (uint8_t)(fmk_bits(reg, 3, 0) % 9);
        *bits = fmk_bits(value, 4, 4);
    } else if (type == FMK_CHIP_Y8950 && reg >= 0xb0 && reg <= 0xb8) {
        *group = fmk_bits(reg, 3, 0);
        *bits = fmk_bits(value, 5, 5);
    } else if (type == FMK_CHIP_YM2151 && reg == 0x08) {
        *group = fmk_bits(value, 2, 0);
        *bits = fmk_bits(value, 6, 3);
    } else if (type == FMK_CHIP_YM2151 && reg == 0x01) {
        *bits = fmk_bits(value, 1, 1);
    } else {
        return false;
    }
    return true;
}
