/* Reading a command line by a tool's table of options. */
#include <assert.h>
#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common/cli.h"
#include "common/json.h"

enum { MAX_OPTIONS = 64, FIRST_LONG_CODE = 0x100, HELP_COLUMN = 26 };

typedef enum { COLOUR_AUTO, COLOUR_ALWAYS, COLOUR_NEVER } colour_mode;

typedef struct {
    cli_option items[MAX_OPTIONS];
    size_t count;
} option_table;

static void add_options(option_table *table, const cli_option *options)
{
    for (; options->help != NULL; options++) {
        assert(table->count + 1 < MAX_OPTIONS);
        table->items[table->count++] = *options;
    }
}

static void print_help(const cli *tool, const option_table *table)
{
    printf("%s\nOptions:\n", tool->usage);
    for (const cli_option *option = table->items; option < table->items + table->count; option++) {
        int width = option->letter != 0 ? printf("  -%c", option->letter) : printf("    ");
        if (option->name != NULL) {
            width += printf("%c --%s", option->letter != 0 ? ',' : ' ', option->name);
        }
        if (option->argument != NULL) {
            width += printf("%s%s", option->name != NULL ? " " : "", option->argument);
        }
        printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", option->help);
    }
    puts("\nThe status is 0 when done, 1 for bad input and 2 for bad usage.");
}

static bool parse_integer(const char *text, int64_t *value)
{
    const size_t size = strlen(text);
    const bool suffix = size > 1 && (text[size - 1] | 0x20) == 'h';
    const bool prefix = strncasecmp(text, "0x", 2) == 0 || strncasecmp(text, "&h", 2) == 0;
    const char *digits = prefix ? text + 2 : text;
    char *end = NULL;
    errno = 0;
    *value = strtoll(digits, &end, prefix || suffix ? 16 : 10);
    return errno == 0 && end != digits && end == text + size - suffix;
}

static void take_number(cli *tool, const cli_option *option, const char *shown, const char *text)
{
    double value = 0;
    bool good = false;
    if (option->integer != NULL) {
        good = parse_integer(text, option->integer);
        value = (double)*option->integer;
    } else {
        char *end = NULL;
        value = *option->number = strtod(text, &end);
        good = end != text && *end == '\0';
    }
    if (!good || !(value >= option->low && value <= option->high)) {
        cli_misuse(tool, "%s takes a %s from %.10g to %.10g, not '%s'", shown,
                   option->integer != NULL ? "whole number" : "number", option->low, option->high,
                   text);
    }
}

static void take(cli *tool, const cli_option *option, const char *text)
{
    char shown[40] = {'-', option->letter};
    if (option->name != NULL) {
        snprintf(shown, sizeof shown, "--%s", option->name);
    }
    if (option->flag != NULL) {
        *option->flag = true;
    } else if (option->text != NULL) {
        *option->text = text;
    } else if (option->choice != NULL) {
        *option->choice = cli_choose(tool, option->choices, text, shown);
    } else if (option->list == NULL) {
        take_number(tool, option, shown, text);
    } else if (option->list->count < sizeof option->list->items / sizeof *option->list->items) {
        option->list->items[option->list->count++] = text;
    } else {
        cli_misuse(tool, "%s is given too many times", shown);
    }
}

static int code_of(const option_table *table, size_t index)
{
    const char letter = table->items[index].letter;
    return letter != 0 ? letter : FIRST_LONG_CODE + (int)index;
}

static _Noreturn void refuse(cli *tool, int code, const char *word)
{
    const char letter[] = {'-', (char)optopt, '\0'};
    const bool is_long = optopt == 0 || strncmp(word, "--", 2) == 0;
    cli_misuse(tool, "%s '%s'", code == ':' ? "a value is missing after" : "unknown option",
               is_long ? word : letter);
}

