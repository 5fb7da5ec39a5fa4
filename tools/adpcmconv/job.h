/* What the parts of adpcmconv share. The inputs become a list of items, one for each sample. */
#ifndef FMK_TOOLS_ADPCMCONV_JOB_H
#define FMK_TOOLS_ADPCMCONV_JOB_H

#include <pthread.h>

#include "common/cli.h"
#include "fmk/bank.h"
#include "fmk/sample.h"

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const fmk_status tried = (call);                                                           \
        if (tried != FMK_OK) {                                                                     \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

enum { UNSET = -1 };

/* What a file holds. The values below these are codecs: bare data. */
typedef enum {
    KIND_ADP = 16, /* Bare data of a codec yet to be settled. */
    KIND_PCM,      /* SAVE PCM for the MSX's codecs, and bare for the X68000's. */
    KIND_SAVE_PCM,
    KIND_PDX,
    KIND_ZPD2,
    KIND_ZPD3,
    KIND_IMAGE,
    KIND_ASM,
    KIND_C,
    KIND_LIST,
    KIND_SOUND
} file_kind;

typedef enum { TARGET_RAM, TARGET_ROM, TARGET_MBIOS, TARGET_EFFECT } target_kind;

/* A position as it was given. */
typedef struct {
    double value;
    bool in_seconds;
} position;

/* What the command line sets for all samples, and a list for one. */
typedef struct {
    int32_t codec; /* Or UNSET. */
    int32_t from;  /* A codec or file_kind, or UNSET. */
    int64_t entry; /* Or UNSET. */
    fmk_sample_options options;
    position range[2];
    position loop[2];
    char raw_encoding[8]; /* Empty if the input has a header. */
    uint32_t raw_channels;
    double input_hz;      /* Or 0. */
    size_t loop_bytes[2]; /* Of data that is copied. */
    int64_t passes;       /* Or UNSET. */
    int32_t note;         /* Or UNSET. */
    bool named;
    char name[sizeof(fmk_bank_entry){0}.name];
} settings;

typedef struct job job;

typedef struct {
    job *job;
    char *path;
    char *shown;  /* The name for messages. */
    char *output; /* NULL when it goes into a bank. */
    settings settings;
    fmk_bank bank;       /* The file, in the first item that was read from it. */
    bool encoded;        /* The input is `data`, and not a sound file. */
    bool from_bank;      /* One of several in its file. */
    bool codec_is_given; /* That of `data`, which is otherwise only known by its family. */
    fmk_bank_entry data; /* The input, and after the work the result. */
    fmk_codec codec;     /* Of the result. */
    fmk_sample sample;
    bool copied;
    bool failed;
    uint32_t permille; /* Of its work done. */
} item;

typedef fmk_status item_work(item *work, fmk_diags *diags, fmk_error *err);

struct job {
    cli tool;
    settings settings;
    bool decode, trace, list, unpack, stats, no_pad;
    int64_t trace_at; /* Or UNSET. */
    int64_t threads;
    int32_t target;
    size_t memory_bytes; /* Or 0. */
    const char *out_dir, *table, *state_in, *state_out, *picture;
    int32_t format; /* Of the output: as `from`, or when decoding an fmk_sound_format. */
    item *items;
    size_t count, capacity;
    bool failed; /* Something has been reported. */
    /* For the threads. */
    pthread_mutex_t lock;
    item_work *work;
    size_t next;
    uint64_t permille;
};

static inline bool is_msx_codec(fmk_codec codec)
{
    return codec == FMK_CODEC_Y8950 || codec == FMK_CODEC_MBIOS || codec == FMK_CODEC_PCM8;
}

static inline bool is_adpcm(fmk_codec codec)
{
    return codec <= FMK_CODEC_MBIOS;
}

static inline bool is_same_family(fmk_codec a, fmk_codec b)
{
    return a == b || (is_adpcm(a) && is_adpcm(b) && is_msx_codec(a) == is_msx_codec(b));
}

static inline bool is_bank(int32_t kind)
{
    return kind >= KIND_PDX && kind <= KIND_C;
}

/* settings.c */
extern const cli_choice file_extensions[];
/* `value` is NULL for a flag. The message does not name the setting. */
fmk_status apply_setting(settings *to, const char *name, const char *value, fmk_error *err);
bool parse_size(const char *text, size_t *bytes);

/* inputs.c: adds the items of every input. One that cannot be read is reported and left out. */
void gather_inputs(job *all);
void free_items(job *all);

/* batch.c: does `work` for every item, on all cores, and reports the failures. */
void run_batch(job *all, item_work *work);
void report_progress(void *user, uint64_t done, uint64_t total);
/* Gives each item a file in the output folder, which is made if need be. */
fmk_status name_outputs(job *all, const char *extension, fmk_error *err);
/* Exits if `output`, which may be NULL, is any of the inputs. */
void protect_inputs(job *all, const char *output);
fmk_status read_start_state(const job *all, fmk_codec codec, fmk_adpcm_state *state,
                            fmk_error *err);
/* Commits `output`, which may be NULL, with the state's file if one is wanted; or after a failure,
 * which is passed on, neither. */
fmk_status commit_with_state(const job *all, fmk_output *output, const fmk_adpcm_state *state,
                             fmk_status status, fmk_error *err);

/* encode.c, decode.c, banks.c, picture.c, report.c */
fmk_status encode_all(job *all, fmk_error *err);
void decode_all(job *all);
fmk_status trace_item(item *work, fmk_error *err);
double input_rate(const item *work);
fmk_status write_bank(job *all, fmk_error *err);
fmk_status unpack_bank(job *all, fmk_error *err);
/* Draws the input, whose position is lost, above the sample that was made from it. */
fmk_status draw_picture(const item *work, fmk_sound_reader *reader,
                        const fmk_sample_options *options, fmk_error *err);
void print_stats(job *all, size_t bank_bytes);
void print_entries(job *all);
void print_state(job *all, size_t samples, const fmk_adpcm_state *state);

#endif
