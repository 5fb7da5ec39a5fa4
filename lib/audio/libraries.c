/* The linker never sees these libraries, so debian/control names their packages itself. */
#include "audio/libraries.h"

#include <dlfcn.h>
#include <string.h>

#include "base/error.h"

typedef struct {
    const char *name; /* NULL ends a list. */
    void *pointer;    /* The address of the table's member. */
} function;

#define FUNCTION(prefix, member)                                                                   \
    {                                                                                              \
#prefix #member, &out->member                                                              \
    }

static fmk_status load(const char *soname, const char *purpose, const function *functions,
                       fmk_error *err)
{
    void *library = dlopen(soname, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    void *address = library;
    for (; address != NULL && functions->name != NULL; functions++) {
        address = dlsym(library, functions->name);
        memcpy(functions->pointer, &address, sizeof address);
    }
    if (address == NULL) {
        fmk_error_set(err, "%s needs %s, which cannot be loaded: %s", purpose, soname, dlerror());
    }
    if (library != NULL) {
        dlclose(library);
    }
    return address == NULL ? FMK_ERR_IO : FMK_OK;
}

fmk_status fmk_sndfile_load(fmk_sndfile *out, fmk_error *err)
{
    const function functions[] = {
        FUNCTION(sf_, open_virtual), FUNCTION(sf_, close),       FUNCTION(sf_, command),
        FUNCTION(sf_, error),        FUNCTION(sf_, strerror),    FUNCTION(sf_, readf_float),
        FUNCTION(sf_, write_float),  FUNCTION(sf_, write_short), {0}};
    return load("libsndfile.so.1", "a sound file", functions, err);
}

fmk_status fmk_soxr_load(fmk_soxr *out, fmk_error *err)
{
    const function functions[] = {FUNCTION(soxr_, create),
                                  FUNCTION(soxr_, delete),
                                  FUNCTION(soxr_, process),
                                  FUNCTION(soxr_, io_spec),
                                  FUNCTION(soxr_, quality_spec),
                                  FUNCTION(soxr_, runtime_spec),
                                  {0}};
    return load("libsoxr.so.0", "resampling", functions, err);
}

fmk_status fmk_ogg_load(fmk_ogg *out, fmk_error *err)
{
    const function functions[] = {FUNCTION(ogg_, page_checksum_set), {0}};
    return load("libogg.so.0", "an Ogg file", functions, err);
}

fmk_status fmk_png_load(fmk_png *out, fmk_error *err)
{
    _Static_assert(PNG_LIBPNG_VER_SONUM == 16, "the header belongs to the library named here");
    const function functions[] = {FUNCTION(png_, image_write_to_stdio), {0}};
    return load("libpng16.so.16", "a picture", functions, err);
}
