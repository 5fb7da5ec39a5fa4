/* The operator's two tables. */
#include <math.h>

#include "chips/ym2151/state.h"

void fmk_opm_make_tables(opm_tables *tables)
{
    for (int32_t i = 0; i < 256; i++) {
        tables->quarter_sine[i] = (uint16_t)lround(-256 * log2(sin((i + 0.5) * M_PI / 512)));
        tables->mantissa[i] = (uint16_t)(4 * lround(1024 * exp2((255 - i) / 256.0)));
    }
    for (uint32_t i = 0; i < 1024; i++) {
        const uint32_t folded = (i & 256 ? ~i : i) & 255;
        tables->log_sine[i] = (uint16_t)(2U * tables->quarter_sine[folded] + (i >> 9));
    }
    for (uint32_t i = 0; i < OPM_POWERS / 2; i++) {
        const int32_t size = tables->mantissa[i & 255] >> (i >> 8);
        tables->power[2 * i] = (int16_t)size;
        tables->power[2 * i + 1] = (int16_t)-size;
    }
}
