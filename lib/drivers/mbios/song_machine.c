#include "drivers/mbios/song_machine.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/msx.h"
#include "base/numbers.h"
#include "formats/mbs_codes.h"

/* The Z80 player's share. Half of a call's is an estimate for CALSLT, which differs by machine. */
enum { CALL_CYCLES = 1700, TRACK_CYCLES = 100, TICK_CYCLES = 400 };
enum { DATA_AT = FMK_Z80_MEMORY - MBS_MAX_SPEECH, PLAY_ONCE = 0xa0, STATUS_SAMPLE_END = 0x10 };

static void hear_write(void *user, uint64_t cycle, fmk_mbios_chip chip, uint8_t reg, uint8_t value)
{
    mbs_machine *self = user;
    uint8_t *registers = self->now.registers[chip];
    const uint8_t old = registers[reg];
    registers[reg] = value;
    if (reg == 0x07 && value == PLAY_ONCE && old != PLAY_ONCE) {
        const int64_t units =
            (uint16_t)(fmk_le16(registers + 0x0b) - fmk_le16(registers + 0x09)) + 1;
        self->now.samples[chip].left = units * 8 * 65536;
        self->now.samples[chip].fresh = true;
    }
    if (self->port != NULL) {
        self->port(self->user, &(fmk_write){cycle, (uint8_t)chip, reg, value}, old);
    }
}

static uint64_t frame_start(const mbs_machine *self)
{
    return self->now.frame * fmk_msx_frame_cycles(self->song->video);
}

static void note_stand_in(mbs_machine *self, uint8_t number)
{
    if (self->first_stand_in == 0 && number < FMK_MBIOS_LIBRARY_VOICES &&
        (self->voices == NULL || number >= self->voices->count)) {
        self->first_stand_in = number;
    }
}

static void serve(void *user, const mbs_request *request)
{
    mbs_machine *self = user;
    fmk_mbios *bios = &self->now.bios;
    if (bios->cycle - frame_start(self) > (uint64_t)MBS_MAX_TICK_SECONDS * FMK_MSX_CLOCK_HZ) {
        self->gave_up = true;
        return;
    }
    fmk_mbios_registers registers = request->registers;
    if (request->pointer != MBS_NO_POINTER) {
        uint16_t *pointers[] = {
            [MBS_IN_BC] = &registers.bc, [MBS_IN_DE] = &registers.de, [MBS_IN_IX] = &registers.ix};
        memcpy(self->ram + DATA_AT, request->data, request->size);
        *pointers[request->pointer] = DATA_AT;
    }
    if (request->entry == FMK_SV_REAL && registers.a == RCA_VOICE) {
        note_stand_in(self, (uint8_t)registers.bc);
    }
    self->speaking = request->entry == FMK_SV_REAL && registers.a == RMA_CSM_DI;
    self->held_up |= self->speaking || request->entry == FMK_SV_SETUP;
    bios->cycle += CALL_CYCLES;
    fmk_mbios_call(bios, request->entry, &registers);
    self->speaking = false;
}

static bool plays_once(const mbs_moment *now, size_t chip)
{
    return now->registers[chip][0x07] == PLAY_ONCE && fmk_le16(now->registers[chip] + 0x10) != 0;
}

bool fmk_mbs_machine_awaits_sample(const mbs_machine *machine)
{
    return plays_once(&machine->now, FMK_MBIOS_MASTER) ||
           plays_once(&machine->now, FMK_MBIOS_SLAVE);
}

/* A sample's first frame is not counted, so that its end is never served early. */
static void end_tick(mbs_machine *self)
{
    mbs_moment *now = &self->now;
    const uint32_t frame_cycles = fmk_msx_frame_cycles(self->song->video);
    self->cost_cycles = now->bios.cycle - frame_start(self);
    const uint64_t frames = self->held_up ? self->cost_cycles / frame_cycles + 1 : 1;
    now->frame += frames;
    for (size_t chip = 0; chip < MBIOS_CHIPS; chip++) {
        if (plays_once(now, chip) && !now->samples[chip].fresh) {
            const uint64_t delta_n = fmk_le16(now->registers[chip] + 0x10);
            now->samples[chip].left -=
                (int64_t)(frames * frame_cycles / MBIOS_SAMPLE_CYCLES * delta_n);
        }
        now->samples[chip].fresh = false;
    }
}

void fmk_mbs_machine_start(mbs_machine *machine)
{
    fmk_mbios_machine wiring = {.has_slave = machine->song->has_slave,
                                .voices = machine->voices,
                                .user = machine,
                                .write = hear_write};
    wiring.memory[FMK_MBIOS_MAIN_RAM].data = machine->ram;
    wiring.memory[FMK_MBIOS_MAIN_RAM].size = sizeof machine->ram;
    machine->now = (mbs_moment){0};
    fmk_mbios_power_on(&machine->now.bios, &wiring);
    fmk_mbs_start(&machine->now.player, machine->song, serve, machine);
    end_tick(machine);
}

void fmk_mbs_machine_tick(mbs_machine *machine)
{
    mbs_moment *now = &machine->now;
    machine->held_up = false;
    now->bios.cycle = frame_start(machine);
    uint8_t statuses[MBIOS_CHIPS];
    for (size_t chip = 0; chip < MBIOS_CHIPS; chip++) {
        const bool over = plays_once(now, chip) && now->samples[chip].left <= 0;
        statuses[chip] = over ? STATUS_SAMPLE_END : 0;
    }
    if ((statuses[0] | statuses[1]) != 0) {
        fmk_mbios_interrupt(&now->bios, statuses[0], statuses[1]);
    }
    now->bios.cycle +=
        TICK_CYCLES + TRACK_CYCLES * (uint32_t)machine->song->data[MBS_TRACK_COUNT_AT];
    now->ended = !fmk_mbs_tick(&now->player);
    now->tick++;
    end_tick(machine);
}

fmk_status fmk_mbs_tick_costs(const uint8_t *data, size_t size, mbs_cost_listener *listener,
                              void *user, fmk_error *err)
{
    mbs_song song;
    FMK_TRY(fmk_mbs_read(&song, data, size, err));
    mbs_machine *machine = calloc(1, sizeof *machine);
    if (machine == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    machine->song = &song;
    fmk_mbs_machine_start(machine);
    for (uint32_t tick = 0; tick <= song.intro_ticks + song.loop_ticks; tick++) {
        fmk_mbs_machine_tick(machine);
        if (!machine->held_up) {
            listener(user, tick, (uint32_t)machine->cost_cycles);
        }
    }
    free(machine);
    return FMK_OK;
}
