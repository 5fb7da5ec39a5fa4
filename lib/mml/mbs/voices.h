/* A score's voices in the MBIOS's 32-byte form. */
#ifndef FMK_MML_MBS_VOICES_H
#define FMK_MML_MBS_VOICES_H

#include "mml/score.h"

enum { MML_MBIOS_VOICE_SIZE = 32 };

void fmk_mml_pack_audio_voice(uint8_t out[MML_MBIOS_VOICE_SIZE], const mml_audio_voice *voice);

/* A voice close to the YM2413's with these registers 00h to 07h. `sustain` is its channel's bit. */
mml_audio_voice fmk_mml_audio_likeness(const uint8_t registers[8], bool sustain);

#endif
