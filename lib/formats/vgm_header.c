/* A VGM file's header: where its parts lie, which chips it has, and how loud they are. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "formats/vgm_read.h"

enum { CLOCK_MASK = VGM_TWO_CHIPS - 1, SLOWEST_TIME_BASE_HZ = 1000000 };

uint32_t fmk_vgm_field(const vgm_reader *self, size_t at, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size && at + i < self->header_size; i++) {
        value |= (uint32_t)self->file.data[at + i] << 8 * i;
    }
    return value;
}

/* Gives 0 for none. There must be `size` bytes at the place. */
static fmk_status follow(const vgm_reader *self, size_t field, uint32_t offset, uint64_t size,
                         const char *what, size_t *place, fmk_error *err)
{
    *place = offset == 0 ? 0 : field + offset;
    if (offset != 0 && field + (uint64_t)offset + size > self->file.size) {
        return VGM_DAMAGED(err, field,
                           "the offset of the %s points outside the file, to %" PRIX64 "h", what,
                           field + (uint64_t)offset);
    }
    return FMK_OK;
}

static fmk_status follow_field(const vgm_reader *self, size_t field, size_t size, const char *what,
                               size_t *place, fmk_error *err)
{
    return follow(self, field, fmk_vgm_field(self, field, 4), size, what, place, err);
}

static fmk_status read_tags(vgm_reader *self, fmk_error *err)
{
    enum { HEAD = 12 };
    size_t at = 0;
    FMK_TRY(follow_field(self, VGM_AT_TAGS, HEAD, "GD3 tag", &at, err));
    if (at == 0) {
        return FMK_OK;
    }
    const uint8_t *tag = self->file.data + at;
    if (memcmp(tag, "Gd3 ", 4) != 0) {
        return fmk_warn(self->diags, FMK_WARN_HEADER, self->name, err,
                        "the header points to a GD3 tag at %zXh, but none is there", at);
    }
    if (fmk_le32(tag + 8) > self->file.size - at - HEAD) {
        return VGM_DAMAGED(err, at, "the file is cut short in its GD3 tag of %" PRIu32 " bytes",
                           fmk_le32(tag + 8));
    }
    FMK_TRY(fmk_vgm_read_tags(self->tags, tag + HEAD, fmk_le32(tag + 8), err));
    fmk_stream_info *info = &self->stream.info;
    info->title = (const char *)self->tags[VGM_TITLE].data;
    info->game = (const char *)self->tags[VGM_GAME].data;
    info->system = (const char *)self->tags[VGM_SYSTEM].data;
    info->composer = (const char *)self->tags[VGM_COMPOSER].data;
    return FMK_OK;
}

fmk_status fmk_vgm_read_layout(vgm_reader *self, fmk_error *err)
{
    const size_t size = self->file.size;
    if (size < 4 || memcmp(self->file.data, "Vgm ", 4) != 0) {
        return FMK_FAIL(err, FMK_ERR_FORMAT, "not a VGM file: %s",
                        size == 0 ? "it is empty" : "it does not begin with 'Vgm '");
    }
    if (size <= VGM_SHORTEST_HEADER) {
        return VGM_DAMAGED(err, size, "the file is cut short in its %s", "header");
    }
    self->header_size = VGM_SHORTEST_HEADER;
    const uint64_t stated = VGM_AT_END + (uint64_t)fmk_vgm_field(self, VGM_AT_END, 4);
    if (stated > size) {
        return VGM_DAMAGED(err, size,
                           "the file is cut short: its header says that it has %" PRIu64
                           " bytes, and it has %zu",
                           stated, size);
    }
    self->version = fmk_vgm_field(self, VGM_AT_VERSION, 4);
    if (self->version >= 0x200) {
        return VGM_DAMAGED(err, VGM_AT_VERSION,
                           "this is VGM version %" PRIX32 ".%02" PRIX32
                           ", and this fmkit reads 1.xx",
                           self->version >> 8, self->version & 0xff);
    }
    if (self->version >= 0x150) {
        FMK_TRY(follow_field(self, VGM_AT_DATA, 1, "data", &self->data_at, err));
    }
    self->data_at = self->data_at == 0 ? VGM_SHORTEST_HEADER : self->data_at;
    if (self->data_at < VGM_SHORTEST_HEADER) {
        return VGM_DAMAGED(err, VGM_AT_DATA,
                           "the offset of the data points into the header, to %zXh", self->data_at);
    }
    self->header_size = FMK_MIN(self->data_at, (size_t)VGM_HEADER);
    const uint32_t extra = fmk_vgm_field(self, VGM_AT_EXTRA, 4);
    if (extra >= 4) {
        self->header_size = (size_t)FMK_MIN(self->header_size, VGM_AT_EXTRA + (uint64_t)extra);
    }
    FMK_TRY(follow_field(self, VGM_AT_LOOP, 1, "loop", &self->loop_at, err));
    self->stream.loop_sixteenths = (uint8_t)fmk_vgm_field(self, VGM_AT_LOOP_MODIFIER, 1);
    self->stream.loop_base = ((int32_t)fmk_vgm_field(self, VGM_AT_LOOP_BASE, 1) ^ 0x80) - 0x80;
    return read_tags(self, err);
}

