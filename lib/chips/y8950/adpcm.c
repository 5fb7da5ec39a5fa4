/* The Y8950's ADPCM unit: its decoder, and the paths to its memory. */
#include "base/numbers.h"
#include "chips/y8950/state.h"

/*        D7      D6    D5     D4       D3     D2 D1   D0
 * 07h   START | REC | MEM | REPEAT | SP-OFF |   -   | RESET */
enum { READ_MEMORY = 1, WRITE_MEMORY = 3, PLAY_CPU = 4, PLAY_MEMORY = 5 };
enum { REPEAT = 0x10, RESET = 0x01 };
enum { RAM_UNIT = 4, ROM_UNIT = 32, LEAST_STEP = 127, LARGEST_STEP = 24576, STALE_READS = 2 };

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
    unit->ramp = (y8950_ramp){.step = LEAST_STEP};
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
    static const uint8_t growth[8] = {57, 57, 57, 57, 77, 102, 128, 153};
    const int32_t bits = (int32_t)code;
    const int32_t sum = (bits >> 2 & 1) * old.step + (bits >> 1 & 1) * (old.step >> 1) +
                        (bits & 1) * (old.step >> 2) + (old.step >> 3);
    const int32_t difference = FMK_MIN(sum, INT16_MAX);
    const int32_t sign = 1 - (bits >> 2 & 2);
    return (y8950_ramp){.step =
                            fmk_clamp(old.step * growth[code & 7] >> 6, LEAST_STEP, LARGEST_STEP),
                        .half = sign * (difference >> 1),
                        .slope = old.half + sign * ((difference + 1) >> 1),
                        .base = fmk_clamp(old.base + old.slope, INT16_MIN, INT16_MAX)};
}

/* Gives whether the sample ends with this code. */
static bool take_code(y8950 *chip)
{
    y8950_adpcm *unit = &chip->adpcm;
    unit->ramp = decode(unit->ramp, unit->low_nibble ? unit->hand & 15U : unit->hand >> 4U);
    unit->low_nibble = !unit->low_nibble;
    if (unit->low_nibble) {
        return false;
    }
    if (mode_of(chip) == PLAY_CPU) {
        unit->hand = unit->data;
        unit->full = false;
    } else if (unit->ahead_is_last) {
        return true;
    } else {
        fetch(chip);
    }
    return false;
}

static void step_decoder(y8950 *chip)
{
    y8950_adpcm *unit = &chip->adpcm;
    const uint32_t delta = fmk_le16(chip->registers + Y8950_DELTA_N);
    const uint32_t sum = unit->first_sample ? 0x10000 : unit->fraction + delta;
    unit->first_sample = false;
    unit->fraction = sum & 0xffff;
    const bool ends = sum > 0xffff && take_code(chip);
    const int32_t value =
        unit->ramp.base + (unit->ramp.slope * (int32_t)(unit->fraction >> 8) >> 8);
    const int32_t out =
        fmk_clamp(value, INT16_MIN, INT16_MAX) * chip->registers[Y8950_PCM_LEVEL] >> 11;
    unit->out = (int16_t)(out == -1 || out == 1 ? 0 : out);
    if (ends) {
        y8950_raise(chip, Y8950_EOS);
        unit->running = false;
        if (chip->registers[Y8950_CONTROL] & REPEAT) {
            start_from_memory(chip);
        }
    }
}

void fmk_y8950_run_adpcm(y8950 *chip, int16_t *share, uint32_t count)
{
    const bool heard = mode_of(chip) == PLAY_CPU || mode_of(chip) == PLAY_MEMORY;
    for (uint32_t i = 0; i < count; i++) {
        if (chip->adpcm.running) {
            step_decoder(chip);
        }
        share[i] = heard ? chip->adpcm.out : 0;
    }
    fmk_y8950_offer_buffer(chip);
}
