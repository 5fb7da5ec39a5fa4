/* RMA_CSM_DI a frame at a time. The MBIOS's clock is taken to count from the chip's reset, which
 * fixes the phase of the timers' dividers. */
#ifndef FMK_DRIVERS_MBIOS_SPEECH_H
#define FMK_DRIVERS_MBIOS_SPEECH_H

#include "drivers/mbios/state.h"

enum { MBIOS_TIMER_1_CYCLES = 288, MBIOS_TIMER_2_CYCLES = 1152 };

typedef struct {
    uint32_t step_cycles;
    uint8_t preset;
    uint64_t flag_cycle;   /* Of the next overflow that the processor has not yet passed. */
    uint64_t raised_cycle; /* Of the first overflow since the flags were cleared, or 0. */
} mbios_timer;

typedef struct {
    fmk_mbios *bios;
    fmk_mbios_chip chip;
    uint8_t volume;
    const uint8_t *block, *frame;
    mbios_timer pitch, interval;
} mbios_speech;

/* Plays up to the write that starts the timers. fmk_mbs_speech_end must have passed the data. */
void fmk_mbios_speech_begin(mbios_speech *speech, fmk_mbios *bios, fmk_mbios_chip chip,
                            const uint8_t *data, uint8_t volume, uint8_t flags);
/* Waits for the frame to end, and starts the next. False once the call has returned. */
bool fmk_mbios_speech_step(mbios_speech *speech);

#endif
