/* The PSG tracks on a board. */
#ifndef FMK_MML_DIRECT_PSG_H
#define FMK_MML_DIRECT_PSG_H

#include "mml/direct/board.h"

enum { MML_MSX_PSG_HZ = 1789773 };

typedef struct {
    bool present;
    uint32_t clock_hz;
    mml_port port;
    mml_registers registers;
} mml_psg;

/* Adds the chip to the stream if the song uses it. `port_bits` are the top two of register 7. */
void fmk_mml_psg_start(mml_psg *psg, const fmk_score *score, fmk_stream *stream, fmk_chip_type type,
                       uint32_t clock_hz, uint8_t port_bits);
void fmk_mml_psg_change(mml_psg *psg, const mml_change *change);
void fmk_mml_psg_flush(mml_psg *psg, const mml_psg *other, mml_bus *bus);

#endif
