#include "base/cpu.h"

#if defined(__x86_64__)
#define WIDTH 16
#define TARGET FMK_AVX512
#include "codecs/csm/trial_kernel.h"

FMK_AVX512 void fmk_csm_try_avx512(fmk_csm_trial *trial)
{
    try_lanes(trial);
}
#endif
