/* The FM tracks on a YM2151. */
#ifndef FMK_MML_DIRECT_OPM_H
#define FMK_MML_DIRECT_OPM_H

#include "mml/direct/board.h"
#include "mml/direct/opm_voices.h"

enum {
    MML_OPM_CHANNELS = 8,
    MML_FM_TRACKS = 9,
    MML_OPM_NO_CHANNEL = 0xff,
    MML_OPM_MAX_COMMANDS = 32
};

typedef struct {
    fmk_opm_voice voice;
    uint8_t loudness; /* Attenuation on top of the track's. */
    uint8_t keys;     /* For register 08h, as they should stand after this tick. */
    uint8_t written_keys;
    bool struck;
} mml_opm_channel;

typedef struct {
    uint8_t channel;
    uint8_t pan, lfo_amounts;
    bool has_own_voice; /* And so none of the YM2413's. */
    bool on_user_instrument;
    uint8_t opll[8];
} mml_opm_track;

typedef struct {
    const fmk_score *score;
    mml_opm_voices *likenesses;
    mml_port port;
    mml_opm_track tracks[MML_FM_TRACKS];
    mml_opm_channel channels[MML_OPM_CHANNELS];
    uint8_t drum_channels[MML_DRUMS];
    uint8_t user_instrument[8];
    uint8_t depths[2], written_depths[2]; /* Of the LFO's level and pitch, which share 19h. */
    /* This tick's writes to registers that act, rather than hold a value. */
    uint8_t command_count;
    fmk_opm_write commands[MML_OPM_MAX_COMMANDS];
    mml_registers registers;
} mml_opm;

fmk_status fmk_mml_opm_start(mml_opm *opm, const fmk_score *score, fmk_stream *stream,
                             mml_report *report, fmk_error *err);
void fmk_mml_opm_change(mml_opm *opm, const mml_change *change, mml_report *report);
void fmk_mml_opm_flush(mml_opm *opm, const mml_opm *other, mml_bus *bus);
void fmk_mml_opm_release(mml_opm *opm);

#endif
