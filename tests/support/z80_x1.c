/* An X1 with a YM2151 and one CTC, whose channel 0 clocks its channel 3. */
#include <stdlib.h>
#include <string.h>

#include "support/z80_machine.h"

enum { INTERRUPTS = 0x80, COUNTER = 0x40, PRESCALE_256 = 0x20, CONSTANT = 0x04, RESET = 0x02 };

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *user)
{
    (void)cpu, (void)m1;
    return ((z80_machine *)user)->memory[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *user)
{
    (void)cpu;
    ((z80_machine *)user)->memory[address] = value;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *user)
{
    (void)cpu;
    const z80_machine *machine = user;
    return (port & ~3) == machine->ctc.port ? machine->ctc.constant[port & 3] : 0xff;
}

static uint32_t count_of(const z80_machine *machine, int channel)
{
    return machine->ctc.constant[channel] == 0 ? 256 : machine->ctc.constant[channel];
}

static void write_ctc(z80_machine *machine, int channel, uint8_t value)
{
    const uint8_t *control = machine->ctc.control;
    if (machine->ctc.loading[channel]) {
        machine->ctc.constant[channel] = value;
        machine->ctc.loading[channel] = false;
        machine->ctc.running[channel] = true;
    } else if (value & 1) {
        machine->ctc.control[channel] = value;
        machine->ctc.loading[channel] = value & CONSTANT;
        machine->ctc.running[channel] &= !(value & RESET);
    } else if (channel == 0) {
        machine->ctc.vector = value & 0xf8;
    }
    machine->next_interrupt = UINT64_MAX / 2;
    if (machine->ctc.running[0] && (control[0] & (INTERRUPTS | COUNTER | 0x08)) == 0 &&
        machine->ctc.running[3] && (control[3] & INTERRUPTS) && (control[3] & COUNTER)) {
        machine->period =
            (control[0] & PRESCALE_256 ? 256 : 16) * count_of(machine, 0) * count_of(machine, 3);
        machine->next_interrupt = machine->cycle + machine->period;
    }
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE value, void *user)
{
    (void)cpu;
    z80_machine *machine = user;
    if ((port & ~1) == 0x0700) {
        z80_chip_out(machine, SOCKET_OPM, port & 1, value);
    } else if (port >> 8 == 0x1c || port >> 8 == 0x1b) {
        z80_chip_out(machine, SOCKET_PSG, port >> 8 == 0x1b, value);
    } else if ((port & ~3) == machine->ctc.port) {
        write_ctc(machine, port & 3, value);
    } else if (port != 0x1fa0) {
        z80_fault(machine, "a stray write to port %04Xh", port);
    }
    if (machine->chips[SOCKET_PSG].registers[7] & 0xc0) {
        z80_fault(machine, "the PSG's ports were turned round");
    }
}

z80_machine *x1_new(const fmk_bytes *program, uint16_t org, bool turbo)
{
    z80_machine *machine = calloc(1, sizeof *machine);
    /* Calls the program, then halts again and again. */
    const uint8_t caller[] = {0xcd, org & 0xff, org >> 8, 0x76, 0x18, 0xfd};
    machine->cpu = z80ex_create(read_memory, machine, write_memory, machine, read_port, machine,
                                write_port, machine, z80_read_vector, machine);
    machine->x1 = true;
    machine->ctc.port = turbo ? 0x1fa0 : 0x0704;
    memcpy(machine->memory, caller, sizeof caller);
    if (org + program->size > sizeof machine->memory) {
        z80_fault(machine, "the program does not fit");
        return machine;
    }
    memcpy(machine->memory + org, program->data, program->size);
    z80ex_set_reg(machine->cpu, regI, 0);
    z80ex_set_reg(machine->cpu, regSP, 0x100);
    return machine;
}
