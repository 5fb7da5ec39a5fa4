/* Telling VGM files and register logs apart by their content, and unpacking them. */
#define ZLIB_CONST
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/input.h"
#include "fmk/vgm.h"
#include "formats/reglog.h"
#include "formats/vgm_read.h"

static bool is_gzip(const uint8_t *data, size_t size)
{
    return size >= 2 && data[0] == 0x1f && data[1] == 0x8b;
}

static bool is_vgm(const uint8_t *data, size_t size)
{
    return size >= 4 && memcmp(data, "Vgm ", 4) == 0;
}

/* With no `out`, this only counts, so that a file past the limit costs no memory. */
static fmk_status inflate_all(const fmk_bytes *packed, uint8_t *out, size_t *size, fmk_error *err)
{
    uint8_t scratch[1 << 15];
    z_stream zip = {.next_in = packed->data, .avail_in = (uInt)packed->size};
    int result = inflateInit2(&zip, 16 + MAX_WBITS);
    for (*size = 0; result == Z_OK && *size <= VGM_MAX_BYTES;) {
        zip.next_out = scratch;
        zip.avail_out = sizeof scratch;
        result = inflate(&zip, Z_NO_FLUSH);
        if (out != NULL) {
            memcpy(out + *size, scratch, sizeof scratch - zip.avail_out);
        }
        *size += sizeof scratch - zip.avail_out;
        if (result == Z_STREAM_END && is_gzip(zip.next_in, zip.avail_in)) {
            result = inflateReset(&zip);
        }
    }
    inflateEnd(&zip);
    if (*size > VGM_MAX_BYTES) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the gzip data unpacks past the limit of %d MiB",
                        VGM_MAX_BYTES >> 20);
    }
    if (result == Z_MEM_ERROR) {
        return FMK_FAIL_NOMEM(err);
    }
    return result == Z_STREAM_END ? FMK_OK
                                  : FMK_FAIL(err, FMK_ERR_FORMAT, "byte %zXh: the gzip data is %s",
                                             packed->size - zip.avail_in,
                                             result == Z_BUF_ERROR ? "cut short" : "damaged");
}

static fmk_status unpack(fmk_bytes *bytes, fmk_error *err)
{
    size_t size = 0;
    FMK_TRY(inflate_all(bytes, NULL, &size, err));
    uint8_t *plain = calloc(size + 1, 1);
    if (plain == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    const fmk_status status = inflate_all(bytes, plain, &size, err);
    fmk_bytes_free(bytes);
    *bytes = (fmk_bytes){plain, size};
    return status;
}

/* Closes `file`. */
static fmk_status read_unpacked(fmk_bytes *out, FILE *file, const char *name, fmk_error *err)
{
    fmk_status status = fmk_input_read_all(out, file, name, VGM_MAX_BYTES, err);
    fclose(file);
    if (status == FMK_OK && is_gzip(out->data, out->size)) {
        status = fmk_in_file(name, unpack(out, err), err);
    }
    if (status != FMK_OK) {
        fmk_bytes_free(out);
    }
    return status;
}

fmk_status fmk_vgm_open(fmk_stream **out, const char *path, fmk_diags *diags, fmk_error *err)
{
    *out = NULL;
    FILE *file = NULL;
    fmk_bytes bytes;
    FMK_TRY(fmk_input_open(&file, path, err));
    FMK_TRY(read_unpacked(&bytes, file, fmk_input_name(path), err));
    return fmk_vgm_adopt(out, bytes, fmk_input_name(path), diags, err);
}

fmk_status fmk_log_open(fmk_stream **out, const char *path, fmk_diags *diags, fmk_error *err)
{
    *out = NULL;
    const char *name = fmk_input_name(path);
    FILE *file = NULL;
    FMK_TRY(fmk_input_open(&file, path, err));
    uint8_t start[4];
    const size_t size = fread(start, 1, sizeof start, file);
    rewind(file);
    fmk_bytes bytes = {0};
    if (is_gzip(start, size) || is_vgm(start, size)) {
        FMK_TRY(read_unpacked(&bytes, file, name, err));
        if (is_vgm(bytes.data, bytes.size)) {
            return fmk_vgm_adopt(out, bytes, name, diags, err);
        }
        file = bytes.size == 0 ? NULL : fmemopen(bytes.data, bytes.size, "r");
        if (file == NULL) {
            const bool empty = bytes.size == 0;
            fmk_bytes_free(&bytes);
            return empty ? FMK_OK : FMK_FAIL_NOMEM(err);
        }
    }
    bool is_log = false;
    const fmk_status status = fmk_reglog_adopt(out, file, bytes, name, &is_log, err);
    return !is_log && (status == FMK_ERR_FORMAT || status == FMK_ERR_RANGE) ? FMK_OK : status;
}
