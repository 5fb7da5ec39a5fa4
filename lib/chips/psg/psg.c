/* The AY-3-8910 and the YM2149 (docs/chips/psg.md). The output only changes when a counter that
 * can be heard fires, so a block is painted from one such edge to the next. */
#include <stdbool.h>
#include <string.h>

#include "base/numbers.h"
#include "chips/core.h"

enum { CHANNELS = 3, NOISE = 3, ENVELOPE = 4, COUNTERS = 5, RAMP = 32 };
enum { REG_NOISE = 6, REG_MIXER = 7, REG_VOLUME = 8, REG_ENVELOPE = 11, REG_SHAPE = 13 };
enum { USES_ENVELOPE = 0x10, HOLD = 1, ALTERNATE = 2, ATTACK = 4, CONTINUE = 8 };
enum { LONGEST_BLOCK = 1 << 20, NEVER = 2 * LONGEST_BLOCK, STROKE = 32 };

typedef struct {
    fmk_chip chip;
    const int16_t *levels; /* By an index of five bits. */
    uint8_t regs[16];
    uint32_t counts[COUNTERS];
    uint32_t tones; /* A bit for each channel. */
    uint32_t noise;
    bool noise_half;
    uint32_t position; /* Of the envelope. Ramps 1 and 2 stand for all later ones. */
} psg;

/* What changes within a block, and what picks the level from it. */
typedef struct {
    uint32_t tones, noise, position;
    uint32_t tone_off, noise_off;
    uint32_t enveloped;           /* Channels, of those that are not muted. */
    int16_t fixed[1 << CHANNELS]; /* The sum of the fixed levels, by which channels are open. */
    uint32_t edges[COUNTERS];     /* The frame of the next one. */
    uint32_t steps[COUNTERS];
} block;

static void reset_ay8910(fmk_chip *chip)
{
    static const int16_t levels[RAMP] = {0,    0,    82,   82,   118,  118,  172,  172,
                                         251,  251,  373,  373,  528,  528,  879,  879,
                                         1037, 1037, 1679, 1679, 2393, 2393, 3054, 3054,
                                         4034, 4034, 5204, 5204, 6599, 6599, 8191, 8191};
    ((psg *)chip)->levels = levels;
}

static void reset_ym2149(fmk_chip *chip)
{
    static const int16_t levels[RAMP] = {0,    0,    38,   63,   90,   114,  139,  164,
                                         200,  243,  287,  331,  398,  478,  557,  637,
                                         758,  910,  1063, 1216, 1447, 1733, 2018, 2303,
                                         2734, 3280, 3828, 4378, 5203, 6209, 7207, 8191};
    ((psg *)chip)->levels = levels;
}

static void write(fmk_chip *chip, uint8_t reg, uint8_t value)
{
    psg *const self = (psg *)chip;
    if (reg < sizeof self->regs) {
        self->regs[reg] = value;
    }
    if (reg == REG_SHAPE) {
        self->position = 0;
        self->counts[ENVELOPE] = 0;
    }
}

static uint32_t period_of(const psg *self, size_t counter)
{
    const uint32_t period = counter == NOISE      ? fmk_bits(self->regs[REG_NOISE], 4, 0)
                            : counter == ENVELOPE ? fmk_le16(self->regs + REG_ENVELOPE)
                                                  : fmk_le16(self->regs + 2 * counter) & 0xfffU;
    return FMK_MAX(period, 1U);
}

/* A period that was lowered under the count fires at once. */
static uint32_t frames_before_firing(uint32_t count, uint32_t period)
{
    return count < period ? period - count - 1 : 0;
}

/* Fourteen shifts can be made at once before a new bit reaches a tap. */
static uint32_t shift_noise(uint32_t noise, uint32_t shifts)
{
    if (noise == 0 && shifts > 0) {
        noise = 1U << 16;
        shifts--;
    }
    while (shifts > 0) {
        const uint32_t count = FMK_MIN(shifts, 14U);
        noise = noise >> count | ((noise ^ noise >> 3) & ((1U << count) - 1)) << (17 - count);
        shifts -= count;
    }
    return noise;
}

static uint32_t step_envelope(uint32_t position, uint32_t steps)
{
    position += steps;
    return position < RAMP ? position : RAMP + (position - RAMP) % (2 * RAMP);
}

static bool envelope_rests(uint8_t shape, uint32_t position)
{
    return position >= RAMP && (shape & (CONTINUE | HOLD)) != CONTINUE;
}

static uint32_t envelope_index(uint8_t shape, uint32_t position)
{
    const bool attacks = (shape & ATTACK) != 0;
    const bool alternates = (shape & ALTERNATE) != 0;
    if (envelope_rests(shape, position)) {
        return (shape & CONTINUE) != 0 && attacks != alternates ? RAMP - 1 : 0;
    }
    const bool rises = attacks != (alternates && position / RAMP == 1);
    return rises ? position % RAMP : RAMP - 1 - position % RAMP;
}

