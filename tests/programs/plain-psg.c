#include <stdbool.h>
#include <stdio.h>

#include "models/psg.h"
#include "support/plain_render.h"

/* The log says which of the two chips it is. */
int main(int argc, char **argv)
{
    char line[256];
    bool is_ym2149 = false;
    FILE *log = argc > 1 ? fopen(argv[1], "r") : NULL;
    while (log != NULL && fgets(line, sizeof line, log) != NULL) {
        char type[16];
        if (sscanf(line, "chip %*s %15s", type) == 1) {
            is_ym2149 = type[0] == 'y';
            break;
        }
    }
    if (log != NULL) {
        fclose(log);
    }
    return plain_render_main(is_ym2149 ? &ym2149_model : &ay8910_model, argc, argv);
}
