/* The MBIOS's writes depend on what came before, so a loop's first pass can differ from its later
 * ones. Each tick gets a fingerprint of what it does to the sound, and the loop of the writes
 * starts after the last tick that differs from the same tick of the next pass. */
#include "drivers/mbios/song_survey.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/limits.h"

enum { PASSES = 3, DRUM_TAIL_TICKS = 120, DRUM_BITS = 0x1f, KEY_BIT = 0x20 };

typedef struct {
    mbs_machine *machine;
    uint64_t order; /* Of the registers written, and the values that matter at once. */
    uint64_t left;  /* Of the pitches and levels that the tick leaves. */
    uint64_t written_in[MBIOS_CHIPS][256]; /* The tick, plus 1. */
    bool drums_ring;
} fingerprint;

static uint64_t mix(uint64_t value)
{
    value = (value ^ value >> 31) * 0x9e3779b97f4a7c15U;
    return value ^ value >> 29;
}

/* A key-on or a new voice first writes the old note's pitch and level, and then the new. */
static bool is_pitch_or_level(uint8_t reg)
{
    return (reg & 0xe0) == 0x40 || (reg >= 0xa0 && reg <= 0xb8);
}

static void hear(void *user, const fmk_write *write, uint8_t old)
{
    fingerprint *self = user;
    if (self->machine->speaking) {
        return; /* Its races with the timers differ on every pass. */
    }
    const uint64_t place = (uint64_t)(write->chip << 16 | write->reg << 8);
    uint8_t value = write->value;
    if (is_pitch_or_level(write->reg)) {
        uint64_t *written_in = &self->written_in[write->chip][write->reg];
        self->left +=
            mix(place | value) - (*written_in > self->machine->now.tick ? mix(place | old) : 0);
        *written_in = self->machine->now.tick + 1;
        value &= write->reg >= 0xb0 ? KEY_BIT : 0;
    } else if (write->reg == 0xbd && !self->drums_ring) {
        value &= (uint8_t) ~(old & DRUM_BITS); /* A drum's bit stays set long after its sound. */
    }
    self->order = mix(self->order + (place | value));
}

static fmk_status check_time(const mbs_machine *machine, uint64_t passes, fmk_error *err)
{
    if (machine->gave_up) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "one tick takes more than the limit of %d seconds",
                        MBS_MAX_TICK_SECONDS);
    }
    if (machine->now.frame > passes * FMK_MAX_TICKS) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the song is past the limit of %d hours",
                        FMK_MAX_SECONDS / 3600);
    }
    return FMK_OK;
}

static fmk_status play_until(mbs_survey *out, mbs_machine *machine, uint64_t tick, fmk_error *err)
{
    while (machine->now.tick < tick) {
        fmk_mbs_machine_tick(machine);
        FMK_TRY(check_time(machine, machine->song->loop_ticks == 0 ? 1 : PASSES, err));
        if (!machine->held_up && machine->cost_cycles > out->slowest_cycles) {
            out->slowest_cycles = (uint32_t)machine->cost_cycles;
            out->slowest_tick = machine->now.tick - 1;
        }
    }
    return FMK_OK;
}

static fmk_status compare_passes(mbs_survey *out, fingerprint *print, uint64_t *last_pass,
                                 fmk_error *err)
{
    mbs_machine *machine = print->machine;
    const uint64_t start = machine->song->intro_ticks;
    const uint64_t period = machine->song->loop_ticks;
    out->loop_tick = start;
    for (uint64_t done = 0; done < PASSES * period; done++) {
        print->order = print->left = 0;
        print->drums_ring = done % period < DRUM_TAIL_TICKS;
        FMK_TRY(play_until(out, machine, start + done + 1, err));
        const uint64_t sum = print->order + print->left;
        if (done >= period && sum != last_pass[done % period]) {
            out->loop_tick = start + done - period + 1;
        }
        last_pass[done % period] = sum;
    }
    return FMK_OK;
}

static fmk_status find_loop(mbs_survey *out, mbs_machine *machine, fmk_error *err)
{
    fmk_mbs_machine_start(machine);
    FMK_TRY(play_until(out, machine, machine->song->intro_ticks, err));
    uint64_t *last_pass = calloc(machine->song->loop_ticks, sizeof *last_pass);
    if (last_pass == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    fingerprint print = {.machine = machine};
    machine->port = hear;
    machine->user = &print;
    const fmk_status status = compare_passes(out, &print, last_pass, err);
    machine->port = NULL;
    machine->user = NULL;
    free(last_pass);
    return status;
}

fmk_status fmk_mbs_survey(mbs_survey *out, mbs_machine *machine, fmk_error *err)
{
    const mbs_song *song = machine->song;
    *out = (mbs_survey){.loop_tick = song->intro_ticks + 1U};
    machine->port = NULL;
    if (song->loop_ticks != 0) {
        FMK_TRY(find_loop(out, machine, err));
    }
    fmk_mbs_machine_start(machine);
    FMK_TRY(play_until(out, machine, out->loop_tick, err));
    const uint64_t loop_frame = machine->now.frame;
    FMK_TRY(play_until(out, machine, out->loop_tick + song->loop_ticks, err));
    out->frames = machine->now.frame;
    out->loop_frames = out->frames - loop_frame;
    return FMK_OK;
}
