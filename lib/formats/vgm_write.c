/* Writing a VGM file. It is built in memory, as its header says what only its end shows. */
#define ZLIB_CONST
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "base/stream.h"
#include "fmk/vgm.h"
#include "formats/vgm_runs.h"

enum { Y8950_MEMORY_BYTES = 256 << 10, EXTRA_HEADER_BYTES = 12 };

typedef struct {
    const vgm_chip *chip;
    bool second;
    /* For an MSM6258. Its stream has the chip's index for a number. */
    vgm_runs feed;
    uint32_t bank_base, rate_hz;
    size_t next_run;
    uint64_t bytes_seen;
} route;

typedef struct writer writer;
typedef void write_taker(writer *self, const fmk_write *write, uint64_t sample);

struct writer {
    fmk_stream *stream;
    route routes[FMK_MAX_CHIPS];
    fmk_buffer out;
    uint64_t end_cycle, end_sample;
    bool loops;
    uint64_t loop_cycle, loop_sample;
    /* Of the walk under way. */
    write_taker *take;
    void (*enter_loop)(writer *self);
    uint64_t write_index, sample;
    bool in_loop;
};

/* Each time is rounded from the start of the song, so that errors do not add up. */
static uint64_t sample_at(const writer *self, uint64_t cycle)
{
    return (fmk_scale_down(cycle, 2 * VGM_RATE_HZ, self->stream->info.clock_hz) + 1) / 2;
}

/* ---- Walking the stream */

static void enter_loop_once(writer *self)
{
    if (self->loops && !self->in_loop) {
        self->in_loop = true;
        self->enter_loop(self);
    }
}

static void visit(void *user, const fmk_write *write)
{
    writer *self = user;
    const fmk_loop_seams *seams = &self->stream->seams;
    const uint64_t index = self->write_index++;
    if (self->out.count > VGM_MAX_BYTES || (self->loops && index >= seams->repeat_write)) {
        return;
    }
    if (seams->known ? index >= seams->loop_write : write->cycle >= self->loop_cycle) {
        enter_loop_once(self);
    }
    const uint64_t latest = self->loops && !self->in_loop ? self->loop_sample : self->end_sample;
    const uint64_t sample = sample_at(self, write->cycle);
    self->take(self, write, FMK_MIN(sample, latest));
}

static fmk_status walk(writer *self, write_taker *take, void (*enter_loop)(writer *self),
                       fmk_error *err)
{
    const fmk_stream_info *info = &self->stream->info;
    self->take = take;
    self->enter_loop = enter_loop;
    self->write_index = 0;
    self->in_loop = false;
    /* A write on the very last cycle of a whole stream is part of it; at a cut it is not. */
    uint64_t until = self->end_cycle;
    if (self->loops && self->stream->seams.known) {
        until += info->clock_hz;
    } else if (info->loop_cycles == 0 && self->end_cycle >= info->length_cycles) {
        until++;
    }
    if (until > 0) {
        FMK_TRY(fmk_stream_visit(self->stream, until - 1, visit, self, err));
    }
    enter_loop_once(self);
    return FMK_OK;
}

static void find_runs(writer *self, const fmk_write *write, uint64_t sample)
{
    route *to = &self->routes[write->chip];
    if (to->chip->type == FMK_CHIP_MSM6258) {
        fmk_vgm_runs_add(&to->feed, sample, write->reg, write->value);
    }
}

static void break_runs(writer *self)
{
    for (size_t i = 0; i < self->stream->info.chip_count; i++) {
        fmk_vgm_runs_break(&self->routes[i].feed);
    }
}

/* ---- Commands */

static void wait_until(writer *self, uint64_t sample)
{
    while (self->sample < sample) {
        const uint16_t wait = (uint16_t)FMK_MIN(sample - self->sample, UINT16_MAX);
        if (wait <= 16) {
            fmk_buffer_put_byte(&self->out, (uint8_t)(VGM_WAIT_SHORT + wait - 1));
        } else if (wait == 735 || wait == 882) {
            fmk_buffer_put_byte(&self->out, wait == 735 ? VGM_WAIT_735 : VGM_WAIT_882);
        } else {
            fmk_buffer_put_byte(&self->out, VGM_WAIT);
            fmk_buffer_put_le16(&self->out, wait);
        }
        self->sample += wait;
    }
}

static void set_offset(fmk_buffer *out, size_t field)
{
    fmk_vgm_set_le32(out, field, (uint32_t)(out->count - field));
}

