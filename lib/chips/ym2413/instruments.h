/* The YM2413's built-in instruments, in the layout of registers 00h to 07h. */
#ifndef FMK_CHIPS_YM2413_INSTRUMENTS_H
#define FMK_CHIPS_YM2413_INSTRUMENTS_H

#include <stdint.h>

enum { FMK_YM2413_FIRST_DRUM_ROW = 16, FMK_YM2413_ROWS = 19 };

/* Row 0 stands for the user instrument and is empty. The last three are channels 6 to 8 in
 * rhythm mode. */
extern const uint8_t fmk_ym2413_instruments[FMK_YM2413_ROWS][8];

#endif
