#include "chips/y8950/fm.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

void fmk_y8950_reset_fm(y8950_fm *fm)
{
    for (uint32_t i = 0; i < 256; i++) {
        fm->wave[i] = (uint16_t)lround(-256 * log2(sin((i + 0.5) * M_PI / 512)));
        fm->power[i] = (uint16_t)(2 * lround(1024 * exp2((255 - i) / 256.0)));
    }
    for (uint32_t i = 0; i < Y8950_SLOTS; i++) {
        fm->slots[i] = (y8950_slot){.level = 511, .stage = Y8950_RELEASE};
    }
    fm->noise = 1;
    fm->stale = true;
}

void fmk_y8950_write_fm(y8950_fm *fm, uint8_t reg, uint8_t value)
{
    fm->stale |= fm->registers[reg] != value;
    fm->registers[reg] = value;
}

static void decode_slot(y8950_fm *fm, uint32_t channel, uint32_t side)
{
    static const uint8_t drum_bit[3][2] = {{4, 4}, {0, 3}, {2, 1}};
    static const uint8_t multiples[16] = {1,  2,  4,  6,  8,  10, 12, 14,
                                          16, 18, 20, 20, 24, 24, 30, 30};
    static const uint8_t top[16] = {0, 32, 40, 45, 48, 51, 53, 55, 56, 58, 59, 60, 61, 62, 63, 64};
    static const uint8_t shifts[4] = {9, 1, 2, 0};
    y8950_slot *slot = &fm->slots[2 * channel + side];
    const uint8_t *own = (side == 0 && channel < 3 ? fm->late_registers : fm->registers) + channel;
    const uint8_t *op = fm->registers + channel / 3 * 8 + channel % 3 + 3 * side;
    const uint8_t drums = fm->registers[0xbd];
    slot->key = fmk_bits(own[0xb0], 5, 5) || fm->csm_key ||
                (channel >= 6 && (drums & 0x20) && (drums >> drum_bit[channel - 6][side] & 1));
    slot->f_number = (uint16_t)(own[0xa0] | fmk_bits(own[0xb0], 1, 0) << 8);
    slot->block = fmk_bits(own[0xb0], 4, 2);
    slot->tremolo = fmk_bits(op[0x20], 7, 7);
    slot->vibrato = fmk_bits(op[0x20], 6, 6);
    slot->multiple = multiples[op[0x20] & 15];
    const int32_t code =
        2 * slot->block + (slot->f_number >> (fm->registers[8] & 0x40 ? 8 : 9) & 1);
    slot->key_scale = (uint8_t)(op[0x20] & 0x10 ? code : code >> 2);
    slot->rates[0] = op[0x60] >> 4;
    slot->rates[1] = op[0x60] & 15;
    slot->rates[2] = op[0x20] & 0x20 ? 0 : op[0x80] & 15;
    slot->rates[3] = slot->key ? slot->rates[0] : op[0x80] & 15;
    slot->sustain_level = op[0x80] >> 4 == 15 ? 31 : op[0x80] >> 4;
    const int32_t scale = FMK_MAX(0, 4 * (top[slot->f_number >> 6] - 8 * (8 - slot->block)));
    slot->attenuation = (uint16_t)(4 * (op[0x40] & 63) + (scale >> shifts[op[0x40] >> 6]));
}

static int32_t step_size(uint64_t clock, int32_t rate, uint32_t fraction)
{
    const uint32_t beat = (uint32_t)(clock >> 1);
    if (rate < 12) {
        const uint32_t beyond = (uint32_t)(rate + __builtin_ctz(beat | 1 << 20) - 11);
        return (clock & 1) && beat % 8192 != 0 && beyond < 3 &&
               ((4 | fraction) >> (2 - beyond) & 1);
    }
    const int32_t boost = 0x7510 >> (4 * fraction + (beat & 3)) & 1;
    return rate == 12 ? boost | (int32_t)(clock & 1) : FMK_MIN(3, rate - 12 + boost);
}

/* Gives whether the slot was off. */
static bool advance(const y8950_fm *fm, y8950_slot *slot)
{
    static const int8_t swing[8] = {0, 1, 2, 1, 0, -1, -2, -1};
    const bool trigger = slot->key && slot->stage == Y8950_RELEASE;
    const bool off = slot->level >= 504 && slot->stage != Y8950_ATTACK && !trigger;
    const int32_t depth = slot->f_number >> (fm->registers[0xbd] & 0x40 ? 7 : 8);
    const int32_t f = slot->f_number + (slot->vibrato ? depth * swing[fm->now >> 10 & 7] / 2 : 0);
    slot->phase =
        (trigger ? 0 : slot->phase) + (uint32_t)((f << slot->block >> 1) * slot->multiple >> 1);
    const int32_t rate = FMK_MIN(15, slot->rates[slot->stage] + (slot->key_scale >> 2));
    const int32_t size =
        slot->rates[slot->stage] == 0 ? 0 : step_size(fm->clock, rate, slot->key_scale & 3U);
    const bool arrived = slot->stage == Y8950_DECAY && slot->level >> 4 == slot->sustain_level;
    if (trigger) {
        slot->level = rate == 15 ? 0 : slot->level;
        slot->stage = Y8950_ATTACK;
    } else if (slot->stage == Y8950_ATTACK) {
        slot->stage = slot->level == 0 ? Y8950_DECAY : Y8950_ATTACK;
        slot->level +=
            size && slot->key && slot->level && rate < 15 ? ~slot->level >> (4 - size) : 0;
    } else {
        slot->level = off ? 511 : slot->level + (arrived ? 0 : 1 << size >> 1);
        slot->stage = arrived ? Y8950_SUSTAIN : slot->stage;
    }
    slot->stage = slot->key ? slot->stage : Y8950_RELEASE;
    return off;
}