static void mark_loop(writer *self)
{
    wait_until(self, self->loop_sample);
    set_offset(&self->out, VGM_AT_LOOP);
    fmk_vgm_set_le32(&self->out, VGM_AT_LOOP_SAMPLES,
                     (uint32_t)(self->end_sample - self->loop_sample));
    for (size_t i = 0; i < FMK_MAX_CHIPS; i++) {
        self->routes[i].rate_hz = 0; /* On the second pass it is whatever the end left. */
    }
}

static void start_run(writer *self, uint8_t number, const vgm_run *run)
{
    enum { LENGTH_IN_WRITES = 1 };
    route *to = &self->routes[number];
    if (to->rate_hz != run->rate_hz) {
        to->rate_hz = run->rate_hz;
        fmk_buffer_put(&self->out, (const uint8_t[]){VGM_STREAM_RATE, number}, 2);
        fmk_vgm_put_le32(&self->out, run->rate_hz);
    }
    fmk_buffer_put(&self->out, (const uint8_t[]){VGM_STREAM_START, number}, 2);
    fmk_vgm_put_le32(&self->out, to->bank_base + run->bank_offset);
    fmk_buffer_put_byte(&self->out, LENGTH_IN_WRITES);
    fmk_vgm_put_le32(&self->out, run->count);
}

/* Whether a VGM stream makes this data byte's write. */
static bool leave_to_stream(writer *self, uint8_t number, uint64_t sample)
{
    route *to = &self->routes[number];
    const uint64_t index = to->bytes_seen++;
    if (to->next_run == to->feed.runs.count || index < to->feed.runs.items[to->next_run].first) {
        return false;
    }
    const vgm_run *run = &to->feed.runs.items[to->next_run];
    if (index == run->first) {
        /* The chip's queue takes a byte that is early, but one that rounding made late starves it.
         */
        wait_until(self, sample - (sample > 0));
        start_run(self, number, run);
    }
    to->next_run += index + 1 == run->first + run->count;
    return true;
}

static void put_write(writer *self, const fmk_write *write, uint64_t sample)
{
    const route *to = &self->routes[write->chip];
    uint8_t bytes[] = {to->chip->command, write->reg, write->value};
    if (to->chip->second_command != 0) {
        bytes[0] = to->second ? to->chip->second_command : bytes[0];
    } else if (write->reg > 0x0f) { /* These two chips have no such register. */
        return;
    } else if (to->second) {
        bytes[1] |= VGM_SECOND;
    }
    if (to->chip->type != FMK_CHIP_MSM6258 || write->reg != VGM_MSM6258_DATA ||
        !leave_to_stream(self, write->chip, sample)) {
        wait_until(self, sample);
        fmk_buffer_put(&self->out, bytes, sizeof bytes);
    }
}

/* ---- What comes before the commands */

static fmk_status find_routes(writer *self, fmk_error *err)
{
    const fmk_stream_chip *first[VGM_KINDS] = {0};
    uint32_t counts[VGM_KINDS] = {0};
    for (size_t i = 0; i < self->stream->info.chip_count; i++) {
        const fmk_stream_chip *chip = &self->stream->chips[i];
        const fmk_chip_type type = chip->type == FMK_CHIP_YM2149 ? FMK_CHIP_AY8910 : chip->type;
        vgm_kind kind = 0;
        while (fmk_vgm_chip(kind)->type != type) {
            kind++;
        }
        if (++counts[kind] > 2) {
            return FMK_FAIL(err, FMK_ERR_RANGE,
                            "a VGM file holds two %ss at most, and '%s' is a third",
                            fmk_vgm_chip(kind)->title, chip->name);
        }
        if (first[kind] != NULL && first[kind]->type != chip->type) {
            return FMK_FAIL(err, FMK_ERR_RANGE, "a VGM file cannot hold an AY-3-8910 and a YM2149");
        }
        first[kind] = chip;
        self->routes[i] = (route){fmk_vgm_chip(kind), counts[kind] == 2,
                                  .feed = {chip->clock_hz, chip->clock_hz, 512}};
    }
    return FMK_OK;
}

