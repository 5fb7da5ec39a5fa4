/* The parts of the performer: pitch effects and envelopes. */
#ifndef FMK_MML_EFFECTS_H
#define FMK_MML_EFFECTS_H

#include "mml/performer.h"

typedef struct {
    mml_performer *performer;
    const fmk_score *score;
    mml_part *part;
    size_t track;
    bool psg;
} mml_player;

static inline void mml_announce(const mml_player *player, mml_change_kind kind, int32_t first,
                                int32_t second)
{
    const mml_change change = {kind, player->track, player->part, {first, second}, NULL};
    player->performer->handle(player->performer->user, &change);
}

/* pitch_effects.c */
void fmk_mml_start_pitch(const mml_player *player, const mml_event *note);
void fmk_mml_run_pitch(const mml_player *player);
void fmk_mml_shift_pitch(const mml_player *player, int32_t amount);
/* Takes any command about vibrato or falling pitch. */
void fmk_mml_set_pitch_effect(const mml_player *player, const mml_command *command);

/* envelopes.c */
void fmk_mml_attach_envelope(const mml_player *player, uint8_t number);
void fmk_mml_select_voice(const mml_player *player, uint16_t voice);
void fmk_mml_restart_envelope(const mml_player *player);
void fmk_mml_run_envelope(const mml_player *player);
/* At each note. */
void fmk_mml_start_level(const mml_player *player);
void fmk_mml_begin_release(const mml_player *player);

#endif
