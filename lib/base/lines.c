#include "base/lines.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/input.h"
#include "base/limits.h"
#include "base/text.h"

enum { END_OF_TEXT = 0x1a };

static fmk_status decode_whole(fmk_lines *lines, fmk_error *err)
{
    fmk_bytes raw;
    FMK_TRY(fmk_input_read_all(&raw, lines->file, lines->name, FMK_MAX_TEXT_BYTES, err));
    const fmk_status status = fmk_text_decode(&lines->decoded, raw.data, raw.size, err);
    fmk_bytes_free(&raw);
    FMK_TRY(fmk_in_file(lines->name, status, err));
    fclose(lines->file);
    /* The closing NUL becomes a line end, as fmemopen() may refuse an empty text. */
    lines->decoded.data[lines->decoded.size] = '\n';
    lines->file = fmemopen(lines->decoded.data, lines->decoded.size + 1, "r");
    return lines->file == NULL ? FMK_FAIL_NOMEM(err) : FMK_OK;
}

fmk_status fmk_lines_open(fmk_lines *out, const char *path, fmk_error *err)
{
    *out = (fmk_lines){.name = strdup(fmk_input_name(path))};
    if (out->name == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    FMK_TRY(fmk_input_open(&out->file, path, err));
    uint8_t start[256];
    const size_t size = fread(start, 1, sizeof start, out->file);
    rewind(out->file);
    return fmk_text_is_wide(start, size) ? decode_whole(out, err) : FMK_OK;
}

void fmk_lines_close(fmk_lines *lines)
{
    if (lines->file != NULL) {
        fclose(lines->file);
    }
    fmk_bytes_free(&lines->decoded);
    free(lines->line.items);
    free(lines->name);
    *lines = (fmk_lines){0};
}

void fmk_lines_rewind(fmk_lines *lines)
{
    rewind(lines->file);
    lines->number = 0;
    lines->ended = false;
}

/* The next byte, with any line end as LF and 1Ah as the end. */
static int next_byte(FILE *file)
{
    const int byte = getc_unlocked(file);
    if (byte != '\r') {
        return byte == END_OF_TEXT ? EOF : byte;
    }
    const int after = getc_unlocked(file);
    if (after != '\n') {
        ungetc(after, file);
    }
    return '\n';
}

fmk_status fmk_lines_next(fmk_lines *lines, char **line, fmk_error *err)
{
    *line = NULL;
    if (lines->ended) {
        return FMK_OK;
    }
    lines->line.count = 0;
    lines->number++;
    int byte = next_byte(lines->file);
    for (bool comment = false; byte != '\n' && byte != EOF; byte = next_byte(lines->file)) {
        if (byte == 0) {
            return FMK_LINE_FAIL(lines, err, "not a text file: it holds a zero byte");
        }
        if (lines->line.count > FMK_MAX_TEXT_BYTES) {
            return FMK_LINE_FAIL(lines, err, "the line is longer than %d bytes",
                                 FMK_MAX_TEXT_BYTES);
        }
        comment = comment || byte == '#';
        if (!comment) {
            FMK_PUSH(&lines->line, (uint8_t)byte);
        }
    }
    lines->ended = byte == EOF;
    if (lines->ended && ferror(lines->file)) {
        return FMK_FAIL(err, FMK_ERR_IO, "%s: cannot read: %s", lines->name, strerror(errno));
    }
    fmk_buffer_put_byte(&lines->line, 0);
    if (lines->line.failed) {
        return FMK_FAIL_NOMEM(err);
    }
    *line = (char *)lines->line.items;
    return FMK_OK;
}

void fmk_lines_error(const fmk_lines *lines, fmk_error *err, const char *format, ...)
{
    char cause[400];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    fmk_error_set(err, "%.600s:%" PRIu64 ": %s", lines->name, lines->number, cause);
}

bool fmk_parse_number(const char *word, uint32_t base, uint64_t max, uint64_t *value)
{
    *value = 0;
    if (word == NULL || *word == '\0') {
        return false;
    }
    for (; *word != '\0'; word++) {
        const uint32_t digit = (uint32_t)fmk_text_hex_digit(*word);
        if (digit >= base || __builtin_mul_overflow(*value, base, value) ||
            __builtin_add_overflow(*value, digit, value)) {
            return false;
        }
    }
    return *value <= max;
}
