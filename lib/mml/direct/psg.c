#include "mml/direct/psg.h"

#include <math.h>

#include "base/numbers.h"
#include "mml/pitch.h"

enum { NOISE = 6, MIXER = 7, LEVEL = 8, SHAPE_PERIOD = 11, SHAPE = 13, USE_SHAPE = 0x10 };

/* Each channel, then what they share. */
static uint8_t group_of(uint8_t reg)
{
    return (uint8_t)(reg < NOISE ? reg / 2 : (reg >= LEVEL && reg < LEVEL + 3 ? reg - LEVEL : 3));
}

void fmk_mml_psg_start(mml_psg *psg, const fmk_score *score, fmk_stream *stream, fmk_chip_type type,
                       uint32_t clock_hz, uint8_t port_bits)
{
    enum { WAIT_CYCLES = 36, TONES_ONLY = 0x38 };
    for (size_t track = 0; track < MML_FIRST_SCC_TRACK; track++) {
        psg->present |= score->tracks[track].used;
    }
    if (!psg->present) {
        return;
    }
    psg->clock_hz = clock_hz;
    psg->port.chip = fmk_stream_add_chip(stream, "psg", type, clock_hz);
    psg->port.wait_cycles = WAIT_CYCLES;
    psg->port.group_of = group_of;
    for (uint32_t reg = 0; reg < SHAPE; reg++) {
        fmk_mml_set_register(&psg->registers, (uint8_t)reg, 0);
    }
    fmk_mml_set_register(&psg->registers, MIXER, port_bits | TONES_ONLY);
    fmk_mml_set_register(&psg->registers, SHAPE_PERIOD, 0xff);
}

/* The I/O ports are left alone: turning them round can harm an MSX. */
static void write_raw(mml_registers *registers, int32_t reg, uint32_t value)
{
    if (reg == SHAPE) {
        fmk_mml_force_register(registers, SHAPE, value);
    } else if (reg < SHAPE) {
        fmk_mml_set_bits(registers, (uint8_t)reg, reg == MIXER ? 0x3f : 0xff, value);
    }
}

static void set_word(mml_registers *registers, size_t reg, uint32_t value)
{
    fmk_mml_set_register(registers, (uint8_t)reg, value & 0xff);
    fmk_mml_set_register(registers, (uint8_t)(reg + 1), value >> 8);
}

/* From a period at the MSX's clock to one at this chip's. */
static int32_t rescale(const mml_psg *psg, int32_t period)
{
    return (int32_t)lround((double)period * psg->clock_hz / MML_MSX_PSG_HZ);
}

/* The performer's periods are MGSDRV's. At another clock the note gets its nearest period, and the
 * effects move it in proportion. */
static uint32_t period_of(const mml_psg *psg, const mml_part *part)
{
    enum { O4_A = 45 };
    if (psg->clock_hz == MML_MSX_PSG_HZ) {
        return (uint32_t)part->tone & 0xfff;
    }
    const double hertz = 440 * exp2((part->pitch - O4_A) / 12.0);
    const int32_t plain = fmk_mml_psg_tuning.values[part->pitch % 12] >> part->pitch / 12;
    const int32_t nearest = (int32_t)lround(psg->clock_hz / (16 * hertz));
    return (uint32_t)fmk_clamp(nearest + rescale(psg, (part->tone & 0xfff) - plain), 0, 0xfff);
}

void fmk_mml_psg_change(mml_psg *psg, const mml_change *change)
{
    mml_registers *registers = &psg->registers;
    const mml_part *part = change->part;
    const size_t channel = change->track;
    const uint32_t value = (uint32_t)change->values[0];
    switch (change->kind) {
    case MML_CHANGE_KEY_ON:
        if (part->shaped) {
            fmk_mml_force_register(registers, SHAPE, part->shape);
        }
        break;
    case MML_CHANGE_PITCH:
        set_word(registers, 2 * channel, period_of(psg, part));
        break;
    case MML_CHANGE_LEVEL:
        fmk_mml_set_register(registers, (uint8_t)(LEVEL + channel),
                             part->on_shape ? USE_SHAPE : part->level);
        break;
    case MML_CHANGE_PSG_MODE: /* A set bit turns the tone or the noise off. */
        fmk_mml_set_bits(registers, MIXER, 9U << channel,
                         ~((value & 1) | (value & 2) << 2) << channel);
        break;
    case MML_CHANGE_NOISE:
        fmk_mml_set_register(registers, NOISE, value);
        break;
    case MML_CHANGE_REGISTER:
        write_raw(registers, change->values[0], (uint32_t)change->values[1]);
        break;
    default:
        if (change->event != NULL && change->event->command->op == MML_SHAPE_PERIOD) {
            set_word(
                registers, SHAPE_PERIOD,
                (uint32_t)fmk_clamp(rescale(psg, change->event->command->arguments[0]), 1, 0xffff));
        }
        break;
    }
}

void fmk_mml_psg_flush(mml_psg *psg, const mml_psg *other, mml_bus *bus)
{
    if (psg->present) {
        fmk_mml_flush_registers(&psg->registers, other == NULL ? NULL : &other->registers,
                                &psg->port, bus);
    }
}