/* ---- Chips */

typedef struct {
    const uint8_t *entries;
    size_t count;
} extra_list;

/* `field` is the place of the list's offset within the extra header. */
static fmk_status find_list(const vgm_reader *self, size_t field, size_t entry_size,
                            extra_list *out, fmk_error *err)
{
    *out = (extra_list){0};
    size_t extra = 0;
    FMK_TRY(follow_field(self, VGM_AT_EXTRA, 4, "extra header", &extra, err));
    if (extra == 0 || fmk_le32(self->file.data + extra) < field + 4) {
        return FMK_OK;
    }
    FMK_TRY(follow_field(self, VGM_AT_EXTRA, field + 4, "extra header", &extra, err));
    const uint32_t offset = fmk_le32(self->file.data + extra + field);
    size_t list = 0;
    FMK_TRY(follow(self, extra + field, offset, 1, "extra header's list", &list, err));
    if (list != 0) {
        *out = (extra_list){self->file.data + list + 1, self->file.data[list]};
    }
    return follow(self, extra + field, offset, 1 + out->count * entry_size, "extra header's list",
                  &list, err);
}

static double overall_gain(const vgm_reader *self)
{
    const int32_t code = (int32_t)fmk_vgm_field(self, VGM_AT_VOLUME, 1);
    return exp2((code <= 0xc0 ? code : (code == 0xc1 ? -64 : code - 256)) / 32.0);
}

static double gain_of(const extra_list *volumes, const vgm_chip *chip, bool second)
{
    for (size_t i = 0; i < volumes->count; i++) {
        const uint8_t *entry = volumes->entries + 4 * i;
        if (entry[0] == chip->id && (entry[1] & 1) == second) {
            const uint16_t value = fmk_le16(entry + 2);
            return value >= VGM_RELATIVE_VOLUME ? (value - VGM_RELATIVE_VOLUME) / 256.0
                                                : (double)value / chip->weight;
        }
    }
    return 1;
}

static fmk_status add_chip(vgm_reader *self, vgm_kind kind, bool second, uint32_t clock_hz,
                           fmk_error *err)
{
    enum { PSG_HALVES_CLOCK = 0x10 };
    const vgm_chip *chip = fmk_vgm_chip(kind);
    extra_list clocks;
    extra_list volumes;
    FMK_TRY(find_list(self, 4, 5, &clocks, err));
    FMK_TRY(find_list(self, 8, 4, &volumes, err));
    for (size_t i = 0; second && i < clocks.count; i++) {
        if (clocks.entries[5 * i] == chip->id) {
            clock_hz = fmk_le32(clocks.entries + 5 * i + 1) & CLOCK_MASK;
        }
    }
    fmk_chip_type type = chip->type;
    if (kind == VGM_PSG && fmk_vgm_field(self, VGM_AT_PSG_TYPE, 1) >= VGM_PSG_YM2149) {
        type = FMK_CHIP_YM2149;
        clock_hz /= (fmk_vgm_field(self, VGM_AT_PSG_FLAGS, 1) & PSG_HALVES_CLOCK) != 0 ? 2 : 1;
    }
    if (clock_hz < FMK_MIN_CHIP_HZ || clock_hz > FMK_MAX_CHIP_HZ) {
        return VGM_DAMAGED(err, chip->clock_at,
                           "the %s's clock of %" PRIu32 " Hz is out of range (%d to %d)",
                           chip->title, clock_hz, FMK_MIN_CHIP_HZ, FMK_MAX_CHIP_HZ);
    }
    char name[16];
    snprintf(name, sizeof name, "%s%s", chip->name, second ? "-2" : "");
    const uint8_t index = fmk_stream_add_chip(&self->stream, name, type, clock_hz);
    self->stream.chips[index].gain = overall_gain(self) * gain_of(&volumes, chip, second);
    self->slots[kind][second] = (vgm_slot){.present = true, .index = index};
    return FMK_OK;
}

static fmk_status warn_of_chip(const vgm_reader *self, const char *title, fmk_error *err)
{
    return fmk_warn(self->diags, FMK_WARN_UNSUPPORTED, self->name, err,
                    "fmkit has no %s, so its part is not played", title);
}