static void plan(block *out, const psg *self)
{
    *out = (block){self->tones, self->noise, self->position,
                   .tone_off = fmk_bits(self->regs[REG_MIXER], 2, 0),
                   .noise_off = fmk_bits(self->regs[REG_MIXER], 5, 3)};
    uint32_t heard = 0;
    for (uint32_t channel = 0; channel < CHANNELS; channel++) {
        const uint32_t bit = 1U << channel;
        const uint8_t volume = (self->chip.muted & bit) != 0 ? 0 : self->regs[REG_VOLUME + channel];
        const bool enveloped = (volume & USES_ENVELOPE) != 0;
        const int32_t level = enveloped ? 0 : self->levels[2 * fmk_bits(volume, 3, 0) + 1];
        for (uint32_t open = 0; open < bit; open++) {
            out->fixed[bit | open] = (int16_t)(out->fixed[open] + level);
        }
        out->enveloped |= enveloped ? bit : 0;
        heard |= enveloped || level != 0 ? bit : 0;
    }
    const bool sweeps =
        out->enveloped != 0 && !envelope_rests(self->regs[REG_SHAPE], self->position);
    const uint32_t counters_heard = (heard & ~out->tone_off) |
                                    (uint32_t)((heard & ~out->noise_off) != 0) << NOISE |
                                    (uint32_t)sweeps << ENVELOPE;
    for (size_t i = 0; i < COUNTERS; i++) {
        out->steps[i] = period_of(self, i);
        out->edges[i] = (counters_heard >> i & 1) != 0
                            ? frames_before_firing(self->counts[i], out->steps[i])
                            : NEVER;
    }
    /* The noise shifts on every other firing. */
    out->edges[NOISE] += self->noise_half ? out->steps[NOISE] : 0;
    out->steps[NOISE] *= 2;
}

/* Whole strokes may run past `to`, as later ones paint over them. */
static void paint_run(int16_t *samples, uint32_t from, uint32_t to, uint32_t frames, int16_t level)
{
    typedef int16_t vector __attribute__((vector_size(16)));
    const vector eight = {level, level, level, level, level, level, level, level};
    for (; from < to && from + STROKE <= frames; from += STROKE) {
        memcpy(samples + from, &eight, sizeof eight);
        memcpy(samples + from + 8, &eight, sizeof eight);
        memcpy(samples + from + 16, &eight, sizeof eight);
        memcpy(samples + from + 24, &eight, sizeof eight);
    }
    for (; from < to; from++) {
        samples[from] = level;
    }
}

static bool fires(block *now, size_t counter, uint32_t frame)
{
    const bool due = now->edges[counter] == frame;
    now->edges[counter] += now->steps[counter] & -(uint32_t)due;
    return due;
}

static void paint(const psg *self, int16_t *samples, uint32_t frames)
{
    static const uint8_t bits_set[1 << CHANNELS] = {0, 1, 1, 2, 1, 2, 2, 3};
    const uint8_t shape = self->regs[REG_SHAPE];
    block now;
    plan(&now, self);
    int32_t swept = self->levels[envelope_index(shape, now.position)];
    for (uint32_t from = 0; from < frames;) {
        const uint32_t tone = FMK_MIN(now.edges[0], FMK_MIN(now.edges[1], now.edges[2]));
        const uint32_t other = FMK_MIN(now.edges[NOISE], now.edges[ENVELOPE]);
        const uint32_t edge = FMK_MIN(FMK_MIN(tone, other), frames);
        const uint32_t open = (now.tones | now.tone_off) & (((now.noise & 1) - 1) | now.noise_off);
        paint_run(samples, from, edge, frames,
                  (int16_t)(now.fixed[open] + swept * bits_set[open & now.enveloped]));
        now.tones ^= (uint32_t)(fires(&now, 0, edge) | fires(&now, 1, edge) << 1 |
                                fires(&now, 2, edge) << 2);
        if (fires(&now, NOISE, edge)) {
            now.noise = shift_noise(now.noise, 1);
        }
        if (fires(&now, ENVELOPE, edge)) {
            now.position = step_envelope(now.position, 1);
            swept = self->levels[envelope_index(shape, now.position)];
        }
        from = edge;
    }
}

/* Gives how often the counter fires in so many frames. */
static uint32_t run_counter(psg *self, size_t counter, uint32_t frames)
{
    const uint32_t period = period_of(self, counter);
    const uint32_t first = frames_before_firing(self->counts[counter], period);
    if (frames <= first) {
        self->counts[counter] += frames;
        return 0;
    }
    self->counts[counter] = (frames - first - 1) % period;
    return (frames - first - 1) / period + 1;
}

/* Every counter runs, heard or not. */
static void advance(psg *self, uint32_t frames)
{
    for (uint32_t channel = 0; channel < CHANNELS; channel++) {
        self->tones ^= (run_counter(self, channel, frames) & 1) << channel;
    }
    const uint32_t firings = run_counter(self, NOISE, frames);
    self->noise = shift_noise(self->noise, (firings + !self->noise_half) / 2);
    self->noise_half = self->noise_half != ((firings & 1) != 0);
    self->position = step_envelope(self->position, run_counter(self, ENVELOPE, frames));
}

static void render(fmk_chip *chip, int16_t *samples, size_t frames)
{
    for (size_t done = 0; done < frames; done += LONGEST_BLOCK) {
        const uint32_t count = (uint32_t)FMK_MIN(frames - done, (size_t)LONGEST_BLOCK);
        paint((psg *)chip, samples + done, count);
        advance((psg *)chip, count);
    }
}

static const char *const channel_names[CHANNELS] = {"psg1", "psg2", "psg3"};

/* As in an MSX with built-in MSX-MUSIC, a channel swings 7/6 as far as one of the YM2413, which
 * spans 511 steps at a level of 8. */
#define PSG_CORE(type_name, reset_function)                                                        \
    {                                                                                              \
        .info = {.name = (type_name),                                                              \
                 .cycles_per_frame = 8,                                                            \
                 .samples_per_frame = 1,                                                           \
                 .channel_count = CHANNELS,                                                        \
                 .channel_names = channel_names},                                                  \
        .level = 7.0 / 6 * (511 * 8) / 8191, .state_size = sizeof(psg), .reset = (reset_function), \
        .write = write, .render = render                                                           \
    }

const fmk_chip_core fmk_ay8910_core = PSG_CORE("ay8910", reset_ay8910);
const fmk_chip_core fmk_ym2149_core = PSG_CORE("ym2149", reset_ym2149);
