/* Holding the Z80 player of .mbs songs equal to the C driver. */
#ifndef FMK_TESTS_MBS_Z80_H
#define FMK_TESTS_MBS_Z80_H

#include "fmk/file.h"

typedef struct {
    uint64_t ticks, calls;
    uint64_t player_cycles; /* In the ticks, without the MBIOS's and the system's. */
} mbs_z80_figures;

/* Runs the player on an MSX of libz80ex whose MBIOS is the library's, through two passes of the
 * loop. Fails at the first call that is not the C driver's for that tick. */
fmk_status compare_mbs_players(mbs_z80_figures *out, const fmk_bytes *file, fmk_error *err);

#endif
