/* Text as people save it. */
#ifndef FMK_BASE_TEXT_H
#define FMK_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "fmk/file.h"

/* Turns UTF-8, UTF-16, UTF-32, Shift_JIS, EUC-JP or Latin-1 into valid UTF-8 with a NUL after it.
 * Lines end in LF, and nothing is kept of a byte-order mark or from a 1Ah on. Bytes that are no
 * text at all give FMK_ERR_FORMAT. The message does not name the file. */
fmk_status fmk_text_decode(fmk_bytes *out, const uint8_t *data, size_t size, fmk_error *err);

/* Reads and decodes `path` or "-", up to FMK_MAX_TEXT_BYTES. */
fmk_status fmk_text_read(fmk_bytes *out, const char *path, fmk_error *err);

/* Whether the bytes begin as UTF-16 or UTF-32 does, so that ASCII cannot be read from them. */
bool fmk_text_is_wide(const uint8_t *data, size_t size);

/* The size of the blank at `text`, or 0: a space or tab, or a no-break, full-width or zero-width
 * space in UTF-8. */
size_t fmk_text_blank_size(const char *text);

/* The next run of non-blanks in a NUL-terminated line, or NULL. It cuts the line up, as strtok
 * does. */
char *fmk_text_next_word(char **line);

/* The value of a hexadecimal digit, or -1. */
int32_t fmk_text_hex_digit(char digit);

/* Decodes one character of UTF-8 and gives its size, or 0 if it is not valid. */
size_t fmk_utf8_decode(const char *text, size_t size, uint32_t *code);
size_t fmk_utf8_count(const char *text, size_t size);

#endif
