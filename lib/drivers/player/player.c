/* Joining a player and a packed song into a cartridge, a binary or source. */
#include "fmk/player.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "formats/image.h"
#include "formats/packed.h"
#include "formats/source_text.h"

static const uint8_t plain_cartridge[] = {
#include "lib/drivers/player/cartridge_plain.bin.inc"
};
static const uint8_t mapped_cartridge[] = {
#include "lib/drivers/player/cartridge_mapped.bin.inc"
};
static const uint8_t x1_at_0000[] = {
#include "lib/drivers/player/x1_at_0000.bin.inc"
};
static const uint8_t x1_at_0100[] = {
#include "lib/drivers/player/x1_at_0100.bin.inc"
};
static const uint8_t core_text[] = {
#include "lib/drivers/player/core.z80.inc"
};
static const uint8_t msx_head_text[] = {
#include "lib/drivers/player/msx_source.z80.inc"
};
static const uint8_t msx_text[] = {
#include "lib/drivers/player/msx.z80.inc"
};
static const uint8_t x1_head_text[] = {
#include "lib/drivers/player/x1_source.z80.inc"
};
static const uint8_t x1_text[] = {
#include "lib/drivers/player/x1.z80.inc"
};

enum {
    PLAIN_SIZE = 32 << 10,
    SMALLEST_MAPPED_SIZE = 128 << 10, /* Emulators take some smaller images for plain ones. */
    LARGEST_MAPPED_SIZE = 2 << 20,
    TITLE_AT = 24, /* In cartridge.z80. */
    TITLE_SIZE = 88,
    X1_LOWEST_ORG = 0x100,
    SOURCE_ROOM = 48 << 10,
    BYTES_PER_LINE = 16
};

/* The screen's letters differ from country to country, so only ASCII is shown. */
static void set_title(uint8_t *rom, const char *title)
{
    size_t size = 0;
    for (; title != NULL && *title != '\0' && size + 1 < TITLE_SIZE; title++) {
        const uint8_t byte = (uint8_t)*title;
        if ((byte & 0xc0) != 0x80) {
            rom[TITLE_AT + size++] = byte >= ' ' && byte <= '~' ? byte : '?';
        }
    }
}

static fmk_status make_cartridge(fmk_bytes *out, const packed_data *data, const char *title,
                                 fmk_error *err)
{
    /* Emulators guess the mapper by counting stores to each one's addresses, in the song's bytes
     * too. So the rest of the first bank is ASCII16's `ld (77FFh),a`, over and over. */
    static const uint8_t store[] = {0x32, 0xff, 0x77};
    const size_t song_at = data->banked ? PACKED_BANK_SIZE : sizeof plain_cartridge;
    size_t size = data->banked ? SMALLEST_MAPPED_SIZE : PACKED_BANK_SIZE;
    while (size < song_at + data->bytes.count) {
        size *= 2;
    }
    if (size > LARGEST_MAPPED_SIZE) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the song packs to %zu bytes; a cartridge holds %d",
                        data->bytes.count, LARGEST_MAPPED_SIZE - PACKED_BANK_SIZE);
    }
    uint8_t *rom = malloc(size);
    if (rom == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    memset(rom, 0xff, size);
    if (data->banked) {
        memcpy(rom, mapped_cartridge, sizeof mapped_cartridge);
        for (size_t at = sizeof mapped_cartridge; at + sizeof store <= song_at;
             at += sizeof store) {
            memcpy(rom + at, store, sizeof store);
        }
    } else {
        memcpy(rom, plain_cartridge, sizeof plain_cartridge);
    }
    memcpy(rom + song_at, data->bytes.items, data->bytes.count);
    set_title(rom, title);
    *out = (fmk_bytes){rom, size};
    return FMK_OK;
}

static fmk_status make_x1_binary(fmk_bytes *out, const packed_data *data, uint16_t org,
                                 fmk_error *err)
{
    const size_t size = sizeof x1_at_0000 + data->bytes.count;
    if (org + size > FMK_Z80_MEMORY) {
        return FMK_FAIL(err, FMK_ERR_RANGE,
                        "the player and the song take %zu bytes, but only %d lie above %04Xh", size,
                        FMK_Z80_MEMORY - org, org);
    }
    uint8_t code[sizeof x1_at_0000];
    memcpy(code, x1_at_0000, sizeof code);
    for (size_t i = 1; i < sizeof code; i++) {
        if (x1_at_0000[i] != x1_at_0100[i]) {
            const uint32_t address = (uint32_t)fmk_le16(&x1_at_0000[i - 1]) + org;
            code[i - 1] = (uint8_t)address;
            code[i] = (uint8_t)(address >> 8);
        }
    }
    fmk_buffer binary = {0};
    fmk_buffer_put(&binary, code, sizeof code);
    fmk_buffer_put(&binary, data->bytes.items, data->bytes.count);
    return fmk_buffer_finish(&binary, out, err);
}

