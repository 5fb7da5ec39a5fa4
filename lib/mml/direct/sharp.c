/* The boards of the X1 and the X68000: a YM2151, with the PSG or with sampled voices. */
#include "chips/core.h"
#include "mml/direct/opm.h"
#include "mml/direct/psg.h"
#include "mml/direct/samples.h"

typedef struct {
    mml_opm opm;
    mml_psg psg;
    mml_samples samples;
} board;

static fmk_status start(void *state, const fmk_score *score, fmk_stream *stream, mml_report *report,
                        fmk_error *err)
{
    enum { X1_PSG_HZ = 2000000 };
    static const double x1_psg_gain =
        1.33; /* Against the YM2151, on the scale of their own frames. */
    board *self = state;
    FMK_TRY(fmk_mml_opm_start(&self->opm, score, stream, report, err));
    if (score->target == FMK_TARGET_X68000) {
        stream->info.system = "Sharp X68000";
        for (size_t track = 0; track < MML_FIRST_SCC_TRACK; track++) {
            fmk_mml_warn_of_homeless(score, track, report);
        }
        return fmk_mml_samples_start(&self->samples, score, stream, report, err);
    }
    stream->info.system = "Sharp X1";
    fmk_mml_psg_start(&self->psg, score, stream, FMK_CHIP_AY8910, X1_PSG_HZ, 0);
    if (self->psg.present) {
        stream->chips[self->psg.port.chip].gain =
            x1_psg_gain * fmk_ym2151_core.level / fmk_ay8910_core.level;
    }
    return FMK_OK;
}

static void change(void *state, const mml_change *change, mml_report *report)
{
    board *self = state;
    if (change->track >= MML_FIRST_SAMPLE_TRACK) {
        fmk_mml_samples_change(&self->samples, change, report);
    } else if (change->track >= MML_FIRST_FM_TRACK) {
        fmk_mml_opm_change(&self->opm, change, report);
    } else if (self->psg.present) {
        fmk_mml_psg_change(&self->psg, change);
    }
}

static void flush(void *state, const void *other, mml_bus *bus, mml_report *report)
{
    board *self = state;
    const board *rival = other;
    fmk_mml_opm_flush(&self->opm, rival == NULL ? NULL : &rival->opm, bus);
    fmk_mml_psg_flush(&self->psg, rival == NULL ? NULL : &rival->psg, bus);
    fmk_mml_samples_flush(&self->samples, rival != NULL, bus, report);
}

static bool is_busy(const void *state)
{
    return fmk_mml_samples_are_playing(&((const board *)state)->samples);
}

static void release(void *state)
{
    board *self = state;
    fmk_mml_opm_release(&self->opm);
    fmk_mml_free_samples(self->samples.store);
}

const mml_board fmk_sharp_board = {
    sizeof(board), offsetof(board, samples), start, change, flush, is_busy, release};
