/* CSM speech for the MBIOS. */
#include "fmk/csm.h"
#include "fmk/mbios_stream.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fmk_stream *stream = NULL;
    fmk_error err;
    if (fmk_mbios_open_speech(&stream, data, size, 0, "input.csm", &err) == FMK_OK) {
        play_and_free(stream);
    }
    fmk_bytes text;
    if (fmk_csm_dump(&text, data, size, &err) == FMK_OK) {
        fmk_bytes_free(&text);
    }
    return 0;
}
