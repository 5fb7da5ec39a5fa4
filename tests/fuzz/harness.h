/* What the harnesses share. Each runs in a folder of its own, which holds the files that its seeds
 * name. */
#ifndef FMK_FUZZ_HARNESS_H
#define FMK_FUZZ_HARNESS_H

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmk/diag.h"
#include "fmk/file.h"
#include "fmk/render.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Saves the input for a parser that takes a path, and gives `path`. */
static inline const char *saved_as(const char *path, const uint8_t *data, size_t size)
{
    remove(path);
    FILE *file = fopen(path, "wb");
    assert(file != NULL);
    fwrite(data, 1, size, file);
    fclose(file);
    return path;
}

static inline FILE *nowhere(void)
{
    static FILE *file;
    file = file != NULL ? file : fopen("/dev/null", "wb");
    return file;
}

static inline void print_nowhere(void *user, const fmk_diagnostic *diagnostic)
{
    (void)user;
    fmk_diagnostic_print(diagnostic, true, nowhere());
}

/* Printing a diagnostic reads the line that it points into, so that is checked too. */
static inline fmk_diags *new_diags(void)
{
    fmk_diags *diags = NULL;
    fmk_diags_new(&diags, print_nowhere, NULL, NULL);
    return diags;
}

/* Holds the start of a stream to the promises of fmk/stream.h, sounds a moment of it, and frees it.
 */
static inline void play_and_free(fmk_stream *stream)
{
    enum { WRITES = 2048, FRAMES = 64 };
    const fmk_stream_info *info = fmk_stream_describe(stream);
    assert(info->clock_hz > 0 && info->loop_cycles <= info->length_cycles);
    static fmk_write writes[WRITES];
    size_t count = 0;
    fmk_error err;
    if (fmk_stream_read(stream, UINT64_C(10) * info->clock_hz, writes, WRITES, &count, &err) ==
        FMK_OK) {
        for (size_t i = 0; i < count; i++) {
            assert(writes[i].chip < info->chip_count);
            assert(i == 0 || writes[i - 1].cycle <= writes[i].cycle);
        }
    }
    const fmk_mixer_options options = {.extent.end_cycle = info->clock_hz};
    fmk_mixer *mixer = NULL;
    if (fmk_mixer_new(&mixer, stream, &options, &err) == FMK_OK) {
        int16_t samples[2 * FRAMES];
        fmk_mixer_read(mixer, samples, FRAMES, &count, &err);
    }
    fmk_mixer_free(mixer);
    fmk_stream_free(stream);
}

#endif
