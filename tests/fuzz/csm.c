/* CSM speech for the MBIOS. */
#include "fmk/mbios_stream.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fmk_stream *stream = NULL;
    fmk_error err;
    if (fmk_mbios_open_speech(&stream, data, size, 0, "input.csm", &err) == FMK_OK) {
        play_and_free(stream);
    }
    return 0;
}
