#include "base/text.h"

#include <string.h>

size_t fmk_text_blank_size(const char *text)
{
    static const char *const wide_blanks[] = {"\u00a0", "\u3000", "\u202f",
                                              "\u200b", "\ufeff", NULL};
    if ((uint8_t)text[0] < 0x80) {
        return text[0] == ' ' || text[0] == '\t' || text[0] == '\f' || text[0] == '\v';
    }
    for (const char *const *blank = wide_blanks; *blank != NULL; blank++) {
        if (strncmp(text, *blank, strlen(*blank)) == 0) {
            return strlen(*blank);
        }
    }
    return 0;
}

char *fmk_text_next_word(char **line)
{
    char *word = *line;
    for (size_t size = 0; (size = fmk_text_blank_size(word)) > 0;) {
        word += size;
    }
    char *end = word;
    while (*end != '\0' && fmk_text_blank_size(end) == 0) {
        end++;
    }
    *line = end + fmk_text_blank_size(end);
    *end = '\0';
    return end == word ? NULL : word;
}

int32_t fmk_text_hex_digit(char digit)
{
    if (digit >= '0' && digit <= '9') {
        return digit - '0';
    }
    const int32_t lower = digit | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

size_t fmk_utf8_decode(const char *text, size_t size, uint32_t *code)
{
    static const uint32_t least_for_size[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t first = (uint8_t)text[0];
    *code = first;
    if (first < 0x80) {
        return 1;
    }
    const size_t needed = 2U + (first >= 0xe0) + (first >= 0xf0);
    if (first < 0xc0 || first > 0xf4 || needed > size) {
        return 0;
    }
    uint32_t value = first & (0x7fU >> needed);
    for (size_t i = 1; i < needed; i++) {
        if (((uint8_t)text[i] & 0xc0) != 0x80) {
            return 0;
        }
        value = value << 6 | ((uint8_t)text[i] & 0x3fU);
    }
    *code = value;
    const bool surrogate = value >= 0xd800 && value < 0xe000;
    return value < least_for_size[needed] || value > 0x10ffff || surrogate ? 0 : needed;
}

size_t fmk_utf8_count(const char *text, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        count += ((uint8_t)text[i] & 0xc0) != 0x80;
    }
    return count;
}
