/* From a register stream to the writes of each tick, on a machine that a player runs on. */
#include "formats/packed.h"

#include "base/limits.h"
#include "base/msx.h"
#include "base/numbers.h"

enum { X1_CLOCK_HZ = 4000000, PSG_MIXER = 7, PSG_PORT_BITS = 0xc0, MSX_PORT_BITS = 0x80 };
enum { MSX_BIT = 0x40, X1_BIT = 0x80 };

static const struct socket {
    bool x1;
    fmk_chip_type type;
    uint32_t clock_hz;
    uint8_t bit;
    uint8_t port;
} sockets[] = {
    {false, FMK_CHIP_YM2413, FMK_MSX_CLOCK_HZ, 0x01, 0x7c},
    {false, FMK_CHIP_AY8910, FMK_MSX_CLOCK_HZ / 2, 0x02, 0xa0},
    {false, FMK_CHIP_Y8950, FMK_MSX_CLOCK_HZ, 0x04, 0xc0},
    {false, FMK_CHIP_Y8950, FMK_MSX_CLOCK_HZ, 0x08, 0xc2},
    {true, FMK_CHIP_AY8910, X1_CLOCK_HZ / 2, 0x02, 0x1c},
    {true, FMK_CHIP_YM2151, X1_CLOCK_HZ, 0x10, 0x07},
};

static fmk_status place_chip(packed_song *song, const fmk_stream_chip *chip, fmk_error *err)
{
    const char *machine = song->x1 ? "X1" : "MSX";
    const fmk_chip_type type = chip->type == FMK_CHIP_YM2149 ? FMK_CHIP_AY8910 : chip->type;
    for (const struct socket *at = sockets; at < sockets + FMK_COUNT(sockets); at++) {
        if (at->x1 != song->x1 || at->type != type || (song->chip_bits & at->bit) != 0) {
            continue;
        }
        if (chip->clock_hz < at->clock_hz - 1 || chip->clock_hz > at->clock_hz + 1) {
            return FMK_FAIL(err, FMK_ERR_RANGE, "chip '%s' runs at %u Hz, but the %s's runs at %u",
                            chip->name, chip->clock_hz, machine, at->clock_hz);
        }
        const size_t size = type == FMK_CHIP_Y8950 ? chip->memory_size : 0;
        if (size > PACKED_MAX_SAMPLE_BYTES) {
            return FMK_FAIL(err, FMK_ERR_RANGE, "chip '%s' has %zu bytes of samples (at most %d)",
                            chip->name, size, PACKED_MAX_SAMPLE_BYTES);
        }
        song->chip_bits |= at->bit;
        song->chips[song->chip_count++] = (packed_chip){type, at->port, chip->memory, size};
        return FMK_OK;
    }
    return FMK_FAIL(err, FMK_ERR_RANGE, "the %s player has no place for chip '%s' (%s)", machine,
                    chip->name, fmk_chip_describe(chip->type)->name);
}

/* The CTC interrupts every prescale * TC0 * TC3 cycles, and 256 is written as 0. */
static fmk_status set_ctc(packed_song *song, fmk_error *err)
{
    for (uint32_t prescale = 16; prescale <= 256; prescale *= 16) {
        for (uint32_t first = 256; first > 0; first--) {
            const uint32_t second = song->tick_cycles / (prescale * first);
            if (second <= 256 && prescale * first * second == song->tick_cycles) {
                song->timing[0] = prescale == 256 ? 0x20 : 0;
                song->timing[1] = (uint8_t)first;
                song->timing[2] = (uint8_t)second;
                return FMK_OK;
            }
        }
    }
    return FMK_FAIL(err, FMK_ERR_RANGE,
                    "the X1's CTC cannot make a tick of %u cycles (it makes 16 or 256 times two "
                    "numbers from 1 to 256)",
                    song->tick_cycles);
}

