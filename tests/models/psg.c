/* The AY-3-8910 and the YM2149, one sample at a time. */
#include "models/psg.h"

#include <stdbool.h>

typedef struct {
    bool is_ym2149;
    uint8_t regs[16];
    uint32_t tone_counts[3], noise_count, envelope_count;
    bool tones[3], noise_half;
    uint32_t noise;
    uint64_t position;
} psg;

static const int16_t ay8910_levels[16] = {0,    82,   118,  172,  251,  373,  528,  879,
                                          1037, 1679, 2393, 3054, 4034, 5204, 6599, 8191};
static const int16_t ym2149_levels[32] = {
    0,   0,   38,   63,   90,   114,  139,  164,  200,  243,  287,  331,  398,  478,  557,  637,
    758, 910, 1063, 1216, 1447, 1733, 2018, 2303, 2734, 3280, 3828, 4378, 5203, 6209, 7207, 8191};

/* Each shape's first ramp, its odd ramps and its later even ones: down, up, low or high. */
static const char shapes[16][4] = {"dll", "dll", "dll", "dll", "ull", "ull", "ull", "ull",
                                   "ddd", "dll", "dud", "dhh", "uuu", "uhh", "udu", "ull"};

static void reset_ay8910(void *state)
{
    ((psg *)state)->is_ym2149 = false;
}

static void reset_ym2149(void *state)
{
    ((psg *)state)->is_ym2149 = true;
}

static void write(void *state, uint8_t reg, uint8_t value)
{
    psg *chip = state;
    if (reg < 16) {
        chip->regs[reg] = value;
    }
    if (reg == 13) {
        chip->position = 0;
        chip->envelope_count = 0;
    }
}

static bool fires(uint32_t *count, uint32_t period)
{
    if (++*count < period) {
        return false;
    }
    *count = 0;
    return true;
}

static void run_counters(psg *chip)
{
    for (size_t i = 0; i < 3; i++) {
        if (fires(&chip->tone_counts[i], (chip->regs[2 * i + 1] & 15) << 8 | chip->regs[2 * i])) {
            chip->tones[i] = !chip->tones[i];
        }
    }
    if (fires(&chip->noise_count, chip->regs[6] & 31)) {
        chip->noise_half = !chip->noise_half;
        if (chip->noise_half) {
            const uint32_t feedback = chip->noise == 0 ? 1 : (chip->noise ^ chip->noise >> 3) & 1;
            chip->noise = chip->noise >> 1 | feedback << 16;
        }
    }
    if (fires(&chip->envelope_count, chip->regs[12] << 8 | chip->regs[11])) {
        chip->position++;
    }
}

static uint32_t envelope_index(const psg *chip)
{
    const uint64_t ramp = chip->position / 32;
    switch (shapes[chip->regs[13] & 15][ramp == 0 ? 0 : 2 - ramp % 2]) {
    case 'u':
        return chip->position % 32;
    case 'd':
        return 31 - chip->position % 32;
    case 'h':
        return 31;
    default:
        return 0;
    }
}

static void step(void *state, int16_t *frame)
{
    psg *chip = state;
    run_counters(chip);
    int32_t sum = 0;
    for (size_t i = 0; i < 3; i++) {
        const bool tone = chip->tones[i] || (chip->regs[7] >> i & 1);
        const bool noise = !(chip->noise & 1) || (chip->regs[7] >> (3 + i) & 1);
        const uint8_t volume = chip->regs[8 + i];
        const uint32_t index = volume & 16 ? envelope_index(chip) : 2U * (volume & 15) + 1;
        if (tone && noise) {
            sum += chip->is_ym2149 ? ym2149_levels[index] : ay8910_levels[index >> 1];
        }
    }
    *frame = (int16_t)sum;
}

const chip_model ay8910_model = {.type = FMK_CHIP_AY8910,
                                 .state_size = sizeof(psg),
                                 .reset = reset_ay8910,
                                 .write = write,
                                 .step = step};
const chip_model ym2149_model = {.type = FMK_CHIP_YM2149,
                                 .state_size = sizeof(psg),
                                 .reset = reset_ym2149,
                                 .write = write,
                                 .step = step};
