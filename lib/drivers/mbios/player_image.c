/* The assembled Z80 player. */
#include "base/buffer.h"
#include "base/numbers.h"
#include "fmk/mbs.h"

enum { BLOAD_HEAD = 7 };

fmk_status fmk_mbs_player(fmk_image *out, fmk_error *err)
{
    static const uint8_t file[] = {
#include "lib/drivers/mbios/mbsplay.bin.inc"
    };
    *out = (fmk_image){.org = fmk_le16(file + 1)};
    fmk_buffer code = {0};
    fmk_buffer_put(&code, file + BLOAD_HEAD, sizeof file - BLOAD_HEAD);
    return fmk_buffer_finish(&code, &out->bytes, err);
}
