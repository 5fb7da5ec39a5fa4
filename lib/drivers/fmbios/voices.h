/* Looking up the FM BIOS's ROM voices. In every call `voices` may be NULL. */
#ifndef FMK_DRIVERS_FMBIOS_VOICES_H
#define FMK_DRIVERS_FMBIOS_VOICES_H

#include "base/diag.h"
#include "fmk/fmbios.h"

void fmk_fmbios_rom_voice(const fmk_fmbios_voices *voices, uint8_t number, uint8_t voice[8]);

/* Whether another voice stands in for that one. */
bool fmk_fmbios_stands_in(const fmk_fmbios_voices *voices, uint8_t number);
#define FMK_FMBIOS_STAND_IN_MESSAGE                                                                \
    "ROM voice %u is not at hand, so a similar one stands in; give your ROM's voices with "        \
    "--voices or FMKIT_VOICES"

/* Warns about the file `name` if another voice stands in for `number`, unless *warned is set. */
fmk_status fmk_fmbios_warn_of_stand_in(const fmk_fmbios_voices *voices, uint8_t number,
                                       const char *name, bool *warned, fmk_diags *diags,
                                       fmk_error *err);

#endif
