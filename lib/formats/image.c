/* Reading and placing memory images. */
#include "formats/image.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/input.h"
#include "base/numbers.h"

enum { BLOAD_MARK = 0xfe, BLOAD_HEADER = 7, ROM_START = 0x4000, ROM_END = 0x8000 };

void fmk_image_free(fmk_image *image)
{
    fmk_bytes_free(&image->bytes);
    free(image->pointers);
    *image = (fmk_image){0};
}

/* Bytes after the last address are padding up to a disk sector, and are dropped. */
static fmk_status unwrap_bload(fmk_image *image, fmk_error *err)
{
    fmk_bytes *bytes = &image->bytes;
    if (bytes->size < BLOAD_HEADER) {
        return FMK_FAIL(err, FMK_ERR_FORMAT, "byte %zu: the BLOAD header is cut short",
                        bytes->size);
    }
    const uint16_t first = fmk_le16(bytes->data + 1);
    const uint16_t last = fmk_le16(bytes->data + 3);
    if (last < first) {
        return FMK_FAIL(err, FMK_ERR_FORMAT,
                        "byte 3: the BLOAD header ends at %04Xh, before its start at %04Xh", last,
                        first);
    }
    const size_t size = (size_t)(last - first) + 1;
    if (size > bytes->size - BLOAD_HEADER) {
        return FMK_FAIL(err, FMK_ERR_FORMAT,
                        "byte %zu: the file is cut short; its BLOAD header promises %zu bytes",
                        bytes->size, size + BLOAD_HEADER);
    }
    memmove(bytes->data, bytes->data + BLOAD_HEADER, size);
    bytes->size = size;
    image->org = first;
    return FMK_OK;
}

fmk_status fmk_image_read(fmk_image *out, const char *path, uint16_t org, fmk_error *err)
{
    *out = (fmk_image){.org = org};
    FMK_TRY(fmk_file_read(&out->bytes, path, FMK_Z80_MEMORY + BLOAD_HEADER, err));
    const bool wrapped = out->bytes.size > 0 && out->bytes.data[0] == BLOAD_MARK;
    const fmk_status status = wrapped ? unwrap_bload(out, err) : FMK_OK;
    if (status != FMK_OK) {
        fmk_image_free(out);
    }
    return fmk_in_file(fmk_input_name(path), status, err);
}

fmk_status fmk_image_check_place(size_t size, uint16_t org, fmk_error *err)
{
    const size_t end = org + size;
    const size_t limit = org < ROM_START ? ROM_START : FMK_Z80_MEMORY;
    const bool under_rom = org >= ROM_START && org < ROM_END;
    if (end <= limit && !under_rom) {
        return FMK_OK;
    }
    char advice[96];
    if (size <= FMK_Z80_MEMORY - ROM_END) {
        const size_t highest = (FMK_Z80_MEMORY - size) & ~(size_t)0xff;
        snprintf(advice, sizeof advice, "--org 0x%04zX would hold it",
                 org < ROM_END ? (size_t)ROM_END : highest);
    } else {
        snprintf(advice, sizeof advice,
                 "no --org would hold it: even at 0x8000 it is %zu bytes too large",
                 size - (FMK_Z80_MEMORY - ROM_END));
    }
    if (under_rom) {
        return FMK_FAIL(err, FMK_ERR_RANGE,
                        "data at %04Xh would lie under the BIOS, at 4000h-7FFFh; %s", org, advice);
    }
    return FMK_FAIL(err, FMK_ERR_RANGE, "%zu bytes at %04Xh would %s by %zu bytes; %s", size, org,
                    org < ROM_START ? "run into the BIOS at 4000h" : "pass FFFFh", end - limit,
                    advice);
}
