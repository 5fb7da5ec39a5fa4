/* YM2151 voices for a score's YM2413 voices. Finding one is slow, so they are kept. */
#ifndef FMK_MML_DIRECT_OPM_VOICES_H
#define FMK_MML_DIRECT_OPM_VOICES_H

#include "base/list.h"
#include "drivers/opm_from_opll.h"

typedef struct {
    uint8_t registers[8];
    uint8_t sustain, octave;
} mml_opll_sound;

typedef struct {
    mml_opll_sound sound;
    fmk_opm_voice voice;
} mml_opm_likeness;

typedef FMK_LIST(mml_opm_likeness) mml_opm_voices;

/* A failed allocation only means that the voice is not kept. */
fmk_opm_voice fmk_mml_opm_likeness(mml_opm_voices *known, const mml_opll_sound *sound);

#endif
