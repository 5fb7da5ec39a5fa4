/* The kernels in 128-bit vectors, which are SSE2 on x86-64 and NEON on aarch64. */
#define OPL_WIDTH 8
#define OPL_KERNEL

#include "chips/opl/kernel_loops.h"

const opl_kernels fmk_opl_portable_kernels = {run_plans,     fill_loss,      fill_positions,
                                              place_drums,   run_modulators, run_carriers,
                                              mix_nine_bits, mix_floating};
