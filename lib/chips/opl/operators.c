/* The operators: from each lane's position and loss to its output. */
#include <string.h>

#include "chips/opl/kernels.h"

void fmk_opl_operate(opl *fm, uint32_t wanted, uint32_t count)
{
    const opl_noise noise = fmk_opl_take_noise(fm, count);
    if (fm->rhythm) {
        fm->kernels->place_drums(fm, &noise, count);
    }
    fm->kernels->run_modulators(fm, count);
    fm->kernels->run_carriers(fm, wanted, count);
    /* The hi-hat and the tom leave their slots' feedback as it was. */
    for (uint32_t slot = 0; slot < (fm->rhythm ? OPL_HI_HAT : OPL_SLOTS); slot += 2) {
        int16_t *output = opl_output(&fm->lanes[slot]);
        memmove(output - 2, output + count - 2, 2 * sizeof *output);
    }
}
