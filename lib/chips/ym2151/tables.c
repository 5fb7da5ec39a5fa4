/* The operator's two tables. */
#include <math.h>

#include "base/numbers.h"
#include "chips/ym2151/state.h"

/* With this as the first place's factor, every piece has a factor that gives all 16 mantissas. */
enum { FIRST_PLACE_FACTOR = 65381 };

static void set_word(opm_nibble_table *table, size_t index, uint32_t word)
{
    table->low[index] = (uint8_t)word;
    table->high[index] = (uint8_t)(word >> 8);
}

static void split_sine(opm_pieces *pieces, const uint16_t *quarter_sine)
{
    for (size_t piece = 0; piece < 16; piece++) {
        const uint16_t *values = quarter_sine + 16 * piece;
        set_word(&pieces->least_sine, piece, values[15]);
        for (size_t place = 0; place < 16; place++) {
            const int32_t before = piece % 8 == 0 ? 0 : (values - 16)[place] - values[-1];
            pieces->excess_changes[piece][place] = (uint8_t)((values[place] - values[15]) ^ before);
        }
    }
    for (size_t place = 0; place < 16; place++) {
        pieces->first_excess_high[place] = (uint8_t)((quarter_sine[place] - quarter_sine[15]) >> 8);
    }
}

static void split_mantissa(opm_pieces *pieces, const uint16_t *mantissa)
{
    uint32_t places[16];
    for (uint32_t i = 0; i < 16; i++) {
        places[i] = (uint32_t)lround(FIRST_PLACE_FACTOR * exp2(i / -256.0));
        set_word(&pieces->place_factor, i, places[i]);
        set_word(&pieces->shift_factor, i, 0x2000U >> i);
    }
    for (size_t piece = 0; piece < 16; piece++) {
        uint32_t least = 0; /* That leaves no product too small. */
        for (size_t place = 0; place < 16; place++) {
            const uint32_t product = (uint32_t)mantissa[16 * piece + place] << 19;
            least = FMK_MAX(least, (product + places[place] - 1) / places[place]);
        }
        set_word(&pieces->piece_factor, piece, least);
    }
}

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
    split_sine(&tables->pieces, tables->quarter_sine);
    split_mantissa(&tables->pieces, tables->mantissa);
}
