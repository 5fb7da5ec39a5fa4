#include "codecs/csm/search.h"

#include "base/numbers.h"
#include "codecs/csm/model.h"
#include "codecs/csm/retime.h"

enum {
    /* The frames are worked this many at a time. The last few go again with those that follow. */
    WINDOW = 128,
    OVERLAP = 3,
    LOWEST_SEMITONE = 24, /* About 70 Hz. Lower notes hardly reach the first band. */
    DEFAULT_PASSES = 6,
    BEST_PASSES = 32
};

/* At the best effort, the step in ticks by which periods are searched after each pass, if any. The
 * first come early, before the notes have settled round the planned key-ons. */
static const uint8_t period_steps[BEST_PASSES] = {2, 1, 2, 1, 0, 1, 0, 2, 0, 1, 0, 2, 0, 1,
                                                  0, 2, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};

typedef struct {
    fmk_csm_model *model;
    const fmk_csm_frames *frames;
    const fmk_csm_machine *machine;
    uint64_t random;
} searcher;

typedef struct {
    uint16_t notes[FMK_CSM_LANES];
    size_t count;
} shortlist;

static void propose(shortlist *list, int32_t note, const fmk_csm_machine *machine)
{
    bool wanted = note >= 0 && note < (int32_t)machine->note_count;
    for (size_t i = 0; i < list->count; i++) {
        wanted = wanted && list->notes[i] != note;
    }
    if (wanted) {
        list->notes[list->count++] = (uint16_t)note;
    }
}

/* The present note, those near it in pitch and in time, and one from each part of the range. */
static shortlist list_notes(searcher *self, size_t frame, size_t channel)
{
    static const int32_t eighths[] = {3, -3, 8, -8, 16, -16};
    const fmk_csm_machine *machine = self->machine;
    const fmk_csm_frame *frames = self->frames->items;
    const int32_t present = frames[frame].notes[channel];
    shortlist list = {0};
    propose(&list, present, machine);
    propose(&list, FMK_CSM_REST, machine);
    for (size_t i = 0; i < FMK_COUNT(eighths) && present != FMK_CSM_REST; i++) {
        propose(&list, present + eighths[i] * (int32_t)machine->notes_per_semitone / 8, machine);
    }
    propose(&list, frames[frame > 0 ? frame - 1 : 0].notes[channel], machine);
    propose(&list, frames[FMK_MIN(frame + 1, self->frames->count - 1)].notes[channel], machine);
    const uint32_t lowest = LOWEST_SEMITONE * machine->notes_per_semitone;
    const uint32_t range = machine->note_count - lowest;
    const uint32_t parts = (uint32_t)(FMK_CSM_LANES - list.count);
    for (uint32_t part = 0; part < parts; part++) {
        list.notes[list.count++] =
            (uint16_t)(lowest + (part * range + fmk_csm_random(&self->random, range)) / parts);
    }
    return list;
}

static void make_pass(searcher *self, size_t first, size_t end)
{
    for (size_t frame = first; frame < end; frame++) {
        for (size_t channel = 0;
             channel < self->machine->sines && !self->frames->items[frame].pause; channel++) {
            const shortlist list = list_notes(self, frame, channel);
            fmk_csm_model_improve(self->model, frame, channel, list.notes);
        }
    }
}

fmk_status fmk_csm_search(fmk_csm_frames *frames, const fmk_csm_target *target, float gain,
                          const fmk_csm_machine *machine, const fmk_csm_options *options,
                          fmk_error *err)
{
    const size_t passes = options->effort == FMK_CSM_BEST ? BEST_PASSES : DEFAULT_PASSES;
    searcher self = {.frames = frames, .machine = machine};
    fmk_status status = fmk_csm_model_new(&self.model, frames, target, gain, machine, err);
    for (size_t done = 0; done < frames->count && status == FMK_OK;) {
        const size_t first = done - FMK_MIN(done, OVERLAP);
        done = FMK_MIN(done + WINDOW, frames->count);
        status = fmk_csm_model_load(self.model, first, done, err);
        for (size_t pass = 0; pass < passes && status == FMK_OK; pass++) {
            make_pass(&self, first, done);
            if (options->effort == FMK_CSM_BEST && period_steps[pass] != 0) {
                status = fmk_csm_retime(self.model, frames, first, done, period_steps[pass],
                                        machine, err);
            }
        }
        if (options->progress != NULL) {
            options->progress(options->user, done, frames->count);
        }
    }
    fmk_csm_model_free(self.model);
    return status;
}
