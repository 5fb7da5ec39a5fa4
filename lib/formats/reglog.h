/* Reading a register log from a file that is open already. */
#ifndef FMK_FORMATS_REGLOG_H
#define FMK_FORMATS_REGLOG_H

#include "fmk/file.h"
#include "fmk/stream.h"

/* Takes over `file`, and any `text` that it reads from, on failure too. *is_log tells a damaged
 * log from a file of another kind. */
fmk_status fmk_reglog_adopt(fmk_stream **out, FILE *file, fmk_bytes text, const char *name,
                            bool *is_log, fmk_error *err);

#endif
