/* Finding the parts of a WAV or RF64 file. libsndfile passes over a file that is cut short, and
 * refuses some that programs really write: with no length, or with an odd chunk left unpadded. So
 * it is given a clean header, followed by the file's own samples. */
#ifndef FMK_AUDIO_WAVE_LAYOUT_H
#define FMK_AUDIO_WAVE_LAYOUT_H

#include <stdio.h>

#include "fmk/sound.h"

enum { FMK_WAVE_HEADER_BYTES = 1024 };

typedef struct {
    uint8_t header[FMK_WAVE_HEADER_BYTES];
    int64_t header_size; /* 0 if the file is to be read as it is. */
    int64_t data_at;
    int64_t data_size;
} fmk_wave_layout;

/* Any other kind of file is laid out as it is. A `smpl` chunk sets the loop and note of *info. The
 * message does not name the file. */
fmk_status fmk_wave_layout_find(fmk_wave_layout *out, fmk_sound_info *info, FILE *file,
                                fmk_error *err);

#endif
