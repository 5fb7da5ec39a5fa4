/* The instrument, and the music keyboard. */
#include <string.h>

#include "drivers/mbios/state.h"

enum { KEY_DOWN = 0x80, NONE = FMK_MBIOS_CHANNELS };

/* The instrument's first channel from `channel` on, or NONE. */
static uint8_t first_from(const fmk_mbios *bios, uint32_t channel)
{
    while (channel < FMK_MBIOS_CHANNELS && (bios->work.instrument.channels >> channel & 1) == 0) {
        channel++;
    }
    return (uint8_t)channel;
}

static uint8_t first(const fmk_mbios *bios)
{
    return first_from(bios, 0);
}

static uint8_t next(const fmk_mbios *bios, uint8_t channel)
{
    return first_from(bios, channel + 1U);
}

static void apply_bend(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t channel)
{
    const int32_t bend = bios->work.instrument.bend * bios->work.instrument.range;
    fmk_mbios_half_param(bios, chip, channel, FMK_MBIOS_TRANSPOSE,
                         (uint16_t)(bios->work.chips[chip].instrument_transpose + bend));
}

static void bend_all(fmk_mbios *bios)
{
    mbios_enter(bios);
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        apply_bend(bios, FMK_MBIOS_MASTER, channel);
        apply_bend(bios, FMK_MBIOS_SLAVE, channel);
    }
}

void fmk_mbios_instrument_bend(fmk_mbios *bios, int16_t bend)
{
    bios->work.instrument.bend = (int16_t)(bend >> 7);
    bend_all(bios);
}

void fmk_mbios_instrument_bend_range(fmk_mbios *bios, uint8_t semitones)
{
    bios->work.instrument.range = semitones & 15;
    bend_all(bios);
}

void fmk_mbios_instrument_init(fmk_mbios *bios)
{
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        fmk_mbios_channel_init(bios, channel);
    }
    fmk_mbios_instrument_bend_range(bios, 0);
    fmk_mbios_instrument_bend(bios, 0);
}

void fmk_mbios_instrument_damp(fmk_mbios *bios)
{
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        bios->work.instrument.slots[channel] = 0;
        fmk_mbios_damp(bios, channel);
    }
}

void fmk_mbios_instrument_release(fmk_mbios *bios)
{
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        bios->work.instrument.slots[channel] = 0;
        fmk_mbios_key_off(bios, channel);
    }
}

/* The channel that holds the key; or else, round from the cursor, a free one; or else any. */
static uint8_t allocate(fmk_mbios *bios, uint8_t key)
{
    const uint8_t *slots = bios->work.instrument.slots;
    uint8_t *cursor = &bios->work.instrument.cursor;
    uint8_t best = 0;
    uint32_t best_rank = UINT32_MAX;
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        if (slots[channel] == (key | KEY_DOWN)) {
            return channel;
        }
        const int32_t distance = (channel + FMK_MBIOS_CHANNELS - *cursor) % FMK_MBIOS_CHANNELS;
        const uint32_t rank = (uint32_t)((slots[channel] & KEY_DOWN) + distance);
        if (rank < best_rank) {
            best = channel;
            best_rank = rank;
        }
    }
    *cursor = (uint8_t)((best + 1) % FMK_MBIOS_CHANNELS);
    return best;
}

void fmk_mbios_instrument_key(fmk_mbios *bios, uint8_t key, bool down, uint8_t velocity)
{
    mbios_enter(bios);
    if (bios->work.instrument.channels == 0) {
        return;
    }
    key &= 0x7f;
    const uint8_t channel = allocate(bios, key);
    bios->work.instrument.slots[channel] = down ? key | KEY_DOWN : key;
    if (down) {
        fmk_mbios_key_on(bios, channel, fmk_mbios_key_pitch(bios->work.temperament, key), velocity,
                         0);
    } else {
        fmk_mbios_key_off(bios, channel);
    }
}

