#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void fmk_error_set(fmk_error *err, const char *format, ...)
{
    if (err == NULL) {
        return;
    }
    va_list values;
    va_start(values, format);
    vsnprintf(err->message, sizeof err->message, format, values);
    va_end(values);
}

void fmk_error_prefix(fmk_error *err, const char *name)
{
    if (err != NULL) {
        const fmk_error cause = *err;
        fmk_error_set(err, "%.600s: %s", name, cause.message);
    }
}