static fmk_status warn_of_other_chips(const vgm_reader *self, fmk_error *err)
{
    enum { AY8930 = 0x03 };
    static const struct {
        uint8_t clock_at;
        uint16_t since;
        const char *title;
    } others[] = {{0x0c, 0, "SN76489"},
                  {0x2c, 0x110, "YM2612"},
                  {0x38, 0x151, "Sega PCM"},
                  {0x40, 0, "RF5C68"},
                  {0x44, 0, "YM2203"},
                  {0x48, 0, "YM2608"},
                  {0x4c, 0, "YM2610"},
                  {0x50, 0, "YM3812"},
                  {0x5c, 0, "YMF262"},
                  {0x60, 0, "YMF278B"},
                  {0x64, 0, "YMF271"},
                  {0x68, 0, "YMZ280B"},
                  {0x6c, 0, "RF5C164"},
                  {0x70, 0, "32X PWM"},
                  {0x80, 0, "Game Boy APU"},
                  {0x84, 0, "NES APU"},
                  {0x88, 0, "MultiPCM"},
                  {0x8c, 0, "uPD7759"},
                  {0x98, 0, "MSM6295"},
                  {0x9c, 0, "SCC"},
                  {0xa0, 0, "K054539"},
                  {0xa4, 0, "HuC6280"},
                  {0xa8, 0, "C140"},
                  {0xac, 0, "K053260"},
                  {0xb0, 0, "POKEY"},
                  {0xb4, 0, "QSound"},
                  {0xb8, 0, "SCSP"},
                  {0xc0, 0, "WonderSwan APU"},
                  {0xc4, 0, "Virtual Boy VSU"},
                  {0xc8, 0, "SAA1099"},
                  {0xcc, 0, "ES5503"},
                  {0xd0, 0, "ES5506"},
                  {0xd8, 0, "X1-010"},
                  {0xdc, 0, "C352"},
                  {0xe0, 0, "GA20"}};
    for (size_t i = 0; i < FMK_COUNT(others); i++) {
        if (self->version >= others[i].since &&
            (fmk_vgm_field(self, others[i].clock_at, 4) & CLOCK_MASK) != 0) {
            FMK_TRY(warn_of_chip(self, others[i].title, err));
        }
    }
    if (self->slots[VGM_PSG][0].present && fmk_vgm_field(self, VGM_AT_PSG_TYPE, 1) == AY8930) {
        FMK_TRY(fmk_warn(self->diags, FMK_WARN_UNSUPPORTED, self->name, err,
                         "fmkit has no AY8930, so an AY-3-8910 plays its part"));
    }
    if (self->slots[VGM_YM2413][0].present &&
        fmk_vgm_field(self, fmk_vgm_chip(VGM_YM2413)->clock_at, 4) >> 31 != 0) {
        FMK_TRY(fmk_warn(self->diags, FMK_WARN_UNSUPPORTED, self->name, err,
                         "fmkit has no VRC7, so a YM2413 plays its part with other instruments"));
    }
    return FMK_OK;
}

static uint32_t clock_field(const vgm_reader *self, vgm_kind kind, uint8_t first_fm_command)
{
    const vgm_chip *chip = fmk_vgm_chip(kind);
    if (self->version >= 0x110) {
        return fmk_vgm_field(self, chip->clock_at, 4);
    }
    const vgm_chip *ym2413 = fmk_vgm_chip(VGM_YM2413);
    const uint8_t owner = first_fm_command == 0 ? ym2413->command : first_fm_command;
    return chip->command == owner ? fmk_vgm_field(self, ym2413->clock_at, 4) : 0;
}

fmk_status fmk_vgm_read_chips(vgm_reader *self, uint8_t first_fm_command, fmk_error *err)
{
    for (vgm_kind kind = 0; kind < VGM_KINDS; kind++) {
        const uint32_t field = clock_field(self, kind, first_fm_command);
        if ((field & CLOCK_MASK) != 0) {
            FMK_TRY(add_chip(self, kind, false, field & CLOCK_MASK, err));
        }
        if ((field & CLOCK_MASK) != 0 && (field & VGM_TWO_CHIPS) != 0) {
            FMK_TRY(add_chip(self, kind, true, field & CLOCK_MASK, err));
        }
    }
    FMK_TRY(warn_of_other_chips(self, err));
    if (self->stream.info.chip_count == 0) {
        return FMK_FAIL(err, FMK_ERR_FORMAT,
                        "the file has none of fmkit's chips: the YM2413, "
                        "Y8950, YM3526, YM2151, AY-3-8910, YM2149 and MSM6258");
    }
    const uint32_t first_hz = self->stream.chips[0].clock_hz;
    self->stream.info.clock_hz = first_hz * (1 + (SLOWEST_TIME_BASE_HZ - 1) / first_hz);
    return FMK_OK;
}
