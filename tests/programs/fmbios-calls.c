/* fmbios-calls SONG.bgm VOICES COUNT STOP TICKS
 *
 * Calls INIOPL, MSTART with COUNT, and OPLDRV TICKS times, with MSTOP before tick STOP ("-" for
 * none). Prints each write as "TICK CYCLE REGISTER VALUE", then TSTBGM's answer. */
#include <stdlib.h>

#include "fmk/fmbios.h"

static void print_write(void *user, uint32_t cycle, uint8_t reg, uint8_t value)
{
    printf("%ld %u %02x %02x\n", *(const long *)user, cycle, reg, value);
}

static fmk_status run(fmk_fmbios *bios, long *tick, char **argv, fmk_error *err)
{
    const long stop = argv[4][0] == '-' ? -1 : strtol(argv[4], NULL, 10);
    *tick = -2;
    fmk_fmbios_iniopl(bios);
    *tick = -1;
    fmk_status status = fmk_fmbios_mstart(bios, 0xa000, (uint8_t)strtol(argv[3], NULL, 10), err);
    for (*tick = 0; status == FMK_OK && *tick < strtol(argv[5], NULL, 10); ++*tick) {
        if (*tick == stop) {
            fmk_fmbios_mstop(bios);
        }
        status = fmk_fmbios_opldrv(bios, err);
    }
    printf("tstbgm %u\n", fmk_fmbios_tstbgm(bios));
    return status;
}

int main(int argc, char **argv)
{
    fmk_error err = {"usage: fmbios-calls SONG.bgm VOICES COUNT STOP TICKS"};
    fmk_image song = {0};
    fmk_fmbios_voices voices;
    fmk_fmbios *bios = NULL;
    long tick = 0;
    const bool done = argc == 6 && fmk_image_read(&song, argv[1], 0xa000, &err) == FMK_OK &&
                      fmk_fmbios_voices_read(&voices, argv[2], &err) == FMK_OK &&
                      fmk_fmbios_new(&bios, &song, &voices, print_write, &tick, &err) == FMK_OK &&
                      run(bios, &tick, argv, &err) == FMK_OK;
    if (!done) {
        fprintf(stderr, "%s\n", err.message);
    }
    fmk_fmbios_free(bios);
    fmk_image_free(&song);
    return !done;
}