static void parse(cli *tool, const option_table *table, int argc, char **argv)
{
    struct option names[MAX_OPTIONS] = {{0}};
    char letters[2 * MAX_OPTIONS] = ":";
    for (size_t i = 0, named = 0; i < table->count; i++) {
        const cli_option *option = &table->items[i];
        if (option->name != NULL) {
            names[named++] =
                (struct option){option->name, option->flag == NULL, NULL, code_of(table, i)};
        }
        if (option->letter != 0) {
            letters[strlen(letters)] = option->letter;
            letters[strlen(letters)] = option->flag == NULL ? ':' : '\0';
        }
    }
    for (int code = 0; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        size_t index = 0;
        while (index < table->count && code_of(table, index) != code) {
            index++;
        }
        if (index == table->count) {
            refuse(tool, code, argv[optind - 1]);
        }
        take(tool, &table->items[index], optarg);
    }
    tool->inputs = argv + optind;
    tool->input_count = (size_t)(argc - optind);
}

static bool wants_colour(colour_mode mode)
{
    const char *terminal = getenv("TERM");
    const char *no_colour = getenv("NO_COLOR");
    return mode == COLOUR_ALWAYS ||
           (mode == COLOUR_AUTO && isatty(STDERR_FILENO) && (no_colour == NULL || !*no_colour) &&
            (terminal == NULL || strcmp(terminal, "dumb") != 0));
}

static void print_diagnostic(void *user, const fmk_diagnostic *diagnostic)
{
    cli *tool = user;
    cli_progress(tool, 0, 0);
    if (tool->json) {
        json_print_diagnostic(diagnostic, stderr);
    } else {
        fmk_diagnostic_print(diagnostic, tool->colour, stderr);
    }
}

static void set_warnings(cli *tool, const cli_list *options, bool quiet)
{
    fmk_error err;
    if (fmk_diags_new(&tool->diags, print_diagnostic, tool, &err) != FMK_OK) {
        exit(cli_finish(tool, FMK_ERR_NOMEM, &err));
    }
    for (size_t i = 0; i < options->count; i++) {
        if (fmk_diags_configure(tool->diags, options->items[i], &err) != FMK_OK) {
            cli_misuse(tool, "%s", err.message);
        }
    }
    if (quiet) {
        fmk_diags_configure(tool->diags, "none", NULL);
    }
}

void cli_start(cli *tool, int argc, char **argv)
{
    static const cli_choice colour_modes[] = {
        {"auto", COLOUR_AUTO}, {"always", COLOUR_ALWAYS}, {"never", COLOUR_NEVER}, {0}};
    cli_list warnings = {0};
    int32_t colour = COLOUR_AUTO;
    bool quiet = false;
    bool help = false;
    bool version = false;
    const cli_option first[] = {
        {"output", 'o', "FILE", "write to FILE, or - for standard output", .text = &tool->output},
        {"format", 'f', "FORMAT", "write FORMAT, whatever the extension", .text = &tool->format},
        {0}};
    const cli_option last[] = {
        {NULL, 'W', "no-NAME", "turn a warning off; -Werror makes warnings errors",
         .list = &warnings},
        {NULL, 'w', NULL, "turn all warnings off", .flag = &quiet},
        {"color", 0, "WHEN", "colour messages: auto, always or never", .choice = &colour,
         .choices = colour_modes},
        {"json", 0, NULL, "give messages and --stats as JSON, an object a line",
         .flag = &tool->json},
        {"help", 'h', NULL, "show this", .flag = &help},
        {"version", 0, NULL, "show the version", .flag = &version},
        {0}};
    option_table table = {0};
    add_options(&table, first);
    add_options(&table, tool->options);
    add_options(&table, last);
    /* A closed pipe or a file size limit is then a failed write, with a message. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, 0);
    parse(tool, &table, argc, argv);
    if (help) {
        print_help(tool, &table);
    } else if (version) {
        printf("%s (fmkit) %s\n", tool->name, FMK_VERSION);
    }
    if (help || version) {
        exit(cli_finish(tool, FMK_OK, NULL));
    }
    tool->colour = wants_colour((colour_mode)colour);
    set_warnings(tool, &warnings, quiet);
}
