/* A board is a machine's sound hardware, as the direct back end drives it: it turns the
 * performer's changes into writes, a tick at a time. */
#ifndef FMK_MML_DIRECT_BOARD_H
#define FMK_MML_DIRECT_BOARD_H

#include "base/stream.h"
#include "mml/direct/registers.h"
#include "mml/performer.h"

/* Its state is plain data that starts zeroed and may point into the score. It is copied and
 * compared as bytes, to find the loop, so it holds nothing that counts up for ever. */
typedef struct {
    size_t state_size;
    size_t compared_size; /* What comes after so many bytes has no say in the loop. */
    /* Sets the stream's system, adds its chips, and asks for their set-up. Warnings about the song
     * as a whole go to `report`. */
    fmk_status (*start)(void *state, const fmk_score *score, fmk_stream *stream, mml_report *report,
                        fmk_error *err);
    void (*change)(void *state, const mml_change *change, mml_report *report);
    /* Ends a tick. If `other` is not NULL, the chips may be in that state instead. */
    void (*flush)(void *state, const void *other, mml_bus *bus, mml_report *report);
    /* These may be NULL. The first says whether samples still play after the last track's end. The
     * second frees what `start` made, which all copies of the state share. */
    bool (*is_busy)(const void *state);
    void (*release)(void *state);
} mml_board;

extern const mml_board fmk_msx_music_board, fmk_sharp_board;

/* The performer and a board together, at some tick. Plain data of machine->size bytes. */
typedef struct {
    const mml_board *board;
    size_t size;
    uint32_t tick; /* The first only sets the chips up. */
    bool tracks_over, over;
    mml_performer performer;
    max_align_t state[];
} mml_machine;

/* Release *out, if it is not NULL, even if this fails. */
fmk_status fmk_mml_machine_new(mml_machine **out, const mml_board *board, const fmk_score *score,
                               fmk_stream *stream, mml_report *report, fmk_error *err);
/* For the machine that was made new, after its copies. Accepts NULL. */
void fmk_mml_machine_release(mml_machine *machine);
/* NULL if memory runs out. A copy is ended with free(). */
mml_machine *fmk_mml_machine_copy(const mml_machine *machine);

/* Plays one tick. `other` is as for a board's flush. */
void fmk_mml_machine_step(mml_machine *machine, const mml_machine *other, mml_bus *bus,
                          mml_report *report);

typedef struct {
    uint32_t ticks;      /* Up to the song's end, or the end of its loop. */
    uint32_t loop_ticks; /* 0 if it ends. */
    bool exact;
    bool has_samples;
} mml_shape;

/* Plays a copy of a new machine for as long as it takes to find the song's end or its loop. */
fmk_status fmk_mml_find_shape(mml_shape *shape, const mml_machine *start, mml_report *report,
                              fmk_error *err);

/* For a loop whose first tick must mend the join: makes *loop_end, a copy of the new machine
 * `start` at the loop's end, and warns if the loop is not exact. The caller frees it. */
fmk_status fmk_mml_prepare_join(mml_machine **loop_end, const mml_machine *start,
                                const mml_shape *shape, mml_report *report, fmk_error *err);

/* Plays one tick, going round the shape's loop. `loop_start` is any copy of the machine, which this
 * keeps its place in. `loop_end` may be NULL. */
void fmk_mml_machine_step_looping(mml_machine *machine, const mml_shape *shape,
                                  mml_machine *loop_start, const mml_machine *loop_end,
                                  mml_bus *bus, mml_report *report);

#endif
