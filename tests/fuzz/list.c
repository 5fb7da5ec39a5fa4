/* A bank's list of samples. Each line is written out again, so that all its strings are read. */
#include "fmk/sample_list.h"
#include "harness.h"

static fmk_status take_line(void *user, const fmk_sample_line *line, fmk_error *err)
{
    (void)err;
    assert(line->setting_count <= FMK_MAX_LIST_SETTINGS);
    fmk_sample_list_write(line, user);
    return FMK_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fmk_error err;
    fmk_sample_list_read(saved_as("./input.lst", data, size), take_line, nowhere(), &err);
    return 0;
}
