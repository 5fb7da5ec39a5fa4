/* What the command lines of all the tools share: options, messages, formats and exit statuses. */
#ifndef FMK_TOOLS_CLI_H
#define FMK_TOOLS_CLI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "fmk/diag.h"

typedef enum { CLI_DONE, CLI_BAD_INPUT, CLI_BAD_USAGE } cli_exit;

/* A list of these ends with a NULL name. */
typedef struct {
    const char *name;
    int32_t value;
} cli_choice;

/* The values of an option that may be given many times. */
typedef struct {
    const char *items[64];
    size_t count;
} cli_list;

/* A list of these ends with one that has no help. Exactly one of the targets is set. */
typedef struct {
    const char *name; /* After "--", or NULL. */
    char letter;      /* After "-", or 0. */
    const char *argument;
    const char *help;
    bool *flag;
    const char **text;
    cli_list *list;
    int64_t *integer; /* Decimal, or hexadecimal as 0xA000, A000h or &HA000. */
    double *number;
    int32_t *choice;
    double low, high;
    const cli_choice *choices;
} cli_option;

typedef struct {
    /* The tool sets these. */
    const char *name;
    const char *usage; /* The top of --help. */
    const cli_option *options;
    /* cli_start sets these. */
    char **inputs;
    size_t input_count;
    const char *output; /* -o, or NULL. */
    const char *format; /* -f, or NULL. */
    fmk_diags *diags;
    bool colour;
    bool json; /* Messages are JSON, and so should --stats be (common/json.h). */
    int32_t progress_shown;
} cli;

/* Reads the command line. It exits after --help, --version or bad usage. */
void cli_start(cli *tool, int argc, char **argv);
/* Reports `status`, frees what the tool holds, and gives what main should return. */
int cli_finish(cli *tool, fmk_status status, const fmk_error *err);
/* Reports a failure and carries on. */
void cli_report(cli *tool, fmk_status status, const fmk_error *err);
/* Reports bad usage and exits. */
_Noreturn void cli_misuse(cli *tool, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Sets the message of a tool's own failure, and gives `status`. */
fmk_status cli_fail(fmk_error *err, fmk_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Passes `status` on, with the file's name before the message if it is a failure. */
fmk_status cli_in_file(const char *path, fmk_status status, fmk_error *err);

/* Exits unless there is just one input, and an output that is not that input. */
void cli_expect_one_file(cli *tool);
/* Exits if writing `output` would overwrite `input`, which may be NULL. */
void cli_protect(cli *tool, const char *input, const char *output);

/* The choice called `name` in any case, or NULL. */
const cli_choice *cli_find(const cli_choice *choices, const char *name);
/* The same, but exits if there is none. `what` names the option in the message. */
int32_t cli_choose(cli *tool, const cli_choice *choices, const char *name, const char *what);
/* What follows the last dot of the file's name, or "". */
const char *cli_extension(const char *path);
/* Copies the file's name without its directory and extension. */
void cli_stem(char *out, size_t size, const char *path);
/* By -f, or else by the output's extension. A pipe or device with neither gets `fallback`. */
int32_t cli_output_format(cli *tool, const cli_choice *formats, int32_t fallback);

/* What to call `path` in a message. */
const char *cli_input_name(const char *path);
/* Where --stats go: standard output, unless the data goes there. */
FILE *cli_stats_file(const cli *tool);
/* Shows how far a long job is, on a terminal only. done == total clears it. */
void cli_progress(cli *tool, uint64_t done, uint64_t total);

#endif
