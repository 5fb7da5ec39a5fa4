/* -MD: the files that a song is made from, as a makefile. */
#include <assert.h>
#include <string.h>

#include "job.h"

void mmlc_depfile_path(mmlc_job *job, char *path, size_t size)
{
    const char *output = job->tool.output;
    const char *extension = cli_extension(output);
    path[0] = '\0';
    for (size_t i = 0; i < job->make_options.count; i++) {
        const char *option = job->make_options.items[i];
        if (option[0] == 'F' && option[1] != '\0') {
            snprintf(path, size, "%s", option + 1);
        } else if (strcmp(option, "D") != 0 && strcmp(option, "P") != 0) {
            cli_misuse(&job->tool, "unknown option '-M%s'; there are -MD and -MFFILE", option);
        } else if (path[0] == '\0') {
            const size_t kept = strlen(output) - strlen(extension) - (*extension != '\0');
            snprintf(path, size, "%.*s.d", (int)kept, output);
        }
    }
    if (path[0] != '\0' && (strcmp(output, "-") == 0 || job->check || strcmp(path, output) == 0)) {
        cli_misuse(&job->tool, "-MD needs an output file, and one with another name than its own");
    }
}

/* make has no way to quote these in a rule. */
static bool can_be_named(const char *name)
{
    const size_t size = strlen(name);
    return strpbrk(name, "\n\r\t;") == NULL && name[size - 1] != '\\' && name[size - 1] != ')';
}

static void put_name(const char *name, bool is_target, FILE *file)
{
    fputs(name[0] == '~' ? "./" : "", file);
    for (const char *at = name; *at != '\0'; at++) {
        const char after_backslashes = at[strspn(at, "\\")];
        const char *quoted = is_target ? " #:%*?[" : " #:|*?[";
        if (*at == '=') { /* A bare one would make the line an assignment. */
            fputs("$(strip =)", file);
            continue;
        }
        if (*at == '$') {
            fputc('$', file);
        } else if (strchr(quoted, after_backslashes) != NULL) {
            fputc('\\', file);
        }
        fputc(*at, file);
    }
}

/* Each file but the song also gets an empty rule, so that make goes on when it is deleted. */
static void put_rules(const char *output, const fmk_score *score, size_t first, FILE *file)
{
    put_name(output, true, file);
    fputc(':', file);
    for (size_t i = first; fmk_score_file(score, i) != NULL; i++) {
        fputc(' ', file);
        put_name(fmk_score_file(score, i), false, file);
    }
    fputc('\n', file);
    for (size_t i = 1; fmk_score_file(score, i) != NULL; i++) {
        put_name(fmk_score_file(score, i), true, file);
        fputs(":\n", file);
    }
}

fmk_status mmlc_save_depfile(const mmlc_job *job, const fmk_score *score, const char *path,
                             fmk_error *err)
{
    const char *name = job->tool.output;
    assert(name != NULL);
    for (size_t i = 0; name != NULL; name = fmk_score_file(score, i++)) {
        if (!can_be_named(name)) {
            return cli_fail(err, FMK_ERR_RANGE, "%s: a makefile cannot name the file '%s'", path,
                            name);
        }
    }
    fmk_output *output = NULL;
    const fmk_status status = fmk_output_open(&output, path, FMK_OUTPUT_SEQUENTIAL, err);
    if (status != FMK_OK) {
        return status;
    }
    put_rules(job->tool.output, score, strcmp(job->tool.inputs[0], "-") == 0,
              fmk_output_file(output));
    return fmk_output_commit(output, err);
}
