/* FM BIOS data, raw or BLOAD: played, and turned back into MML. */
#include "fmk/mml.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fmk_image song;
    fmk_error err;
    if (fmk_image_read(&song, saved_as("input.bgm", data, size), 0xa000, &err) != FMK_OK) {
        return 0;
    }
    fmk_diags *diags = new_diags();
    fmk_stream *stream = NULL;
    const fmk_fmbios_options options = {.name = "input.bgm", .passes = (uint8_t)(size % 3)};
    if (fmk_fmbios_open(&stream, &song, &options, diags, &err) == FMK_OK) {
        play_and_free(stream);
    }
    fmk_bytes text = {0};
    fmk_bgm_decompile(&text, &song, "input.bgm", diags, &err);
    fmk_bytes_free(&text);
    fmk_image_free(&song);
    fmk_diags_free(diags);
    return 0;
}
