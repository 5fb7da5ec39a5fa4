/* Writing sound files with libsndfile. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "audio/libraries.h"
#include "base/error.h"
#include "base/numbers.h"
#include "fmk/render.h"

enum { OGG_HEADER = 27, OGG_SERIAL_AT = 14, MAX_SEGMENTS = 255, FLOAT_SAMPLES = 4096 };

struct fmk_sound_writer {
    FILE *file;
    fmk_sndfile sf;
    fmk_ogg ogg;
    SNDFILE *sound; /* NULL for raw data that is in this machine's byte order. */
    fmk_sound_format format;
    uint32_t channels;
    uint64_t data_bytes;
};

static sf_count_t file_tell(void *user)
{
    return FMK_MAX(ftello(user), 0);
}

static sf_count_t file_seek(sf_count_t offset, int whence, void *user)
{
    fseeko(user, offset, whence);
    return file_tell(user);
}

static sf_count_t file_length(void *user)
{
    const sf_count_t here = file_tell(user);
    const sf_count_t length = file_seek(0, SEEK_END, user);
    file_seek(here, SEEK_SET, user);
    return length;
}

static sf_count_t file_read(void *data, sf_count_t size, void *user)
{
    return (sf_count_t)fread(data, 1, (size_t)size, user);
}

static sf_count_t file_write(const void *data, sf_count_t size, void *user)
{
    return (sf_count_t)fwrite(data, 1, (size_t)size, user);
}

fmk_status fmk_sound_writer_new(fmk_sound_writer **out, FILE *file, fmk_sound_format format,
                                uint32_t rate_hz, uint32_t channels, fmk_error *err)
{
    static const int codes[] = {[FMK_SOUND_WAV] = SF_FORMAT_WAV | SF_FORMAT_PCM_16,
                                [FMK_SOUND_FLAC] = SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
                                [FMK_SOUND_OGG] = SF_FORMAT_OGG | SF_FORMAT_VORBIS,
                                [FMK_SOUND_MP3] = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III,
                                [FMK_SOUND_RAW] =
                                    SF_FORMAT_RAW | SF_FORMAT_PCM_16 | SF_ENDIAN_LITTLE};
    enum { MAX_VORBIS_HZ = 200000 }; /* Above this libsndfile opens the file and then crashes. */
    *out = NULL;
    if (format == FMK_SOUND_OGG && rate_hz > MAX_VORBIS_HZ) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "cannot write this format at %u Hz", rate_hz);
    }
    const bool converted = format != FMK_SOUND_RAW || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__;
    fmk_sndfile sf = {0};
    fmk_ogg ogg = {0};
    FMK_TRY(converted ? fmk_sndfile_load(&sf, err) : FMK_OK);
    FMK_TRY(format == FMK_SOUND_OGG ? fmk_ogg_load(&ogg, err) : FMK_OK);
    fmk_sound_writer *writer = malloc(sizeof *writer);
    if (writer == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    *writer = (fmk_sound_writer){
        .file = file, .sf = sf, .ogg = ogg, .format = format, .channels = channels};
    if (converted) {
        SF_VIRTUAL_IO io = {file_length, file_seek, file_read, file_write, file_tell};
        SF_INFO info = {
            .samplerate = (int)rate_hz, .channels = (int)channels, .format = codes[format]};
        writer->sound = writer->sf.open_virtual(&io, SFM_WRITE, &info, file);
        if (writer->sound == NULL) {
            free(writer);
            return FMK_FAIL(err, FMK_ERR_RANGE, "cannot write this format at %u Hz: %s", rate_hz,
                            sf.strerror(NULL));
        }
    }
    *out = writer;
    return FMK_OK;
}

static fmk_status cannot_write(const fmk_sound_writer *writer, fmk_error *err)
{
    const bool own_fault = ferror(writer->file) || writer->sound == NULL;
    return FMK_FAIL(err, FMK_ERR_IO, "cannot write: %s",
                    own_fault ? strerror(errno) : writer->sf.strerror(writer->sound));
}

