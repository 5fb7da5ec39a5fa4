#include "models/ym2151.h"
#include "support/plain_render.h"

int main(int argc, char **argv)
{
    return plain_render_main(&ym2151_model, argc, argv);
}
