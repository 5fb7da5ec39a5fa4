/* Making errors. The macros end in the status itself so that a static analyser can see it. */
#ifndef FMK_BASE_ERROR_H
#define FMK_BASE_ERROR_H

#include "fmk/error.h"

#define FMK_PRINTF(format_at, values_at) __attribute__((format(printf, format_at, values_at)))

/* Formats the message into *err, unless err is NULL. */
void fmk_error_set(fmk_error *err, const char *format, ...) FMK_PRINTF(2, 3);
/* Puts "NAME: " before the message that *err already has. */
void fmk_error_prefix(fmk_error *err, const char *name);

/* Sets the message, and has the value `status`. */
#define FMK_FAIL(err, status, ...) (fmk_error_set(err, __VA_ARGS__), (status))
#define FMK_FAIL_NOMEM(err) FMK_FAIL(err, FMK_ERR_NOMEM, "out of memory")

/* Returns from the caller if `call` fails. Use it only where nothing is left to free. */
#define FMK_TRY(call)                                                                              \
    do {                                                                                           \
        const fmk_status tried = (call);                                                           \
        if (tried != FMK_OK) {                                                                     \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

/* Passes `status` on, naming the file in the message if it is a failure. */
static inline fmk_status fmk_in_file(const char *name, fmk_status status, fmk_error *err)
{
    if (status != FMK_OK && status != FMK_ERR_DIAGNOSED) {
        fmk_error_prefix(err, name);
    }
    return status;
}

#endif