static fmk_status set_frame_rate(packed_song *song, fmk_error *err)
{
    const uint32_t ntsc = fmk_msx_frame_cycles(FMK_VIDEO_NTSC);
    const uint32_t pal = fmk_msx_frame_cycles(FMK_VIDEO_PAL);
    if (song->tick_cycles != ntsc && song->tick_cycles != pal) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "a tick of %u cycles is not an MSX's frame (%u or %u)",
                        song->tick_cycles, ntsc, pal);
    }
    song->timing[0] = song->tick_cycles == pal ? 2 : 0;
    return FMK_OK;
}

static fmk_status set_length(packed_song *song, const fmk_stream_info *info, fmk_error *err)
{
    if (info->length_cycles == FMK_ENDLESS) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the song has neither an end nor a loop");
    }
    const uint64_t whole = info->length_cycles / song->tick_cycles;
    if (whole >= FMK_MAX_TICKS) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "a player's song must be shorter than %d ticks",
                        FMK_MAX_TICKS);
    }
    const bool ragged = info->length_cycles % song->tick_cycles != 0;
    if (info->loop_cycles != 0 && (ragged || info->loop_cycles % song->tick_cycles != 0)) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the song's loop does not begin and end on a tick");
    }
    song->ticks = (uint32_t)whole + ragged;
    song->loop_ticks = (uint32_t)(info->loop_cycles / song->tick_cycles);
    return FMK_OK;
}

static void add_write(packed_song *song, const fmk_write *write)
{
    packed_write added = {(uint32_t)(write->cycle / song->tick_cycles), write->chip, write->reg,
                          write->value};
    /* The top bits turn the joystick ports round, which can harm the machine. */
    if (song->chips[added.chip].type == FMK_CHIP_AY8910 && added.reg % 16 == PSG_MIXER) {
        added.value = (uint8_t)((added.value & ~PSG_PORT_BITS) | (song->x1 ? 0 : MSX_PORT_BITS));
    }
    song->ticks = FMK_MAX(song->ticks, added.tick + 1);
    FMK_PUSH(&song->writes, added);
}

static fmk_status read_writes(packed_song *song, fmk_stream *stream, fmk_error *err)
{
    /* A song that ends may write on its very last cycle. */
    const uint64_t until = fmk_stream_describe(stream)->length_cycles + (song->loop_ticks == 0);
    fmk_write writes[256];
    FMK_TRY(fmk_stream_rewind(stream, err));
    for (size_t count = FMK_COUNT(writes); count == FMK_COUNT(writes);) {
        FMK_TRY(fmk_stream_read(stream, until, writes, FMK_COUNT(writes), &count, err));
        for (size_t i = 0; i < count; i++) {
            add_write(song, &writes[i]);
        }
        if (song->writes.count > PACKED_MAX_WRITES) {
            return FMK_FAIL(err, FMK_ERR_RANGE, "a player's song may make at most %d writes",
                            PACKED_MAX_WRITES);
        }
    }
    return song->writes.failed ? FMK_FAIL_NOMEM(err) : FMK_OK;
}

fmk_status fmk_packed_gather(packed_song *song, fmk_stream *stream, fmk_error *err)
{
    const fmk_stream_info *info = fmk_stream_describe(stream);
    *song = (packed_song){.x1 = info->clock_hz == X1_CLOCK_HZ, .tick_cycles = info->tick_cycles};
    song->chip_bits = song->x1 ? X1_BIT : MSX_BIT;
    if (!song->x1 && info->clock_hz != FMK_MSX_CLOCK_HZ) {
        return FMK_FAIL(err, FMK_ERR_RANGE,
                        "there are players for the MSX and the X1, but not for a clock of %u Hz",
                        info->clock_hz);
    }
    for (size_t i = 0; i < info->chip_count; i++) {
        FMK_TRY(place_chip(song, fmk_stream_chip_at(stream, i), err));
    }
    if (info->tick_cycles == 0) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "a player needs a song that goes in ticks");
    }
    FMK_TRY(song->x1 ? set_ctc(song, err) : set_frame_rate(song, err));
    FMK_TRY(set_length(song, info, err));
    return read_writes(song, stream, err);
}
