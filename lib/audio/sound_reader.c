/* Reading sound files with libsndfile, and resampling them with libsoxr. */
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "audio/libraries.h"
#include "audio/wave_layout.h"
#include "base/error.h"
#include "base/input.h"
#include "base/limits.h"
#include "base/numbers.h"

enum { BLOCK_SAMPLES = 8192, MAX_CHANNELS = 1024, MAX_HZ = 3072000, MAX_RATIO = 4096 };

struct fmk_sound_reader {
    char *name;
    FILE *file;
    fmk_wave_layout layout;
    int64_t offset; /* In the file as libsndfile sees it. */
    SF_INFO given;  /* For a raw file. */
    fmk_sndfile sf;
    SNDFILE *sound;
    fmk_sound_info info;
    uint64_t frame;
    uint64_t end;
    fmk_soxr soxr;
    soxr_t resampler;
    float block[BLOCK_SAMPLES];
    float mono[BLOCK_SAMPLES];
    size_t mono_used;
    size_t mono_count;
};

/* libsndfile keeps the reason for a failed open in a global, and libsoxr sets up shared tables. */
static pthread_mutex_t open_lock = PTHREAD_MUTEX_INITIALIZER;

/* ---- The file as libsndfile sees it */

static sf_count_t view_length(void *user)
{
    const fmk_sound_reader *reader = user;
    return reader->layout.header_size + reader->layout.data_size;
}

static sf_count_t view_tell(void *user)
{
    return ((const fmk_sound_reader *)user)->offset;
}

static sf_count_t view_seek(sf_count_t offset, int whence, void *user)
{
    fmk_sound_reader *reader = user;
    const int64_t from = whence == SEEK_CUR ? reader->offset : view_length(user);
    int64_t to = offset;
    if ((whence != SEEK_SET && __builtin_add_overflow(from, offset, &to)) || to < 0) {
        return -1;
    }
    reader->offset = to;
    return to;
}

static sf_count_t view_read(void *data, sf_count_t size, void *user)
{
    fmk_sound_reader *reader = user;
    const fmk_wave_layout *layout = &reader->layout;
    const int64_t wanted = FMK_MIN(size, view_length(user) - reader->offset);
    int64_t done = 0;
    if (wanted > 0 && reader->offset < layout->header_size) {
        done = FMK_MIN(wanted, layout->header_size - reader->offset);
        memcpy(data, layout->header + reader->offset, (size_t)done);
    }
    if (done < wanted &&
        fseeko(reader->file, layout->data_at + reader->offset + done - layout->header_size,
               SEEK_SET) == 0) {
        done += (int64_t)fread((uint8_t *)data + done, 1, (size_t)(wanted - done), reader->file);
    }
    reader->offset += done;
    return done;
}

/* Some formats cannot seek, so starting again is opening again. */
static fmk_status open_sound(fmk_sound_reader *reader, SF_INFO *about, fmk_error *err)
{
    SF_VIRTUAL_IO io = {view_length, view_seek, view_read, NULL, view_tell};
    if (reader->sound != NULL) {
        reader->sf.close(reader->sound);
    }
    *about = reader->given;
    reader->offset = 0;
    reader->frame = 0;
    pthread_mutex_lock(&open_lock);
    reader->sound = reader->sf.open_virtual(&io, SFM_READ, about, reader);
    if (reader->sound == NULL && reader->sf.error(NULL) == SF_ERR_UNRECOGNISED_FORMAT) {
        fmk_error_set(err, "not a sound file of any known format");
    } else if (reader->sound == NULL) {
        fmk_error_set(err, "the sound file is damaged or cut short: %s", reader->sf.strerror(NULL));
    }
    pthread_mutex_unlock(&open_lock);
    return reader->sound == NULL ? FMK_ERR_FORMAT : FMK_OK;
}

/* Reads the next block before frame `end` into `mono`. It is empty at the end. */
static void read_block(fmk_sound_reader *reader, uint64_t end)
{
    const size_t channels = reader->info.channels;
    const uint64_t wanted = FMK_MIN(end - reader->frame, BLOCK_SAMPLES / channels);
    const sf_count_t got = reader->sf.readf_float(reader->sound, reader->block, (sf_count_t)wanted);
    reader->mono_used = 0;
    reader->mono_count = (size_t)FMK_MAX(got, 0);
    reader->frame += reader->mono_count;
    for (size_t i = 0; i < reader->mono_count; i++) {
        double sum = 0;
        for (size_t channel = 0; channel < channels; channel++) {
            sum += (double)reader->block[i * channels + channel];
        }
        reader->mono[i] = (float)(sum / (double)channels);
    }
}

/* ---- Checking */

