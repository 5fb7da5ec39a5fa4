#include "fmk/sample_list.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

#include "base/input.h"
#include "base/lines.h"
#include "base/text.h"

enum { VERSION = 1, MAX_WORDS = FMK_MAX_LIST_SETTINGS + 1, MAX_SAMPLES = 65536 };

static const char signature[] = "fmkit-samples";

typedef struct {
    const char *path;
    fmk_sample_line_handler *handler;
    void *user;
    size_t samples;
} list;

/* Cuts `text` into words. Quotes keep blanks in, and two quotes inside them stand for one. */
static fmk_status split(char *text, char *words[MAX_WORDS], size_t *count, fmk_error *err)
{
    for (*count = 0;;) {
        while (fmk_text_blank_size(text) > 0) {
            text += fmk_text_blank_size(text);
        }
        if (*text == '\0' || *text == '#') {
            return FMK_OK;
        }
        if (*count == MAX_WORDS) {
            return FMK_FAIL(err, FMK_ERR_RANGE, "the line has more than %d words", MAX_WORDS);
        }
        char *to = words[(*count)++] = text;
        bool quoted = false;
        for (; *text != '\0' && (quoted || fmk_text_blank_size(text) == 0); text++) {
            if (*text != '"' || (quoted && text[1] == '"')) {
                text += *text == '"';
                *to++ = *text;
            } else {
                quoted = !quoted;
            }
        }
        if (quoted) {
            return FMK_FAIL(err, FMK_ERR_FORMAT, "a quotation is not closed");
        }
        text += fmk_text_blank_size(text);
        *to = '\0';
    }
}

static bool parse_entry_number(const char *word, uint64_t *number)
{
    const bool hex = strncasecmp(word, "0x", 2) == 0;
    return fmk_parse_number(hex ? word + 2 : word, hex ? 16 : 10, UINT32_MAX, number);
}

static fmk_status read_line(list *in, char *text, fmk_error *err)
{
    char *words[MAX_WORDS];
    size_t count = 0;
    uint64_t number = 0;
    FMK_TRY(split(text, words, &count, err));
    if (count == 0) {
        return FMK_OK;
    }
    if (strcasecmp(words[0], signature) == 0) {
        return count == 2 && parse_entry_number(words[1], &number) && number == VERSION
                   ? FMK_OK
                   : FMK_FAIL(err, FMK_ERR_FORMAT, "expected version %d of the list", VERSION);
    }
    fmk_sample_line line = {.numbered = parse_entry_number(words[0], &number)};
    if (line.numbered && count == 1) {
        return FMK_FAIL(err, FMK_ERR_FORMAT, "expected a file's name after the number");
    }
    if (++in->samples > MAX_SAMPLES) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "a list is limited to %d samples", MAX_SAMPLES);
    }
    const char *file = words[line.numbered];
    const char *slash = strrchr(in->path, '/');
    const int folder = slash == NULL || *file == '/' ? 0 : (int)(slash + 1 - in->path);
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%.*s%s", folder, in->path, file) >= PATH_MAX) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "the file's name is too long");
    }
    line.number = (uint32_t)number;
    line.path = path;
    for (size_t i = line.numbered + 1U; i < count; i++, line.setting_count++) {
        line.settings[line.setting_count].name = strsep(&words[i], "=");
        line.settings[line.setting_count].value = words[i];
    }
    return in->handler(in->user, &line, err);
}

fmk_status fmk_sample_list_read(const char *path, fmk_sample_line_handler *handler, void *user,
                                fmk_error *err)
{
    list in = {path, handler, user, 0};
    fmk_bytes text;
    FMK_TRY(fmk_text_read(&text, path, err));
    fmk_status status = FMK_OK;
    size_t number = 0;
    for (char *rest = (char *)text.data; status == FMK_OK && rest != NULL; number++) {
        status = read_line(&in, strsep(&rest, "\n"), err);
    }
    fmk_bytes_free(&text);
    if (status == FMK_OK && in.samples == 0) {
        return FMK_FAIL(err, FMK_ERR_FORMAT, "%s: the list names no samples", fmk_input_name(path));
    }
    char place[PATH_MAX];
    snprintf(place, sizeof place, "%s:%zu", fmk_input_name(path), number);
    return fmk_in_file(place, status, err);
}

static void write_word(const char *word, FILE *file)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.:/";
    const char *quote = word[strspn(word, plain)] == '\0' ? "" : "\"";
    fputs(quote, file);
    for (; *word != '\0'; word++) {
        fputs(*word == '"' ? "\"" : "", file);
        fputc(*word == '\n' || *word == '\r' ? ' ' : *word, file);
    }
    fputs(quote, file);
}

void fmk_sample_list_write(const fmk_sample_line *line, FILE *file)
{
    if (line == NULL) {
        fprintf(file, "%s %d\n", signature, VERSION);
        return;
    }
    if (line->numbered) {
        fprintf(file, "%u ", line->number);
    }
    write_word(line->path, file);
    for (size_t i = 0; i < line->setting_count; i++) {
        fprintf(file, " %s", line->settings[i].name);
        if (line->settings[i].value != NULL) {
            fputc('=', file);
            write_word(line->settings[i].value, file);
        }
    }
    fputc('\n', file);
}
