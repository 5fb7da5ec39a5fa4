/* Playing a VGM file's commands as a register stream. */
#include "formats/vgm_read.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum { STEPS_PER_FILL = 256, LONGEST_DELAY_PER_SECOND = 20 };

/* A log may put a key-off and the next key-on in one instant, which no bus could. A write that
 * would undo a key's change before the chip has seen it waits as long as the bus would make it.
 * All other writes keep their times, unless they are behind such a one. */
static uint64_t keep_keys_apart(vgm_reader *self, uint8_t index, uint64_t cycle, uint8_t reg,
                                uint8_t value)
{
    const fmk_stream_chip *chip = &self->stream.chips[index];
    uint8_t group = 0;
    uint8_t bits = 0;
    if (!fmk_keys_of(chip->type, reg, value, &group, &bits)) {
        return cycle;
    }
    vgm_keys *keys = &self->now.keys[index][group];
    const uint32_t changed = bits ^ keys->bits;
    keys->bits = bits;
    uint64_t latest = 0;
    for (uint32_t rest = changed; rest != 0; rest &= rest - 1) {
        latest = FMK_MAX(latest, keys->changed_cycles[__builtin_ctz(rest)]);
    }
    if (latest != 0) {
        const uint64_t stream_hz = self->stream.info.clock_hz;
        const uint32_t frame = fmk_chip_describe(chip->type)->cycles_per_frame;
        const uint32_t wait = chip->type == FMK_CHIP_YM2151 ? 68 : 84;
        if ((cycle - (latest - 1)) < fmk_scale_up(frame, stream_hz, chip->clock_hz) &&
            cycle < self->now.cycle + stream_hz / LONGEST_DELAY_PER_SECOND) {
            cycle = latest - 1 + fmk_scale_up(wait, stream_hz, chip->clock_hz);
        }
    }
    for (uint32_t rest = changed; rest != 0; rest &= rest - 1) {
        keys->changed_cycles[__builtin_ctz(rest)] = cycle + 1;
    }
    return cycle;
}

static void emit(vgm_reader *self, vgm_kind kind, bool second, uint64_t cycle, uint8_t reg,
                 uint8_t value)
{
    const vgm_slot *slot = &self->slots[kind][second];
    /* The YM3526 lacks the Y8950's registers for samples and ports. */
    const bool lacking = kind == VGM_YM3526 && reg >= 0x05 && reg < 0x20 && reg != 0x08;
    if (!slot->present || lacking) {
        return;
    }
    cycle = keep_keys_apart(self, slot->index, FMK_MAX(cycle, self->now.last_cycle), reg, value);
    if (self->loop_at == 0) {
        cycle = FMK_MIN(cycle, self->stream.info.length_cycles);
    }
    self->now.last_cycle = cycle;
    fmk_stream_emit(&self->stream, cycle, slot->index, reg, value);
}

/* Makes the earliest write that a feed owes before the next command, if there is one. */
static bool run_feed(vgm_reader *self)
{
    vgm_feed *first = NULL;
    for (size_t i = 0; i < self->now.used_count; i++) {
        vgm_feed *feed = self->now.used_feeds[i];
        if (feed->running &&
            feed->next_cycle < (first == NULL ? self->now.cycle : first->next_cycle)) {
            first = feed;
        }
    }
    if (first != NULL) {
        const uint64_t cycle = first->next_cycle;
        emit(self, first->kind, first->second, cycle, first->reg, fmk_vgm_feed_take(self, first));
    }
    return first != NULL;
}

static void end_pass(vgm_reader *self)
{
    vgm_place *now = &self->now;
    fmk_loop_seams *seams = &self->stream.seams;
    seams->repeat_write = FMK_MIN(seams->repeat_write, self->stream.emitted);
    now->ended = self->loop_at == 0;
    now->at = self->loop_at;
    now->sample = self->loop_sample;
    now->pass_cycle += self->stream.info.loop_cycles;
}