void fmk_mbios_instrument_set_param(fmk_mbios *bios, fmk_mbios_chip chip, fmk_mbios_param param,
                                    uint16_t value)
{
    mbios_enter(bios);
    if (param == FMK_MBIOS_TRANSPOSE) {
        bios->work.chips[chip].instrument_transpose = value;
    }
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        if (param == FMK_MBIOS_TRANSPOSE) {
            apply_bend(bios, chip, channel);
        } else if (param == FMK_MBIOS_VOLUME) {
            fmk_mbios_half_param(bios, chip, channel, param, value);
        }
    }
}

void fmk_mbios_instrument_set_voice_param(fmk_mbios *bios, fmk_mbios_chip chip,
                                          fmk_mbios_voice_param param, uint16_t value)
{
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        fmk_mbios_set_voice_param(bios, chip, channel, param, value);
    }
}

void fmk_mbios_instrument_select_voice(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t number)
{
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        fmk_mbios_select_voice(bios, chip, channel, number);
    }
}

void fmk_mbios_instrument_load_voice(fmk_mbios *bios, fmk_mbios_chip chip,
                                     const uint8_t voice[FMK_MBIOS_VOICE_SIZE])
{
    for (uint8_t channel = first(bios); channel != NONE; channel = next(bios, channel)) {
        fmk_mbios_load_voice(bios, chip, channel, voice);
    }
}

void fmk_mbios_keyboard_connect(fmk_mbios *bios, bool connected, uint8_t velocity)
{
    mbios_enter(bios);
    if (bios->work.keyboard.connected) {
        fmk_mbios_instrument_release(bios);
    }
    bios->work.keyboard.connected = connected;
    bios->work.keyboard.velocity = velocity & 15;
    memset(bios->work.keyboard.rows, 0, FMK_MBIOS_KEY_ROWS);
}

void fmk_mbios_keyboard_read(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t rows[FMK_MBIOS_KEY_ROWS])
{
    mbios_enter(bios);
    uint8_t pressed = 0;
    for (size_t row = 0; row < 8; row++) {
        fmk_mbios_put(bios, chip, 0x06, (uint8_t)(0x80 >> row));
        pressed = (uint8_t)~fmk_mbios_get(bios, chip, 0x05);
        rows[row] = pressed & 0x77;
    }
    rows[8] = pressed >> 1 & 0x40; /* The lowest key is wired to the last line's top input. */
}

static void play_row(fmk_mbios *bios, uint32_t row, uint8_t keys, bool down)
{
    static const uint8_t bits[] = {0x40, 0x20, 0x10, 0x04, 0x02, 0x01};
    for (uint32_t i = 0; i < sizeof bits; i++) {
        const uint8_t key = (uint8_t)(84 - 6 * row - i);
        if ((keys & bits[i]) == 0) {
            continue;
        }
        if (bios->work.keyboard.connected) {
            fmk_mbios_instrument_key(bios, key, down, bios->work.keyboard.velocity);
        }
        if (bios->machine.on_key != NULL) {
            bios->machine.on_key(bios->machine.user, key, down);
        }
    }
}

void fmk_mbios_keyboard_scan(fmk_mbios *bios)
{
    uint8_t rows[MBIOS_CHIPS][FMK_MBIOS_KEY_ROWS] = {{0}};
    for (fmk_mbios_chip chip = FMK_MBIOS_MASTER; chip <= FMK_MBIOS_SLAVE; chip++) {
        if (mbios_present(bios, chip)) {
            fmk_mbios_keyboard_read(bios, chip, rows[chip]);
        }
    }
    for (uint32_t row = 0; row < FMK_MBIOS_KEY_ROWS; row++) {
        const uint8_t before = bios->work.keyboard.rows[row];
        const uint8_t now = rows[FMK_MBIOS_MASTER][row] | rows[FMK_MBIOS_SLAVE][row];
        bios->work.keyboard.rows[row] = now;
        play_row(bios, row, before & (uint8_t)~now, false);
        play_row(bios, row, now & (uint8_t)~before, true);
    }
}