static void put_header(writer *self)
{
    enum { PSG_USUAL_OUTPUT = 0x01, MSM6258_BY_512_IN_4_BITS = 0x06 };
    uint8_t header[VGM_HEADER] = {'V', 'g', 'm', ' ', [VGM_AT_VERSION] = 0x71, 0x01};
    for (size_t i = 0; i < self->stream->info.chip_count; i++) {
        const fmk_stream_chip *chip = &self->stream->chips[i];
        const route *to = &self->routes[i];
        uint8_t *field = header + to->chip->clock_at;
        const uint32_t clock = to->second ? fmk_le32(field) | VGM_TWO_CHIPS : chip->clock_hz;
        for (size_t byte = 0; byte < 4; byte++) {
            field[byte] = (uint8_t)(clock >> 8 * byte);
        }
        if (to->chip->type == FMK_CHIP_AY8910) {
            header[VGM_AT_PSG_TYPE] = chip->type == FMK_CHIP_YM2149 ? VGM_PSG_YM2149 : 0;
            header[VGM_AT_PSG_FLAGS] = PSG_USUAL_OUTPUT;
        } else if (chip->type == FMK_CHIP_MSM6258 && !to->second) {
            header[VGM_AT_MSM6258_FLAGS] =
                MSM6258_BY_512_IN_4_BITS | (to->feed.twelve_bits ? VGM_MSM6258_12_BITS : 0);
        }
    }
    fmk_buffer_put(&self->out, header, sizeof header);
    fmk_vgm_set_le32(&self->out, VGM_AT_SAMPLES, (uint32_t)self->end_sample);
}

static void put_list(fmk_buffer *out, size_t field, fmk_buffer *entries, size_t entry_size)
{
    if (entries->count > 0) {
        set_offset(out, field);
        fmk_buffer_put_byte(out, (uint8_t)(entries->count / entry_size));
        fmk_buffer_put(out, entries->items, entries->count);
    }
    out->failed |= entries->failed;
    free(entries->items);
}

/* The clocks of second chips that differ from the first, and every gain that is not 1. */
static void put_extra_header(writer *self)
{
    fmk_buffer clocks = {0};
    fmk_buffer volumes = {0};
    for (size_t i = 0; i < self->stream->info.chip_count && !self->out.failed; i++) {
        const fmk_stream_chip *chip = &self->stream->chips[i];
        const route *to = &self->routes[i];
        const uint32_t in_header = fmk_le32(self->out.items + to->chip->clock_at);
        if (chip->clock_hz != in_header % VGM_TWO_CHIPS) {
            fmk_buffer_put_byte(&clocks, to->chip->id);
            fmk_vgm_put_le32(&clocks, chip->clock_hz);
        }
        const long volume = lround(fmin(fmax(256 * chip->gain, 0), VGM_RELATIVE_VOLUME - 1));
        if (volume != 256) {
            fmk_buffer_put(&volumes, (const uint8_t[]){to->chip->id, to->second}, 2);
            fmk_buffer_put_le16(&volumes, (uint16_t)(VGM_RELATIVE_VOLUME | volume));
        }
    }
    if (clocks.count + volumes.count > 0) {
        set_offset(&self->out, VGM_AT_EXTRA);
        fmk_buffer_put(&self->out, (const uint8_t[EXTRA_HEADER_BYTES]){EXTRA_HEADER_BYTES},
                       EXTRA_HEADER_BYTES);
    }
    put_list(&self->out, VGM_HEADER + 4, &clocks, 5);
    put_list(&self->out, VGM_HEADER + 8, &volumes, 4);
}

static void put_block_head(fmk_buffer *out, uint8_t type, size_t size, bool second)
{
    fmk_buffer_put(out, (const uint8_t[]){VGM_BLOCK, VGM_END, type}, 3);
    fmk_vgm_put_le32(out, (uint32_t)size | (uint32_t)second << 31);
}

static void put_blocks(writer *self)
{
    fmk_buffer *out = &self->out;
    uint32_t bank_size = 0;
    for (size_t i = 0; i < self->stream->info.chip_count; i++) {
        const fmk_stream_chip *chip = &self->stream->chips[i];
        route *to = &self->routes[i];
        if (chip->type == FMK_CHIP_Y8950 && chip->memory_size > 0) {
            put_block_head(out, VGM_TYPE_Y8950, 8 + chip->memory_size, to->second);
            fmk_vgm_put_le32(out, Y8950_MEMORY_BYTES);
            fmk_vgm_put_le32(out, 0);
            fmk_buffer_put(out, chip->memory, chip->memory_size);
        }
        out->failed |= to->feed.bank.failed || to->feed.runs.failed;
        if (to->feed.runs.count > 0) {
            const uint8_t id = to->chip->id | (to->second ? VGM_SECOND : 0);
            const uint8_t bind[][5] = {{VGM_STREAM_CHIP, (uint8_t)i, id, 0, VGM_MSM6258_DATA},
                                       {VGM_STREAM_BANK, (uint8_t)i, VGM_TYPE_MSM6258, 1, 0}};
            put_block_head(out, VGM_TYPE_MSM6258, to->feed.bank.count, false);
            fmk_buffer_put(out, to->feed.bank.items, to->feed.bank.count);
            fmk_buffer_put(out, bind, sizeof bind);
            to->bank_base = bank_size;
            bank_size += (uint32_t)to->feed.bank.count;
        }
    }
}