static fmk_status describe_raw(fmk_sound_reader *reader, const fmk_raw_format *raw, fmk_error *err)
{
    static const struct {
        const char *name;
        int format;
        uint32_t bytes;
    } kinds[] = {
        {"u8", SF_FORMAT_PCM_U8, 1},  {"s8", SF_FORMAT_PCM_S8, 1},  {"ulaw", SF_FORMAT_ULAW, 1},
        {"alaw", SF_FORMAT_ALAW, 1},  {"s16", SF_FORMAT_PCM_16, 2}, {"s24", SF_FORMAT_PCM_24, 3},
        {"s32", SF_FORMAT_PCM_32, 4}, {"f32", SF_FORMAT_FLOAT, 4},  {"f64", SF_FORMAT_DOUBLE, 8}};
    if (raw->channels < 1 || raw->channels > MAX_CHANNELS || raw->rate_hz < 1 ||
        raw->rate_hz > MAX_HZ) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "raw data needs 1 to %d Hz and 1 to %d channels",
                        MAX_HZ, MAX_CHANNELS);
    }
    for (size_t i = 0; i < FMK_COUNT(kinds); i++) {
        const size_t length = strlen(kinds[i].name);
        if (strncasecmp(raw->encoding, kinds[i].name, length) != 0) {
            continue;
        }
        const char *order = raw->encoding + length;
        const bool big = strcasecmp(order, "be") == 0;
        if (!big && strcasecmp(order, "le") != 0 && *order != '\0') {
            break;
        }
        const int byte_order = big              ? SF_ENDIAN_BIG
                               : *order == '\0' ? SF_ENDIAN_CPU
                                                : SF_ENDIAN_LITTLE;
        fseeko(reader->file, 0, SEEK_END);
        reader->layout.data_size = ftello(reader->file);
        reader->given = (SF_INFO){.samplerate = (int)raw->rate_hz,
                                  .channels = (int)raw->channels,
                                  .format = SF_FORMAT_RAW | kinds[i].format | byte_order};
        return reader->layout.data_size % (kinds[i].bytes * raw->channels) == 0
                   ? FMK_OK
                   : FMK_FAIL(err, FMK_ERR_FORMAT, "the file is cut short: it ends inside a frame");
    }
    return FMK_FAIL(err, FMK_ERR_RANGE,
                    "'%s' is no raw encoding; expected u8, s8, ulaw, alaw, or s16, s24, s32, f32 "
                    "or f64 with le or be",
                    raw->encoding);
}

/* Of a header that promises more than the file holds, libsndfile tells only in its log. */
static bool log_says_cut_short(const fmk_sound_reader *reader)
{
    static const char *const sizes[] = {
        "SSND : ", "data : ", "Data Size   : ", "riff : ", "BODY : "};
    char log[4096] = "";
    reader->sf.command(reader->sound, SFC_GET_LOG_INFO, log, sizeof log);
    for (size_t i = 0; i < FMK_COUNT(sizes); i++) {
        char *at = strstr(log, sizes[i]);
        const int64_t promised = at == NULL ? 0 : strtoll(at + strlen(sizes[i]), &at, 10);
        const bool unknown = promised >= 0x7f000000; /* Written to a pipe. */
        if (at != NULL && !unknown && strncmp(at, " (should be ", 12) == 0 &&
            promised - 1 > strtoll(at + 12, NULL, 10)) {
            return true;
        }
    }
    return strstr(log, "lacks an end-of-stream") != NULL || strstr(log, "truncated") != NULL ||
           strstr(log, "without an End-Of-Stream") != NULL;
}

/* The length of an MP3 is a guess, unless its first frame, after any ID3 tag, states it. */
static bool mp3_is_cut_short(const fmk_sound_reader *reader, sf_count_t promised)
{
    enum { ID3_BYTES = 10, MP3_FRAME_SAMPLES = 1152 };
    uint8_t head[48] = {0};
    bool read =
        fseeko(reader->file, 0, SEEK_SET) == 0 && fread(head, sizeof head, 1, reader->file) == 1;
    if (read && memcmp(head, "ID3", 3) == 0) {
        const off_t end = ID3_BYTES + (head[6] << 21 | head[7] << 14 | head[8] << 7 | head[9]);
        read = fseeko(reader->file, end, SEEK_SET) == 0 &&
               fread(head, sizeof head, 1, reader->file) == 1;
    }
    return read && promised != SF_COUNT_MAX &&
           (memmem(head, sizeof head, "Xing", 4) != NULL ||
            memmem(head, sizeof head, "Info", 4) != NULL) &&
           reader->info.frames + 2 * MP3_FRAME_SAMPLES < (uint64_t)promised;
}

