/* The Y8950's ADPCM unit: its decoder, and the paths to its memory. */
#include <string.h>

#include "base/numbers.h"
#include "chips/y8950/state.h"
#include "codecs/adpcm/step.h"

/*        D7      D6    D5     D4       D3     D2 D1   D0
 * 07h   START | REC | MEM | REPEAT | SP-OFF |   -   | RESET */
enum { READ_MEMORY = 1, WRITE_MEMORY = 3, PLAY_CPU = 4, PLAY_MEMORY = 5 };
enum { REPEAT = 0x10, RESET = 0x01 };
enum { RAM_UNIT = 4, ROM_UNIT = 32, STALE_READS = 2 };
enum { ONE_CODE = 0x10000, GROUP = 8 /* Samples that are scaled together, which vectorises. */ };

/* The output from one code to the next. */
typedef struct {
    int32_t base, slope;
} line;

static uint8_t mode_of(const y8950 *chip)
{
    return fmk_bits(chip->registers[Y8950_CONTROL], 7, 5);
}

static uint32_t unit_of(const y8950 *chip)
{
    return chip->adpcm.rom && mode_of(chip) != WRITE_MEMORY ? ROM_UNIT : RAM_UNIT;
}

static void latch_rom_bit(y8950 *chip)
{
    chip->adpcm.rom = fmk_bits(chip->registers[Y8950_MODES], 0, 0);
}

static uint8_t *byte_at_address(const y8950 *chip)
{
    return &chip->chip.memory[chip->adpcm.address % Y8950_MEMORY_SIZE];
}

/* Gives whether the address was that of the range's last byte. */
static bool advance_address(y8950 *chip)
{
    y8950_adpcm *unit = &chip->adpcm;
    const uint32_t end = (fmk_le16(chip->registers + Y8950_STOP_ADDRESS) + 1U) * unit_of(chip);
    const bool last = unit->address + 1 == end;
    unit->address = (unit->address + 1) & (0x10000 * unit_of(chip) - 1);
    return last;
}

static void fetch(y8950 *chip)
{
    chip->adpcm.hand = chip->adpcm.ahead;
    chip->adpcm.ahead = *byte_at_address(chip);
    chip->adpcm.ahead_is_last = advance_address(chip);
}

static void start_decoder(y8950_adpcm *unit)
{
    unit->running = unit->first_sample = true;
    unit->low_nibble = false;
    unit->fraction = 0;
    unit->ramp = (y8950_ramp){.step = FMK_YAMAHA_MIN_STEP};
}

static void start_from_memory(y8950 *chip)
{
    start_decoder(&chip->adpcm);
    chip->adpcm.address = fmk_le16(chip->registers + Y8950_START_ADDRESS) * unit_of(chip);
    fetch(chip);
    fetch(chip);
}

void fmk_y8950_write_control(y8950 *chip, uint8_t value)
{
    y8950_adpcm *unit = &chip->adpcm;
    const uint8_t mode = fmk_bits(value, 7, 5);
    const uint8_t old_mode = mode_of(chip);
    chip->registers[Y8950_CONTROL] = value;
    if (mode == old_mode && (value & RESET) == 0) {
        return;
    }
    unit->running = unit->transferring = unit->full = false;
    if (mode == PLAY_MEMORY && (value & RESET) == 0) {
        latch_rom_bit(chip);
        start_from_memory(chip);
    }
}

static bool is_active_in(const y8950 *chip, uint8_t mode)
{
    return mode_of(chip) == mode && (chip->registers[Y8950_CONTROL] & RESET) == 0;
}

static void open_transfer(y8950 *chip)
{
    y8950_adpcm *unit = &chip->adpcm;
    if (!unit->transferring) {
        latch_rom_bit(chip);
        unit->address = fmk_le16(chip->registers + Y8950_START_ADDRESS) * unit_of(chip);
        unit->stale_reads = STALE_READS;
        unit->transferring = true;
    }
}

static void advance_transfer(y8950 *chip)
{
    if (advance_address(chip)) {
        chip->adpcm.transferring = false;
        y8950_raise(chip, Y8950_EOS);
    }
}

void fmk_y8950_write_data(y8950 *chip, uint8_t value)
{
    y8950_adpcm *unit = &chip->adpcm;
    if (is_active_in(chip, PLAY_CPU)) {
        unit->data = value;
        unit->full = unit->running;
        if (!unit->running) {
            start_decoder(unit);
            unit->hand = value;
        }
    } else if (is_active_in(chip, WRITE_MEMORY)) {
        open_transfer(chip);
        if (!unit->rom) {
            *byte_at_address(chip) = value;
        }
        advance_transfer(chip);
    }
}

uint8_t fmk_y8950_read_data(y8950 *chip)
{
    y8950_adpcm *unit = &chip->adpcm;
    if (is_active_in(chip, READ_MEMORY)) {
        open_transfer(chip);
        if (unit->stale_reads > 0) {
            unit->stale_reads--;
        } else {
            unit->data = *byte_at_address(chip);
            advance_transfer(chip);
        }
    }
    return unit->data;
}

