/* What a tool says: failures, bad usage and progress. */
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "common/cli.h"
#include "common/json.h"

/* A message that begins "INPUT: " or "INPUT:LINE: " gives those to their own fields. */
static void print_json_error(const cli *tool, const char *message)
{
    fmk_diagnostic diagnostic = {.severity = FMK_SEVERITY_ERROR, .message = message};
    for (size_t i = 0; i < tool->input_count && diagnostic.file == NULL; i++) {
        const char *name = cli_input_name(tool->inputs[i]);
        const size_t size = strlen(name);
        if (strncmp(message, name, size) != 0 || message[size] != ':') {
            continue;
        }
        const char *rest = message + size + 1;
        const size_t digits = strspn(rest, "0123456789");
        if (digits > 0 && rest[digits] == ':') {
            diagnostic.line = (uint32_t)strtoul(rest, NULL, 10);
            rest += digits + 1;
        }
        diagnostic.file = name;
        diagnostic.message = rest + strspn(rest, " ");
    }
    json_print_diagnostic(&diagnostic, stderr);
}

static void print_error(cli *tool, const char *message)
{
    if (tool->json) {
        print_json_error(tool, message);
        return;
    }
    cli_progress(tool, 0, 0);
    fmk_diagnostic_print(
        &(fmk_diagnostic){.severity = FMK_SEVERITY_ERROR, .file = tool->name, .message = message},
        tool->colour, stderr);
}

void cli_report(cli *tool, fmk_status status, const fmk_error *err)
{
    if (status != FMK_OK && status != FMK_ERR_DIAGNOSED) {
        print_error(tool, err->message);
    }
}

int cli_finish(cli *tool, fmk_status status, const fmk_error *err)
{
    fmk_error own;
    if (status == FMK_OK && fflush(stdout) != 0) {
        status = cli_fail(&own, FMK_ERR_IO, "<stdout>: cannot write: %s", strerror(errno));
        err = &own;
    }
    cli_report(tool, status, err);
    fmk_diags_free(tool->diags);
    tool->diags = NULL;
    return status == FMK_OK ? CLI_DONE : CLI_BAD_INPUT;
}

void cli_misuse(cli *tool, const char *format, ...)
{
    fmk_error err;
    va_list values;
    va_start(values, format);
    vsnprintf(err.message, sizeof err.message, format, values);
    va_end(values);
    print_error(tool, err.message);
    if (!tool->json) {
        fprintf(stderr, "Try '%s --help'.\n", tool->name);
    }
    fmk_diags_free(tool->diags);
    exit(CLI_BAD_USAGE);
}

fmk_status cli_fail(fmk_error *err, fmk_status status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(err->message, sizeof err->message, format, values);
    va_end(values);
    return status;
}

fmk_status cli_in_file(const char *path, fmk_status status, fmk_error *err)
{
    if (status != FMK_OK) {
        const fmk_error cause = *err;
        cli_fail(err, status, "%s: %s", path, cause.message);
    }
    return status;
}

void cli_progress(cli *tool, uint64_t done, uint64_t total)
{
    enum { BAR_WIDTH = 40 };
    static const char bar[BAR_WIDTH + 1] = "########################################";
    if (done >= total) {
        if (tool->progress_shown > 0) {
            fputs("\r\033[K", stderr);
            fflush(stderr);
        }
        tool->progress_shown = 0;
        return;
    }
    /* Work that is over within half a second shows nothing. */
    const int32_t percent = (int32_t)(done * 100 / total);
    if (!tool->json && percent > tool->progress_shown && clock() > CLOCKS_PER_SEC / 2 &&
        isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r%s [%-*.*s] %d%%", tool->name, BAR_WIDTH, percent * BAR_WIDTH / 100, bar,
                percent);
        fflush(stderr);
        tool->progress_shown = percent;
    }
}