static void put_source(FILE *file, const packed_data *data, bool x1, const char *title,
                       const fmk_player_options *options)
{
    char label[FMK_LABEL_SIZE];
    fmk_source_label(label, options->name == NULL ? "song" : options->name);
    if (title != NULL) {
        fputs("; ", file);
        fmk_source_comment(title, file);
        fputc('\n', file);
    }
    fprintf(file,
            "; Made by fmkit: a player for the %s, and a song at %s.\n"
            "; Include it at any address; on its own it assembles for %04Xh. Of several such\n"
            "; files, only the first brings its player.\n"
            "\tif $ = 0\n\torg 0%04Xh\n\tendif\n\tif not defined fmk_version\n\n",
            x1 ? "X1" : "MSX", label, options->org, options->org);
    fwrite(x1 ? x1_head_text : msx_head_text, 1, x1 ? sizeof x1_head_text : sizeof msx_head_text,
           file);
    fwrite(core_text, 1, sizeof core_text, file);
    fputc('\n', file);
    fwrite(x1 ? x1_text : msx_text, 1, x1 ? sizeof x1_text : sizeof msx_text, file);
    fprintf(file, "\n\tendif\n\n%s:\n", label);
    for (size_t at = 0; at < data->bytes.count; at++) {
        const size_t column = at % BYTES_PER_LINE;
        fprintf(file, "%s0%02Xh%s", column == 0 ? "\tdb " : ",", data->bytes.items[at],
                column + 1 == BYTES_PER_LINE || at + 1 == data->bytes.count ? "\n" : "");
    }
    fprintf(file, "%s_end:\n", label);
}

static fmk_status make_source(fmk_bytes *out, const packed_data *data, bool x1, const char *title,
                              const fmk_player_options *options, fmk_error *err)
{
    if (data->bytes.count > SOURCE_ROOM) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the song packs to %zu bytes; source holds at most %d",
                        data->bytes.count, SOURCE_ROOM);
    }
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    if (file == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    put_source(file, data, x1, title, options);
    const bool failed = ferror(file) != 0;
    if (fclose(file) != 0 || failed) {
        free(text);
        return FMK_FAIL_NOMEM(err);
    }
    *out = (fmk_bytes){(uint8_t *)text, size};
    return FMK_OK;
}

static fmk_status check_form(const packed_song *song, const fmk_player_options *options,
                             fmk_error *err)
{
    if (options->form == FMK_PLAYER_CARTRIDGE && song->x1) {
        return FMK_FAIL(err, FMK_ERR_RANGE,
                        "a cartridge is for the MSX, but the song is for the X1");
    }
    if (options->form == FMK_PLAYER_X1_BINARY && !song->x1) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "an X1 binary cannot play a song for the MSX");
    }
    if (options->form == FMK_PLAYER_X1_BINARY && options->org < X1_LOWEST_ORG) {
        return FMK_FAIL(err, FMK_ERR_RANGE,
                        "an X1 binary must begin at %04Xh or above, clear of the interrupt vectors",
                        X1_LOWEST_ORG);
    }
    return FMK_OK;
}

static fmk_status build(fmk_bytes *out, packed_song *song, packed_data *data, fmk_stream *stream,
                        const fmk_player_options *options, fmk_error *err)
{
    const char *title = fmk_stream_describe(stream)->title;
    FMK_TRY(fmk_packed_gather(song, stream, err));
    FMK_TRY(check_form(song, options, err));
    if (options->form == FMK_PLAYER_CARTRIDGE) {
        FMK_TRY(fmk_packed_make(data, song, PLAIN_SIZE - sizeof plain_cartridge, err));
        return make_cartridge(out, data, title, err);
    }
    FMK_TRY(fmk_packed_make(data, song, SIZE_MAX, err));
    return options->form == FMK_PLAYER_X1_BINARY
               ? make_x1_binary(out, data, options->org, err)
               : make_source(out, data, song->x1, title, options, err);
}

fmk_status fmk_player_build(fmk_bytes *out, fmk_player_stats *stats, fmk_stream *stream,
                            const fmk_player_options *options, fmk_error *err)
{
    packed_song song = {0};
    packed_data data = {0};
    *out = (fmk_bytes){0};
    const fmk_status status = build(out, &song, &data, stream, options, err);
    if (status == FMK_OK && stats != NULL) {
        *stats = (fmk_player_stats){data.bytes.count - data.sample_size, data.sample_size,
                                    data.worst_tick_cycles};
    }
    free(song.writes.items);
    free(data.bytes.items);
    return status;
}
