/* The machines that --target names. */
#ifndef FMK_TOOLS_TARGETS_H
#define FMK_TOOLS_TARGETS_H

#include "common/cli.h"
#include "fmk/mml.h"

static const cli_choice cli_targets[] = {{"msx-music", FMK_TARGET_MSX_MUSIC},
                                         {"msx-audio", FMK_TARGET_MSX_AUDIO},
                                         {"x1", FMK_TARGET_X1},
                                         {"x68000", FMK_TARGET_X68000},
                                         {0}};

#endif
