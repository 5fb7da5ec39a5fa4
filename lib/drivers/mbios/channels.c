/* The channel functions. */
#include "drivers/mbios/state.h"

static void set_note_ticks(fmk_mbios *bios, uint8_t channel, uint8_t ticks)
{
    if (channel < FMK_MBIOS_CHANNELS) {
        bios->work.note_ticks[channel] = ticks;
    }
}

static void set_pitch(fmk_mbios *bios, uint8_t channel, uint16_t pitch)
{
    fmk_mbios_half_param(bios, FMK_MBIOS_SLAVE, channel, FMK_MBIOS_PITCH, pitch);
    fmk_mbios_half_param(bios, FMK_MBIOS_MASTER, channel, FMK_MBIOS_PITCH, pitch);
}

static void damp(fmk_mbios *bios, uint8_t channel)
{
    set_note_ticks(bios, channel, 0);
    for (fmk_mbios_chip chip = FMK_MBIOS_MASTER; chip <= FMK_MBIOS_SLAVE; chip++) {
        fmk_mbios_half_damp(bios, chip, channel);
    }
}

void fmk_mbios_channel_init(fmk_mbios *bios, uint8_t channel)
{
    damp(bios, channel);
    for (fmk_mbios_chip chip = FMK_MBIOS_MASTER; chip <= FMK_MBIOS_SLAVE; chip++) {
        fmk_mbios_half_param(bios, chip, channel, FMK_MBIOS_VOLUME, 8);
        fmk_mbios_half_param(bios, chip, channel, FMK_MBIOS_VELOCITY, 0);
        fmk_mbios_half_param(bios, chip, channel, FMK_MBIOS_KEY, 0);
        fmk_mbios_half_param(bios, chip, channel, FMK_MBIOS_PITCH, 0x4000);
        fmk_mbios_half_param(bios, chip, channel, FMK_MBIOS_TRANSPOSE, 0);
        fmk_mbios_half_voice(bios, chip, channel, fmk_mbios_find_voice(bios, 0));
    }
}

void fmk_mbios_init_channel(fmk_mbios *bios, uint8_t channel)
{
    mbios_enter(bios);
    fmk_mbios_channel_init(bios, channel);
}

void fmk_mbios_key_on(fmk_mbios *bios, uint8_t channel, uint16_t pitch, uint8_t velocity,
                      uint8_t ticks)
{
    bios->cycle += MBIOS_ENTRY_CYCLES + 190;
    set_note_ticks(bios, channel, ticks);
    for (fmk_mbios_chip chip = FMK_MBIOS_MASTER; chip <= FMK_MBIOS_SLAVE; chip++) {
        fmk_mbios_half_prepare(bios, chip, channel, velocity);
    }
    set_pitch(bios, channel, pitch);
}

void fmk_mbios_legato(fmk_mbios *bios, uint8_t channel, uint16_t pitch, uint8_t ticks)
{
    bios->cycle += MBIOS_ENTRY_CYCLES + 210;
    set_note_ticks(bios, channel, ticks);
    set_pitch(bios, channel, pitch);
}

void fmk_mbios_key_off(fmk_mbios *bios, uint8_t channel)
{
    bios->cycle += MBIOS_ENTRY_CYCLES + 50;
    set_note_ticks(bios, channel, 0);
    for (fmk_mbios_chip chip = FMK_MBIOS_MASTER; chip <= FMK_MBIOS_SLAVE; chip++) {
        fmk_mbios_half_param(bios, chip, channel, FMK_MBIOS_KEY, 0);
    }
}

void fmk_mbios_damp(fmk_mbios *bios, uint8_t channel)
{
    mbios_enter(bios);
    damp(bios, channel);
}

void fmk_mbios_damp_all(fmk_mbios *bios)
{
    mbios_enter(bios);
    for (fmk_mbios_chip chip = FMK_MBIOS_MASTER; chip <= FMK_MBIOS_SLAVE; chip++) {
        fmk_mbios_put(bios, chip, 0xbd, bios->work.chips[chip].rbd & 0xe0);
    }
    for (uint8_t channel = 0; channel < (uint8_t)FMK_MBIOS_CHANNELS; channel++) {
        damp(bios, channel);
    }
}

void fmk_mbios_count_tick(fmk_mbios *bios)
{
    bios->cycle += 1410;
    for (uint8_t channel = 0; channel < (uint8_t)FMK_MBIOS_CHANNELS; channel++) {
        uint8_t *ticks = &bios->work.note_ticks[channel];
        if (*ticks != 0 && --*ticks == 0) {
            fmk_mbios_key_off(bios, channel);
        }
    }
}

void fmk_mbios_set_param(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t channel,
                         fmk_mbios_param param, uint16_t value)
{
    mbios_enter(bios);
    fmk_mbios_half_param(bios, chip, channel, param, value);
}

void fmk_mbios_set_voice_param(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t channel,
                               fmk_mbios_voice_param param, uint16_t value)
{
    mbios_enter(bios);
    fmk_mbios_half_voice_param(bios, chip, channel, param, value);
}

void fmk_mbios_select_voice(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t channel, uint8_t number)
{
    mbios_enter(bios);
    fmk_mbios_half_voice(bios, chip, channel, fmk_mbios_find_voice(bios, number));
}

void fmk_mbios_load_voice(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t channel,
                          const uint8_t voice[FMK_MBIOS_VOICE_SIZE])
{
    mbios_enter(bios);
    fmk_mbios_half_voice(bios, chip, channel, voice);
}
