/* A register log. */
#include "fmk/reglog.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fmk_stream *stream = NULL;
    fmk_error err;
    if (fmk_reglog_open(&stream, saved_as("input.reglog", data, size), &err) == FMK_OK) {
        play_and_free(stream);
    }
    return 0;
}
