/* The Y8950's bus, and the mix of its parts. */
#include <string.h>

#include "base/numbers.h"
#include "chips/y8950/state.h"

enum { IRQ = 0x80, UNDRIVEN_STATUS = 0x06, RECORDING = 3, DIRECT_DAC = 3, MUTE_PCM = 14 };

static void reset(fmk_chip *chip)
{
    y8950 *const self = (y8950 *)chip;
    self->registers[Y8950_FLAG_CONTROL] = Y8950_EOS | Y8950_BUF_RDY;
    fmk_y8950_reset_fm(&self->fm);
}

/* 15h holds the top eight bits of the mantissa, 16h its last two, and 17h the shift. */
static int16_t dac_value(const uint8_t *registers)
{
    const int32_t mantissa = 4 * (int8_t)registers[0] + fmk_bits(registers[1], 7, 6);
    const uint8_t shift = fmk_bits(registers[2], 2, 0);
    return (int16_t)(shift == 0 ? 0 : mantissa * (1 << (shift - 1)));
}

static void write_control_register(y8950 *chip, uint8_t reg, uint8_t value)
{
    if (reg == Y8950_FLAG_CONTROL && (value & IRQ) != 0) {
        chip->flags = 0;
        return;
    }
    if (reg == Y8950_CONTROL) {
        fmk_y8950_write_control(chip, value);
        return;
    }
    chip->registers[reg] = value;
    if (reg == Y8950_FLAG_CONTROL) {
        chip->flags &= (uint8_t)~value;
    } else if (reg == Y8950_DATA) {
        fmk_y8950_write_data(chip, value);
    } else if (reg == Y8950_DAC) {
        chip->dac = dac_value(chip->registers + Y8950_DAC);
    }
}

static void write(fmk_chip *chip, uint8_t reg, uint8_t value)
{
    y8950 *const self = (y8950 *)chip;
    if (reg < sizeof self->registers) {
        write_control_register(self, reg, value);
    }
    fmk_y8950_write_fm(&self->fm, reg, value);
    fmk_y8950_offer_buffer(self);
}

static uint8_t status(const fmk_chip *chip)
{
    const y8950 *const self = (const y8950 *)chip;
    const uint8_t busy = fmk_bits(self->registers[Y8950_CONTROL], 7, 7);
    return (uint8_t)((self->flags != 0 ? IRQ : 0) | self->flags | UNDRIVEN_STATUS | busy);
}

/* Nothing is wired to the pins, so the keyboard's returns and the inputs read as pulled up. */
static uint8_t read(fmk_chip *chip, uint8_t reg)
{
    y8950 *const self = (y8950 *)chip;
    switch (reg) {
    case Y8950_KEYBOARD_IN:
        return 0xff;
    case Y8950_DATA:
        return fmk_y8950_read_data(self);
    case Y8950_IO_DATA:
        return (self->registers[Y8950_IO_DATA] | ~self->registers[Y8950_IO_DIRECTION]) & 0x0f;
    default:
        return 0;
    }
}

/*        D7    D6    D5 D4    D3       D2      D1    D0
 * 08h   CSM | NTS |    -   | SAMPLE | DA/AD | 64K | ROM
 * The converter borrows the DAC, so nothing else is heard while it works. */
static void render_span(y8950 *chip, int16_t *frames, uint32_t count, bool csm_key)
{
    const uint8_t modes = chip->registers[Y8950_MODES];
    const bool pcm_heard = (chip->chip.muted >> MUTE_PCM & 1) == 0;
    fmk_y8950_run_adpcm(chip, chip->span, count);
    if (!pcm_heard) {
        memset(chip->span, 0, count * sizeof *frames);
    }
    fmk_y8950_run_fm(&chip->fm, chip->span, count, csm_key, chip->chip.muted);
    if (fmk_bits(modes, 3, 3) || fmk_bits(chip->registers[Y8950_CONTROL], 7, 6) == RECORDING) {
        const bool direct = fmk_bits(modes, 3, 2) == DIRECT_DAC && pcm_heard;
        y8950_fill(frames, (int16_t)(direct ? chip->dac : 0), count);
    } else {
        memcpy(frames, chip->span, count * sizeof *frames);
    }
}

static void render(fmk_chip *chip, int16_t *samples, size_t frames)
{
    y8950 *const self = (y8950 *)chip;
    while (frames > 0) {
        bool loaded = false;
        /* Spans end where the tremolo moves, so as to cut no FM block in two. */
        const uint64_t span = Y8950_SPAN - (self->fm.now - 1) % OPL_BLOCK;
        const uint32_t count = fmk_y8950_run_timers(self, (uint32_t)FMK_MIN(frames, span), &loaded);
        render_span(self, samples, count, loaded && fmk_bits(self->registers[Y8950_MODES], 7, 7));
        samples += count;
        frames -= count;
    }
}

static const char *const channel_names[] = {"fm1", "fm2", "fm3", "fm4", "fm5", "fm6", "fm7", "fm8",
                                            "fm9", "bd",  "sd",  "tom", "cym", "hh",  "pcm"};

const fmk_chip_core fmk_y8950_core = {
    .info = {.name = "y8950",
             .cycles_per_frame = 72,
             .samples_per_frame = 1,
             .channel_count = FMK_COUNT(channel_names),
             .channel_names = channel_names},
    .level = 0.5, /* A full carrier peaks at 4084 here, and at 255 times 8 on the YM2413. */
    .state_size = sizeof(y8950),
    .memory_size = Y8950_MEMORY_SIZE,
    .reset = reset,
    .write = write,
    .render = render,
    .status = status,
    .read = read,
};
