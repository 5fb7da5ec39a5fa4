/* The YM2413, one sample at a time. Nothing is cached: every sample reads the registers anew. */
#include "models/ym2413.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

typedef enum { ATTACK, DECAY, SUSTAIN, RELEASE } stage;
typedef enum { MODULATOR, CARRIER } side;

typedef struct {
    uint32_t phase; /* 19 bits. */
    int32_t level;  /* 0 (loud) to 127, in steps of 0.375 dB. */
    stage stage;
} slot;

typedef struct {
    uint64_t n; /* The sample's number. */
    uint8_t now[0x40];
    uint8_t before[0x40];   /* The registers as the last sample left them. */
    int32_t mirrored[0x40]; /* A write to a mirror that waits for the sample's end, or -1. */
    slot slots[9][2];
    int32_t last_outputs[9][2];
    bool carrier_started[9];
    uint32_t old_cymbal;
    uint32_t noise; /* 23 bits of the sequence, the oldest in bit 0. */
    int32_t log_sine[256], power[256];
} chip;

/* What a slot sees of the registers. */
typedef struct {
    bool key, sus, am, vib, egt, ksr, half, solo, true_modulator;
    side side;
    int32_t f, block, mult, ksl, base, feedback, ar, dr, sl, rr;
} view;

static const uint8_t rom[18][8] = {{0x71, 0x61, 0x1e, 0x17, 0xd0, 0x78, 0x00, 0x17},
                                   {0x13, 0x41, 0x1a, 0x0d, 0xd8, 0xf7, 0x23, 0x13},
                                   {0x13, 0x01, 0x99, 0x00, 0xf2, 0xc4, 0x11, 0x23},
                                   {0x31, 0x61, 0x0e, 0x07, 0xa8, 0x64, 0x70, 0x27},
                                   {0x32, 0x21, 0x1e, 0x06, 0xe0, 0x76, 0x00, 0x28},
                                   {0x31, 0x22, 0x16, 0x05, 0xe0, 0x71, 0x00, 0x18},
                                   {0x21, 0x61, 0x1d, 0x07, 0x82, 0x81, 0x10, 0x07},
                                   {0x23, 0x21, 0x2d, 0x14, 0xa2, 0x72, 0x00, 0x07},
                                   {0x61, 0x61, 0x1b, 0x06, 0x64, 0x65, 0x10, 0x17},
                                   {0x41, 0x61, 0x0b, 0x18, 0x85, 0xf7, 0x71, 0x07},
                                   {0x13, 0x01, 0x83, 0x11, 0xfa, 0xe4, 0x10, 0x04},
                                   {0x17, 0xc1, 0x24, 0x07, 0xf8, 0xf8, 0x22, 0x12},
                                   {0x61, 0x50, 0x0c, 0x05, 0xc2, 0xf5, 0x20, 0x42},
                                   {0x01, 0x01, 0x55, 0x03, 0xc9, 0x95, 0x03, 0x02},
                                   {0x61, 0x41, 0x89, 0x03, 0xf1, 0xe4, 0x40, 0x13},
                                   {0x01, 0x01, 0x18, 0x0f, 0xdf, 0xf8, 0x6a, 0x6d},
                                   {0x01, 0x01, 0x00, 0x00, 0xc8, 0xd8, 0xa7, 0x48},
                                   {0x05, 0x01, 0x00, 0x00, 0xf8, 0xaa, 0x59, 0x55}};

static int32_t bit(uint32_t value, int32_t index)
{
    return (int32_t)(value >> index & 1);
}

static int32_t min(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static void shift_noise(chip *self, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        self->noise = self->noise >> 1 | (bit(self->noise, 0) ^ bit(self->noise, 14)) << 22;
    }
}

static void reset(void *state)
{
    chip *self = state;
    for (int32_t i = 0; i < 256; i++) {
        self->log_sine[i] = (int32_t)lround(-256 * log2(sin((i + 0.5) * M_PI / 512)));
        self->power[i] = (int32_t)lround(1024 * pow(2, (255 - i) / 256.0));
    }
    for (int32_t i = 0; i < 18; i++) {
        self->slots[i / 2][i % 2] = (slot){0, 127, RELEASE};
    }
    memset(self->mirrored, -1, sizeof self->mirrored);
    self->noise = 1 << 22;
    shift_noise(self, 18);
}

static void write(void *state, uint8_t reg, uint8_t value)
{
    chip *self = state;
    if (reg >= 0x10 && reg < 0x40 && reg % 16 >= 9) {
        self->mirrored[reg - 9] = value;
    } else if (reg < 0x40) {
        self->now[reg] = value;
    }
}

