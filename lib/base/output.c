/* Output files that appear whole or not at all. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/input.h"

enum { MAX_LINKS = 40, MAX_NAME_TRIES = 100, NEW_FILE_MODE = 0666 };

struct fmk_output {
    FILE *file;   /* What the caller writes to: `device`, or a file with no name. */
    FILE *device; /* Set when the output is written in place. */
    char name[PATH_MAX];
    char target[PATH_MAX]; /* With symbolic links followed, so that they stay links. */
};

static size_t directory_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (size_t)(slash - path) + 1;
}

/* Stores the path of `leaf` in the directory of `path`. `out` may be `path`. */
static bool beside(char *out, const char *path, const char *leaf)
{
    const size_t kept = leaf[0] == '/' ? 0 : directory_length(path);
    if (kept + strlen(leaf) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memmove(out, path, kept);
    memcpy(out + kept, leaf, strlen(leaf) + 1);
    return true;
}

static bool follow_links(char *path)
{
    for (uint32_t links = 0; links < MAX_LINKS; links++) {
        char next[PATH_MAX];
        const ssize_t size = readlink(path, next, sizeof next - 1);
        if (size < 0) {
            return true;
        }
        next[size] = '\0';
        if (!beside(path, path, next)) {
            return false;
        }
    }
    errno = ELOOP;
    return false;
}

static bool is_written_in_place(const char *path)
{
    struct stat about;
    return strncmp(path, "/dev/fd/", 8) == 0 || strcmp(path, "/dev/stderr") == 0 ||
           (stat(path, &about) == 0 && !S_ISREG(about.st_mode));
}

static bool open_device(fmk_output *output, FILE *device, fmk_output_access access)
{
    output->device = device;
    output->file = device != NULL && access == FMK_OUTPUT_SEEKABLE ? tmpfile() : device;
    return output->file != NULL;
}

static bool open_unnamed(fmk_output *output, const char *path)
{
    char directory[PATH_MAX];
    if (!beside(output->target, "", path) || !follow_links(output->target) ||
        !beside(directory, output->target, ".") || access(directory, W_OK) != 0 ||
        (access(output->target, W_OK) != 0 && errno != ENOENT)) {
        return false;
    }
    const int descriptor = open(directory, O_TMPFILE | O_RDWR | O_CLOEXEC, NEW_FILE_MODE);
    /* Some file systems lack O_TMPFILE. The bytes then wait elsewhere, and are copied. */
    output->file = descriptor < 0 ? tmpfile() : fdopen(descriptor, "w+b");
    if (output->file == NULL && descriptor >= 0) {
        close(descriptor);
    }
    return output->file != NULL;
}

static fmk_status abandon(fmk_output *output, fmk_error *err)
{
    fmk_error_set(err, "%.600s: cannot write: %s", output->name,
                  strerror(errno != 0 ? errno : EIO));
    fmk_output_discard(output);
    return FMK_ERR_IO;
}

fmk_status fmk_output_open(fmk_output **out, const char *path, fmk_output_access access,
                           fmk_error *err)
{
    *out = NULL;
    fmk_output *output = calloc(1, sizeof *output);
    if (output == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    const bool standard = strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
    snprintf(output->name, sizeof output->name, "%s", standard ? "<stdout>" : path);
    const bool opened = standard || is_written_in_place(path)
                            ? open_device(output, standard ? stdout : fopen(path, "abe"), access)
                            : open_unnamed(output, path);
    if (!opened) {
        return abandon(output, err);
    }
    *out = output;
    return FMK_OK;
}

FILE *fmk_output_file(const fmk_output *output)
{
    return output->file;
}

static bool copy_to_new_file(FILE *from, const char *path)
{
    FILE *to = fopen(path, "wbxe");
    if (to == NULL) {
        return false;
    }
    rewind(from);
    const bool copied = fmk_copy_stream(from, to);
    if (fclose(to) != 0 || !copied) {
        const int cause = errno;
        unlink(path);
        errno = cause;
        return false;
    }
    return true;
}

/* rename() is the only atomic way to replace a file, and it needs a name to start from. */
static bool give_passing_name(const fmk_output *output, char *path)
{
    char self[64];
    snprintf(self, sizeof self, "/proc/self/fd/%d", fileno(output->file));
    for (uint32_t attempt = 0; attempt < MAX_NAME_TRIES; attempt++) {
        char leaf[64];
        snprintf(leaf, sizeof leaf, ".fmkit-%ld-%u", (long)getpid(), attempt);
        if (!beside(path, output->target, leaf)) {
            return false;
        }
        if (linkat(AT_FDCWD, self, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0 ||
            (errno != EEXIST && copy_to_new_file(output->file, path))) {
            return true;
        }
        if (errno != EEXIST) {
            return false;
        }
    }
    return false;
}

static bool replace_target(const fmk_output *output)
{
    char passing[PATH_MAX];
    if (!give_passing_name(output, passing)) {
        return false;
    }
    struct stat old;
    if (stat(output->target, &old) == 0) {
        chmod(passing, old.st_mode & 0777);
    }
    if (rename(passing, output->target) != 0) {
        const int cause = errno;
        unlink(passing);
        errno = cause;
        return false;
    }
    return true;
}

/* An interrupt waits while the file has its passing name, or that name would stay behind. */
static bool replace_undisturbed(const fmk_output *output)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const bool replaced = replace_target(output);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return replaced;
}

static bool deliver(const fmk_output *output)
{
    if (fflush(output->file) != 0 || ferror(output->file)) {
        return false;
    }
    if (output->device == NULL) {
        return replace_undisturbed(output);
    }
    if (output->device == output->file) {
        return true;
    }
    rewind(output->file);
    return fmk_copy_stream(output->file, output->device);
}

fmk_status fmk_output_commit(fmk_output *output, fmk_error *err)
{
    if (!deliver(output)) {
        return abandon(output, err);
    }
    fmk_output_discard(output);
    return FMK_OK;
}

void fmk_output_discard(fmk_output *output)
{
    if (output == NULL) {
        return;
    }
    if (output->file != NULL && output->file != output->device) {
        fclose(output->file);
    }
    if (output->device != NULL && output->device != stdout) {
        fclose(output->device);
    }
    free(output);
}

fmk_status fmk_file_write(const char *path, const void *data, size_t size, fmk_error *err)
{
    fmk_output *output = NULL;
    FMK_TRY(fmk_output_open(&output, path, FMK_OUTPUT_SEQUENTIAL, err));
    if (size > 0) {
        fwrite(data, 1, size, output->file);
    }
    return fmk_output_commit(output, err);
}
