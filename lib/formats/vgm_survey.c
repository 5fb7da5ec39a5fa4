/* One pass over a VGM file's commands before it is played. */
#include <inttypes.h>
#include <string.h>

#include "base/numbers.h"
#include "chips/core.h"
#include "formats/vgm_read.h"

enum { BLOCK_HEAD = 7, MEMORY_HEAD = 8, PAL_FRAME = 882 };

typedef struct {
    uint64_t sample;
    uint64_t loop_commands;
    bool found_loop, has_blocks, changes_memory;
    uint8_t first_fm_command;
    bool written[VGM_KINDS][2];
} findings;

size_t fmk_vgm_command_size(const vgm_reader *self, const uint8_t *command)
{
    /* By the high nibble, but for the rows 0, 4, 5, 6 and 9. */
    static const uint8_t rows[16] = {0, 0, 0, 2, 0, 3, 0, 1, 1, 0, 3, 3, 4, 4, 5, 5};
    static const uint8_t others[0x100] = {
        [0x00] = 1,  [0x4f] = 2, [0x50] = 2, [0x61] = 3, [0x62] = 1,  [0x63] = 1, [0x66] = 1,
        [0x68] = 12, [0x90] = 5, [0x91] = 5, [0x92] = 6, [0x93] = 11, [0x94] = 2, [0x95] = 5};
    const uint8_t code = command[0];
    if (code == VGM_BLOCK) {
        return BLOCK_HEAD + (size_t)(fmk_le32(command + 3) & INT32_MAX);
    }
    if (others[code] != 0) {
        return others[code];
    }
    return code >> 4 == 4 ? 2U + (self->version > 0x160) : rows[code >> 4];
}

uint32_t fmk_vgm_wait_of(const uint8_t *command)
{
    switch (command[0]) {
    case VGM_WAIT:
        return fmk_le16(command + 1);
    case VGM_WAIT_735:
        return 735;
    case VGM_WAIT_882:
        return 882;
    default:
        return command[0] >= VGM_WAIT_SHORT && command[0] < VGM_STREAM_CHIP
                   ? (command[0] & 15U) + (command[0] < 0x80)
                   : 0;
    }
}

bool fmk_vgm_target_of(const uint8_t *command, vgm_kind *kind, bool *second)
{
    for (*kind = 0; *kind < VGM_KINDS; (*kind)++) {
        const vgm_chip *chip = fmk_vgm_chip(*kind);
        if (command[0] == chip->command) {
            *second = chip->second_command == 0 && command[1] >= VGM_SECOND;
            return true;
        }
        if (chip->second_command != 0 && command[0] == chip->second_command) {
            *second = true;
            return true;
        }
    }
    return false;
}

static fmk_status check_command(const vgm_reader *self, size_t at, size_t *size, fmk_error *err)
{
    const size_t left = self->file.size - at;
    const uint8_t *command = self->file.data + at;
    if (left == 0) {
        return VGM_DAMAGED(err, at, "the file is cut short: it has no end command, %02Xh", VGM_END);
    }
    *size = *command == VGM_BLOCK && left < BLOCK_HEAD ? BLOCK_HEAD
                                                       : fmk_vgm_command_size(self, command);
    if (*size == 0) {
        return VGM_DAMAGED(err, at, "%02Xh is not a command", *command);
    }
    return *size <= left
               ? FMK_OK
               : VGM_DAMAGED(err, at,
                             "the file is cut short: command %02Xh needs %zu bytes, and has %zu",
                             *command, *size, left);
}

