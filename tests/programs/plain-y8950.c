#include "models/y8950.h"
#include "support/plain_render.h"

int main(int argc, char **argv)
{
    return plain_render_main(&y8950_model, argc, argv);
}
