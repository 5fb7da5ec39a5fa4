/* The Y8950, one sample at a time. Nothing is cached: every sample reads the registers anew. */
#include "models/y8950.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { MEMORY_SIZE = 1 << 18, TIMER_1 = 0x40, TIMER_2 = 0x20, EOS = 0x10, BUF_RDY = 0x08 };
enum { WRITE_MEMORY = 3, PLAY_CPU = 4, PLAY_MEMORY = 5 };

typedef enum { ATTACK, DECAY, SUSTAIN, RELEASE } stage;
typedef enum { MODULATOR, CARRIER } side;

typedef struct {
    uint32_t phase; /* 19 bits. */
    int32_t level;  /* 0 (loud) to 511, in steps of 0.1875 dB. */
    stage stage;
} slot;

typedef struct {
    int32_t count;
    bool overflowed, was_on;
} timer;

typedef struct {
    bool running, first, low_nibble, full, rom, transferring, ahead_is_last;
    int32_t step, half, slope, base, pos, out;
    uint8_t hand, ahead, data;
    uint32_t address, unit;
} decoder;

typedef struct {
    uint64_t n; /* The sample's number. */
    uint8_t now[0x100];
    uint8_t before[0x100]; /* The registers as the last sample left them. */
    slot slots[9][2];
    int32_t last_outputs[9][2];
    int32_t late_outputs[3]; /* Of the last three carriers. */
    uint32_t old_cymbal, noise;
    timer timers[2];
    bool csm_key;
    uint8_t flags;
    decoder adpcm;
    int32_t dac;
    int32_t log_sine[256], power[256];
    uint8_t memory[MEMORY_SIZE];
} chip;

/* What a slot sees of the registers. */
typedef struct {
    bool key, am, vib, egt, ksr;
    int32_t f, block, mult, ksl, tl, ar, dr, sl, rr;
} view;

static int32_t bit(uint32_t value, int32_t index)
{
    return (int32_t)(value >> index & 1);
}

