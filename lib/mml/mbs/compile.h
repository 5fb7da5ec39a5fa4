/* A score for MSX-AUDIO as a register stream: its .mbs data, played by the MBIOS. */
#ifndef FMK_MML_MBS_COMPILE_H
#define FMK_MML_MBS_COMPILE_H

#include "fmk/mml.h"

fmk_status fmk_mbs_open_score(fmk_stream **out, const fmk_score *score, fmk_diags *diags,
                              fmk_error *err);

#endif
