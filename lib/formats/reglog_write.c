/* Writing a register log. */
#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "base/stream.h"
#include "fmk/reglog.h"

enum { BYTES_PER_LINE = 32 };

typedef struct {
    const fmk_stream *stream;
    FILE *file;
} writer;

static void put_memory(const fmk_stream_chip *chip, FILE *file)
{
    for (size_t line = 0; line < chip->memory_size; line += BYTES_PER_LINE) {
        fprintf(file, "mem %s %zx ", chip->name, line);
        for (size_t at = line; at < FMK_MIN(line + BYTES_PER_LINE, chip->memory_size); at++) {
            fprintf(file, "%02x", chip->memory[at]);
        }
        fputc('\n', file);
    }
}

/* fprintf() would take most of the time of a conversion. */
static void put_write(void *user, const fmk_write *write)
{
    enum { DIGITS = 20 };
    static const char hex[] = "0123456789abcdef";
    const writer *self = user;
    char line[DIGITS + sizeof self->stream->chips[0].name + sizeof " 00 00\n"];
    char *first = line + DIGITS;
    for (uint64_t rest = write->cycle; rest > 0 || first == line + DIGITS; rest /= 10) {
        *--first = (char)('0' + rest % 10);
    }
    line[DIGITS] = ' ';
    char *end = stpcpy(line + DIGITS + 1, self->stream->chips[write->chip].name);
    const char tail[] = {' ', hex[write->reg >> 4],   hex[write->reg & 15],
                         ' ', hex[write->value >> 4], hex[write->value & 15],
                         '\n'};
    memcpy(end, tail, sizeof tail);
    fwrite(first, 1, (size_t)(end - first) + sizeof tail, self->file);
}

fmk_status fmk_reglog_write(fmk_stream *stream, uint64_t end_cycle, FILE *file, fmk_error *err)
{
    fprintf(file, "reglog 1\nclock %" PRIu32 "\n", stream->info.clock_hz);
    for (size_t i = 0; i < stream->info.chip_count; i++) {
        const fmk_stream_chip *chip = &stream->chips[i];
        fprintf(file, "chip %s %s %" PRIu32 "\n", chip->name, fmk_chip_describe(chip->type)->name,
                chip->clock_hz);
    }
    for (size_t i = 0; i < stream->info.chip_count; i++) {
        put_memory(&stream->chips[i], file);
    }
    /* A write on the very last cycle of a whole stream is part of it; at a cut it is not. */
    const bool whole = stream->info.loop_cycles == 0 && end_cycle >= stream->info.length_cycles;
    writer self = {stream, file};
    if (whole || end_cycle > 0) {
        FMK_TRY(fmk_stream_visit(stream, end_cycle - !whole, put_write, &self, err));
    }
    fprintf(file, "end %" PRIu64 "\n", end_cycle);
    return FMK_OK;
}
