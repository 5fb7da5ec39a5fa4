/* Saving a memory image as the command line asks. */
#ifndef FMK_TOOLS_IMAGE_OUTPUT_H
#define FMK_TOOLS_IMAGE_OUTPUT_H

#include "common/cli.h"
#include "fmk/image.h"

/* Writes the tool's output. A label is made from the output's name, or for a pipe the input's. */
fmk_status cli_save_image(const cli *tool, const fmk_image *image, fmk_image_form form,
                          const char *title, fmk_error *err);

#endif