/* libsndfile 1.2.0 garbles stereo MP3 that it is given as 16-bit samples. */
static bool put_as_floats(fmk_sound_writer *writer, const int16_t *samples, size_t count)
{
    float scaled[FLOAT_SAMPLES];
    for (size_t done = 0; done < count; done += FLOAT_SAMPLES) {
        const size_t part = FMK_MIN(count - done, (size_t)FLOAT_SAMPLES);
        for (size_t i = 0; i < part; i++) {
            scaled[i] = (float)samples[done + i] / 32768;
        }
        if (writer->sf.write_float(writer->sound, scaled, (sf_count_t)part) != (sf_count_t)part) {
            return false;
        }
    }
    return true;
}

fmk_status fmk_sound_writer_put(fmk_sound_writer *writer, const int16_t *samples, size_t frames,
                                fmk_error *err)
{
    const size_t count = frames * writer->channels;
    writer->data_bytes += count * sizeof *samples;
    if (writer->format == FMK_SOUND_WAV && writer->data_bytes > UINT32_MAX - 64) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "a WAV file cannot pass 4 GiB; use .flac or .raw");
    }
    bool written = false;
    if (writer->sound == NULL) {
        written = fwrite(samples, sizeof *samples, count, writer->file) == count;
    } else if (writer->format == FMK_SOUND_MP3 || writer->format == FMK_SOUND_OGG) {
        written = put_as_floats(writer, samples, count);
    } else {
        written =
            writer->sf.write_short(writer->sound, samples, (sf_count_t)count) == (sf_count_t)count;
    }
    return written && !ferror(writer->file) ? FMK_OK : cannot_write(writer, err);
}

/* libsndfile draws an Ogg stream's serial number at random. A fixed one makes builds repeatable. */
static bool fix_ogg_serial(const fmk_ogg *ogg, FILE *file)
{
    uint8_t header[OGG_HEADER + MAX_SEGMENTS];
    uint8_t body[MAX_SEGMENTS * 255];
    for (off_t at = 0; fseeko(file, at, SEEK_SET) == 0;) {
        if (fread(header, 1, OGG_HEADER, file) != OGG_HEADER) {
            return !ferror(file);
        }
        const size_t segments = header[OGG_HEADER - 1];
        const size_t header_size = OGG_HEADER + fread(header + OGG_HEADER, 1, segments, file);
        size_t body_size = 0;
        for (size_t i = OGG_HEADER; i < header_size; i++) {
            body_size += header[i];
        }
        ogg_page page = {header, (long)header_size, body, (long)fread(body, 1, body_size, file)};
        memset(header + OGG_SERIAL_AT, 1, sizeof(uint32_t));
        ogg->page_checksum_set(&page);
        if (fseeko(file, at, SEEK_SET) != 0 || fwrite(header, 1, OGG_HEADER, file) != OGG_HEADER) {
            break;
        }
        at += (off_t)(header_size + body_size);
    }
    return false;
}

fmk_status fmk_sound_writer_finish(fmk_sound_writer *writer, fmk_error *err)
{
    if (writer == NULL) {
        return FMK_OK;
    }
    if (writer->sound != NULL && writer->data_bytes == 0) {
        writer->sf.command(writer->sound, SFC_UPDATE_HEADER_NOW, NULL, 0);
    }
    const bool closed = writer->sound == NULL || writer->sf.close(writer->sound) == 0;
    writer->sound = NULL;
    const bool done =
        closed && fflush(writer->file) == 0 && !ferror(writer->file) &&
        (writer->format != FMK_SOUND_OGG || fix_ogg_serial(&writer->ogg, writer->file));
    const fmk_status status = done ? FMK_OK : cannot_write(writer, err);
    free(writer);
    return status;
}
