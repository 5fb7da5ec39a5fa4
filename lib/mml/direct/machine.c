/* The performer playing on a board. */
#include <stdlib.h>
#include <string.h>

#include "mml/direct/board.h"

typedef struct {
    mml_machine *machine;
    mml_report *report;
} relay;

mml_machine *fmk_mml_machine_new(const mml_board *board, const fmk_score *score, fmk_stream *stream,
                                 mml_report *report)
{
    mml_machine *machine = calloc(1, sizeof *machine + board->state_size);
    if (machine != NULL) {
        machine->board = board;
        machine->size = sizeof *machine + board->state_size;
        fmk_mml_performer_start(&machine->performer, score);
        stream->info.clock_hz = score->clock_hz;
        stream->info.tick_cycles = score->tick_cycles;
        board->start(machine->state, score, stream, report);
    }
    return machine;
}

mml_machine *fmk_mml_machine_copy(const mml_machine *machine)
{
    mml_machine *copy = malloc(machine->size);
    return copy == NULL ? NULL : memcpy(copy, machine, machine->size);
}

static void pass_on(void *user, const mml_change *change)
{
    const relay *to = user;
    to->machine->board->change(to->machine->state, change, to->report);
}

void fmk_mml_machine_step(mml_machine *machine, const mml_machine *other, mml_bus *bus,
                          mml_report *report)
{
    if (machine->tick++ > 0 && !machine->over) {
        machine->over = !fmk_mml_perform(&machine->performer, pass_on, &(relay){machine, report});
    }
    bus->cycle = 0;
    machine->board->flush(machine->state, other == NULL ? NULL : other->state, bus, report);
}
