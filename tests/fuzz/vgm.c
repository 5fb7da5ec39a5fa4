/* A VGM file, gzipped or not. */
#include "fmk/vgm.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fmk_diags *diags = new_diags();
    fmk_stream *stream = NULL;
    fmk_error err;
    if (fmk_log_open(&stream, saved_as("input.vgm", data, size), diags, &err) == FMK_OK &&
        stream != NULL) {
        play_and_free(stream);
    }
    fmk_diags_free(diags);
    return 0;
}
