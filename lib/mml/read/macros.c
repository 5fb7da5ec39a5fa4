/* Macros. A body is only text until a track calls it. */
#include <string.h>

#include "base/suggest.h"
#include "mml/read/reader.h"

void fmk_mml_set_macro_offset(mml_reader *reader, int32_t letter, int32_t offset, mml_place place)
{
    if (fmk_mml_in_range(reader, (mml_value){offset, place}, "offset", 0, 255)) {
        reader->macro_offsets[letter] = (uint8_t)offset;
    }
}

/* The macro's index, or -1 after an error. */
static int32_t find_macro(mml_reader *reader, mml_macro_name name, mml_place place)
{
    if (name.name.length == 0) {
        const int32_t offset = name.letter < 0 ? 0 : reader->macro_offsets[name.letter];
        const mml_value number = {name.number + offset, place};
        return fmk_mml_in_range(reader, number, "macro", 0, MML_NUMBERED_MACROS - 1) ? number.number
                                                                                     : -1;
    }
    const int32_t index = fmk_mml_intern(reader, &reader->macro_names, name.name);
    if (index >= 0 && (size_t)index + MML_NUMBERED_MACROS == reader->macros.count) {
        FMK_PUSH(&reader->macros, (mml_macro){0});
    }
    if (reader->macros.failed) {
        fmk_mml_out_of_memory(reader);
    }
    return index < 0 || reader->macros.failed ? -1 : index + MML_NUMBERED_MACROS;
}

void fmk_mml_define_macro(mml_reader *reader, mml_macro_name name, mml_place place, mml_place body)
{
    const int32_t index = find_macro(reader, name, place);
    if (index < 0) {
        return;
    }
    mml_macro *macro = &reader->macros.items[index];
    if (macro->name.length != 0) {
        fmk_mml_error(&reader->report, place, "this macro is defined already");
        fmk_mml_note_that(&reader->report, macro->name, "the first definition is here");
        return;
    }
    *macro = (mml_macro){.name = place, .body = body};
}

static void report_undefined(mml_reader *reader, int32_t index, mml_place place)
{
    if (index < MML_NUMBERED_MACROS) {
        fmk_mml_error(&reader->report, place, "macro *%d is not defined before this line", index);
        return;
    }
    const mml_names *names = &reader->macro_names;
    const char *name = names->items[index - MML_NUMBERED_MACROS].text;
    fmk_suggestion nearest = {.word = name, .size = strlen(name)};
    for (size_t i = 0; i < names->count; i++) {
        if (reader->macros.items[MML_NUMBERED_MACROS + i].name.length != 0) {
            fmk_suggest(&nearest, names->items[i].text);
        }
    }
    fmk_mml_error(&reader->report, place, "macro *%s is not defined before this line%s", name,
                  fmk_suggestion_hint(&nearest, "*"));
}

static void expand(mml_reader *reader, int32_t index, mml_place place)
{
    mml_source *source = &reader->score->source;
    FMK_PUSH(&source->calls, place);
    if (source->calls.failed) {
        fmk_mml_out_of_memory(reader);
        return;
    }
    reader->expansion = (uint32_t)source->calls.count;
    reader->macro_depth++;
    reader->macros.items[index].expanding = true;
    fmk_mml_read_text(reader, reader->macros.items[index].body);
    reader->macros.items[index].expanding = false;
    reader->macro_depth--;
    reader->expansion = place.expansion;
}

void fmk_mml_call_macro(mml_reader *reader, mml_macro_name name, mml_place place)
{
    fmk_mml_close_drums(reader, MML_DEFAULT_LENGTH, place);
    const int32_t index = find_macro(reader, name, place);
    if (index < 0) {
        return;
    }
    const mml_macro *macro = &reader->macros.items[index];
    if (macro->name.length == 0) {
        report_undefined(reader, index, place);
    } else if (macro->expanding) {
        fmk_mml_error(&reader->report, place, "this macro calls itself, so it would never end");
    } else if (reader->macro_depth == FMK_MAX_NESTING) {
        fmk_mml_error(&reader->report, place, "macros nest more than %d deep", FMK_MAX_NESTING);
    } else {
        expand(reader, index, place);
    }
}
