/* Every warning: its constant, and the name that users give to -W. docs/diagnostics.md explains
 * each. A name is a promise, so none is ever taken away. */
#ifndef FMK_BASE_WARNINGS_H
#define FMK_BASE_WARNINGS_H

#define FMK_WARNINGS(X)                                                                            \
    X(BAR, "bar")                                                                                  \
    X(CLIPPING, "clipping")                                                                        \
    X(DECOMPILE, "decompile")                                                                      \
    X(DETUNE, "detune")                                                                            \
    X(DRUM_CUT, "drum-cut")                                                                        \
    X(ENVELOPE, "envelope")                                                                        \
    X(HEADER, "header")                                                                            \
    X(LOOP, "loop")                                                                                \
    X(MIX_WRAP, "mix-wrap")                                                                        \
    X(NOTE_RANGE, "note-range")                                                                    \
    X(PSG, "psg")                                                                                  \
    X(REGISTER, "register")                                                                        \
    X(ROM_VOICE, "rom-voice")                                                                      \
    X(SAMPLE_MEMORY, "sample-memory")                                                              \
    X(SAMPLE_RATE, "sample-rate")                                                                  \
    X(SCC, "scc")                                                                                  \
    X(SHORT_NOTE, "short-note")                                                                    \
    X(SLIDE, "slide")                                                                              \
    X(SLOW_TICK, "slow-tick")                                                                      \
    X(TRACK, "track")                                                                              \
    X(TUNING, "tuning")                                                                            \
    X(UNDEFINED_VOICE, "undefined-voice")                                                          \
    X(UNSUPPORTED, "unsupported")                                                                  \
    X(VIBRATO, "vibrato")                                                                          \
    X(VOICE_CLASH, "voice-clash")

#define FMK_WARNING_CONSTANT(constant, name) FMK_WARN_##constant,
typedef enum { FMK_WARNINGS(FMK_WARNING_CONSTANT) FMK_WARNING_COUNT } fmk_warning;

#endif
