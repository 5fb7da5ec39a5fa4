/* Working through the items on all cores, and their output files. */
#include <errno.h>
#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "adpcmconv/job.h"
#include "fmk/warn.h"

enum { MAX_THREADS = 64, WHOLE = 1000 };

void report_progress(void *user, uint64_t done, uint64_t total)
{
    item *work = user;
    job *all = work->job;
    const uint32_t permille = (uint32_t)(done * WHOLE / total);
    pthread_mutex_lock(&all->lock);
    all->permille = all->permille + permille - work->permille;
    work->permille = permille;
    cli_progress(&all->tool, all->permille, all->count * WHOLE);
    pthread_mutex_unlock(&all->lock);
}

/* Each item has its own diagnostics, which are passed on one at a time. */
static void pass_on(void *user, const fmk_diagnostic *diagnostic)
{
    item *work = user;
    pthread_mutex_lock(&work->job->lock);
    work->failed |= fmk_diags_warn(work->job->tool.diags, diagnostic->warning, diagnostic->file,
                                   diagnostic->message, NULL) != FMK_OK;
    pthread_mutex_unlock(&work->job->lock);
}

static void *take_items(void *user)
{
    job *all = user;
    pthread_mutex_lock(&all->lock);
    while (all->next < all->count) {
        item *work = &all->items[all->next++];
        pthread_mutex_unlock(&all->lock);
        fmk_error err;
        fmk_diags *diags = NULL;
        fmk_status status = fmk_diags_new(&diags, pass_on, work, &err);
        if (status == FMK_OK) {
            status = all->work(work, diags, &err);
        }
        fmk_diags_free(diags);
        report_progress(work, 1, 1);
        pthread_mutex_lock(&all->lock);
        cli_report(&all->tool, status, &err);
        work->failed |= status != FMK_OK;
        all->failed |= work->failed;
    }
    pthread_mutex_unlock(&all->lock);
    return NULL;
}

static size_t count_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

void run_batch(job *all, item_work *work)
{
    const size_t wanted = all->threads > 0 ? (size_t)all->threads : count_cores();
    pthread_t threads[MAX_THREADS];
    size_t started = 0;
    all->work = work;
    while (started + 1 < wanted && started + 1 < all->count && started < MAX_THREADS &&
           pthread_create(&threads[started], NULL, take_items, all) == 0) {
        started++;
    }
    take_items(all);
    for (size_t i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
    }
}

/* ---- Outputs */

void protect_inputs(job *all, const char *output)
{
    struct stat about;
    if (output == NULL || (strcmp(output, "-") != 0 && stat(output, &about) != 0)) {
        return;
    }
    cli_protect(&all->tool, all->state_in, output);
    for (size_t i = 0; i < all->tool.input_count; i++) {
        cli_protect(&all->tool, all->tool.inputs[i], output);
    }
    for (size_t i = 0; i < all->count; i++) {
        if (i == 0 || strcmp(all->items[i].path, all->items[i - 1].path) != 0) {
            cli_protect(&all->tool, all->items[i].path, output);
        }
    }
}

static fmk_status make_folder(const char *path, fmk_error *err)
{
    char part[PATH_MAX];
    for (size_t size = 1; size <= strlen(path); size++) {
        if (path[size] != '/' && path[size] != '\0') {
            continue;
        }
        snprintf(part, sizeof part, "%.*s", (int)size, path);
        if (mkdir(part, 0777) != 0 && errno != EEXIST) {
            return cli_fail(err, FMK_ERR_IO, "%s: cannot make the folder: %s", part,
                            strerror(errno));
        }
    }
    return FMK_OK;
}

static const char *own_extension(fmk_codec codec)
{
    if (is_msx_codec(codec)) {
        return "adp";
    }
    return codec == FMK_CODEC_PCM16 ? "p16" : codec == FMK_CODEC_P8 ? "p8" : "pcm";
}

fmk_status name_outputs(job *all, const char *extension, fmk_error *err)
{
    for (item *each = all->items; each < all->items + all->count; each++) {
        char stem[NAME_MAX + 1];
        char number[16] = "";
        cli_stem(stem, sizeof stem, strcmp(each->path, "-") == 0 ? "stdin" : each->path);
        if (each->from_bank) {
            snprintf(number, sizeof number, "-%03u", each->data.number);
        }
        if (asprintf(&each->output, "%s/%s%s.%s", all->out_dir, stem, number,
                     extension != NULL ? extension : own_extension(each->data.codec)) < 0) {
            each->output = NULL;
            return cli_fail(err, FMK_ERR_NOMEM, "out of memory");
        }
        for (const item *other = all->items; other < each; other++) {
            if (strcmp(other->output, each->output) == 0) {
                cli_misuse(&all->tool, "%s and %s would both be written to %s", other->shown,
                           each->shown, each->output);
            }
        }
        protect_inputs(all, each->output);
    }
    return all->count == 0 ? FMK_OK : make_folder(all->out_dir, err);
}

fmk_status read_start_state(const job *all, fmk_codec codec, fmk_adpcm_state *state, fmk_error *err)
{
    *state = fmk_adpcm_reset(codec);
    return all->state_in == NULL ? FMK_OK : fmk_adpcm_state_read(state, codec, all->state_in, err);
}

fmk_status commit_with_state(const job *all, fmk_output *output, const fmk_adpcm_state *state,
                             fmk_status status, fmk_error *err)
{
    fmk_output *state_output = NULL;
    if (status == FMK_OK && all->state_out != NULL) {
        status = fmk_output_open(&state_output, all->state_out, FMK_OUTPUT_SEQUENTIAL, err);
    }
    if (status == FMK_OK && output != NULL) {
        status = fmk_output_commit(output, err);
    } else {
        fmk_output_discard(output);
    }
    if (status != FMK_OK || state_output == NULL) {
        fmk_output_discard(state_output);
        return status;
    }
    fmk_adpcm_state_write(state, fmk_output_file(state_output));
    return fmk_output_commit(state_output, err);
}