static fmk_status too_long(fmk_error *err)
{
    return FMK_FAIL(err, FMK_ERR_RANGE, "the sound is longer than the limit of %d hours",
                    FMK_MAX_SECONDS / 3600);
}

static fmk_status scan(fmk_sound_reader *reader, uint64_t max_frames, fmk_error *err)
{
    fmk_sound_info *info = &reader->info;
    do {
        read_block(reader, max_frames + 1);
        for (size_t i = 0; i < reader->mono_count; i++) {
            if (!isfinite(reader->mono[i])) {
                return FMK_FAIL(err, FMK_ERR_FORMAT,
                                "frame %" PRIu64 " holds a NaN or an infinity, not a sample",
                                info->frames + i);
            }
            info->peak = FMK_MAX(info->peak, fabsf(reader->mono[i]));
        }
        info->frames = reader->frame;
    } while (reader->mono_count > 0);
    return info->frames > max_frames ? too_long(err) : FMK_OK;
}

static void find_loop(fmk_sound_reader *reader)
{
    fmk_sound_info *info = &reader->info;
    SF_INSTRUMENT instrument = {0};
    if (reader->sf.command(reader->sound, SFC_GET_INSTRUMENT, &instrument, sizeof instrument) ==
        SF_TRUE) {
        info->note = (uint8_t)instrument.basenote & 127;
        if (instrument.loop_count > 0 && instrument.loops[0].mode != SF_LOOP_NONE) {
            info->loop_start = instrument.loops[0].start;
            info->loop_end = instrument.loops[0].end;
        }
    }
    /* Many editors store the frame after the loop where its last frame belongs. */
    if (info->loop_end == info->frames + 1) {
        info->loop_end--;
    }
    if (info->loop_start >= info->loop_end || info->loop_end > info->frames) {
        info->loop_start = 0;
        info->loop_end = 0;
    }
}

static fmk_status check(fmk_sound_reader *reader, const fmk_raw_format *raw, fmk_error *err)
{
    fmk_sound_info *info = &reader->info;
    FMK_TRY(raw != NULL ? describe_raw(reader, raw, err)
                        : fmk_wave_layout_find(&reader->layout, info, reader->file, err));
    if (reader->layout.data_size == 0) {
        return FMK_FAIL(err, FMK_ERR_FORMAT, "the file is empty: it holds no samples");
    }
    FMK_TRY(fmk_sndfile_load(&reader->sf, err));
    SF_INFO about;
    FMK_TRY(open_sound(reader, &about, err));
    if (about.samplerate < 1 || about.samplerate > MAX_HZ) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "a rate of %d Hz is out of range (1 to %d)",
                        about.samplerate, MAX_HZ);
    }
    info->rate_hz = (uint32_t)about.samplerate;
    info->channels = (uint32_t)about.channels;
    const uint64_t max_frames = (uint64_t)FMK_MAX_SECONDS * info->rate_hz;
    const bool mp3 = (about.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG;
    const bool exact = about.frames != SF_COUNT_MAX && !mp3;
    if (exact && (uint64_t)about.frames > max_frames) {
        return too_long(err);
    }
    FMK_TRY(scan(reader, max_frames, err));
    if ((exact && info->frames < (uint64_t)about.frames) || log_says_cut_short(reader) ||
        (mp3 && mp3_is_cut_short(reader, about.frames))) {
        return FMK_FAIL(err, FMK_ERR_FORMAT,
                        "the file is cut short or damaged after frame %" PRIu64, info->frames);
    }
    if (info->frames == 0) {
        return FMK_FAIL(err, FMK_ERR_FORMAT, "the file is empty: it holds no samples");
    }
    find_loop(reader);
    return FMK_OK;
}

/* ---- Reading */

/* Takes over `file`. */
static fmk_status open_reader(fmk_sound_reader **out, FILE *file, const char *name,
                              const fmk_raw_format *raw, fmk_error *err)
{
    fmk_sound_reader *reader = calloc(1, sizeof *reader);
    char *own_name = strdup(name);
    if (reader == NULL || own_name == NULL) {
        free(reader);
        free(own_name);
        fclose(file);
        return FMK_FAIL_NOMEM(err);
    }
    reader->file = file;
    reader->name = own_name;
    reader->info.note = -1;
    fmk_status status = fmk_in_file(name, check(reader, raw, err), err);
    if (status == FMK_OK) {
        status = fmk_sound_reader_start(reader, 0, 0, 0, err);
    }
    if (status != FMK_OK) {
        fmk_sound_reader_free(reader);
        return status;
    }
    *out = reader;
    return FMK_OK;
}

fmk_status fmk_sound_reader_open(fmk_sound_reader **out, const char *path,
                                 const fmk_raw_format *raw, fmk_error *err)
{
    *out = NULL;
    FILE *file = NULL;
    FMK_TRY(fmk_input_open(&file, path, err));
    return open_reader(out, file, fmk_input_name(path), raw, err);
}

