/* What a source of writes implements. Its own struct begins with an fmk_stream. */
#ifndef FMK_BASE_STREAM_H
#define FMK_BASE_STREAM_H

#include "base/list.h"
#include "fmk/stream.h"

typedef struct {
    /* Goes back to cycle 0. It is also called before the first fill. */
    fmk_status (*start)(fmk_stream *stream, fmk_error *err);
    /* Does a bounded piece of work, such as one tick: emits writes, raises `settled`, or both. */
    fmk_status (*fill)(fmk_stream *stream, fmk_error *err);
    /* Frees what the source holds, but not the struct. May be NULL. */
    void (*release)(fmk_stream *stream);
} fmk_stream_source;

struct fmk_stream {
    const fmk_stream_source *source;
    fmk_stream_info info;
    fmk_stream_chip chips[FMK_MAX_CHIPS];
    /* Every write before this cycle has been emitted. FMK_ENDLESS once there are no more. */
    uint64_t settled;
    FMK_LIST(fmk_write) queue;
    size_t queue_read;
    bool started;
};

/* A zeroed struct of `size` bytes that begins with the stream, or NULL. */
void *fmk_stream_alloc(size_t size, const fmk_stream_source *source, uint32_t clock_hz);

/* Gives the new chip's index. There must be room for it. */
uint8_t fmk_stream_add_chip(fmk_stream *stream, const char *name, fmk_chip_type type,
                            uint32_t clock_hz);

/* Writes must be emitted in order of time. */
void fmk_stream_emit(fmk_stream *stream, uint64_t cycle, uint8_t chip, uint8_t reg, uint8_t value);

/* Rewinds, then calls `visit` for each write up to and including cycle `last`. */
typedef void fmk_write_visitor(void *user, const fmk_write *write);
fmk_status fmk_stream_visit(fmk_stream *stream, uint64_t last, fmk_write_visitor *visit, void *user,
                            fmk_error *err);

#endif
