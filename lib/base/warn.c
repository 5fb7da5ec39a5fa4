#include "fmk/warn.h"

#include <string.h>

#include "base/diag.h"

#define WARNING_NAME(constant, name) name,

fmk_status fmk_diags_warn(fmk_diags *diags, const char *warning, const char *file,
                          const char *message, fmk_error *err)
{
    static const char *const names[] = {FMK_WARNINGS(WARNING_NAME)};
    for (fmk_warning known = 0; known < FMK_WARNING_COUNT; known++) {
        if (strcmp(names[known], warning) == 0) {
            return fmk_warn(diags, known, file, err, "%s", message);
        }
    }
    return FMK_FAIL(err, FMK_ERR_RANGE, "there is no warning called '%s'", warning);
}
