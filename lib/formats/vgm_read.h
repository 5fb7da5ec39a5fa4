/* The parts of the VGM reader. Its messages leave the file's name to fmk_vgm_adopt. */
#ifndef FMK_FORMATS_VGM_READ_H
#define FMK_FORMATS_VGM_READ_H

#include "base/diag.h"
#include "base/stream.h"
#include "formats/keys.h"
#include "formats/vgm.h"

enum { VGM_BANK_TYPES = 0x40, VGM_FEEDS = 0xff, VGM_MAX_USED_FEEDS = 16 };

typedef struct {
    bool present;
    uint8_t index; /* In the stream. */
    fmk_buffer memory;
    fmk_buffer loaded; /* 1 for each byte of `memory` that a block has filled. */
} vgm_slot;

typedef struct {
    fmk_buffer data;
    FMK_LIST(uint32_t) block_ends;
    bool compressed;
} vgm_bank;

/* What the format calls a stream: it writes a bank's bytes to one register at a steady rate. */
typedef struct {
    bool bound, used, running, loops, reverses;
    vgm_kind kind;
    bool second;
    uint8_t reg, bank, step, base;
    uint32_t rate_hz;
    uint64_t start, count, position; /* The start is in bytes, and the others are in writes. */
    uint64_t epoch_cycle, ticks;     /* The next write is so many periods after that cycle. */
    uint64_t next_cycle;
} vgm_feed;

typedef struct {
    uint8_t bits;
    uint64_t changed_cycles[8]; /* For each bit, or 0 if never, else one more than the cycle. */
} vgm_keys;

/* All zeros at the start of the song. */
typedef struct {
    size_t at;
    uint64_t sample;     /* Within the first pass. */
    uint64_t pass_cycle; /* How much later than the first this pass is. */
    uint64_t cycle;      /* Of the command at `at`. */
    uint64_t last_cycle; /* Of the last write. */
    bool ended;
    vgm_feed feeds[VGM_FEEDS];
    vgm_feed *used_feeds[VGM_MAX_USED_FEEDS]; /* Those that have ever been started. */
    size_t used_count;
    vgm_keys keys[FMK_MAX_CHIPS][FMK_KEY_GROUPS];
} vgm_place;

typedef struct {
    fmk_stream stream;
    fmk_bytes file;
    uint32_t version;
    size_t header_size, data_at, loop_at; /* loop_at is 0 for none. */
    uint64_t loop_sample;
    vgm_slot slots[VGM_KINDS][2];
    vgm_bank banks[VGM_BANK_TYPES];
    fmk_bytes tags[VGM_TAGS];
    bool has_feeds;
    vgm_place now;
    /* Only while it is being opened. */
    const char *name;
    fmk_diags *diags;
} vgm_reader;

#define VGM_DAMAGED(err, at, format, ...)                                                          \
    FMK_FAIL(err, FMK_ERR_FORMAT, "byte %zXh: " format, (size_t)(at), __VA_ARGS__)

/* vgm_read.c. Takes over `file`, on failure too. */
fmk_status fmk_vgm_adopt(fmk_stream **out, fmk_bytes file, const char *name, fmk_diags *diags,
                         fmk_error *err);

/* vgm_header.c */
fmk_status fmk_vgm_read_layout(vgm_reader *self, fmk_error *err);
/* Before version 1.10 the YM2413's clock belongs to the chip of `first_fm_command`. */
fmk_status fmk_vgm_read_chips(vgm_reader *self, uint8_t first_fm_command, fmk_error *err);
/* A field of the header, or 0 if the header ends before it. */
uint32_t fmk_vgm_field(const vgm_reader *self, size_t at, size_t size);

/* vgm_survey.c. Checks every command, and gathers the length, the loop and the data blocks. */
fmk_status fmk_vgm_survey(vgm_reader *self, fmk_error *err);
/* 0 for a byte that is no command. A data block's size must be there to read. */
size_t fmk_vgm_command_size(const vgm_reader *self, const uint8_t *command);
uint32_t fmk_vgm_wait_of(const uint8_t *command);
/* Whether the command writes to one of our kinds of chip, and to which. */
bool fmk_vgm_target_of(const uint8_t *command, vgm_kind *kind, bool *second);

/* vgm_feed.c. Obeys a command from 90h to 95h at the reader's place. */
fmk_status fmk_vgm_feed_obey(vgm_reader *self, fmk_error *err);
/* Gives the feed's next byte, and moves it on. */
uint8_t fmk_vgm_feed_take(const vgm_reader *self, vgm_feed *feed);

#endif
