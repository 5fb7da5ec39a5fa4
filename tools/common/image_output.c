#include "common/image_output.h"

fmk_status cli_save_image(const cli *tool, const fmk_image *image, fmk_image_form form,
                          const char *title, fmk_error *err)
{
    char name[256];
    cli_stem(name, sizeof name, *cli_extension(tool->output) ? tool->output : tool->inputs[0]);
    fmk_output *output = NULL;
    fmk_status status = fmk_output_open(&output, tool->output, FMK_OUTPUT_SEQUENTIAL, err);
    if (status != FMK_OK) {
        return status;
    }
    status = fmk_image_write(image, form, name, title, fmk_output_file(output), err);
    if (status != FMK_OK) {
        fmk_output_discard(output);
        return cli_in_file(tool->output, status, err);
    }
    return fmk_output_commit(output, err);
}
