#include "base/cpu.h"

#include <stdlib.h>
#include <strings.h>

const char *fmk_cpu_path_name(fmk_cpu_path path)
{
    static const char *const names[] = {"portable", "neon", "avx2", "avx512"};
    return names[path];
}

bool fmk_cpu_has(fmk_cpu_path path)
{
#if defined(__x86_64__)
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    if (path == FMK_PATH_AVX512) {
        return avx2 && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi");
    }
    return path == FMK_PATH_PORTABLE || (path == FMK_PATH_AVX2 && avx2);
#elif defined(__aarch64__)
    return path == FMK_PATH_PORTABLE || path == FMK_PATH_NEON;
#else
    return path == FMK_PATH_PORTABLE;
#endif
}

fmk_cpu_path fmk_cpu_choose(void)
{
    const char *wanted = getenv("FMKIT_CPU");
    fmk_cpu_path best = FMK_PATH_PORTABLE;
    for (fmk_cpu_path path = FMK_PATH_PORTABLE; path < FMK_PATH_COUNT; path++) {
        if (fmk_cpu_has(path) && wanted != NULL &&
            strcasecmp(wanted, fmk_cpu_path_name(path)) == 0) {
            return path;
        }
        best = fmk_cpu_has(path) ? path : best;
    }
    return best;
}
