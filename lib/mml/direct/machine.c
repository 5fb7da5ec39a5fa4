/* The performer playing on a board. */
#include <stdlib.h>
#include <string.h>

#include "mml/direct/board.h"

typedef struct {
    mml_machine *machine;
    mml_report *report;
} relay;

fmk_status fmk_mml_machine_new(mml_machine **out, const mml_board *board, const fmk_score *score,
                               fmk_stream *stream, mml_report *report, fmk_error *err)
{
    mml_machine *machine = calloc(1, sizeof *machine + board->state_size);
    *out = machine;
    if (machine == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    machine->board = board;
    machine->size = sizeof *machine + board->state_size;
    fmk_mml_performer_start(&machine->performer, score);
    stream->info.clock_hz = score->clock_hz;
    stream->info.tick_cycles = score->tick_cycles;
    return board->start(machine->state, score, stream, report, err);
}

void fmk_mml_machine_release(mml_machine *machine)
{
    if (machine != NULL && machine->board->release != NULL) {
        machine->board->release(machine->state);
    }
    free(machine);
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
    if (machine->tick++ > 0 && !machine->tracks_over) {
        machine->tracks_over =
            !fmk_mml_perform(&machine->performer, pass_on, &(relay){machine, report});
    }
    bus->cycle = 0;
    machine->board->flush(machine->state, other == NULL ? NULL : other->state, bus, report);
    const mml_board *board = machine->board;
    machine->over =
        machine->tracks_over && (board->is_busy == NULL || !board->is_busy(machine->state));
}

void fmk_mml_machine_step_looping(mml_machine *machine, const mml_shape *shape,
                                  mml_machine *loop_start, const mml_machine *loop_end,
                                  mml_bus *bus, mml_report *report)
{
    const uint32_t loop_tick = shape->ticks - shape->loop_ticks;
    if (shape->loop_ticks != 0 && machine->tick == shape->ticks) {
        memcpy(machine, loop_start, machine->size);
    } else if (shape->loop_ticks != 0 && machine->tick == loop_tick) {
        memcpy(loop_start, machine, machine->size);
    }
    fmk_mml_machine_step(machine, machine->tick == loop_tick ? loop_end : NULL, bus, report);
}