static fmk_status obey(vgm_reader *self, fmk_error *err)
{
    vgm_place *now = &self->now;
    const uint8_t *command = self->file.data + now->at;
    if (now->at == self->loop_at && now->pass_cycle == 0) {
        self->stream.seams.loop_write = self->stream.emitted;
    }
    vgm_kind kind = 0;
    bool second = false;
    const uint32_t wait = fmk_vgm_wait_of(command);
    if (wait > 0) {
        now->sample += wait;
        now->cycle =
            now->pass_cycle + fmk_scale_down(now->sample, self->stream.info.clock_hz, VGM_RATE_HZ);
    } else if (fmk_vgm_target_of(command, &kind, &second)) {
        const bool marked = fmk_vgm_chip(kind)->second_command == 0;
        emit(self, kind, second, now->cycle, marked ? command[1] % VGM_SECOND : command[1],
             command[2]);
    } else if (*command >= VGM_STREAM_CHIP && *command <= VGM_STREAM_BLOCK) {
        FMK_TRY(fmk_vgm_feed_obey(self, err));
    } else if (*command == VGM_END) {
        end_pass(self);
        return FMK_OK;
    }
    now->at += fmk_vgm_command_size(self, command);
    return FMK_OK;
}

static fmk_status start(fmk_stream *stream, fmk_error *err)
{
    (void)err;
    vgm_reader *self = (vgm_reader *)stream;
    memset(&self->now, 0, sizeof self->now);
    self->now.at = self->data_at;
    /* The header's flags become writes, where they differ from the chip's state at reset. */
    const uint8_t flags = (uint8_t)fmk_vgm_field(self, VGM_AT_MSM6258_FLAGS, 1);
    for (size_t second = 0; second < 2; second++) {
        if (fmk_bits(flags, 1, 0) < 2) {
            emit(self, VGM_MSM6258, second, 0, VGM_MSM6258_DIVIDER, fmk_bits(flags, 1, 0));
        }
        if ((flags & VGM_MSM6258_12_BITS) != 0) {
            emit(self, VGM_MSM6258, second, 0, VGM_MSM6258_WIDTH, 1);
        }
    }
    return FMK_OK;
}

static fmk_status fill(fmk_stream *stream, fmk_error *err)
{
    vgm_reader *self = (vgm_reader *)stream;
    for (size_t i = 0; i < STEPS_PER_FILL && !self->now.ended; i++) {
        if (!run_feed(self)) {
            stream->settled = self->now.cycle;
            FMK_TRY(obey(self, err));
        }
    }
    if (self->now.ended) {
        stream->settled = FMK_ENDLESS;
    }
    return FMK_OK;
}

static void release(fmk_stream *stream)
{
    vgm_reader *self = (vgm_reader *)stream;
    fmk_bytes_free(&self->file);
    for (size_t i = 0; i < 2; i++) {
        free(self->slots[VGM_Y8950][i].memory.items);
        free(self->slots[VGM_Y8950][i].loaded.items);
    }
    for (size_t i = 0; i < VGM_BANK_TYPES; i++) {
        free(self->banks[i].data.items);
        free(self->banks[i].block_ends.items);
    }
    for (size_t i = 0; i < VGM_TAGS; i++) {
        fmk_bytes_free(&self->tags[i]);
    }
}

/* Obeys the commands with no feed running. A loop is entered with what its end left, so it is
 * tried twice. */
static fmk_status check_feeds(vgm_reader *self, fmk_error *err)
{
    FMK_TRY(start(&self->stream, err));
    while (!self->now.ended && self->now.pass_cycle <= self->stream.info.loop_cycles) {
        self->stream.queue.count = 0;
        FMK_TRY(obey(self, err));
    }
    return FMK_OK;
}

static fmk_status check(vgm_reader *self, fmk_error *err)
{
    FMK_TRY(fmk_vgm_read_layout(self, err));
    FMK_TRY(fmk_vgm_survey(self, err));
    return self->has_feeds ? check_feeds(self, err) : FMK_OK;
}

fmk_status fmk_vgm_adopt(fmk_stream **out, fmk_bytes file, const char *name, fmk_diags *diags,
                         fmk_error *err)
{
    static const fmk_stream_source source = {start, fill, release};
    *out = NULL;
    vgm_reader *self = fmk_stream_alloc(sizeof *self, &source, 0);
    if (self == NULL) {
        fmk_bytes_free(&file);
        return FMK_FAIL_NOMEM(err);
    }
    self->file = file;
    self->name = name;
    self->diags = diags;
    self->stream.seams.known = true;
    const fmk_status status = check(self, err);
    if (status != FMK_OK) {
        fmk_stream_free(&self->stream);
        return fmk_in_file(name, status, err);
    }
    *out = &self->stream;
    return FMK_OK;
}
