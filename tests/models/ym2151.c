/* The YM2151 and its YM3012 DAC, one sample at a time. Slot 8 * row + channel; the rows are M1, M2,
 * C1 and C2. */
#include "models/ym2151.h"

#include <math.h>
#include <stdbool.h>

#include "models/ym2151_tables.h"

enum { ATTACK, DECAY_1, DECAY_2, RELEASE };

typedef struct {
    int32_t phase, level, stage;
    bool written_key, key;
} slot;

typedef struct {
    int32_t m1_before, c1_before, m1_input, m2_input;
} channel;

typedef struct {
    int64_t n;
    uint8_t reg[256];
    slot slots[32];
    channel channels[8];
    int32_t sine[256], power[256];
    /* The LFO. */
    int32_t amd, pmd, position, divider, steps, accumulator, am, pm, late_pm;
    bool fired;
    /* What each slot sees in this sample. */
    int32_t slot_am[32], slot_pm[32];
    int32_t noise_counter, noise[3]; /* Two ticks ago, one tick ago, now. */
    int32_t timer_a, timer_b, ran, flags, to_clear;
    bool pulse, late_pulse;
    int32_t late_sums[2];
} chip;

static int32_t least(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static void reset(void *state)
{
    chip *c = state;
    for (int32_t s = 0; s < 32; s++) {
        c->slots[s] = (slot){.level = 1023, .stage = RELEASE};
    }
    for (int32_t i = 0; i < 256; i++) {
        c->sine[i] = (int32_t)round(-256 * log2(sin((i + 0.5) * M_PI / 512)));
        c->power[i] = (int32_t)round(1024 * pow(2, (255 - i) / 256.0));
    }
    c->noise_counter = 3;
}

static void write(void *state, uint8_t reg, uint8_t value)
{
    chip *c = state;
    c->reg[reg] = value;
    if (reg == 0x08) {
        c->slots[value & 7].written_key = value & 0x08;
        c->slots[16 + (value & 7)].written_key = value & 0x10;
        c->slots[8 + (value & 7)].written_key = value & 0x20;
        c->slots[24 + (value & 7)].written_key = value & 0x40;
    } else if (reg == 0x14) {
        c->to_clear |= value >> 4 & 3;
    } else if (reg == 0x18) {
        c->divider = 0;
    } else if (reg == 0x19) {
        *(value & 0x80 ? &c->pmd : &c->amd) = value & 0x7f;
    }
}

static void step_timers(chip *c)
{
    const int32_t control = c->reg[0x14];
    const int32_t starts = control & ~c->ran;
    const bool a_overflows = (c->ran & 1) && ++c->timer_a == 1024;
    if (a_overflows || (starts & 1)) {
        c->timer_a = 4 * c->reg[0x10] + (c->reg[0x11] & 3);
    }
    if (starts & 2) {
        c->timer_b = c->reg[0x12];
    }
    const bool b_overflows = (control & 2) && c->n % 16 == 14 && ++c->timer_b == 256;
    if (b_overflows) {
        c->timer_b = c->reg[0x12];
    }
    c->flags = (c->flags & ~c->to_clear) | ((a_overflows + 2 * b_overflows) & control >> 2);
    c->to_clear = 0;
    c->ran = control & 3;
    c->late_pulse = c->pulse;
    c->pulse = (control & 0x80) && (a_overflows || (starts & 1));
}

static void step_lfo_half(chip *c, int32_t k, bool steps)
{
    const int32_t wave = c->reg[0x1b] & 3;
    const bool b7 = c->position & 128;
    const bool b8 = c->position & 256;
    if ((c->reg[0x01] & 2) || (wave == 3 && steps)) {
        c->position = 0;
    }
    const int32_t y = c->position & 255;
    const int32_t for_am[4] = {255 - y, b7 ? 0 : 255, b8 ? y : 255 - y, 255 - y};
    const int32_t for_pm = wave == 1 ? 128 : (b7 ? 255 - y : y);
    if (k % 8 == 0) {
        c->accumulator = 0;
    }
    if (k < 7) {
        c->accumulator += for_am[wave] * (c->amd & 64 >> k);
    } else if (k == 7) {
        c->am = c->accumulator >> 7;
    } else if (k < 15) {
        c->accumulator += for_pm * (c->pmd & 64 >> (k - 8));
    } else {
        c->pm = c->accumulator >> 7 ^ 128 * (wave == 2 ? b8 : b7);
    }
    if (steps && wave == 3) {
        c->position = (c->noise[k - 14] >> 14 | (c->noise[k - 13] >> 1) << 3) & 511;
    } else if (steps) {
        c->position = (c->position + (wave == 2 ? 2 : 1)) % 512;
    }
}

static void step_lfo(chip *c)
{
    const int32_t am_before = c->am;
    const int32_t pm_before = c->pmd == 0 ? 0 : c->pm;
    int32_t ones = 0;
    while (ones < 4 && (c->steps >> ones & 1)) {
        ones++;
    }
    const int32_t k = (int32_t)(2 * c->n % 16);
    step_lfo_half(c, k, c->fired);
    step_lfo_half(c, k + 1, c->fired && ones < 4 && (c->reg[0x18] >> (3 - ones) & 1));
    c->steps = (c->steps + c->fired) % 16;
    const int32_t pm_after = c->pmd == 0 ? 0 : c->pm;
    for (int32_t s = 0; s < 32; s++) {
        c->slot_am[s] = s < 16 ? am_before : c->am;
        c->slot_pm[s] = s < 6 ? c->late_pm : (s < 23 ? pm_before : pm_after);
    }
    c->late_pm = pm_after;
    c->fired = c->n % 8 == 6 && ++c->divider == 1 << (15 - (c->reg[0x18] >> 4));
    if (c->fired) {
        c->divider = 0;
    }
}

static void tick_noise(chip *c)
{
    int32_t g = c->noise[2];
    if (c->noise_counter == 31 - (c->reg[0x0f] & 31)) {
        c->noise_counter = 0;
        for (int32_t i = 0; i < 16; i++) {
            g = g >> 1 | (g == 0 ? 1 : (g ^ g >> 3) & 1) << 16;
        }
    } else {
        c->noise_counter = (c->noise_counter + 1) % 32;
    }
    c->noise[0] = c->noise[1];
    c->noise[1] = c->noise[2];
    c->noise[2] = g;
}

static int32_t pitch_code(const chip *c, int32_t s)
{
    static const int32_t coarse[4] = {0, 512, 628, 800};
    const int32_t pms = c->reg[0x38 + s % 8] >> 4 & 7;
    const int32_t m = c->slot_pm[s] & 127;
    const int32_t d = pms == 0 ? 0 : (pms < 6 ? m >> (6 - pms) : m << (pms - 5));
    const int32_t codes = d + 64 * (d / 192);
    int32_t x = 64 * (c->reg[0x28 + s % 8] & 127) + (c->reg[0x30 + s % 8] >> 2);
    if ((c->slot_pm[s] & 128) && pms != 0) {
        x -= codes + 64 * ((x & 255) < (codes & 255));
        x = x < 0 ? 0 : x;
    } else {
        x += codes + 64 * ((x & 255) + (codes & 255) >= 192);
        x = x > 8191 ? 8127 : x;
    }
    const int32_t e = coarse[c->reg[0xc0 + s] >> 6];
    const int32_t t = (x & 255) + (e & 255);
    x += e + 64 * (t >= 256 || (t >= 192 && (x & 255) < 192));
    return x > 8191 ? 8127 : x;
}

static int32_t increment(const chip *c, int32_t s, int32_t x)
{
    const int32_t note = x >> 6 & 15;
    const int32_t f = note % 4 == 3 ? gap_numbers[x & 15] : note_numbers[note - note / 4][x & 63];
    const int32_t dt1 = c->reg[0x40 + s] >> 4 & 7;
    const int32_t mul = c->reg[0x40 + s] & 15;
    const int32_t detune = detunes[dt1 & 3][x >> 8];
    const int32_t base = ((f << (x >> 10) >> 2) + (dt1 & 4 ? -detune : detune)) & 0x1ffff;
    return mul == 0 ? base >> 1 : base * mul;
}

static int32_t attenuation(const chip *c, int32_t s)
{
    const int32_t ams = c->reg[0x38 + s % 8] & 3;
    const int32_t am = (c->reg[0xa0 + s] & 0x80) && ams > 0 ? c->slot_am[s] << (ams - 1) : 0;
    return least(1023, c->slots[s].level + am + 8 * (c->reg[0x60 + s] & 127));
}

static int32_t step_size(int64_t n, int32_t rate)
{
    static const int32_t extra[4][4] = {{0, 0, 0, 0}, {0, 1, 0, 0}, {0, 1, 0, 1}, {1, 1, 0, 1}};
    const int32_t t = (int32_t)(n / 3 % 16384);
    const int32_t h = rate >> 2;
    const int32_t l = rate & 3;
    if (n % 3 != 1) {
        return 0;
    }
    if (rate >= 48) {
        return least(8, 1 << (h - 12 + extra[l][t % 4]));
    }
    const int32_t sum = t == 0 ? 0 : h + __builtin_ctz(t);
    return sum == 11 || (sum == 12 && (l & 2)) || (sum == 13 && (l & 1));
}

static void update_slot(chip *c, int32_t s)
{
    slot *o = &c->slots[s];
    const bool key = o->written_key || (s < 5 ? c->late_pulse : c->pulse);
    const bool edge = key && !o->key;
    const int32_t x = pitch_code(c, s);
    const int32_t rates[4] = {c->reg[0x80 + s] & 31, c->reg[0xa0 + s] & 31, c->reg[0xc0 + s] & 31,
                              2 * (c->reg[0xe0 + s] & 15) + 1};
    const int32_t r = rates[edge ? ATTACK : o->stage];
    const int32_t rate = least(63, 2 * r + (x >> 8 >> (3 - (c->reg[0x80 + s] >> 6))));
    const int32_t q = r == 0 ? 0 : step_size(c->n, rate);
    const int32_t d1l = c->reg[0xe0 + s] >> 4;
    if (edge) {
        o->level = rate >= 62 ? 0 : o->level;
        o->stage = ATTACK;
    } else if (o->stage == ATTACK && o->level == 0) {
        o->stage = DECAY_1;
    } else if (o->stage == ATTACK) {
        o->level += key && rate < 62 ? (-(o->level + 1) * q) >> 4 : 0;
    } else if (o->level >= 1008) {
        o->level = 1023;
        o->stage = RELEASE;
    } else if (o->stage == DECAY_1 && o->level >> 4 == 2 * (d1l == 15 ? 31 : d1l)) {
        o->stage = DECAY_2;
    } else {
        o->level += q;
    }
    o->stage = key ? o->stage : RELEASE;
    o->key = key;
    o->phase = edge ? 0 : (o->phase + increment(c, s, x)) & 0xfffff;
}

static int32_t operate(const chip *c, int32_t s, int32_t mod)
{
    const int32_t i = ((c->slots[s].phase >> 10) + mod) & 1023;
    const int32_t j = i & 256 ? 255 - (i & 255) : i & 255;
    const int32_t v = least(4095, c->sine[j] + 4 * attenuation(c, s));
    const int32_t out = 4 * c->power[v & 255] >> (v >> 8);
    return i & 512 ? -out : out;
}

static int32_t noise_output(const chip *c)
{
    const int32_t att = attenuation(c, 31);
    const int32_t g = (1023 - att) >> 2;
    if (c->noise[1] >> 12 & 1) {
        return att >= 1022 ? 0 : 8 * g;
    }
    return att >= 1022 ? -8 : -8 * g - 1;
}

/* Sets heard[slot] for the channel's four slots. */
static void run_channel(chip *c, int32_t ch, int32_t heard[32])
{
    channel *held = &c->channels[ch];
    const int32_t con = c->reg[0x20 + ch] & 7;
    const int32_t fb = c->reg[0x20 + ch] >> 3 & 7;
    const int32_t m1 = operate(c, ch, held->m1_input);
    const int32_t m2 = operate(c, 8 + ch, held->m2_input);
    const int32_t into_c1[8] = {m1, 0, 0, m1, m1, m1, m1, 0};
    const int32_t c1 = operate(c, 16 + ch, into_c1[con] >> 1);
    const int32_t into_c2[8] = {m2, m2, m1 + m2, held->c1_before + m2, m2, m1, 0, 0};
    const int32_t c2 = operate(c, 24 + ch, into_c2[con] >> 1);
    const int32_t into_m2[8] = {c1, m1 + c1, c1, 0, 0, m1, 0, 0};
    *held = (channel){.m1_input = fb == 0 ? 0 : (m1 + held->m1_before) >> (10 - fb),
                      .m2_input = into_m2[con] >> 1,
                      .m1_before = m1,
                      .c1_before = c1};
    heard[ch] = con == 7 ? m1 : 0;
    heard[8 + ch] = con >= 5 ? m2 : 0;
    heard[16 + ch] = con >= 4 ? c1 : 0;
    heard[24 + ch] = ch == 7 && (c->reg[0x0f] & 0x80) ? noise_output(c) : c2;
}

static int16_t dac(int32_t sum)
{
    sum = ((sum + 0x20000) & 0x3ffff) - 0x20000;
    sum = sum < -32768 ? -32768 : least(sum, 32767);
    int32_t e = 0;
    while (sum >> e < -512 || sum >> e > 511) {
        e++;
    }
    return (int16_t)((sum >> e) * (1 << e));
}

static void step(void *state, int16_t *frame)
{
    static const int32_t first_late_slot[2] = {15, 31};
    chip *c = state;
    int32_t heard[32];
    step_timers(c);
    step_lfo(c);
    for (int32_t ch = 0; ch < 8; ch++) {
        run_channel(c, ch, heard);
    }
    for (int32_t s = 0; s < 32; s++) {
        update_slot(c, s);
    }
    for (int32_t side = 0; side < 2; side++) {
        int32_t sum = c->late_sums[side];
        c->late_sums[side] = 0;
        for (int32_t s = 0; s < 32; s++) {
            if (c->reg[0x20 + s % 8] & 0x40 << side) {
                *(s < first_late_slot[side] ? &sum : &c->late_sums[side]) += heard[s];
            }
        }
        frame[side] = dac(sum);
    }
    tick_noise(c);
    tick_noise(c);
    c->n++;
}

static uint8_t status(const void *state)
{
    return (uint8_t)((const chip *)state)->flags;
}

const chip_model ym2151_model = {.type = FMK_CHIP_YM2151,
                                 .state_size = sizeof(chip),
                                 .reset = reset,
                                 .write = write,
                                 .step = step,
                                 .status = status};
