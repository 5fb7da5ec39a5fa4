/* Choosing vector code at run time. Every path gives the same bytes. */
#ifndef FMK_BASE_CPU_H
#define FMK_BASE_CPU_H

#include <stdbool.h>

/* On one processor, a later path may use the kernels of an earlier one. */
typedef enum {
    FMK_PATH_PORTABLE,
    FMK_PATH_NEON,
    FMK_PATH_AVX2,   /* With BMI2. */
    FMK_PATH_AVX512, /* F, BW, DQ, VL and VBMI. */
    FMK_PATH_COUNT
} fmk_cpu_path;

/* A kernel's file is empty on other processors, and marks its functions with one of these. */
#define FMK_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define FMK_AVX512                                                                                 \
    __attribute__((target("avx2,bmi,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi")))

/* "portable", "neon", "avx2" or "avx512". */
const char *fmk_cpu_path_name(fmk_cpu_path path);
bool fmk_cpu_has(fmk_cpu_path path);

/* The path that FMKIT_CPU names, if the processor has it; otherwise the best that it has. Ask once
 * for each object, not in a loop. */
fmk_cpu_path fmk_cpu_choose(void);

#endif