static view look(const chip *self, int32_t channel, side which)
{
    static const int32_t drum_bits[3][2] = {{4, 4}, {0, 3}, {2, 1}};
    /* The first three modulators have been served by the time that a write lands. */
    const uint8_t *own = (which == MODULATOR && channel < 3 ? self->before : self->now) + channel;
    const bool drum = bit(self->now[0x0e], 5) && channel >= 6;
    const int32_t instrument = own[0x30] >> 4;
    const uint8_t *voice = instrument == 0 ? self->now : rom[instrument - 1];
    voice = drum ? rom[15 + channel - 6] : voice;
    view v = {.side = which, .solo = drum && channel > 6};
    v.true_modulator = which == MODULATOR && !v.solo;
    v.f = own[0x10] | bit(own[0x20], 0) << 8;
    v.block = own[0x20] >> 1 & 7;
    v.key = bit(own[0x20], 4) || (drum && bit(self->now[0x0e], drum_bits[channel - 6][which]));
    v.sus = bit(own[0x20], 5);
    v.am = bit(voice[which], 7);
    v.vib = bit(voice[which], 6);
    v.egt = bit(voice[which], 5);
    v.ksr = bit(voice[which], 4);
    v.mult = voice[which] & 15;
    v.ksl = voice[2 + which] >> 6;
    v.half = bit(voice[3], 3 + (int32_t)which);
    v.feedback = voice[3] & 7;
    v.ar = voice[4 + which] >> 4;
    v.dr = voice[4 + which] & 15;
    v.sl = voice[6 + which] >> 4;
    v.rr = voice[6 + which] & 15;
    v.base = which == CARRIER ? 8 * (own[0x30] & 15) : 8 * instrument;
    v.base = v.true_modulator ? 2 * (voice[2] & 63) : v.base;
    return v;
}

static int32_t attenuation(const chip *self, const slot *s, const view *v)
{
    static const int32_t k[16] = {0, 32, 40, 45, 48, 51, 53, 55, 56, 58, 59, 60, 61, 62, 63, 64};
    const int32_t scale = k[v->f >> 5] - 8 * (8 - v->block);
    const int32_t key_scale = v->ksl == 0 || scale < 0 ? 0 : 2 * scale >> (3 - v->ksl);
    const int32_t j = (int32_t)((self->n >> 6) % 210);
    const int32_t tremolo = v->am ? min(j, 210 - j) >> 3 : 0;
    return min(127, s->level + v->base + key_scale + tremolo);
}

static int32_t output(const chip *self, const slot *s, const view *v, int32_t position)
{
    const int32_t x = position & 1023;
    const int32_t i = bit(x, 8) ? 255 - x % 256 : x % 256;
    const int32_t a = self->log_sine[i] + 16 * attenuation(self, s, v);
    const int32_t magnitude = self->power[a % 256] >> (a >> 8);
    if (s->level == 127) {
        return 0;
    }
    if (x < 512) {
        return magnitude;
    }
    return v->half ? -1 : -1 - magnitude;
}

static int32_t play_pair(chip *self, int32_t channel, const view *v)
{
    const slot *s = self->slots[channel];
    int32_t *last = self->last_outputs[channel];
    const int32_t feedback = v->feedback == 0 ? 0 : (last[0] + last[1]) >> (8 - v->feedback);
    last[1] = last[0];
    last[0] = output(self, &s[0], &v[0], (int32_t)(s[0].phase >> 9) + feedback);
    return output(self, &s[1], &v[1], (int32_t)(s[1].phase >> 9) + 2 * last[0]) >> 3;
}

static int32_t ring(uint32_t h, uint32_t t)
{
    return (bit(h, 2) ^ bit(h, 7)) | (bit(h, 3) ^ bit(t, 5)) | (bit(t, 3) ^ bit(t, 5));
}

static int32_t play_solo_drums(chip *self, view views[9][2])
{
    const uint32_t h = self->slots[7][MODULATOR].phase >> 9;
    const uint32_t t = self->slots[8][CARRIER].phase >> 9;
    const int32_t g = ring(h, self->old_cymbal);
    const int32_t positions[2][2] = {
        {512 * g + (g != bit(self->noise, 12) ? 208 : 52),            /* hi-hat */
         512 * bit(h, 8) + 256 * (bit(h, 8) ^ bit(self->noise, 15))}, /* snare */
        {(int32_t)(self->slots[8][MODULATOR].phase >> 9),             /* tom */
         512 * ring(h, t) + 256}};                                    /* cymbal */
    int32_t sum = 0;
    for (int32_t i = 0; i < 4; i++) {
        const int32_t channel = 7 + i / 2;
        sum += output(self, &self->slots[channel][i % 2], &views[channel][i % 2],
                      positions[i / 2][i % 2]) >>
               3;
    }
    self->old_cymbal = t;
    return sum;
}

static bool starts(const slot *s, const view *v)
{
    return v->key && s->stage == RELEASE && s->level >= 124;
}

static int32_t rate(const slot *s, const view *v)
{
    if (starts(s, v)) {
        return v->ar;
    }
    if (v->key && s->stage == RELEASE) { /* It is damped until it can start. */
        return 12;
    }
    if (!v->key && v->true_modulator) {
        return 0;
    }
    if (!v->key && v->side == CARRIER && !v->sus && !v->egt) {
        return 7;
    }
    const int32_t by_stage[] = {v->ar, v->dr, v->egt ? 0 : v->rr, v->sus ? 5 : v->rr};
    return by_stage[s->stage];
}

