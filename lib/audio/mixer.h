/* What the library alone may do with a mixer. */
#ifndef FMK_AUDIO_MIXER_H
#define FMK_AUDIO_MIXER_H

#include "fmk/render.h"

/* Starts a new mixer's output at `cycle`. Earlier writes are made with no time between them, so
 * the sound is only near the true one. */
void fmk_mixer_skip(fmk_mixer *mixer, uint64_t cycle);

#endif