static int32_t min(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static int32_t saturate(int32_t value)
{
    return value < -32768 ? -32768 : min(value, 32767);
}

static uint32_t word(const chip *self, int32_t reg)
{
    return self->now[reg] + 256U * self->now[reg + 1];
}

static void reset(void *state)
{
    chip *self = state;
    for (int32_t i = 0; i < 256; i++) {
        self->log_sine[i] = (int32_t)lround(-256 * log2(sin((i + 0.5) * M_PI / 512)));
        self->power[i] = 2 * (int32_t)lround(1024 * pow(2, (255 - i) / 256.0));
    }
    for (int32_t i = 0; i < 18; i++) {
        self->slots[i / 2][i % 2] = (slot){0, 511, RELEASE};
    }
    self->noise = 1;
    self->now[0x04] = EOS | BUF_RDY;
}

static void load(void *state, const uint8_t *data, size_t size)
{
    memcpy(((chip *)state)->memory, data, size);
}

/* ---- Timers and status */

static void raise_flag(chip *self, uint8_t flag)
{
    self->flags |= flag & ~self->now[0x04];
}

static uint8_t status(const void *state)
{
    const chip *self = state;
    return (self->flags != 0 ? 0x80 : 0) | self->flags | 0x06 | bit(self->now[0x07], 7);
}

/* Gives whether the timer loaded its preset. */
static bool step_timer(chip *self, int32_t index, bool on, uint32_t divider)
{
    timer *t = &self->timers[index];
    const bool loads = t->overflowed || (on && !t->was_on);
    if (t->overflowed) {
        raise_flag(self, index == 0 ? TIMER_1 : TIMER_2);
    }
    t->count = loads ? self->now[0x02 + index] : t->count;
    t->count += on && self->n % divider == divider - 1;
    t->overflowed = t->count == 256;
    t->was_on = on;
    return loads;
}

/* ---- ADPCM */

/* Moves the address on, and gives whether it was at the last byte of the range. */
static bool advance_address(chip *self)
{
    decoder *d = &self->adpcm;
    const bool last = d->address == word(self, 0x0b) * d->unit + d->unit - 1;
    d->address = (d->address + 1) % (65536 * d->unit);
    return last;
}

static void fetch(chip *self)
{
    decoder *d = &self->adpcm;
    d->hand = d->ahead;
    d->ahead = self->memory[d->address % MEMORY_SIZE];
    d->ahead_is_last = advance_address(self);
}

static void start_decoder(decoder *d)
{
    d->running = d->first = true;
    d->low_nibble = false;
    d->step = 127;
    d->half = d->slope = d->base = d->pos = 0;
}

static void start_from_memory(chip *self)
{
    decoder *d = &self->adpcm;
    start_decoder(d);
    d->unit = d->rom ? 32 : 4;
    d->address = word(self, 0x09) * d->unit;
    fetch(self);
    fetch(self);
}

static void write_control(chip *self, uint8_t value)
{
    decoder *d = &self->adpcm;
    const bool changes = value >> 5 != self->now[0x07] >> 5;
    if (changes || bit(value, 0)) {
        d->running = d->transferring = d->full = false;
    }
    if (changes && value >> 5 == PLAY_MEMORY && !bit(value, 0)) {
        d->rom = bit(self->now[0x08], 0);
        start_from_memory(self);
    }
}

static void write_data(chip *self, uint8_t value)
{
    decoder *d = &self->adpcm;
    const int32_t mode = bit(self->now[0x07], 0) ? 0 : self->now[0x07] >> 5;
    if (mode == PLAY_CPU) {
        d->data = value;
        d->full = d->running;
        if (!d->running) {
            start_decoder(d);
            d->hand = value;
        }
    } else if (mode == WRITE_MEMORY) {
        if (!d->transferring) {
            d->rom = bit(self->now[0x08], 0);
            d->address = word(self, 0x09) * 4;
            d->unit = 4;
        }
        if (!d->rom) {
            self->memory[d->address % MEMORY_SIZE] = value;
        }
        d->transferring = !advance_address(self);
        raise_flag(self, d->transferring ? 0 : EOS);
    }
}

/* Gives whether the sample ends with this code. */
static bool decode(chip *self)
{
    static const int32_t growth[8] = {57, 57, 57, 57, 77, 102, 128, 153};
    decoder *d = &self->adpcm;
    const int32_t code = d->low_nibble ? d->hand & 15 : d->hand >> 4;
    const int32_t sign = bit(code, 3) ? -1 : 1;
    const int32_t difference = min(32767, bit(code, 2) * d->step + bit(code, 1) * (d->step >> 1) +
                                              bit(code, 0) * (d->step >> 2) + (d->step >> 3));
    d->base = saturate(d->base + d->slope);
    d->slope = d->half + sign * ((difference + 1) >> 1);
    d->half = sign * (difference >> 1);
    d->step = min(d->step * growth[code & 7] >> 6, 24576);
    d->step = d->step < 127 ? 127 : d->step;
    d->low_nibble = !d->low_nibble;
    if (d->low_nibble) {
        return false;
    }
    if (self->now[0x07] >> 5 == PLAY_CPU) {
        d->hand = d->data;
        d->full = false;
    } else if (d->ahead_is_last) {
        return true;
    } else {
        fetch(self);
    }
    return false;
}

static void step_decoder(chip *self)
{
    decoder *d = &self->adpcm;
    const int32_t sum = d->first ? 65536 : d->pos + (int32_t)word(self, 0x10);
    d->first = false;
    d->pos = sum % 65536;
    const bool ends = sum >= 65536 && decode(self);
    d->out = saturate(d->base + (d->slope * (d->pos >> 8) >> 8)) * self->now[0x12] >> 11;
    d->out = d->out == -1 || d->out == 1 ? 0 : d->out;
    if (ends) {
        raise_flag(self, EOS);
        d->running = false;
        if (bit(self->now[0x07], 4)) {
            start_from_memory(self);
        }
    }
}

static void offer_buffer(chip *self)
{
    raise_flag(self, self->now[0x07] >> 5 != PLAY_MEMORY && !self->adpcm.full ? BUF_RDY : 0);
}

static void write(void *state, uint8_t reg, uint8_t value)
{
    chip *self = state;
    if (reg == 0x04) {
        self->flags &= bit(value, 7) ? 0 : ~value;
        value = bit(value, 7) ? self->now[0x04] : value;
    } else if (reg == 0x07) {
        write_control(self, value);
    } else if (reg == 0x0f) {
        write_data(self, value);
    } else if (reg == 0x15) {
        const int32_t mantissa = 4 * (int8_t)value + (self->now[0x16] >> 6);
        const int32_t shift = self->now[0x17] & 7;
        self->dac = shift == 0 ? 0 : mantissa * (1 << (shift - 1));
    }
    self->now[reg] = value;
    offer_buffer(self);
}

/* ---- FM */

static view look(const chip *self, int32_t channel, side which)
{
    static const int32_t drum_bits[3][2] = {{4, 4}, {0, 3}, {2, 1}};
    /* The first three modulators have been served by the time that a write lands. */
    const uint8_t *own = (which == MODULATOR && channel < 3 ? self->before : self->now) + channel;
    const uint8_t *op = self->now + channel / 3 * 8 + channel % 3 + 3 * which;
    const bool drum = bit(self->now[0xbd], 5) && channel >= 6 &&
                      bit(self->now[0xbd], drum_bits[channel - 6][which]);
    return (view){.key = bit(own[0xb0], 5) || drum || self->csm_key,
                  .f = own[0xa0] | (own[0xb0] & 3) << 8,
                  .block = own[0xb0] >> 2 & 7,
                  .am = bit(op[0x20], 7),
                  .vib = bit(op[0x20], 6),
                  .egt = bit(op[0x20], 5),
                  .ksr = bit(op[0x20], 4),
                  .mult = op[0x20] & 15,
                  .ksl = op[0x40] >> 6,
                  .tl = op[0x40] & 63,
                  .ar = op[0x60] >> 4,
                  .dr = op[0x60] & 15,
                  .sl = op[0x80] >> 4 == 15 ? 31 : op[0x80] >> 4,
                  .rr = op[0x80] & 15};
}

static bool triggers(const slot *s, const view *v)
{
    return v->key && s->stage == RELEASE;
}

static bool is_off(const slot *s, const view *v)
{
    return s->level >= 504 && s->stage != ATTACK && !triggers(s, v);
}

static int32_t output(const chip *self, const slot *s, const view *v, int32_t position)
{
    static const int32_t k[16] = {0, 32, 40, 45, 48, 51, 53, 55, 56, 58, 59, 60, 61, 62, 63, 64};
    const int32_t scale = 4 * (k[v->f >> 6] - 8 * (8 - v->block));
    const int32_t key_scales[4] = {0, scale >> 1, scale >> 2, scale};
    const int32_t q = (int32_t)((self->n == 0 ? 0 : self->n - 1) / 64 % 210);
    const int32_t tremolo = v->am ? min(q, 210 - q) >> (bit(self->now[0xbd], 7) ? 2 : 4) : 0;
    const int32_t a = s->level + 4 * v->tl + (scale < 0 ? 0 : key_scales[v->ksl]) + tremolo;
    const int32_t x = position & 1023;
    const int32_t i = bit(x, 8) ? 255 - x % 256 : x % 256;
    const int32_t t = min(4095, self->log_sine[i] + 8 * min(511, a));
    const int32_t magnitude = self->power[t % 256] >> (t >> 8);
    return x < 512 ? magnitude : -1 - magnitude;
}

/* Gives what the two slots add to the mix. */
static void play_pair(chip *self, int32_t channel, const view *v, int32_t *heard)
{
    const slot *s = self->slots[channel];
    const int32_t depth = (channel < 6 ? self->before : self->now)[0xc0 + channel] >> 1 & 7;
    const bool additive = bit((channel < 3 ? self->before : self->now)[0xc0 + channel], 0);
    int32_t *last = self->last_outputs[channel];
    const int32_t feedback = depth == 0 ? 0 : (last[0] + last[1]) >> (9 - depth);
    last[1] = last[0];
    last[0] = output(self, &s[0], &v[0], (int32_t)(s[0].phase >> 9) + feedback);
    heard[0] = additive && !(channel == 6 && bit(self->now[0xbd], 5)) ? last[0] : 0;
    heard[1] = output(self, &s[1], &v[1], (int32_t)(s[1].phase >> 9) + (additive ? 0 : last[0]));
}

static int32_t ring(uint32_t h, uint32_t c)
{
    return (bit(h, 2) ^ bit(h, 7)) | (bit(h, 3) ^ bit(c, 5)) | (bit(c, 3) ^ bit(c, 5));
}

static void play_solo_drums(chip *self, view views[9][2], int32_t heard[9][2])
{
    const uint32_t h = self->slots[7][MODULATOR].phase >> 9;
    const uint32_t c = self->slots[8][CARRIER].phase >> 9;
    const int32_t r = ring(h, self->old_cymbal);
    const int32_t positions[4] = {512 * r + (r != bit(self->noise, 13) ? 0xd0 : 0x34), /* hi-hat */
                                  512 * bit(h, 8) +
                                      256 * (bit(h, 8) ^ bit(self->noise, 16)),    /* snare */
                                  (int32_t)(self->slots[8][MODULATOR].phase >> 9), /* tom */
                                  512 * ring(h, c) + 256};                         /* cymbal */
    for (int32_t i = 0; i < 4; i++) {
        const int32_t channel = 7 + i / 2;
        heard[channel][i % 2] =
            output(self, &self->slots[channel][i % 2], &views[channel][i % 2], positions[i]);
    }
    self->old_cymbal = c;
}

static int32_t step_size(uint64_t n, int32_t hi, int32_t lo)
{
    static const int32_t boosts[4][4] = {{0, 0, 0, 0}, {1, 0, 0, 0}, {1, 0, 1, 0}, {1, 1, 1, 0}};
    const uint64_t m = n / 2;
    const uint32_t e = (uint32_t)(m < 2 ? m : ((m - 2) % 262143 + 2) % 262144);
    if (hi < 12) {
        const int32_t z = e % 8192 == 0 ? 0 : 1 + __builtin_ctz(e);
        return n % 2 == 1 &&
               (hi + z == 12 || (hi + z == 13 && bit(lo, 1)) || (hi + z == 14 && bit(lo, 0)));
    }
    const int32_t x = boosts[lo][e % 4];
    return hi == 12 ? x || n % 2 == 1 : min(3, hi - 12 + x);
}

static void advance_envelope(const chip *self, slot *s, const view *v)
{
    const int32_t rates[] = {v->ar, v->dr, v->egt ? 0 : v->rr, v->key ? v->ar : v->rr};
    const int32_t r = rates[s->stage];
    const int32_t code = 2 * v->block + bit(v->f, bit(self->now[0x08], 6) ? 8 : 9);
    const int32_t k = v->ksr ? code : code >> 2;
    const int32_t hi = min(15, r + (k >> 2));
    const int32_t g = r == 0 ? 0 : step_size(self->n, hi, k & 3);
    const bool at_sustain = s->stage == DECAY && s->level >> 4 == v->sl;
    const slot old = *s;
    if (triggers(s, v)) {
        s->level = hi == 15 ? 0 : s->level;
    } else if (is_off(s, v)) {
        s->level = 511;
    } else if (g != 0 && s->stage == ATTACK) {
        s->level += v->key && s->level > 0 && hi < 15 ? (-s->level - 1) >> (4 - g) : 0;
    } else if (g != 0 && !at_sustain) {
        s->level += 1 << (g - 1);
    }
    if (triggers(&old, v)) {
        s->stage = ATTACK;
    } else if (!v->key) {
        s->stage = RELEASE;
    } else if (old.stage == ATTACK && old.level == 0) {
        s->stage = DECAY;
    } else if (at_sustain) {
        s->stage = SUSTAIN;
    }
}

static void advance_phase(const chip *self, slot *s, const view *v)
{
    static const int32_t m[16] = {1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 20, 24, 24, 30, 30};
    const int32_t u = v->f >> (bit(self->now[0xbd], 6) ? 7 : 8);
    const int32_t offsets[8] = {0, u >> 1, u, u >> 1, 0, -(u >> 1), -u, -(u >> 1)};
    const int32_t f = v->f + (v->vib ? offsets[self->n / 1024 % 8] : 0);
    const uint32_t increment = (uint32_t)((((f << v->block) >> 1) * m[v->mult]) >> 1);
    s->phase = ((triggers(s, v) ? 0 : s->phase) + increment) % (1 << 19);
}

static int32_t step_fm(chip *self)
{
    const bool rhythm = bit(self->now[0xbd], 5);
    view views[9][2];
    int32_t heard[9][2];
    for (int32_t channel = 0; channel < 9; channel++) {
        views[channel][0] = look(self, channel, MODULATOR);
        views[channel][1] = look(self, channel, CARRIER);
        if (!rhythm || channel < 7) {
            play_pair(self, channel, views[channel], heard[channel]);
        }
    }
    if (rhythm) {
        play_solo_drums(self, views, heard);
    }
    int32_t sum = 0;
    for (int32_t i = 0; i < 18; i++) {
        const int32_t channel = i / 2;
        slot *s = &self->slots[channel][i % 2];
        const view *v = &views[channel][i % 2];
        int32_t y = is_off(s, v) ? 0 : heard[channel][i % 2];
        if (channel >= 6 && i % 2 == CARRIER) { /* These reach the mix a sample late. */
            const int32_t late = self->late_outputs[channel - 6];
            self->late_outputs[channel - 6] = rhythm && channel == 6 ? 2 * y : y;
            y = late;
        }
        sum += rhythm && channel > 6 ? 2 * y : y;
        advance_phase(self, s, v);
        advance_envelope(self, s, v);
    }
    for (int32_t i = 0; i < 18; i++) {
        self->noise = self->noise >> 1 | (bit(self->noise, 0) ^ bit(self->noise, 14)) << 22;
    }
    return sum;
}

static void step(void *state, int16_t *frame)
{
    chip *self = state;
    const int32_t start_and_rec = self->now[0x07] >> 6;
    self->csm_key = step_timer(self, 0, bit(self->before[0x04], 0), 4) && bit(self->now[0x08], 7);
    step_timer(self, 1, bit(self->now[0x04], 1), 16);
    const int32_t fm = step_fm(self);
    if (self->adpcm.running) {
        step_decoder(self);
    }
    offer_buffer(self);
    int32_t value = saturate(fm + (start_and_rec == 2 ? self->adpcm.out : 0));
    int32_t exponent = 0;
    while (value >> exponent < -512 || value >> exponent > 511) {
        exponent++;
    }
    value = (value >> exponent) * (1 << exponent);
    if (bit(self->now[0x08], 3)) {
        value = bit(self->now[0x08], 2) ? self->dac : 0;
    } else if (start_and_rec == 3) {
        value = 0;
    }
    *frame = (int16_t)value;
    memcpy(self->before, self->now, sizeof self->now);
    self->n++;
}

const chip_model y8950_model = {FMK_CHIP_Y8950, sizeof(chip), reset, write, step, load, status};
