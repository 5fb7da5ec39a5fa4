/* mpcm-load SECONDS: renders 16 looped voices of all kinds through the chip, and prints the peak.
 * The voices share 1 MiB of samples. */
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "drivers/mpcm/feeder.h"
#include "fmk/render.h"

enum { CLOCK_HZ = 8000000, TICK_CYCLES = CLOCK_HZ / 50, VOICE_BYTES = 65536, CHUNK = 4096 };

typedef struct {
    fmk_stream stream;
    fmk_mpcm_feeder feeder;
    uint8_t data[FMK_MPCM_VOICES][VOICE_BYTES];
} choir;

static fmk_status start(fmk_stream *stream, fmk_error *err)
{
    static const fmk_mpcm_kind kinds[] = {FMK_MPCM_ADPCM, FMK_MPCM_PCM16, FMK_MPCM_PCM8};
    choir *self = (choir *)stream;
    fmk_mpcm *mpcm = &self->feeder.mixer;
    fmk_mpcm_feeder_start(&self->feeder, FMK_MPCM_OUT_15625, CLOCK_HZ, 0);
    for (uint32_t voice = 0; voice < FMK_MPCM_VOICES; voice++) {
        /* A quiet wave in each kind: these ADPCM codes go up and down at the smallest step. */
        static const uint8_t waves[][4] = {
            {0x33, 0xbb, 0xbb, 0x33}, {0, 60, 0xff, 0xc4}, {60, 0, 0xc4, 0}};
        for (size_t i = 0; i < VOICE_BYTES; i++) {
            self->data[voice][i] = waves[voice % 3][i % 4];
        }
        const fmk_mpcm_sample sample = {.data = self->data[voice],
                                        .size = VOICE_BYTES,
                                        .kind = kinds[voice % 3],
                                        .note = 60,
                                        .loop_end = VOICE_BYTES - 2};
        FMK_TRY(fmk_mpcm_set_pcm(mpcm, voice, &sample, err));
    }
    return fmk_mpcm_key_on(mpcm, FMK_MPCM_ALL, err);
}

static void emit(void *stream, const fmk_write *write)
{
    fmk_stream_emit(stream, write->cycle, write->chip, write->reg, write->value);
}

static fmk_status fill(fmk_stream *stream, fmk_error *err)
{
    choir *self = (choir *)stream;
    const uint32_t tick = (uint32_t)(stream->settled / TICK_CYCLES);
    for (uint32_t voice = 0; voice < FMK_MPCM_VOICES; voice++) {
        FMK_TRY(
            fmk_mpcm_set_pitch(&self->feeder.mixer, voice, 64 * (48 + voice) + tick % 512, err));
    }
    fmk_mpcm_feeder_run(&self->feeder, stream->settled, stream->settled + TICK_CYCLES, emit,
                        stream);
    stream->settled += TICK_CYCLES;
    return FMK_OK;
}

static fmk_status render(fmk_mixer **mixer, fmk_stream *stream, uint64_t seconds, fmk_error *err)
{
    fmk_stream_add_chip(stream, "pcm", FMK_CHIP_MSM6258, CLOCK_HZ);
    stream->info.length_cycles = seconds * CLOCK_HZ;
    const fmk_mixer_options options = {.extent.end_cycle = seconds * CLOCK_HZ, .rate_hz = 44100};
    FMK_TRY(fmk_mixer_new(mixer, stream, &options, err));
    static int16_t samples[2 * CHUNK];
    for (size_t frames = CHUNK; frames == CHUNK;) {
        FMK_TRY(fmk_mixer_read(*mixer, samples, CHUNK, &frames, err));
    }
    printf("%u\n", (unsigned)fmk_mixer_describe(*mixer)->peak);
    return FMK_OK;
}

int main(int argc, char **argv)
{
    static const fmk_stream_source source = {.start = start, .fill = fill};
    if (argc != 2) {
        fputs("usage: mpcm-load SECONDS\n", stderr);
        return 2;
    }
    fmk_stream *stream = fmk_stream_alloc(sizeof(choir), &source, CLOCK_HZ);
    fmk_mixer *mixer = NULL;
    fmk_error err = {"out of memory"};
    const bool done =
        stream != NULL && render(&mixer, stream, strtoul(argv[1], NULL, 10), &err) == FMK_OK;
    if (!done) {
        fprintf(stderr, "%s\n", err.message);
    }
    fmk_mixer_free(mixer);
    fmk_stream_free(stream);
    return !done;
}
