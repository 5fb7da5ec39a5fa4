/* Turning places into diagnostics. */
#include <stdarg.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "mml/source.h"

enum { MAX_CALLS_SHOWN = 8 };

static void locate(const mml_source *source, mml_place place, fmk_diagnostic *diagnostic)
{
    const mml_file *file = fmk_mml_file_at(source, place);
    const char *const text = (const char *)source->text.items;
    const char *const at = text + FMK_MIN(place.offset, source->text.count - 1);
    const char *line = text + file->start;
    const char *end = rawmemchr(line, '\n');
    for (diagnostic->line = 1; end < at; diagnostic->line++) {
        line = end + 1;
        end = rawmemchr(line, '\n');
    }
    const size_t length = fmk_utf8_count(at, FMK_MIN(place.length, (size_t)(end - at)));
    diagnostic->file = file->name;
    diagnostic->column = (uint32_t)fmk_utf8_count(line, (size_t)(at - line)) + 1;
    diagnostic->length = (uint32_t)FMK_MAX(length, 1U);
    diagnostic->text = line;
    diagnostic->text_size = (size_t)(end - line);
}

void fmk_mml_note_that(mml_report *report, mml_place place, const char *message)
{
    if (!report->silent) {
        fmk_diagnostic note = {.severity = FMK_SEVERITY_NOTE, .message = message};
        locate(report->source, place, &note);
        fmk_diags_send(report->diags, &note);
    }
}

/* Of a long chain, the innermost calls and the outermost are shown. */
static void trace_calls(mml_report *report, mml_place place)
{
    for (uint32_t depth = 1; place.expansion != 0; depth++) {
        place = report->source->calls.items[place.expansion - 1];
        if (depth < MAX_CALLS_SHOWN || place.expansion == 0) {
            fmk_mml_note_that(report, place, "in the macro called here");
        }
    }
}

static void count_error(mml_report *report, const fmk_diagnostic *error, mml_place place)
{
    if (report->error_count == 0) {
        fmk_error_set(&report->first_error, "%s:%u:%u: %s", error->file, error->line, error->column,
                      error->message);
    }
    report->error_offsets[report->error_count++] = place.offset;
    if (report->error_count == FMK_MAX_ERRORS) {
        fmk_diags_send(report->diags, &(fmk_diagnostic){.severity = FMK_SEVERITY_NOTE,
                                                        .message = "too many errors; stopping here",
                                                        .file = error->file});
        report->stopped = true;
    }
}

static void send(mml_report *report, fmk_diagnostic diagnostic, mml_place place, const char *format,
                 va_list values) FMK_PRINTF(4, 0);

static void send(mml_report *report, fmk_diagnostic diagnostic, mml_place place, const char *format,
                 va_list values)
{
    char message[FMK_MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, values);
    diagnostic.message = message;
    locate(report->source, place, &diagnostic);
    fmk_diags_send(report->diags, &diagnostic);
    trace_calls(report, place);
    if (diagnostic.severity == FMK_SEVERITY_ERROR) {
        count_error(report, &diagnostic, place);
    }
}

void fmk_mml_error(mml_report *report, mml_place place, const char *format, ...)
{
    report->silent = report->stopped;
    for (size_t i = 0; i < report->error_count; i++) {
        report->silent |= report->error_offsets[i] == place.offset;
    }
    if (!report->silent) {
        va_list values;
        va_start(values, format);
        send(report, (fmk_diagnostic){.severity = FMK_SEVERITY_ERROR}, place, format, values);
        va_end(values);
    }
}

void fmk_mml_warn(mml_report *report, fmk_warning warning, mml_place place, const char *format, ...)
{
    fmk_diagnostic diagnostic = {0};
    report->silent = report->stopped || report->warned[warning] ||
                     !fmk_diags_classify(report->diags, warning, &diagnostic);
    report->warned[warning] = true;
    if (!report->silent) {
        va_list values;
        va_start(values, format);
        send(report, diagnostic, place, format, values);
        va_end(values);
    }
}

fmk_status fmk_mml_verdict(const mml_report *report, fmk_error *err)
{
    return report->error_count == 0
               ? FMK_OK
               : FMK_FAIL(err, FMK_ERR_DIAGNOSED, "%s", report->first_error.message);
}
