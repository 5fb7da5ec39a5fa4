/* Giving the tracks their YM2151 channels, setting the chip up, and making each tick's writes. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "mml/direct/opm.h"

enum {
    KEYS = 0x08,
    DEPTH = 0x19,
    ALL_OPERATORS = 0x78,
    WAIT_CYCLES = 80, /* The chip is busy for 68. */
    KEY_OFF_CYCLES = 4 * 64
};

static uint8_t take_free_channel(uint32_t *taken)
{
    for (uint32_t channel = MML_OPM_CHANNELS; channel-- > 0;) {
        if ((*taken >> channel & 1) == 0) {
            *taken |= 1U << channel;
            return (uint8_t)channel;
        }
    }
    return MML_OPM_NO_CHANNEL;
}

/* Rhythm mode leaves at least two channels. Drums that seldom sound together share one. */
static void place_drums(mml_opm *opm, uint32_t taken)
{
    /* For hi-hat, cymbal, tom, snare and bass drum, by the number of free channels less 2. */
    static const uint8_t sharing[4][MML_DRUMS] = {
        {0, 0, 1, 0, 1}, {2, 2, 1, 0, 1}, {2, 2, 3, 0, 1}, {4, 2, 3, 0, 1}};
    uint8_t channels[MML_DRUMS];
    size_t count = 0;
    for (size_t i = 0; i < MML_DRUMS; i++) {
        channels[i] = take_free_channel(&taken);
        count += channels[i] != MML_OPM_NO_CHANNEL;
    }
    for (size_t drum = 0; drum < MML_DRUMS; drum++) {
        opm->drum_channels[drum] = channels[sharing[FMK_MAX(count, 2U) - 2][drum]];
    }
}

static void place_tracks(mml_opm *opm, mml_report *report)
{
    uint32_t taken = 0;
    for (uint32_t number = 0; number < MML_FM_TRACKS; number++) {
        const mml_track *track = &opm->score->tracks[MML_FIRST_FM_TRACK + number];
        mml_opm_track *own = &opm->tracks[number];
        own->channel = MML_OPM_NO_CHANNEL;
        own->pan = FMK_OPM_BOTH;
        own->on_user_instrument = true;
        if (track->used && track->kind == MML_FM) {
            own->channel = number < MML_OPM_CHANNELS ? (uint8_t)number : take_free_channel(&taken);
            taken |= 1U << number;
        }
        if (track->used && track->kind == MML_FM && own->channel == MML_OPM_NO_CHANNEL) {
            fmk_mml_warn_of_homeless(opm->score, MML_FIRST_FM_TRACK + number, report);
        }
    }
    place_drums(opm, taken);
}

fmk_status fmk_mml_opm_start(mml_opm *opm, const fmk_score *score, fmk_stream *stream,
                             mml_report *report, fmk_error *err)
{
    /* The LFO starts as near to the YM2413's as one can be, for the voices that come from there. */
    static const fmk_opm_write set_up[] = {{0x01, 0x00}, {0x0f, 0x00}, {0x18, 0xc9}, {0x1b, 0x02}};
    enum { TREMOLO_DEPTH = 25, VIBRATO_DEPTH = 90 };
    opm->score = score;
    opm->likenesses = calloc(1, sizeof *opm->likenesses);
    opm->port.chip = fmk_stream_add_chip(stream, "opm", FMK_CHIP_YM2151, score->clock_hz);
    opm->port.wait_cycles = WAIT_CYCLES;
    place_tracks(opm, report);
    for (size_t i = 0; i < FMK_COUNT(set_up); i++) {
        fmk_mml_set_register(&opm->registers, set_up[i].reg, set_up[i].value);
    }
    if (score->target == FMK_TARGET_X68000) { /* Timer B runs, and raises its flag each tick. */
        fmk_mml_set_register(&opm->registers, 0x12, 256 - score->tick_cycles / 1024);
        fmk_mml_set_register(&opm->registers, 0x14, 0x3a);
    }
    opm->depths[0] = TREMOLO_DEPTH;
    opm->depths[1] = VIBRATO_DEPTH;
    for (size_t channel = 0; channel < MML_OPM_CHANNELS; channel++) {
        opm->channels[channel].written_keys = ALL_OPERATORS; /* Whatever played before must stop. */
    }
    return opm->likenesses == NULL ? FMK_FAIL_NOMEM(err) : FMK_OK;
}

void fmk_mml_opm_release(mml_opm *opm)
{
    if (opm->likenesses != NULL) {
        free(opm->likenesses->items);
    }
    free(opm->likenesses);
}

/* Gives the cycle from which the chip has seen these key-offs. */
static uint32_t write_key_offs(mml_opm *opm, const mml_opm *other, mml_bus *bus)
{
    uint32_t seen_at = 0;
    for (uint32_t number = 0; number < MML_OPM_CHANNELS; number++) {
        mml_opm_channel *channel = &opm->channels[number];
        const uint8_t maybe =
            other == NULL ? channel->written_keys : other->channels[number].written_keys;
        if ((channel->written_keys | maybe) != 0 && (channel->keys == 0 || channel->struck)) {
            seen_at = bus->cycle + KEY_OFF_CYCLES;
            fmk_mml_bus_write(bus, &opm->port, KEYS, (uint8_t)number);
            channel->written_keys = 0;
        }
        channel->written_keys &= maybe;
        channel->struck = false;
    }
    return seen_at;
}

void fmk_mml_opm_flush(mml_opm *opm, const mml_opm *other, mml_bus *bus)
{
    const uint32_t keys_seen_at = write_key_offs(opm, other, bus);
    fmk_mml_flush_registers(&opm->registers, other == NULL ? NULL : &other->registers, &opm->port,
                            bus);
    for (uint32_t i = 0; i < 2; i++) {
        if (opm->depths[i] != opm->written_depths[i] ||
            (other != NULL && opm->depths[i] != other->written_depths[i])) {
            fmk_mml_bus_write(bus, &opm->port, DEPTH, (uint8_t)(i << 7 | opm->depths[i]));
        }
        opm->written_depths[i] = opm->depths[i];
    }
    for (size_t i = 0; i < opm->command_count; i++) {
        fmk_mml_bus_write(bus, &opm->port, opm->commands[i].reg, opm->commands[i].value);
    }
    opm->command_count = 0;
    memset(opm->commands, 0, sizeof opm->commands);
    bus->cycle = FMK_MAX(bus->cycle, keys_seen_at);
    for (uint32_t number = 0; number < MML_OPM_CHANNELS; number++) {
        mml_opm_channel *channel = &opm->channels[number];
        if (channel->keys != channel->written_keys) {
            fmk_mml_bus_write(bus, &opm->port, KEYS, (uint8_t)(channel->keys | number));
            channel->written_keys = channel->keys;
        }
    }
}
