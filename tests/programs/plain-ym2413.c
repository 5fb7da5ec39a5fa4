#include "models/ym2413.h"
#include "support/plain_render.h"

int main(int argc, char **argv)
{
    return plain_render_main(&ym2413_model, argc, argv);
}
