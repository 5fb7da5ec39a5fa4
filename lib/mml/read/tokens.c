/* From tokens to numbers, spellings and names, and the errors about single tokens. */
#include <string.h>

#include "base/numbers.h"
#include "mml/read/reader.h"

enum { HUGE_NUMBER = 99999999, SHOWN_BYTES = 24 };

int32_t fmk_mml_number(const char *text)
{
    bool negative = false;
    for (; *text != '\0' && (*text < '0' || *text > '9'); text++) {
        negative |= *text == '-';
    }
    int32_t number = 0;
    for (; *text >= '0' && *text <= '9'; text++) {
        number = FMK_MIN(number * 10 + (*text - '0'), HUGE_NUMBER);
    }
    return negative ? -number : number;
}

void fmk_mml_spelling(const mml_reader *reader, mml_place place, char *out, size_t size)
{
    const char *text = mml_text_at(&reader->score->source, place);
    size_t kept = 0;
    for (size_t at = 0; at < place.length && kept + 1 < size; at++) {
        const uint8_t byte = (uint8_t)text[at];
        if (byte > ' ' && byte < 0x80) {
            out[kept++] = (char)(byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte);
        } else if (strncmp(text + at, "\u00a5", 2) == 0) {
            out[kept++] = '\\';
        }
    }
    memset(out + kept, 0, size - kept);
}

bool fmk_mml_in_range(mml_reader *reader, mml_value value, const char *what, int32_t low,
                      int32_t high)
{
    if (value.number >= low && value.number <= high) {
        return true;
    }
    if (value.number == HUGE_NUMBER || value.number == -HUGE_NUMBER) {
        fmk_mml_error(&reader->report, value.place, "this %s is far out of range (%d to %d)", what,
                      low, high);
    } else {
        fmk_mml_error(&reader->report, value.place, "%s %d is out of range (%d to %d)", what,
                      value.number, low, high);
    }
    return false;
}

static const char *advice_for(char first)
{
    switch (first) {
    case '_':
        return ": a slide is two notes, and only the second has a length, as in c_e4";
    case '+':
    case '-':
        return ": a note takes one accidental, before its length";
    case '.':
    case '^':
    case '%':
        return ": a length belongs to a note or rest on the same line";
    default:
        return first >= '0' && first <= '9' ? ": no command before it takes this number" : "";
    }
}

void fmk_mml_unexpected(mml_reader *reader, mml_place place, const char *const *expected,
                        size_t count)
{
    const char *text = mml_text_at(&reader->score->source, place);
    if (count == 0) {
        const bool printable = place.length > 0 && (uint8_t)text[0] >= ' ';
        fmk_mml_error(&reader->report, place, "unexpected '%.*s'%s",
                      printable ? (int)FMK_MIN(place.length, SHOWN_BYTES + 0U) : 1,
                      printable ? text : "?", printable ? advice_for(text[0]) : "");
        return;
    }
    char list[160] = "";
    for (size_t i = 0; i < count; i++) {
        const char *joint = i + 1 == count ? " or " : ", ";
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", i == 0 ? "" : joint,
                 expected[i]);
    }
    fmk_mml_error(&reader->report, place, "expected %s", list);
}

void fmk_mml_start_values(mml_reader *reader)
{
    reader->values.count = 0;
    reader->first_step = (uint32_t)reader->score->steps.count;
}

void fmk_mml_add_value(mml_reader *reader, int32_t number, mml_place place)
{
    FMK_PUSH(&reader->values, (mml_value){number, place});
    if (reader->values.failed) {
        fmk_mml_out_of_memory(reader);
    }
}

void fmk_mml_set_argument(mml_reader *reader, size_t index, int32_t number, mml_place place)
{
    if (index < MML_MAX_ARGUMENTS) {
        reader->arguments.values[index] = number;
        reader->arguments.places[index] = place;
    }
}

/* FNV-1a. */
static uint32_t hash_of(const char *text)
{
    uint32_t hash = 2166136261U;
    for (; *text != '\0'; text++) {
        hash = (hash ^ (uint8_t)*text) * 16777619U;
    }
    return hash;
}

int32_t fmk_mml_intern(mml_reader *reader, mml_names *names, mml_place place)
{
    mml_name name = {.place = place};
    char whole[sizeof name.text + 4];
    fmk_mml_spelling(reader, place, whole, sizeof whole);
    const char *inside = strchrnul(whole, '(');
    if (strlen(inside) >= sizeof name.text) {
        fmk_mml_error(&reader->report, place, "a name has at most %zu characters",
                      sizeof name.text - 3);
        return -1;
    }
    memcpy(name.text, inside, strlen(inside));
    uint32_t way = hash_of(name.text);
    size_t at = 0;
    for (; names->count > 0; way >>= 1) {
        if (strcmp(names->items[at].text, name.text) == 0) {
            return (int32_t)at;
        }
        if (names->items[at].branches[way & 1] == 0) {
            break;
        }
        at = names->items[at].branches[way & 1];
    }
    if (names->count == MML_MAX_NAMES) {
        fmk_mml_error(&reader->report, place, "more than the limit of %d names", MML_MAX_NAMES);
        return -1;
    }
    FMK_PUSH(names, name);
    if (names->failed) {
        fmk_mml_out_of_memory(reader);
        return -1;
    }
    names->items[at].branches[way & 1] = (uint16_t)(names->count - 1);
    return (int32_t)names->count - 1;
}

void fmk_mml_unquote(const mml_reader *reader, mml_place place, fmk_buffer *out)
{
    const char *quoted = mml_text_at(&reader->score->source, place);
    for (size_t at = 1; at < place.length; at++) {
        at += quoted[at] == '"';
        fmk_buffer_put(out, quoted + at, at < place.length);
    }
}
