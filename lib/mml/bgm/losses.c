/* What a song uses that FM BIOS data cannot hold. */
#include "mml/bgm/lower.h"

static const char *const losses[FMK_WARNING_COUNT] = {
    [FMK_WARN_DETUNE] = "detune, so each note is the nearest semitone",
    [FMK_WARN_DRUM_CUT] = "'kf', so drums ring on",
    [FMK_WARN_ENVELOPE] = "software envelopes, so notes keep their plain volume",
    [FMK_WARN_PSG] = "PSG tracks, so they are left out",
    [FMK_WARN_REGISTER] = "register writes, so they are dropped",
    [FMK_WARN_SCC] = "SCC tracks, so they are left out",
    [FMK_WARN_SLIDE] = "slides, so each stays on its first note",
    [FMK_WARN_TUNING] = "tunings, so each note is the nearest semitone",
    [FMK_WARN_VIBRATO] = "software vibrato, so it is dropped",
};

/* Gives FMK_WARNING_COUNT if nothing is lost. */
static fmk_warning loss_in(const fmk_score *score, mml_kind kind, const mml_command *command)
{
    const fmk_warning none = FMK_WARNING_COUNT;
    const int32_t *arguments = command->arguments;
    if (kind == MML_PSG || kind == MML_SCC) {
        const fmk_warning chip = kind == MML_PSG ? FMK_WARN_PSG : FMK_WARN_SCC;
        return command->op == MML_NOTE || command->op == MML_REGISTER ? chip : none;
    }
    switch (command->op) {
    case MML_DETUNE:
    case MML_FINE_DETUNE:
        return arguments[0] != 0 ? FMK_WARN_DETUNE : none;
    case MML_DRUM_CUT:
        return arguments[0] != 0 ? FMK_WARN_DRUM_CUT : none;
    case MML_ENVELOPE:
        return score->envelopes[arguments[0]].kind != MML_FLAT ? FMK_WARN_ENVELOPE : none;
    case MML_REGISTER: /* A write to the user instrument becomes a voice. */
        return arguments[0] >= BGM_VOICE_SIZE || kind == MML_RHYTHM ? FMK_WARN_REGISTER : none;
    case MML_NOTE:
        return arguments[1] != 0 ? FMK_WARN_SLIDE : none;
    case MML_VIBRATO:
        return arguments[3] != 0 ? FMK_WARN_VIBRATO : none;
    default:
        return none;
    }
}

static uint32_t order_of(const fmk_score *score, mml_place place)
{
    return place.length == 0 ? UINT32_MAX : fmk_mml_outermost(&score->source, place).offset;
}

void fmk_bgm_warn_of_losses(const fmk_score *score, mml_report *report)
{
    mml_place first[FMK_WARNING_COUNT + 1] = {[FMK_WARN_TUNING] = score->fm_tuning.place};
    for (const mml_track *track = score->tracks; track < score->tracks + MML_TRACKS; track++) {
        for (size_t i = 0; i < track->commands.count; i++) {
            const mml_command *command = &track->commands.items[i];
            const fmk_warning loss = loss_in(score, track->kind, command);
            if (loss != FMK_WARNING_COUNT &&
                order_of(score, command->place) < order_of(score, first[loss])) {
                first[loss] = command->place;
            }
        }
    }
    for (;;) { /* In the order of the text. */
        fmk_warning next = FMK_WARNING_COUNT;
        for (fmk_warning loss = 0; loss < FMK_WARNING_COUNT; loss++) {
            next = order_of(score, first[loss]) < order_of(score, first[next]) ? loss : next;
        }
        if (next == FMK_WARNING_COUNT) {
            return;
        }
        fmk_mml_warn(report, next, first[next], "FM BIOS data has no %s", losses[next]);
        first[next].length = 0;
    }
}
