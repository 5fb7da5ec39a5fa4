/* A chip's registers as a song wants them, and the fewest writes that get them there. */
#ifndef FMK_MML_DIRECT_REGISTERS_H
#define FMK_MML_DIRECT_REGISTERS_H

#include <stdbool.h>
#include <stdint.h>

#include "mml/source.h"

enum { MML_REGISTERS = 256 };

/* All zeros is a chip of which nothing is known, so the first value for each register is written.
 */
typedef struct {
    uint8_t wanted[MML_REGISTERS];
    uint8_t written[MML_REGISTERS];
    uint8_t released[MML_REGISTERS]; /* Key bits that fell during this tick. */
    uint64_t touched[MML_REGISTERS / 64];
    uint64_t known[MML_REGISTERS / 64];
} mml_registers;

/* Where a tick's writes go. `cycle` counts from the start of the tick. */
typedef void mml_bus_writer(void *user, uint32_t cycle, uint8_t chip, uint8_t reg, uint8_t value);
typedef struct {
    mml_bus_writer *write;
    void *user;
    uint32_t cycle; /* Of the next write. */
    /* Mixed samples come all through the tick, and their bytes need not repeat when the song does.
     * So they have a writer of their own, which may be NULL. */
    mml_bus_writer *write_sample;
    /* A board that calls a driver sets these: a digest of the tick's calls, and its last note. */
    uint64_t calls;
    mml_place place;
} mml_bus;

typedef struct {
    uint8_t chip;         /* Its index in the stream. */
    uint32_t wait_cycles; /* After each write. */
    /* The bits of a register that key a note on. May be NULL. */
    uint8_t (*key_bits)(uint8_t reg);
    /* A tick's writes go group by group, which lets a player's data pack well. May be NULL. */
    uint8_t (*group_of)(uint8_t reg);
} mml_port;

static inline uint64_t fmk_mml_digest(uint64_t digest, uint64_t word)
{
    digest = (digest ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return digest ^ digest >> 29;
}

void fmk_mml_set_register(mml_registers *registers, uint8_t reg, uint32_t value);
/* Changes only the bits in `mask`. */
void fmk_mml_set_bits(mml_registers *registers, uint8_t reg, uint32_t mask, uint32_t value);
/* For a register whose every write acts, even of the same value. */
void fmk_mml_force_register(mml_registers *registers, uint8_t reg, uint32_t value);

void fmk_mml_bus_write(mml_bus *bus, const mml_port *port, uint8_t reg, uint8_t value);

/* Ends a tick. In each group: key-offs, then other changes, then key-ons, with time for the chip to
 * see each key-off. If `other` is not NULL the chip may be in that state instead, and the writes
 * serve both.
 */
void fmk_mml_flush_registers(mml_registers *registers, const mml_registers *other,
                             const mml_port *port, mml_bus *bus);

#endif
