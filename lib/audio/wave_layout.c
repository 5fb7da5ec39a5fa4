#include "audio/wave_layout.h"

#include <inttypes.h>
#include <stdbool.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"

enum { RIFF_BYTES = 12, CHUNK_BYTES = 8, FORMAT_AT = RIFF_BYTES + CHUNK_BYTES, MAX_CHUNKS = 65536 };

typedef struct {
    FILE *file;
    int64_t size;
    int64_t long_data_size; /* From RF64's ds64 chunk. */
    int64_t format_size;
} walk;

static bool read_at(const walk *wave, int64_t at, uint8_t *bytes, size_t size)
{
    return fseeko(wave->file, at, SEEK_SET) == 0 && fread(bytes, 1, size, wave->file) == size;
}

/* Whether a whole chunk with a printable name lies there. */
static bool is_chunk(const walk *wave, int64_t at)
{
    uint8_t head[CHUNK_BYTES];
    if (!read_at(wave, at, head, sizeof head)) {
        return false;
    }
    for (size_t i = 0; i < 4; i++) {
        if (head[i] < ' ' || head[i] > '~') {
            return false;
        }
    }
    return memcmp(head, "data", 4) == 0 || fmk_le32(head + 4) <= wave->size - at - CHUNK_BYTES;
}

/* A program that writes to a pipe leaves a length of 0, or one just under 2 or 4 GiB. */
static bool is_unknown_length(const walk *wave, int64_t at, int64_t size)
{
    if (size == 0) {
        return !is_chunk(wave, at);
    }
    const int64_t below_2_gib = (INT64_C(1) << 31) - size;
    return size > wave->size - at &&
           ((below_2_gib >= 0 && below_2_gib <= 0x20000) || (size >> 17) == 0x7fff);
}

static void read_sampler_chunk(const walk *wave, int64_t at, int64_t size, fmk_sound_info *info)
{
    enum { NOTE = 12, LOOPS = 28, NO_LOOP_BYTES = 36, START = 44, LAST = 48, BYTES = 52 };
    uint8_t chunk[BYTES] = {0};
    if (size < NO_LOOP_BYTES || !read_at(wave, at, chunk, (size_t)FMK_MIN(size, BYTES))) {
        return;
    }
    info->note = fmk_le32(chunk + NOTE) < 128 ? chunk[NOTE] : -1;
    if (size >= BYTES && fmk_le32(chunk + LOOPS) > 0 && fmk_le32(chunk + LAST) > 0) {
        info->loop_start = fmk_le32(chunk + START);
        info->loop_end = (uint64_t)fmk_le32(chunk + LAST) + 1;
    }
}

static fmk_status find_data(fmk_wave_layout *out, const walk *wave, int64_t at, int64_t *size,
                            fmk_error *err)
{
    if (*size == UINT32_MAX && wave->long_data_size > 0) {
        *size = wave->long_data_size;
    } else if (is_unknown_length(wave, at, *size)) {
        *size = wave->size - at;
    }
    if (*size > wave->size - at) {
        return FMK_FAIL(err, FMK_ERR_FORMAT,
                        "the file is cut short: it holds %" PRId64 " of its %" PRId64
                        " bytes of samples",
                        wave->size - at, *size);
    }
    out->data_at = at;
    out->data_size = *size;
    return FMK_OK;
}

static fmk_status walk_chunks(fmk_wave_layout *out, fmk_sound_info *info, walk *wave,
                              fmk_error *err)
{
    uint8_t head[CHUNK_BYTES + 16];
    int64_t at = RIFF_BYTES;
    for (size_t i = 0; i < MAX_CHUNKS && read_at(wave, at, head, CHUNK_BYTES); i++) {
        int64_t size = fmk_le32(head + 4);
        at += CHUNK_BYTES;
        if (memcmp(head, "data", 4) == 0 && out->data_at == 0) {
            FMK_TRY(find_data(out, wave, at, &size, err));
        } else if (memcmp(head, "fmt ", 4) == 0 && size < FMK_WAVE_HEADER_BYTES - 2 * FORMAT_AT &&
                   read_at(wave, at, out->header + FORMAT_AT, (size_t)size)) {
            wave->format_size = size + size % 2;
        } else if (memcmp(head, "smpl", 4) == 0) {
            read_sampler_chunk(wave, at, size, info);
        } else if (memcmp(head, "ds64", 4) == 0 && read_at(wave, at, head, 16) && head[15] < 0x7f) {
            wave->long_data_size = (int64_t)fmk_le32(head + 12) << 32 | fmk_le32(head + 8);
        }
        at += size;
        if (size % 2 != 0 && (is_chunk(wave, at + 1) || !is_chunk(wave, at))) {
            at++;
        }
    }
    return FMK_OK;
}

static void put_head(uint8_t *at, const char *name, int64_t size)
{
    for (size_t i = 0; i < 4; i++) {
        at[i] = (uint8_t)name[i];
        at[4 + i] = (uint8_t)(size >> 8 * i);
    }
}

fmk_status fmk_wave_layout_find(fmk_wave_layout *out, fmk_sound_info *info, FILE *file,
                                fmk_error *err)
{
    fseeko(file, 0, SEEK_END);
    walk wave = {.file = file, .size = ftello(file)};
    const fmk_wave_layout as_it_is = {.data_size = wave.size};
    *out = as_it_is;
    if (!read_at(&wave, 0, out->header, RIFF_BYTES) || memcmp(out->header + 8, "WAVE", 4) != 0 ||
        (memcmp(out->header, "RIFF", 4) != 0 && memcmp(out->header, "RF64", 4) != 0 &&
         memcmp(out->header, "BW64", 4) != 0)) {
        return FMK_OK;
    }
    FMK_TRY(walk_chunks(out, info, &wave, err));
    if (out->data_at == 0 || wave.format_size == 0) {
        return FMK_FAIL(err, FMK_ERR_FORMAT, "the file is cut short or damaged: it has no %s chunk",
                        wave.format_size == 0 ? "fmt" : "data");
    }
    if (out->data_size > UINT32_MAX - FMK_WAVE_HEADER_BYTES) {
        *out = as_it_is;
        return FMK_OK;
    }
    out->header_size = FORMAT_AT + wave.format_size + CHUNK_BYTES;
    put_head(out->header, "RIFF", out->header_size - CHUNK_BYTES + out->data_size);
    put_head(out->header + RIFF_BYTES, "fmt ", wave.format_size);
    put_head(out->header + out->header_size - CHUNK_BYTES, "data", out->data_size);
    return FMK_OK;
}
