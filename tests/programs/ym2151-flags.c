/* ym2151-flags FRAMES <WRITES: prints the core's status after each frame, a digit for each. A line
 * of WRITES is a frame, a register and a value, in decimal. */
#include <stdio.h>
#include <stdlib.h>

#include "fmk/chip.h"

static void run_until(fmk_chip *chip, long *frame, long end)
{
    for (; *frame < end; ++*frame) {
        int16_t samples[2];
        fmk_chip_render(chip, samples, 1);
        printf("%d", fmk_chip_status(chip));
    }
}

int main(int argc, char **argv)
{
    fmk_chip *chip = NULL;
    if (argc != 2 || fmk_chip_new(&chip, FMK_CHIP_YM2151, NULL) != FMK_OK) {
        return 2;
    }
    long frame = 0;
    for (char line[64]; fgets(line, sizeof line, stdin) != NULL;) {
        char *rest = line;
        run_until(chip, &frame, strtol(rest, &rest, 10));
        const uint8_t reg = (uint8_t)strtol(rest, &rest, 10);
        fmk_chip_write(chip, reg, (uint8_t)strtol(rest, &rest, 10));
    }
    run_until(chip, &frame, strtol(argv[1], NULL, 10));
    fmk_chip_free(chip);
    return 0;
}