static fmk_status check_commands(vgm_reader *self, findings *found, fmk_error *err)
{
    for (size_t at = self->data_at, size = 0;; at += size) {
        FMK_TRY(check_command(self, at, &size, err));
        const uint8_t *command = self->file.data + at;
        if (at == self->loop_at) {
            found->found_loop = true;
            self->loop_sample = found->sample;
        }
        found->loop_commands += found->found_loop;
        vgm_kind kind = 0;
        bool second = false;
        if (*command == VGM_END) {
            return FMK_OK;
        }
        if (found->first_fm_command == 0 && *command >= 0x51 && *command <= 0x54) {
            found->first_fm_command = *command;
        }
        if (fmk_vgm_target_of(command, &kind, &second)) {
            found->written[kind][second] = true;
        }
        found->sample += fmk_vgm_wait_of(command);
        found->has_blocks |= *command == VGM_BLOCK;
        self->has_feeds |= *command >= VGM_STREAM_CHIP && *command <= VGM_STREAM_BLOCK;
    }
}

static bool grow(fmk_buffer *buffer, size_t size)
{
    if (buffer->count < size && FMK_RESERVE(buffer, size - buffer->count)) {
        memset(buffer->items + buffer->count, 0, size - buffer->count);
        buffer->count = size;
    }
    return !buffer->failed;
}

/* A stream's memory is filled once, before time 0. A block that comes in mid-song can join it
 * unless it replaces other samples. */
static fmk_status load_memory(vgm_reader *self, size_t at, size_t size, bool late, findings *found,
                              fmk_error *err)
{
    const uint8_t *block = self->file.data + at;
    vgm_slot *slot = &self->slots[VGM_Y8950][block[6] >> 7];
    if (size < MEMORY_HEAD) {
        return VGM_DAMAGED(err, at,
                           "a block of Y8950 memory has %zu bytes, too few for its address", size);
    }
    const size_t room = fmk_chip_core_of(FMK_CHIP_Y8950)->memory_size;
    const size_t address = fmk_le32(block + BLOCK_HEAD + 4);
    size -= MEMORY_HEAD;
    if (!slot->present || size == 0) {
        return FMK_OK;
    }
    if (address > room || size > room - address) {
        return VGM_DAMAGED(err, at,
                           "%zu bytes at %zXh do not fit the Y8950's %zu bytes of sample memory",
                           size, address, room);
    }
    if (!grow(&slot->memory, address + size) || !grow(&slot->loaded, address + size)) {
        return FMK_FAIL_NOMEM(err);
    }
    for (size_t i = 0; i < size; i++) {
        const uint8_t value = block[BLOCK_HEAD + MEMORY_HEAD + i];
        if (late && slot->loaded.items[address + i]) {
            found->changes_memory |= slot->memory.items[address + i] != value;
        } else {
            slot->memory.items[address + i] = value;
            slot->loaded.items[address + i] = 1;
        }
    }
    self->stream.chips[slot->index].memory = slot->memory.items;
    self->stream.chips[slot->index].memory_size = slot->memory.count;
    return FMK_OK;
}

static fmk_status gather_blocks(vgm_reader *self, findings *found, fmk_error *err)
{
    enum { COMPRESSION_TABLE = 0x7f };
    bool late = false;
    for (size_t at = self->data_at, size = 0; self->file.data[at] != VGM_END; at += size) {
        const uint8_t *command = self->file.data + at;
        size = fmk_vgm_command_size(self, command);
        late |= fmk_vgm_wait_of(command) > 0;
        if (*command != VGM_BLOCK) {
            continue;
        }
        const uint8_t type = command[2];
        vgm_bank *bank = &self->banks[type % VGM_BANK_TYPES];
        if (type == VGM_TYPE_Y8950) {
            FMK_TRY(load_memory(self, at, size - BLOCK_HEAD, late, found, err));
        } else if (type < VGM_BANK_TYPES && self->has_feeds) {
            fmk_buffer_put(&bank->data, command + BLOCK_HEAD, size - BLOCK_HEAD);
            FMK_PUSH(&bank->block_ends, (uint32_t)bank->data.count);
        } else if (type >= VGM_BANK_TYPES && type < COMPRESSION_TABLE) {
            bank->compressed = true;
        }
        if (bank->data.failed || bank->block_ends.failed) {
            return FMK_FAIL_NOMEM(err);
        }
    }
    return FMK_OK;
}

