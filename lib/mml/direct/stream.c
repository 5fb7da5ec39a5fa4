/* The direct back end: a score as a register stream, with nothing left out. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "mml/direct/board.h"
#include "mml/mbs/compile.h"

typedef struct {
    fmk_stream stream;
    mml_shape shape;
    mml_machine *first, *playing;
    mml_machine *loop_start;
    mml_machine *loop_end; /* Only if the loop's first tick must mend the join. */
    mml_report silence;
    uint64_t tick, last_cycle;
} song_stream;

static fmk_status start(fmk_stream *stream, fmk_error *err)
{
    (void)err;
    song_stream *self = (song_stream *)stream;
    memcpy(self->playing, self->first, self->first->size);
    self->tick = self->last_cycle = 0;
    return FMK_OK;
}

static void emit(void *user, uint32_t cycle, uint8_t chip, uint8_t reg, uint8_t value)
{
    song_stream *self = user;
    fmk_stream *stream = &self->stream;
    const fmk_write write = {
        FMK_MAX(self->last_cycle, self->tick * stream->info.tick_cycles + cycle), chip, reg, value};
    fmk_stream_emit(stream, write.cycle, chip, reg, value);
    /* Sample data falls among the other chips' writes. */
    for (size_t at = stream->queue.count;
         at > 1 && stream->queue.items[at - 2].cycle > write.cycle && !stream->queue.failed; at--) {
        stream->queue.items[at - 1] = stream->queue.items[at - 2];
        stream->queue.items[at - 2] = write;
    }
}

static fmk_status fill(fmk_stream *stream, fmk_error *err)
{
    (void)err;
    song_stream *self = (song_stream *)stream;
    mml_machine *machine = self->playing;
    fmk_mml_machine_step_looping(machine, &self->shape, self->loop_start, self->loop_end,
                                 &(mml_bus){emit, self, .write_sample = emit}, &self->silence);
    self->tick++;
    if (stream->queue.count > 0) {
        self->last_cycle = stream->queue.items[stream->queue.count - 1].cycle;
    }
    stream->settled = machine->over ? FMK_ENDLESS : self->tick * stream->info.tick_cycles;
    return FMK_OK;
}

static void release(fmk_stream *stream)
{
    song_stream *self = (song_stream *)stream;
    free(self->playing);
    free(self->loop_start);
    free(self->loop_end);
    fmk_mml_machine_release(self->first);
}

static fmk_status prepare(song_stream *self, const fmk_score *score, bool straight,
                          mml_report *report, fmk_error *err)
{
    fmk_stream_info *info = &self->stream.info;
    fmk_mml_warn_of_scc(score, report);
    const mml_board *board =
        score->target == FMK_TARGET_MSX_MUSIC ? &fmk_msx_music_board : &fmk_sharp_board;
    FMK_TRY(fmk_mml_machine_new(&self->first, board, score, &self->stream, report, err));
    if ((self->playing = fmk_mml_machine_copy(self->first)) == NULL ||
        (self->loop_start = fmk_mml_machine_copy(self->first)) == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    FMK_TRY(fmk_mml_find_shape(&self->shape, self->first, report, err));
    info->title = score->title;
    info->composer = score->composer;
    info->game = score->game;
    info->rings_out = self->shape.loop_ticks == 0;
    info->length_cycles = (uint64_t)self->shape.ticks * info->tick_cycles;
    if (straight && !self->shape.exact) {
        self->shape.loop_ticks = 0;
        info->length_cycles = FMK_ENDLESS;
    } else if (!straight && self->shape.loop_ticks != 0 &&
               (!self->shape.exact || self->shape.has_samples)) {
        FMK_TRY(fmk_mml_prepare_join(&self->loop_end, self->first, &self->shape, report, err));
    }
    info->loop_cycles = (uint64_t)self->shape.loop_ticks * info->tick_cycles;
    self->shape.loop_ticks = straight ? 0 : self->shape.loop_ticks;
    return fmk_mml_verdict(report, err);
}

static fmk_status open_stream(fmk_stream **out, const fmk_score *score, bool straight,
                              fmk_diags *diags, fmk_error *err)
{
    static const fmk_stream_source source = {start, fill, release};
    *out = NULL;
    if (score->target == FMK_TARGET_MSX_AUDIO) {
        return fmk_mbs_open_score(out, score, diags, err);
    }
    song_stream *self = fmk_stream_alloc(sizeof *self, &source, 0);
    if (self == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    self->silence = (mml_report){.source = &score->source, .stopped = true};
    mml_report report = {.source = &score->source, .diags = diags};
    const fmk_status status = prepare(self, score, straight, &report, err);
    if (status != FMK_OK) {
        fmk_stream_free(&self->stream);
        return status;
    }
    *out = &self->stream;
    return FMK_OK;
}

fmk_status fmk_score_open(fmk_stream **out, const fmk_score *score, fmk_diags *diags,
                          fmk_error *err)
{
    return open_stream(out, score, false, diags, err);
}

fmk_status fmk_score_open_straight(fmk_stream **out, const fmk_score *score, fmk_diags *diags,
                                   fmk_error *err)
{
    return open_stream(out, score, true, diags, err);
}