fmk_status fmk_sound_reader_open_memory(fmk_sound_reader **out, const void *data, size_t size,
                                        const char *name, const fmk_raw_format *raw, fmk_error *err)
{
    *out = NULL;
    void *bytes = NULL; /* fmemopen's parameter is not const, but it only reads. */
    memcpy(&bytes, &data, sizeof bytes);
    FILE *file = fmemopen(bytes, size, "rb");
    if (file == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    return open_reader(out, file, name, raw, err);
}

static void stop_resampler(fmk_sound_reader *reader)
{
    if (reader->resampler != NULL) {
        reader->soxr.delete(reader->resampler);
    }
    reader->resampler = NULL;
}

void fmk_sound_reader_free(fmk_sound_reader *reader)
{
    if (reader == NULL) {
        return;
    }
    if (reader->sound != NULL) {
        reader->sf.close(reader->sound);
    }
    if (reader->file != NULL) {
        fclose(reader->file);
    }
    stop_resampler(reader);
    free(reader->name);
    free(reader);
}

const fmk_sound_info *fmk_sound_reader_describe(const fmk_sound_reader *reader)
{
    return &reader->info;
}

static fmk_status start_resampler(fmk_sound_reader *reader, double rate_hz, fmk_error *err)
{
    const double own_hz = reader->info.rate_hz;
    if (!(rate_hz >= own_hz / MAX_RATIO && rate_hz <= own_hz * MAX_RATIO)) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "cannot resample from %g Hz to %g Hz", own_hz, rate_hz);
    }
    FMK_TRY(fmk_soxr_load(&reader->soxr, err));
    /* In double precision, so that libsoxr's choice of vector code does not show in a float. */
    const soxr_quality_spec_t quality = reader->soxr.quality_spec(SOXR_HQ, SOXR_DOUBLE_PRECISION);
    /* libsoxr reads a pointer from the output in either layout, which overruns a single float. */
    const soxr_io_spec_t layout = reader->soxr.io_spec(SOXR_FLOAT32_I, SOXR_FLOAT32_S);
    soxr_error_t failure = NULL;
    pthread_mutex_lock(&open_lock);
    reader->resampler = reader->soxr.create(own_hz, rate_hz, 1, &failure, &layout, &quality, NULL);
    pthread_mutex_unlock(&open_lock);
    return failure == NULL ? FMK_OK : FMK_FAIL(err, FMK_ERR_NOMEM, "cannot resample: %s", failure);
}

fmk_status fmk_sound_reader_start(fmk_sound_reader *reader, double rate_hz, uint64_t first,
                                  uint64_t end, fmk_error *err)
{
    SF_INFO about;
    stop_resampler(reader);
    reader->end = end == 0 ? reader->info.frames : FMK_MIN(end, reader->info.frames);
    FMK_TRY(fmk_in_file(reader->name, open_sound(reader, &about, err), err));
    if ((uint32_t)about.channels != reader->info.channels) {
        return FMK_FAIL(err, FMK_ERR_IO, "%s: the file changed while it was read", reader->name);
    }
    do {
        read_block(reader, FMK_MIN(first, reader->end));
    } while (reader->mono_count > 0);
    if (rate_hz == 0 || rate_hz == reader->info.rate_hz) {
        return FMK_OK;
    }
    return fmk_in_file(reader->name, start_resampler(reader, rate_hz, err), err);
}

fmk_status fmk_sound_reader_read(fmk_sound_reader *reader, float *samples, size_t capacity,
                                 size_t *count, fmk_error *err)
{
    for (*count = 0; *count < capacity;) {
        if (reader->mono_used == reader->mono_count) {
            read_block(reader, reader->end);
        }
        const size_t ready = reader->mono_count - reader->mono_used;
        if (ready == 0 && reader->frame < reader->end) {
            return FMK_FAIL(err, FMK_ERR_IO, "%s: cannot read past frame %" PRIu64, reader->name,
                            reader->frame);
        }
        const float *next = reader->mono + reader->mono_used;
        float *sides[] = {samples + *count};
        size_t used = FMK_MIN(ready, capacity - *count);
        size_t made = used;
        if (reader->resampler == NULL) {
            memcpy(samples + *count, next, used * sizeof *samples);
        } else if (reader->soxr.process(reader->resampler, ready == 0 ? NULL : next, ready, &used,
                                        sides, capacity - *count, &made) != NULL) {
            return FMK_FAIL_NOMEM(err);
        }
        reader->mono_used += used;
        *count += made;
        if (ready == 0 && made == 0) {
            break;
        }
    }
    return FMK_OK;
}