static int32_t operate(const y8950_fm *fm, const y8950_slot *slot, uint32_t position, int32_t am)
{
    const int32_t loss = FMK_MIN(511, slot->level + slot->attenuation + (slot->tremolo ? am : 0));
    const int32_t sum = fm->wave[(position & 256 ? ~position : position) & 255] + 8 * loss;
    const int32_t magnitude = fm->power[sum & 255] >> (sum >> 8);
    return position & 512 ? ~magnitude : magnitude;
}

static uint32_t ring(uint32_t h, uint32_t c)
{
    return ((h >> 2 ^ h >> 7) | (h >> 3 ^ c >> 5) | (c >> 3 ^ c >> 5)) & 1;
}

static int32_t run_sample(y8950_fm *fm, uint32_t muted)
{
    static const uint8_t drum_mutes[6] = {9, 9, 13, 10, 11, 12};
    const bool rhythm = fm->registers[0xbd] & 0x20;
    const int32_t place = (int32_t)((fm->now - (fm->now > 0)) / 64 % 210);
    const int32_t am = FMK_MIN(place, 210 - place) >> (fm->registers[0xbd] & 0x80 ? 2 : 4);
    int32_t out[Y8950_SLOTS];
    for (uint32_t c = 0; c < (rhythm ? 7 : 9); c++) {
        const y8950_slot *slot = &fm->slots[2 * c];
        const int32_t depth = (c < 6 ? fm->late_registers : fm->registers)[0xc0 + c] >> 1 & 7;
        const bool additive = (c < 3 ? fm->late_registers : fm->registers)[0xc0 + c] & 1;
        int32_t *last = fm->history[c];
        const int32_t bend = depth == 0 ? 0 : (last[0] + last[1]) >> (9 - depth);
        last[1] = last[0];
        last[0] = operate(fm, slot, (slot->phase >> 9) + (uint32_t)bend, am);
        out[2 * c] = additive && !(rhythm && c == 6) ? last[0] : 0;
        out[2 * c + 1] =
            operate(fm, slot + 1, (slot[1].phase >> 9) + (uint32_t)(additive ? 0 : last[0]), am);
    }
    if (rhythm) {
        const uint32_t h = fm->slots[14].phase >> 9;
        const uint32_t c = fm->slots[17].phase >> 9;
        const uint32_t r = ring(h, fm->old_cymbal);
        const uint32_t positions[4] = {512 * r + ((r ^ fm->noise >> 13) & 1 ? 0xd0 : 0x34),
                                       512 * (h >> 8 & 1) + 256 * ((h >> 8 ^ fm->noise >> 16) & 1),
                                       fm->slots[16].phase >> 9, 512 * ring(h, c) + 256};
        for (uint32_t i = 0; i < 4; i++) {
            out[14 + i] = operate(fm, &fm->slots[14 + i], positions[i], am);
        }
        fm->old_cymbal = c;
    }
    int32_t sum = 0;
    for (uint32_t i = 0; i < Y8950_SLOTS; i++) {
        const uint32_t mute_bit = rhythm && i >= 12 ? drum_mutes[i - 12] : i / 2;
        int32_t y = advance(fm, &fm->slots[i]) || (muted >> mute_bit & 1) ? 0 : out[i];
        if (i > 12 && i % 2 == 1) {
            const int32_t late = fm->late[i / 2 - 6];
            fm->late[i / 2 - 6] = rhythm && i == 13 ? 2 * y : y;
            y = late;
        }
        sum += rhythm && i > 13 ? 2 * y : y;
    }
    for (uint32_t i = 0; i < 2; i++) {
        fm->noise = fm->noise >> 9 | ((fm->noise ^ fm->noise >> 14) & 0x1ff) << 14;
    }
    fm->now++;
    fm->clock += fm->clock % (1 << 19) == 1 && fm->clock > 1 ? 3 : 1;
    return sum;
}

void fmk_y8950_run_fm(y8950_fm *fm, int32_t *sum, uint32_t count, bool csm_key, uint32_t muted)
{
    fm->stale |= fm->csm_key != csm_key;
    fm->csm_key = csm_key;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t slot = 0; fm->stale && slot < Y8950_SLOTS; slot++) {
            decode_slot(fm, slot / 2, slot % 2);
        }
        sum[i] += run_sample(fm, muted);
        if (fm->stale) {
            fm->stale = memcmp(fm->late_registers, fm->registers, sizeof fm->registers) != 0;
            memcpy(fm->late_registers, fm->registers, sizeof fm->registers);
        }
    }
}
