/* Packed register data, which the Z80 players read in place (docs/formats/packed.md). */
#ifndef FMK_FORMATS_PACKED_H
#define FMK_FORMATS_PACKED_H

#include "base/buffer.h"
#include "fmk/stream.h"

enum {
    PACKED_VERSION = 1,
    PACKED_MAX_CHIPS = 4,
    PACKED_MAX_LANES = 24, /* The players' RAM has room for so many. */
    PACKED_MAX_WRITES = 4000000,
    PACKED_MAX_SAMPLE_BYTES = 256 << 10,
    PACKED_BANK_SIZE = 16 << 10
};

typedef struct {
    uint32_t tick;
    uint8_t chip; /* An index into the song's chips. */
    uint8_t reg;
    uint8_t value;
} packed_write;

typedef struct {
    fmk_chip_type type;
    uint8_t port;
    const uint8_t *memory; /* The stream's own. */
    size_t memory_size;
} packed_chip;

typedef struct {
    bool x1;
    uint8_t chip_bits; /* These two are as the header has them. */
    uint8_t timing[3];
    packed_chip chips[PACKED_MAX_CHIPS];
    size_t chip_count;
    uint32_t tick_cycles;
    uint32_t ticks;
    uint32_t loop_ticks;
    FMK_LIST(packed_write) writes;
} packed_song;

typedef struct {
    fmk_buffer bytes;
    bool banked;
    size_t sample_size;
    uint32_t worst_tick_cycles;
} packed_data;

/* Finds the machine that has the stream's chips, and takes one pass of its writes. The caller frees
 * song->writes.items, after a failure too. */
fmk_status fmk_packed_gather(packed_song *song, fmk_stream *stream, fmk_error *err);

/* The data is cut into banks if it would otherwise be larger than `room`. The caller frees
 * out->bytes.items, after a failure too. */
fmk_status fmk_packed_make(packed_data *out, const packed_song *song, size_t room, fmk_error *err);

#endif
