/* Where data may lie in a Z80's memory. */
#ifndef FMK_FORMATS_IMAGE_H
#define FMK_FORMATS_IMAGE_H

#include "fmk/image.h"

enum { FMK_Z80_MEMORY = 0x10000 };

/* Refuses `size` bytes at `org` that would pass FFFFh, or lie under a BIOS ROM at 4000h-7FFFh.
 * The message says by how much, and which address would hold them. */
fmk_status fmk_image_check_place(size_t size, uint16_t org, fmk_error *err);

#endif
