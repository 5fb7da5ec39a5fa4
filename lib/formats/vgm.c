#include "formats/vgm.h"

#include <string.h>

#include "base/numbers.h"
#include "base/text.h"

const vgm_chip *fmk_vgm_chip(vgm_kind kind)
{
    static const vgm_chip chips[VGM_KINDS] = {
        [VGM_YM2413] = {"YM2413", "opll", FMK_CHIP_YM2413, 0x10, 0x01, 0x51, 0xa1, 0x200},
        [VGM_Y8950] = {"Y8950", "audio", FMK_CHIP_Y8950, 0x58, 0x0b, 0x5c, 0xac, 0x100},
        [VGM_YM3526] = {"YM3526", "opl", FMK_CHIP_Y8950, 0x54, 0x0a, 0x5b, 0xab, 0x100},
        [VGM_YM2151] = {"YM2151", "opm", FMK_CHIP_YM2151, 0x30, 0x03, 0x54, 0xa4, 0x100},
        [VGM_PSG] = {"PSG", "psg", FMK_CHIP_AY8910, 0x74, 0x12, 0xa0, 0, 0x100},
        [VGM_MSM6258] = {"MSM6258", "pcm", FMK_CHIP_MSM6258, 0x90, 0x17, 0xb7, 0, 0x1c0}};
    return &chips[kind];
}

void fmk_vgm_put_le32(fmk_buffer *out, uint32_t value)
{
    fmk_buffer_put_le16(out, (uint16_t)value);
    fmk_buffer_put_le16(out, (uint16_t)(value >> 16));
}

void fmk_vgm_set_le32(fmk_buffer *out, size_t at, uint32_t value)
{
    for (size_t i = 0; i < 4 && !out->failed; i++) {
        out->items[at + i] = (uint8_t)(value >> 8 * i);
    }
}

static void put_utf8(fmk_buffer *out, uint32_t code)
{
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    uint32_t more = (uint32_t)((code >= 0x80) + (code >= 0x800) + (code >= 0x10000));
    fmk_buffer_put_byte(out, (uint8_t)(leads[more] | code >> 6 * more));
    while (more-- > 0) {
        fmk_buffer_put_byte(out, (uint8_t)(0x80 | (code >> 6 * more & 0x3f)));
    }
}

/* Gives the place after the string. */
static size_t read_utf16(fmk_buffer *out, const uint8_t *bytes, size_t at, size_t size)
{
    enum { LONGEST_TAG = 4096 };
    for (; at + 2 <= size && fmk_le16(bytes + at) != 0; at += 2) {
        uint32_t code = fmk_le16(bytes + at);
        if (code >> 10 == 0x36 && at + 4 <= size && fmk_le16(bytes + at + 2) >> 10 == 0x37) {
            at += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (fmk_le16(bytes + at) & 0x3ffU));
        }
        if (out != NULL && out->count < LONGEST_TAG) {
            put_utf8(out, code >> 11 == 0x1b ? 0xfffd : code);
        }
    }
    return at + 2;
}

fmk_status fmk_vgm_read_tags(fmk_bytes tags[VGM_TAGS], const uint8_t *utf16, size_t size,
                             fmk_error *err)
{
    for (size_t tag = 0, at = 0; tag < VGM_TAGS; tag++) {
        fmk_buffer text = {0};
        at = read_utf16(&text, utf16, at, size);
        at = read_utf16(text.count == 0 ? &text : NULL, utf16, at, size);
        if (text.count > 0 || text.failed) {
            FMK_TRY(fmk_buffer_finish(&text, &tags[tag], err));
        }
    }
    return FMK_OK;
}

static void put_utf16(fmk_buffer *out, const char *text)
{
    for (size_t left = text == NULL ? 0 : strlen(text); left > 0;) {
        uint32_t code = 0;
        size_t size = fmk_utf8_decode(text, left, &code);
        if (size == 0) {
            size = 1;
            code = 0xfffd;
        }
        if (code > 0xffff) {
            fmk_buffer_put_le16(out, (uint16_t)(0xd800 + ((code - 0x10000) >> 10)));
            code = 0xdc00 + (code & 0x3ff);
        }
        fmk_buffer_put_le16(out, (uint16_t)code);
        text += size;
        left -= size;
    }
    fmk_buffer_put_le16(out, 0);
}

void fmk_vgm_put_tags(fmk_buffer *out, const fmk_stream_info *info)
{
    /* Four in English and in Japanese; then the date, the file's maker and notes. */
    const char *const fields[] = {info->title,    NULL, info->game, NULL,    info->system, NULL,
                                  info->composer, NULL, NULL,       "fmkit", NULL};
    fmk_buffer_put(out, "Gd3 ", 4);
    fmk_vgm_put_le32(out, 0x100);
    fmk_vgm_put_le32(out, 0);
    const size_t start = out->count;
    for (size_t i = 0; i < FMK_COUNT(fields); i++) {
        put_utf16(out, fields[i]);
    }
    fmk_vgm_set_le32(out, start - 4, (uint32_t)(out->count - start));
}