/* ---- The file */

static fmk_status build(writer *self, fmk_error *err)
{
    FMK_TRY(find_routes(self, err));
    bool has_msm6258 = false;
    for (size_t i = 0; i < self->stream->info.chip_count; i++) {
        has_msm6258 |= self->stream->chips[i].type == FMK_CHIP_MSM6258;
    }
    if (has_msm6258) {
        FMK_TRY(walk(self, find_runs, break_runs, err));
        break_runs(self);
    }
    put_header(self);
    put_extra_header(self);
    set_offset(&self->out, VGM_AT_DATA);
    put_blocks(self);
    FMK_TRY(walk(self, put_write, mark_loop, err));
    wait_until(self, self->end_sample);
    fmk_buffer_put_byte(&self->out, VGM_END);
    set_offset(&self->out, VGM_AT_TAGS);
    fmk_vgm_put_tags(&self->out, &self->stream->info);
    set_offset(&self->out, VGM_AT_END);
    if (self->out.count > VGM_MAX_BYTES) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the VGM file would pass the limit of %d MiB",
                        VGM_MAX_BYTES >> 20);
    }
    return self->out.failed ? FMK_FAIL_NOMEM(err) : FMK_OK;
}

static fmk_status put_bytes(const uint8_t *bytes, size_t size, FILE *file, fmk_error *err)
{
    return fwrite(bytes, 1, size, file) == size
               ? FMK_OK
               : FMK_FAIL(err, FMK_ERR_IO, "cannot write the VGM file: %s", strerror(errno));
}

/* zlib's own gzip header has no time and no name, so the bytes are the same on every run. */
static fmk_status put_gzipped(const fmk_buffer *data, FILE *file, fmk_error *err)
{
    enum { GZIP_WINDOW = 16 + MAX_WBITS, MEMORY_LEVEL = 8 };
    z_stream zip = {.next_in = data->items, .avail_in = (uInt)data->count};
    if (deflateInit2(&zip, Z_BEST_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        return FMK_FAIL_NOMEM(err);
    }
    fmk_status status = FMK_OK;
    for (int result = Z_OK; result == Z_OK && status == FMK_OK;) {
        uint8_t chunk[1 << 14];
        zip.next_out = chunk;
        zip.avail_out = sizeof chunk;
        result = deflate(&zip, Z_FINISH);
        status = put_bytes(chunk, sizeof chunk - zip.avail_out, file, err);
    }
    deflateEnd(&zip);
    return status;
}

fmk_status fmk_vgm_write(fmk_stream *stream, uint64_t end_cycle, bool gzip, FILE *file,
                         fmk_error *err)
{
    const fmk_stream_info *info = &stream->info;
    if (end_cycle / info->clock_hz > FMK_MAX_SECONDS) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the song is longer than the limit of %d hours",
                        FMK_MAX_SECONDS / 3600);
    }
    writer self = {.stream = stream, .end_cycle = end_cycle};
    self.end_sample = sample_at(&self, end_cycle);
    if (info->loop_cycles != 0 && end_cycle == info->length_cycles) {
        self.loop_cycle = end_cycle - info->loop_cycles;
        self.loop_sample = sample_at(&self, self.loop_cycle);
        self.loops = self.loop_sample < self.end_sample;
    }
    fmk_status status = build(&self, err);
    if (status == FMK_OK) {
        status = gzip ? put_gzipped(&self.out, file, err)
                      : put_bytes(self.out.items, self.out.count, file, err);
    }
    for (size_t i = 0; i < FMK_MAX_CHIPS; i++) {
        free(self.routes[i].feed.runs.items);
        free(self.routes[i].feed.bank.items);
    }
    free(self.out.items);
    return status;
}
