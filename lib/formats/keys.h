/* The register bits that a chip acts on when they change: its keys, and the like. A chip looks at
 * them once a frame, so it misses a change that is undone within the frame. */
#ifndef FMK_FORMATS_KEYS_H
#define FMK_FORMATS_KEYS_H

#include <stdbool.h>

#include "fmk/chip.h"

/* Groups 0 to 8 are the channels. This one is the drums, or the YM2151's LFO reset. */
enum { FMK_KEYS_OTHER = 9, FMK_KEY_GROUPS = 10 };

/* The group that a write sets and its new bits; false if it sets none. */
bool fmk_keys_of(fmk_chip_type type, uint8_t reg, uint8_t value, uint8_t *group, uint8_t *bits);

#endif