void fmk_y8950_offer_buffer(y8950 *chip)
{
    if (mode_of(chip) != PLAY_MEMORY && !chip->adpcm.full) {
        y8950_raise(chip, Y8950_BUF_RDY);
    }
}

/* The output runs in straight lines between the midpoints of the decoded values. */
static inline y8950_ramp decode(y8950_ramp old, uint32_t code)
{
    const int32_t difference = FMK_MIN(fmk_adpcm_shift_sum(old.step, code), INT16_MAX);
    const int32_t sign = 1 - (int32_t)(code >> 2 & 2);
    return (y8950_ramp){.step = fmk_yamaha_next_step(old.step, code),
                        .half = sign * (difference >> 1),
                        .slope = old.half + sign * ((difference + 1) >> 1),
                        .base = fmk_adpcm_saturate(old.base + old.slope)};
}

/* Stops the decoder if the sample ends with this code. The range's last byte is never played. */
static inline uint32_t take_code(y8950 *chip)
{
    y8950_adpcm *unit = &chip->adpcm;
    const uint8_t byte = unit->hand;
    unit->low_nibble = !unit->low_nibble;
    if (unit->low_nibble) {
        return fmk_bits(byte, 7, 4);
    }
    if (mode_of(chip) == PLAY_CPU) {
        unit->hand = unit->data;
        unit->full = false;
    } else if (unit->ahead_is_last) {
        unit->running = false;
    } else {
        fetch(chip);
    }
    return fmk_bits(byte, 3, 0);
}

/* Decodes what the next `count` samples need, or up to the sample's end. lines[0] is the line that
 * the output is on, and each code adds one. Gives how many samples they cover. */
static uint32_t take_codes(y8950 *chip, line *lines, uint32_t place, uint32_t delta, uint32_t count)
{
    y8950_ramp ramp = chip->adpcm.ramp;
    const uint32_t codes = (place + count * delta) / ONE_CODE;
    lines[0] = (line){ramp.base, ramp.slope};
    for (uint32_t i = 1; i <= codes; i++) {
        ramp = decode(ramp, take_code(chip));
        lines[i] = (line){ramp.base, ramp.slope};
        if (!chip->adpcm.running) {
            count = (uint32_t)fmk_scale_up(i * ONE_CODE - place, 1, delta);
            break;
        }
    }
    chip->adpcm.ramp = ramp;
    return count;
}

/* `level` is in 65536ths. The unit has no output of -1 or 1. */
static inline int16_t scale(int32_t value, int16_t level)
{
    const int16_t out = (int16_t)(fmk_adpcm_saturate(value) * level >> 16);
    return (int16_t)((uint16_t)(out + 1) <= 2 ? 0 : out);
}

/* Plays at least one sample, and stops after the one that ends the range. Gives how many. */
static uint32_t play(y8950 *chip, int16_t *restrict share, uint32_t limit)
{
    y8950_adpcm *unit = &chip->adpcm;
    const uint32_t delta = fmk_le16(chip->registers + Y8950_DELTA_N);
    uint32_t place = unit->first_sample ? ONE_CODE - delta : unit->fraction;
    line lines[1 + Y8950_SPAN];
    const uint32_t count = take_codes(chip, lines, place, delta, limit);
    int32_t values[Y8950_SPAN + GROUP];
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        place += delta;
        const line *on = &lines[place / ONE_CODE];
        values[i] = on->base + (on->slope * (int32_t)(place >> 8 & 0xff) >> 8);
    }
    memset(values + count, 0, GROUP * sizeof *values);
    const int16_t level = (int16_t)(chip->registers[Y8950_PCM_LEVEL] << 5);
    for (size_t group = 0; group < count; group += GROUP) {
        for (size_t i = 0; i < GROUP; i++) {
            share[group + i] = scale(values[group + i], level);
        }
    }
    unit->first_sample = false;
    unit->fraction = place % ONE_CODE;
    unit->out = share[count - 1];
    return count;
}

void fmk_y8950_run_adpcm(y8950 *chip, int16_t *share, uint32_t count)
{
    uint32_t done = 0;
    while (done < count && chip->adpcm.running) {
        done += play(chip, share + done, count - done);
        if (!chip->adpcm.running) {
            y8950_raise(chip, Y8950_EOS);
            if ((chip->registers[Y8950_CONTROL] & REPEAT) != 0) {
                start_from_memory(chip);
            }
        }
    }
    /* A stopped decoder holds its last value until START is cleared. */
    if (mode_of(chip) == PLAY_CPU || mode_of(chip) == PLAY_MEMORY) {
        y8950_fill(share + done, chip->adpcm.out, count - done);
    } else {
        memset(share, 0, count * sizeof *share);
    }
    fmk_y8950_offer_buffer(chip);
}
