/* An .mbs song as a register stream. */
#include "base/stream.h"

#include <inttypes.h>

#include "base/buffer.h"
#include "base/diag.h"
#include "base/msx.h"
#include "base/numbers.h"
#include "drivers/mbios/song_survey.h"
#include "fmk/mbs.h"

typedef struct {
    fmk_stream stream;
    fmk_bytes file;
    mbs_song song;
    fmk_mbios_voices voices;
    mbs_survey survey;
    mbs_machine machine;
    mbs_moment loop_start;
    uint64_t looped_cycles; /* How far the stream's time is ahead of the machine's. */
} song_stream;

static void port(void *user, const fmk_write *write, uint8_t old)
{
    (void)old;
    song_stream *self = user;
    fmk_stream_emit(&self->stream, write->cycle, write->chip, write->reg, write->value);
}

static fmk_status start(fmk_stream *stream, fmk_error *err)
{
    (void)err;
    song_stream *self = (song_stream *)stream;
    self->looped_cycles = 0;
    self->machine.port = port;
    self->machine.user = self;
    fmk_mbs_machine_start(&self->machine);
    return FMK_OK;
}

static void follow_loop(song_stream *self)
{
    mbs_moment *now = &self->machine.now;
    if (now->tick == self->survey.loop_tick) {
        self->loop_start = *now;
    } else if (now->tick == self->survey.loop_tick + self->song.loop_ticks) {
        *now = self->loop_start;
        self->looped_cycles += self->stream.info.loop_cycles;
    }
}

/* A tick that needs more than its frame is squeezed into it. */
static fmk_status fill(fmk_stream *stream, fmk_error *err)
{
    (void)err;
    song_stream *self = (song_stream *)stream;
    mbs_machine *machine = &self->machine;
    follow_loop(self);
    const uint64_t begin = machine->now.frame * stream->info.tick_cycles;
    fmk_mbs_machine_tick(machine);
    fmk_stream_note_tick(stream, self->looped_cycles + begin, (uint32_t)machine->cost_cycles);
    const uint64_t room = machine->now.frame * stream->info.tick_cycles - begin;
    for (size_t i = 0; i < stream->queue.count; i++) {
        uint64_t offset = stream->queue.items[i].cycle - begin;
        if (machine->cost_cycles >= room) {
            offset = fmk_scale_down(offset, room - 1, machine->cost_cycles);
        }
        stream->queue.items[i].cycle = self->looped_cycles + begin + offset;
    }
    const bool over = machine->now.ended && !fmk_mbs_machine_awaits_sample(machine);
    stream->settled = over ? FMK_ENDLESS : self->looped_cycles + begin + room;
    return FMK_OK;
}

static void release(fmk_stream *stream)
{
    fmk_bytes_free(&((song_stream *)stream)->file);
}

static void describe(song_stream *self)
{
    fmk_stream *stream = &self->stream;
    const mbs_song *song = &self->song;
    stream->info.tick_cycles = fmk_msx_frame_cycles(song->video);
    stream->info.length_cycles = self->survey.frames * stream->info.tick_cycles;
    stream->info.loop_cycles = self->survey.loop_frames * stream->info.tick_cycles;
    stream->info.worst_tick_cycles = self->survey.slowest_cycles;
    stream->info.rings_out = song->loop_ticks == 0;
    stream->info.title = song->title;
    stream->info.system = "MSX";
    for (size_t chip = 0; chip < (song->has_slave ? 2U : 1U); chip++) {
        fmk_stream_add_chip(stream, chip == 0 ? "audio" : "audio2", FMK_CHIP_Y8950,
                            FMK_MSX_CLOCK_HZ);
        stream->chips[chip].memory = song->sample_size[chip] > 0 ? song->sample_memory[chip] : NULL;
        stream->chips[chip].memory_size = song->sample_size[chip];
    }
}

static fmk_status warn(const song_stream *self, const char *name, fmk_diags *diags, fmk_error *err)
{
    const fmk_stream_info *info = &self->stream.info;
    if (self->machine.first_stand_in != 0) {
        FMK_TRY(fmk_warn(diags, FMK_WARN_ROM_VOICE, name, err,
                         "ROM voice %u is not at hand, so a similar one stands in; give your ROM's "
                         "voices with --voices or FMKIT_VOICES",
                         self->machine.first_stand_in));
    }
    if (info->worst_tick_cycles <= info->tick_cycles) {
        return FMK_OK;
    }
    return fmk_warn(diags, FMK_WARN_SLOW_TICK, name, err,
                    "tick %" PRIu64 " takes %" PRIu32 " cycles, and a frame has %" PRIu32
                    ": on an MSX the next tick will be late",
                    self->survey.slowest_tick, info->worst_tick_cycles, info->tick_cycles);
}

static fmk_status prepare(song_stream *self, const uint8_t *data, size_t size,
                          const fmk_mbios_voices *voices, fmk_error *err)
{
    fmk_buffer copy = {0};
    if (size > 0) {
        fmk_buffer_put(&copy, data, size);
    }
    FMK_TRY(fmk_buffer_finish(&copy, &self->file, err));
    FMK_TRY(fmk_mbs_read(&self->song, self->file.data, size, err));
    if (voices != NULL) {
        self->voices = *voices;
    }
    self->machine.song = &self->song;
    self->machine.voices = &self->voices;
    FMK_TRY(fmk_mbs_survey(&self->survey, &self->machine, err));
    describe(self);
    return FMK_OK;
}

fmk_status fmk_mbs_open(fmk_stream **out, const uint8_t *data, size_t size,
                        const fmk_mbs_options *options, fmk_diags *diags, fmk_error *err)
{
    static const fmk_stream_source source = {start, fill, release};
    *out = NULL;
    song_stream *self = fmk_stream_alloc(sizeof *self, &source, FMK_MSX_CLOCK_HZ);
    if (self == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    fmk_status status = prepare(self, data, size, options->voices, err);
    if (status == FMK_OK) {
        status = warn(self, options->name, diags, err);
    }
    if (status != FMK_OK) {
        fmk_stream_free(&self->stream);
        return fmk_in_file(options->name, status, err);
    }
    *out = &self->stream;
    return FMK_OK;
}
