/* A bank of voices in VOPM's format. */
#include "formats/opm_bank.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static fmk_opm_bank bank;
    fmk_error err;
    fmk_opm_bank_parse(&bank, &(fmk_bytes){(uint8_t *)data, size}, "input.opm", &err);
    return 0;
}