static fmk_status check_loop(const vgm_reader *self, const findings *found, fmk_error *err)
{
    /* No bus carries so many, and repeating such a loop for a given time would never end. */
    enum { COMMANDS_PER_SAMPLE = 256 };
    if (self->loop_at == 0) {
        return FMK_OK;
    }
    if (!found->found_loop) {
        return VGM_DAMAGED(err, VGM_AT_LOOP,
                           "the offset of the loop points to %zXh, where no command starts",
                           self->loop_at);
    }
    const uint64_t samples = found->sample - self->loop_sample;
    if (samples == 0) {
        return VGM_DAMAGED(err, self->loop_at, "the loop has no %s in it", "wait");
    }
    return found->loop_commands / COMMANDS_PER_SAMPLE <= samples
               ? FMK_OK
               : VGM_DAMAGED(err, self->loop_at,
                             "the loop has more than %d commands for each sample of its length",
                             COMMANDS_PER_SAMPLE);
}

static fmk_status warn_of_header(const vgm_reader *self, const findings *found, fmk_error *err)
{
    const uint32_t total = fmk_vgm_field(self, VGM_AT_SAMPLES, 4);
    const uint32_t loop = fmk_vgm_field(self, VGM_AT_LOOP_SAMPLES, 4);
    const bool total_is_wrong = total != found->sample;
    if (total_is_wrong || (self->loop_at != 0 && loop != found->sample - self->loop_sample)) {
        FMK_TRY(fmk_warn(self->diags, FMK_WARN_HEADER, self->name, err,
                         "the header gives the %s %" PRIu32
                         " samples, but its waits come to %" PRIu64,
                         total_is_wrong ? "song" : "loop", total_is_wrong ? total : loop,
                         found->sample - (total_is_wrong ? 0 : self->loop_sample)));
    }
    for (vgm_kind kind = 0; kind < VGM_KINDS; kind++) {
        for (size_t second = 0; second < 2; second++) {
            if (found->written[kind][second] && !self->slots[kind][second].present) {
                FMK_TRY(fmk_warn(self->diags, FMK_WARN_HEADER, self->name, err,
                                 "the header has no %s%s, so the writes to it are left out",
                                 second ? "second " : "", fmk_vgm_chip(kind)->title));
            }
        }
    }
    return FMK_OK;
}

fmk_status fmk_vgm_survey(vgm_reader *self, fmk_error *err)
{
    findings found = {0};
    FMK_TRY(check_commands(self, &found, err));
    FMK_TRY(check_loop(self, &found, err));
    FMK_TRY(fmk_vgm_read_chips(self, found.first_fm_command, err));
    if (found.has_blocks) {
        FMK_TRY(gather_blocks(self, &found, err));
    }
    /* Converters round their waits, so a header that is less than a video frame out is right. */
    const uint64_t stated = fmk_vgm_field(self, VGM_AT_SAMPLES, 4);
    if (self->loop_at == 0 && stated > 0 && stated < found.sample + PAL_FRAME &&
        found.sample < stated + PAL_FRAME) {
        found.sample = stated;
    }
    fmk_stream_info *info = &self->stream.info;
    info->length_cycles = fmk_scale_down(found.sample, info->clock_hz, VGM_RATE_HZ);
    if (self->loop_at != 0) {
        info->loop_cycles =
            info->length_cycles - fmk_scale_down(self->loop_sample, info->clock_hz, VGM_RATE_HZ);
    }
    if (found.changes_memory) {
        FMK_TRY(fmk_warn(self->diags, FMK_WARN_UNSUPPORTED, self->name, err,
                         "a block replaces Y8950 samples in mid-song; the first ones are kept"));
    }
    if (self->banks[VGM_TYPE_MSM6258].compressed && self->slots[VGM_MSM6258][0].present) {
        FMK_TRY(fmk_warn(self->diags, FMK_WARN_UNSUPPORTED, self->name, err,
                         "the MSM6258's data blocks are compressed, so they are not played"));
    }
    return warn_of_header(self, &found, err);
}
