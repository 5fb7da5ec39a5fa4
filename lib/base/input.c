#include "base/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"

enum { CHUNK_BYTES = 1 << 15 };

/* An endless device such as /dev/zero must not fill the disk. */
static const uint64_t max_copied_bytes = UINT64_C(4) << 30;

static bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *fmk_input_name(const char *path)
{
    return is_standard_stream(path) ? "<stdin>" : path;
}

static fmk_status cannot_read(const char *name, fmk_error *err)
{
    return FMK_FAIL(err, FMK_ERR_IO, "%s: cannot read: %s", name, strerror(errno));
}

static void close_input(FILE *file)
{
    if (file != stdin) {
        fclose(file);
    }
}

bool fmk_copy_stream(FILE *from, FILE *to)
{
    uint8_t chunk[CHUNK_BYTES];
    uint64_t copied = 0;
    for (size_t size = 0; (size = fread(chunk, 1, sizeof chunk, from)) > 0;) {
        if (fwrite(chunk, 1, size, to) != size) {
            return false;
        }
        copied += size;
        if (copied > max_copied_bytes) {
            errno = EFBIG;
            return false;
        }
    }
    return !ferror(from) && fflush(to) == 0;
}

fmk_status fmk_input_open(FILE **out, const char *path, fmk_error *err)
{
    *out = NULL;
    FILE *file = is_standard_stream(path) ? stdin : fopen(path, "rbe");
    if (file == NULL) {
        return cannot_read(path, err);
    }
    struct stat about;
    if (file != stdin && fstat(fileno(file), &about) == 0 && S_ISREG(about.st_mode)) {
        *out = file;
        return FMK_OK;
    }
    FILE *copy = tmpfile();
    if (copy == NULL || !fmk_copy_stream(file, copy)) {
        cannot_read(fmk_input_name(path), err);
        close_input(file);
        if (copy != NULL) {
            fclose(copy);
        }
        return FMK_ERR_IO;
    }
    close_input(file);
    rewind(copy);
    *out = copy;
    return FMK_OK;
}

fmk_status fmk_input_read_all(fmk_bytes *out, FILE *file, const char *name, size_t max_size,
                              fmk_error *err)
{
    *out = (fmk_bytes){0};
    fmk_buffer buffer = {0};
    while (buffer.count <= max_size && !feof(file) && !ferror(file) &&
           FMK_RESERVE(&buffer, (size_t)CHUNK_BYTES)) {
        buffer.count += fread(buffer.items + buffer.count, 1, CHUNK_BYTES, file);
    }
    if (ferror(file)) {
        cannot_read(name, err);
        free(buffer.items);
        return FMK_ERR_IO;
    }
    if (buffer.count > max_size) {
        free(buffer.items);
        return FMK_FAIL(err, FMK_ERR_RANGE, "%s: the file is larger than the limit of %zu bytes",
                        name, max_size);
    }
    return fmk_buffer_finish(&buffer, out, err);
}

fmk_status fmk_file_read(fmk_bytes *out, const char *path, size_t max_size, fmk_error *err)
{
    *out = (fmk_bytes){0};
    FILE *file = is_standard_stream(path) ? stdin : fopen(path, "rbe");
    if (file == NULL) {
        cannot_read(path, err);
        return FMK_ERR_IO;
    }
    const fmk_status status = fmk_input_read_all(out, file, fmk_input_name(path), max_size, err);
    close_input(file);
    return status;
}

static bool find_regular_file(const char *path, int standard_stream, struct stat *about)
{
    const int result = is_standard_stream(path) ? fstat(standard_stream, about) : stat(path, about);
    return result == 0 && S_ISREG(about->st_mode);
}

bool fmk_file_is_same(const char *input, const char *output)
{
    struct stat in;
    struct stat out;
    return find_regular_file(input, STDIN_FILENO, &in) &&
           find_regular_file(output, STDOUT_FILENO, &out) && in.st_dev == out.st_dev &&
           in.st_ino == out.st_ino;
}
