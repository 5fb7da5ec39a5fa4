#include "mml/score.h"

#include <stdlib.h>

#include "mml/pitch.h"

static mml_kind kind_of(size_t track)
{
    if (track < MML_FIRST_FM_TRACK) {
        return track < MML_FIRST_SCC_TRACK ? MML_PSG : MML_SCC;
    }
    return MML_FM;
}

fmk_score *fmk_score_new(const fmk_score_options *options)
{
    fmk_score *score = calloc(1, sizeof *score);
    if (score == NULL) {
        return NULL;
    }
    score->options = *options;
    score->tempo = 120;
    score->fm_tuning = fmk_mml_fm_tuning;
    score->psg_tuning = fmk_mml_psg_tuning;
    for (size_t track = 0; track < MML_TRACKS; track++) {
        score->tracks[track].kind = kind_of(track);
    }
    for (uint32_t number = 0; number < MML_NUMBERED_VOICES; number++) {
        FMK_PUSH(&score->voices,
                 (mml_voice){.instrument = (uint8_t)(number < 15 ? number + 1 : 0)});
    }
    if (score->voices.failed) {
        fmk_score_free(score);
        return NULL;
    }
    return score;
}

void fmk_score_free(fmk_score *score)
{
    if (score == NULL) {
        return;
    }
    for (size_t track = 0; track < MML_TRACKS; track++) {
        free(score->tracks[track].commands.items);
    }
    fmk_mml_source_free(&score->source);
    free(score->voices.items);
    free(score->steps.items);
    free(score->title);
    free(score->composer);
    free(score->game);
    free(score);
}

const char *fmk_score_title(const fmk_score *score)
{
    return score->title;
}

const char *fmk_score_file(const fmk_score *score, size_t index)
{
    return index < score->source.files.count ? score->source.files.items[index].name : NULL;
}
