/* The MBIOS back end. */
#include "mml/mbs/compile.h"

#include <stdlib.h>

#include "drivers/mbios/song.h"
#include "fmk/mbs.h"
#include "mml/mbs/board.h"

/* Voices move back a few ticks, so the loop starts a little into the part that repeats. */
enum { LOOP_MARGIN = 4 * MBS_MAX_EARLY_TICKS };

typedef struct {
    const fmk_score *score;
    mml_report report;
    mml_machine *machine, *loop_start, *loop_end;
    mbs_store *store;
    mml_shape shape;
    FMK_LIST(mml_place) places; /* Of the latest note at each tick. */
} compiler;

static fmk_status find_loop(compiler *self, fmk_error *err)
{
    FMK_TRY(fmk_mml_find_shape(&self->shape, self->machine, &self->report, err));
    self->loop_start = fmk_mml_machine_copy(self->machine);
    if (self->loop_start == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    return self->shape.exact ? FMK_OK
                             : fmk_mml_prepare_join(&self->loop_end, self->machine, &self->shape,
                                                    &self->report, err);
}

static void record(compiler *self, uint32_t ticks)
{
    mml_place place = {0};
    self->store->keeps_calls = true;
    for (self->store->tick = MBS_SET_UP; self->store->tick < (int32_t)ticks; self->store->tick++) {
        mml_bus bus = {0};
        fmk_mml_machine_step_looping(self->machine, &self->shape, self->loop_start, self->loop_end,
                                     &bus, &self->report);
        place = bus.place.length != 0 ? bus.place : place;
        if (self->store->tick != MBS_SET_UP) {
            FMK_PUSH(&self->places, place);
        }
    }
}

static fmk_status build(compiler *self, fmk_bytes *out, fmk_error *err)
{
    mbs_store *store = self->store;
    const bool loops = self->shape.loop_ticks != 0;
    /* The shape counts the set-up, and the tick of the last key-offs. */
    const uint32_t ticks = loops ? self->shape.ticks - 1 + LOOP_MARGIN : self->shape.ticks - 2;
    const uint32_t loop_tick = ticks - self->shape.loop_ticks;
    record(self, ticks + (loops ? MBS_MAX_EARLY_TICKS : 1));
    if (store->calls.failed || store->voices.failed || self->places.failed) {
        return FMK_FAIL_NOMEM(err);
    }
    fmk_mbs_spread_voices(store, loop_tick);
    size_t kept = 0;
    for (size_t i = 0; i < store->calls.count; i++) {
        if (!loops || store->calls.items[i].tick < (int32_t)ticks) {
            store->calls.items[kept++] = store->calls.items[i];
        }
    }
    const mbs_plan plan = {.video = self->score->options.video,
                           .has_slave = self->score->second_chip,
                           .mode = mbs_mode_of(self->score),
                           .title = self->score->title,
                           .ticks = ticks,
                           .loops = loops,
                           .loop_tick = loops ? loop_tick : 0,
                           .calls = store->calls.items,
                           .call_count = kept,
                           .voices = store->voices.items,
                           .voice_count = store->voices.count / MML_MBIOS_VOICE_SIZE,
                           .samples = store->samples.items,
                           .sample_count = store->samples.count,
                           .phrases = store->phrases.items,
                           .phrase_count = store->phrases.count};
    return fmk_in_file(fmk_score_file(self->score, 0), fmk_mbs_build(out, &plan, err), err);
}

static void check_tick(void *user, uint32_t tick, uint32_t cycles)
{
    compiler *self = user;
    if (cycles > self->score->tick_cycles && tick < self->places.count) {
        fmk_mml_warn(&self->report, FMK_WARN_SLOW_TICK, self->places.items[tick],
                     "frame %u needs %u cycles and has %u, so what follows is late until the "
                     "player catches up",
                     tick, cycles, self->score->tick_cycles);
    }
}

static fmk_status compile(compiler *self, fmk_bytes *out, fmk_error *err)
{
    fmk_stream unused = {0};
    fmk_mml_warn_of_scc(self->score, &self->report);
    FMK_TRY(fmk_mml_machine_new(&self->machine, &fmk_msx_audio_board, self->score, &unused,
                                &self->report, err));
    const mbs_board *board = (const void *)self->machine->state;
    self->store = board->store;
    FMK_TRY(find_loop(self, err));
    FMK_TRY(fmk_mml_verdict(&self->report, err));
    FMK_TRY(build(self, out, err));
    FMK_TRY(fmk_in_file(fmk_score_file(self->score, 0),
                        fmk_mbs_tick_costs(out->data, out->size, check_tick, self, err), err));
    return fmk_mml_verdict(&self->report, err);
}

fmk_status fmk_score_to_mbs(fmk_bytes *out, const fmk_score *score, fmk_diags *diags,
                            fmk_error *err)
{
    *out = (fmk_bytes){0};
    if (score->target != FMK_TARGET_MSX_AUDIO) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "%s: MBIOS data is for msx-audio, and the target is %s",
                        fmk_score_file(score, 0), fmk_target_name(score->target));
    }
    compiler self = {.score = score, .report = {.source = &score->source, .diags = diags}};
    const fmk_status status = compile(&self, out, err);
    free(self.places.items);
    free(self.loop_start);
    free(self.loop_end);
    fmk_mml_machine_release(self.machine);
    if (status != FMK_OK) {
        fmk_bytes_free(out);
    }
    return status;
}

fmk_status fmk_mbs_open_score(fmk_stream **out, const fmk_score *score, fmk_diags *diags,
                              fmk_error *err)
{
    fmk_bytes data;
    FMK_TRY(fmk_score_to_mbs(&data, score, diags, err));
    /* The driver's only news is of a ROM voice: slow ticks have been reported, with their place. */
    bool names_rom = false;
    for (size_t i = 0; i < score->voices.count; i++) {
        names_rom |= score->voices.items[i].patch.source == MML_ROM_PATCH;
    }
    const fmk_mbs_options options = {fmk_score_file(score, 0), score->options.mbios_voices};
    const fmk_status status =
        fmk_mbs_open(out, data.data, data.size, &options, names_rom ? diags : NULL, err);
    fmk_bytes_free(&data);
    if (status == FMK_OK) {
        (*out)->info.composer = score->composer;
        (*out)->info.game = score->game;
    }
    return status;
}
