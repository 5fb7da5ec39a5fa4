#include "mml/source.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

fmk_status fmk_mml_source_add(mml_source *source, const char *name, const uint8_t *data,
                              size_t size, mml_place *text, fmk_error *err)
{
    if (source->text.count + size > FMK_MAX_TEXT_BYTES) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "%s: the song is larger than the limit of %d bytes",
                        name, FMK_MAX_TEXT_BYTES);
    }
    fmk_bytes decoded;
    FMK_TRY(fmk_in_file(name, fmk_text_decode(&decoded, data, size, err), err));
    *text = (mml_place){(uint32_t)source->text.count, (uint32_t)decoded.size + 1, 0};
    fmk_buffer_put(&source->text, decoded.data, decoded.size);
    fmk_buffer_put_byte(&source->text, '\n');
    fmk_bytes_free(&decoded);
    char *copy = strdup(name);
    if (copy == NULL || source->text.failed || !FMK_RESERVE(&source->files, 1U)) {
        free(copy);
        return FMK_FAIL_NOMEM(err);
    }
    source->files.items[source->files.count++] = (mml_file){copy, text->offset};
    return FMK_OK;
}

void fmk_mml_source_free(mml_source *source)
{
    for (size_t i = 0; i < source->files.count; i++) {
        free(source->files.items[i].name);
    }
    free(source->files.items);
    free(source->text.items);
    free(source->calls.items);
}

const mml_file *fmk_mml_file_at(const mml_source *source, mml_place place)
{
    const mml_file *file = &source->files.items[source->files.count - 1];
    while (file->start > place.offset) {
        file--;
    }
    return file;
}

mml_place fmk_mml_outermost(const mml_source *source, mml_place place)
{
    while (place.expansion != 0) {
        place = source->calls.items[place.expansion - 1];
    }
    return place;
}