typedef struct {
    int32_t fall, shift; /* A shift of 0 is none. */
    bool top;
} motion;

static motion clock_envelope(uint64_t n, int32_t r, const view *v, bool early)
{
    static const int32_t boosts[4][4] = {{0, 0, 0, 0}, {1, 0, 0, 0}, {1, 0, 1, 0}, {1, 1, 1, 0}};
    const int32_t k = (2 * v->block + bit(v->f, 8)) >> (v->ksr ? 0 : 2);
    const int32_t hi = min(15, r + (k >> 2));
    const int32_t lo = k % 4;
    const uint64_t t = (n + 1) >> 2;
    const int32_t q = (int32_t)((n + 1 + early) % 4);
    if (r == 0 || (hi < 12 && t == 0)) {
        return (motion){0};
    }
    if (hi < 12) {
        int32_t z = 0;
        while ((n + 1) % (1 << 20) > 1 && (t >> z & 1) == 0) { /* The 18-bit counter wraps. */
            z++;
        }
        const bool active =
            hi + z == 11 || (hi + z == 12 && bit(lo, 1)) || (hi + z == 13 && bit(lo, 0));
        return (motion){active && q == 3, active ? 4 : 0, false};
    }
    const int32_t h = min(15, hi + boosts[lo][t % 4]);
    const int32_t falls[] = {q == 3, q % 2, 1, 2};
    return (motion){falls[h - 12], hi == 15 ? 0 : 16 - h, hi == 15};
}

static void advance_envelope(slot *s, const view *v, motion move)
{
    const bool quiet = s->level >= 124;
    if (starts(s, v)) {
        s->level = move.top ? 0 : s->level;
        s->stage = ATTACK;
    } else if (s->stage == ATTACK && s->level == 0) {
        s->stage = DECAY;
    } else if (s->stage == ATTACK) {
        s->level -= v->key && move.shift != 0 ? (s->level >> move.shift) + 1 : 0;
    } else if (s->stage == DECAY && s->level >> 3 == v->sl) {
        s->level = quiet ? 127 : s->level;
        s->stage = SUSTAIN;
    } else {
        s->level = quiet ? 127 : s->level + move.fall;
    }
    s->stage = v->key ? s->stage : RELEASE;
}

static void advance_phase(uint64_t n, slot *s, const view *v, bool restart)
{
    static const int32_t m[16] = {1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 20, 24, 24, 30, 30};
    const int32_t offsets[8] = {0, v->f >> 7,    v->f >> 6,    v->f >> 7,
                                0, -(v->f >> 7), -(v->f >> 6), -(v->f >> 7)};
    const int32_t f = 2 * v->f + (v->vib ? offsets[((n + 1) >> 10) % 8] : 0);
    const uint32_t increment = (uint32_t)((((f << v->block) >> 1) * m[v->mult]) >> 1);
    s->phase = ((restart ? 0 : s->phase) + increment) % (1 << 19);
}

static void advance_channel(chip *self, int32_t channel, const view *v)
{
    slot *s = self->slots[channel];
    const bool restarts[2] = {v[0].true_modulator ? self->carrier_started[channel]
                                                  : starts(&s[0], &v[0]),
                              starts(&s[1], &v[1])};
    self->carrier_started[channel] = restarts[1];
    for (int32_t i = 0; i < 2; i++) {
        const bool early = channel == 8 && i == CARRIER;
        advance_envelope(&s[i], &v[i], clock_envelope(self->n, rate(&s[i], &v[i]), &v[i], early));
        advance_phase(self->n, &s[i], &v[i], restarts[i]);
    }
}

static void step(void *state, int16_t *frame)
{
    chip *self = state;
    const bool rhythm = bit(self->now[0x0e], 5);
    view views[9][2];
    int32_t sum = 0;
    for (int32_t channel = 0; channel < 9; channel++) {
        views[channel][0] = look(self, channel, MODULATOR);
        views[channel][1] = look(self, channel, CARRIER);
        if (!views[channel][0].solo) {
            sum += (rhythm && channel == 6 ? 2 : 1) * play_pair(self, channel, views[channel]);
        }
    }
    *frame = (int16_t)(sum + (rhythm ? 2 * play_solo_drums(self, views) : 0));
    for (int32_t channel = 0; channel < 9; channel++) {
        advance_channel(self, channel, views[channel]);
    }
    for (int32_t reg = 0x10; reg < 0x40; reg++) {
        if (self->mirrored[reg] >= 0) {
            self->now[reg] = (uint8_t)self->mirrored[reg];
            self->mirrored[reg] = -1;
        }
    }
    memcpy(self->before, self->now, sizeof self->now);
    shift_noise(self, 18);
    self->n++;
}

const chip_model ym2413_model = {FMK_CHIP_YM2413, sizeof(chip), reset, write, step, NULL, NULL};
