/* Opening input files. */
#ifndef FMK_BASE_INPUT_H
#define FMK_BASE_INPUT_H

#include <stdbool.h>
#include <stdio.h>

#include "fmk/file.h"

/* What to call `path` in a message. */
const char *fmk_input_name(const char *path);

/* Opens `path` or "-" as a stream that can seek, which the caller closes. A pipe is first copied
 * to a temporary file. */
fmk_status fmk_input_open(FILE **out, const char *path, fmk_error *err);

/* Reads the rest of `file`, with a NUL after the bytes. `name` is for messages. */
fmk_status fmk_input_read_all(fmk_bytes *out, FILE *file, const char *name, size_t max_size,
                              fmk_error *err);

/* Copies the rest of `from`, and flushes `to`. On failure errno has the cause. */
bool fmk_copy_stream(FILE *from, FILE *to);

#endif
