/* Encoding each item, or copying one that is already in the codec that is wanted. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "adpcmconv/job.h"
#include "fmk/warn.h"

enum { Y8950_MEMORY = 256 << 10, EFFECT_BLOCK_SAMPLES = 96, MBIOS_BLOCK_BYTES = 256 };

static bool codec_suits(fmk_codec codec, int32_t format)
{
    switch (format) {
    case KIND_ADP:
    case KIND_PCM:
        return true;
    case KIND_SAVE_PCM:
        return is_msx_codec(codec);
    case KIND_PDX:
    case KIND_ZPD3:
        return !is_msx_codec(codec);
    case KIND_ZPD2:
        return !is_msx_codec(codec) && is_adpcm(codec);
    default:
        return format < KIND_ADP ? (int32_t)codec == format
                                 : is_msx_codec(codec) && is_adpcm(codec);
    }
}

static void choose_codec(item *work)
{
    const int32_t format = work->job->format;
    const int32_t given = work->settings.codec;
    const bool x68000 = format < KIND_ADP || (format >= KIND_PDX && format <= KIND_ZPD3);
    if (given != UNSET) {
        work->codec = given == FMK_CODEC_PCM8 && x68000 ? FMK_CODEC_P8 : (fmk_codec)given;
    } else if (work->encoded && format != KIND_ADP && codec_suits(work->data.codec, format)) {
        work->codec = work->data.codec;
    } else {
        work->codec = format < KIND_ADP ? (fmk_codec)format
                      : x68000          ? FMK_CODEC_MSM6258
                                        : FMK_CODEC_Y8950;
    }
    if (!codec_suits(work->codec, format)) {
        cli_misuse(&work->job->tool, "%s: the output's format cannot hold the codec %s",
                   work->shown, fmk_codec_name(work->codec));
    }
}

static bool is_saved(const item *work)
{
    return work->job->format == KIND_SAVE_PCM ||
           (work->job->format == KIND_PCM && is_msx_codec(work->codec));
}

/* 0 leaves it to the codec. */
static uint32_t unit_bytes(const item *work)
{
    const job *all = work->job;
    if (is_saved(work) || (is_msx_codec(work->codec) && all->target == TARGET_MBIOS)) {
        return MBIOS_BLOCK_BYTES;
    }
    return is_msx_codec(work->codec) && all->target == TARGET_ROM ? 32 : 0;
}

static bool can_copy(const item *work)
{
    const settings *given = &work->settings;
    const fmk_sample_options *options = &given->options;
    return work->encoded && work->job->picture == NULL &&
           (work->codec_is_given ? work->codec == work->data.codec
                                 : is_same_family(work->codec, work->data.codec)) &&
           (options->rate_hz == 0 || options->rate_hz == input_rate(work)) &&
           options->gain_db == 0 && !options->normalize && !options->trim &&
           options->loop != FMK_LOOP_GIVEN && given->range[0].value == 0 &&
           given->range[1].value == 0;
}

/* Data that is copied may still need encoded silence to fill its last unit. */
static fmk_status copy_data(item *work, fmk_adpcm_state state, fmk_error *err)
{
    const fmk_bank_entry *in = &work->data;
    const job *all = work->job;
    const size_t unit = unit_bytes(work) > 0 ? unit_bytes(work) : all->format >= KIND_IMAGE ? 4 : 1;
    const size_t padding = (unit - in->size % unit) % unit;
    fmk_sample *out = &work->sample;
    *out = (fmk_sample){.codec = work->codec, .size = in->size + padding, .note = in->note};
    out->rate_hz = fmk_sample_real_rate(work->codec, input_rate(work), &out->delta_n);
    if (work->settings.options.loop != FMK_LOOP_NONE) {
        out->loop_start = in->loop_start;
        out->loop_end = in->loop_end;
    }
    work->copied = true;
    if (padding == 0 && all->state_out == NULL) {
        return FMK_OK;
    }
    out->data = (fmk_bytes){malloc(out->size), out->size};
    if (out->data.data == NULL) {
        return cli_fail(err, FMK_ERR_NOMEM, "out of memory");
    }
    static const int16_t silence[2 * MBIOS_BLOCK_BYTES] = {0};
    const fmk_adpcm_options *encoding = &work->settings.options.encoding;
    memcpy(out->data.data, in->data, in->size);
    fmk_adpcm_trace(&state, encoding->rounding, in->data, fmk_codec_samples(work->codec, in->size));
    out->end_state = state;
    return fmk_adpcm_encode(&out->end_state, encoding, silence,
                            fmk_codec_samples(work->codec, padding), out->data.data + in->size,
                            err);
}

static uint64_t to_frames(position at, uint32_t rate_hz)
{
    return (uint64_t)llround(at.in_seconds ? at.value * rate_hz : at.value);
}

static fmk_status encode_sound(item *work, fmk_sound_reader *reader, fmk_sample_options options,
                               fmk_diags *diags, fmk_error *err)
{
    const settings *given = &work->settings;
    const uint32_t rate_hz = fmk_sound_reader_describe(reader)->rate_hz;
    options.first = to_frames(given->range[0], rate_hz);
    options.end = to_frames(given->range[1], rate_hz);
    options.loop_start = to_frames(given->loop[0], rate_hz);
    options.loop_end = to_frames(given->loop[1], rate_hz);
    if (work->encoded && work->data.loop_end > 0 && options.loop == FMK_LOOP_FROM_FILE) {
        const fmk_codec codec = work->data.codec;
        const size_t unplayed = is_same_family(codec, FMK_CODEC_Y8950) ? 1 : 0;
        options.loop = FMK_LOOP_GIVEN;
        options.loop_start = fmk_codec_samples(codec, work->data.loop_start);
        options.loop_end = fmk_codec_samples(codec, work->data.loop_end - unplayed);
    }
    TRY(fmk_sample_encode(&work->sample, reader, work->shown, &options, diags, err));
    return work->job->picture == NULL ? FMK_OK : draw_picture(work, reader, &options, err);
}

static fmk_status encode_input(item *work, const fmk_sample_options *options, fmk_diags *diags,
                               fmk_error *err)
{
    const settings *given = &work->settings;
    fmk_sound_reader *reader = NULL;
    int16_t *samples = NULL;
    fmk_status status = FMK_OK;
    if (work->encoded) {
        const size_t size = fmk_codec_samples(work->data.codec, work->data.size) * sizeof *samples;
        const fmk_raw_format raw = {"s16", (uint32_t)lround(input_rate(work)), 1};
        fmk_adpcm_state state = fmk_adpcm_reset(work->data.codec);
        samples = malloc(size + 1);
        if (samples == NULL) {
            return cli_fail(err, FMK_ERR_NOMEM, "out of memory");
        }
        fmk_adpcm_decode(&state, options->encoding.rounding, work->data.data, work->data.size,
                         samples);
        status = fmk_sound_reader_open_memory(&reader, samples, size, work->shown, &raw, err);
    } else {
        const fmk_raw_format raw = {given->raw_encoding, (uint32_t)lround(given->input_hz),
                                    given->raw_channels};
        status =
            fmk_sound_reader_open(&reader, work->path, raw.encoding[0] == '\0' ? NULL : &raw, err);
    }
    if (status == FMK_OK) {
        status = encode_sound(work, reader, *options, diags, err);
    }
    fmk_sound_reader_free(reader);
    free(samples);
    return status;
}

/* Turns the item's entry from the input into the result. */
static fmk_status describe_result(item *work, fmk_error *err)
{
    const settings *given = &work->settings;
    fmk_sample *sample = &work->sample;
    fmk_bank_entry *entry = &work->data;
    if (given->loop_bytes[1] > sample->size) {
        return cli_fail(err, FMK_ERR_RANGE, "%s: the loop ends at byte %zu, past the data's %zu",
                        work->shown, given->loop_bytes[1], sample->size);
    }
    if (given->loop_bytes[1] > 0) {
        sample->loop_start = given->loop_bytes[0];
        sample->loop_end = given->loop_bytes[1];
    }
    entry->codec = sample->codec;
    entry->data = work->copied && sample->data.data == NULL ? entry->data : sample->data.data;
    entry->size = sample->size;
    entry->rate_hz = sample->rate_hz;
    entry->loop_start = sample->loop_start;
    entry->loop_end = sample->loop_end;
    entry->loop_count = given->passes == UNSET ? entry->loop_count : (uint32_t)given->passes;
    entry->note = given->note != UNSET ? given->note : work->encoded ? entry->note : sample->note;
    if (given->named) {
        memcpy(entry->name, given->name, sizeof entry->name);
    }
    return FMK_OK;
}

/* `file` is NULL for a result that is to be held. */
static fmk_status make_sample(item *work, FILE *file, fmk_diags *diags, fmk_error *err)
{
    const job *all = work->job;
    fmk_adpcm_state state;
    TRY(read_start_state(all, work->codec, &state, err));
    fmk_sample_options options = work->settings.options;
    options.codec = work->codec;
    options.unit_bytes = unit_bytes(work);
    options.silence_samples = all->target == TARGET_EFFECT ? EFFECT_BLOCK_SAMPLES : 0;
    options.unpadded = (all->no_pad || all->state_out != NULL) && file != NULL;
    options.state = all->state_in == NULL ? NULL : &state;
    options.measure = all->stats;
    options.file = all->picture == NULL ? file : NULL;
    options.progress = report_progress;
    options.user = work;
    TRY(can_copy(work) ? copy_data(work, state, err) : encode_input(work, &options, diags, err));
    TRY(describe_result(work, err));
    if (file != NULL && (work->copied || options.file == NULL)) {
        fwrite(work->data.data, 1, work->data.size, file);
    }
    return FMK_OK;
}

static fmk_status check_size(const item *work, fmk_diags *diags, fmk_error *err)
{
    const size_t size = work->sample.size;
    const size_t memory = work->job->memory_bytes;
    if (memory > 0 && size > memory) {
        return cli_fail(err, FMK_ERR_RANGE,
                        "%s: the sample takes %zu bytes, %zu more than the %zu of memory",
                        work->shown, size, size - memory, memory);
    }
    if (memory > 0 || !is_same_family(work->codec, FMK_CODEC_Y8950) || size <= Y8950_MEMORY) {
        return FMK_OK;
    }
    char message[128];
    snprintf(message, sizeof message, "the sample takes %zu bytes, and the Y8950 has at most %d",
             size, Y8950_MEMORY);
    return fmk_diags_warn(diags, "sample-memory", work->shown, message, err);
}

static fmk_status put_save_pcm(item *work, FILE *file, fmk_error *err)
{
    const fmk_bank bank = {.format = FMK_BANK_SAVE_PCM, .entries = &work->data, .count = 1};
    fmk_bytes bytes;
    TRY(cli_in_file(work->shown, fmk_bank_pack(&bytes, &bank, work->job->memory_bytes, err), err));
    fwrite(bytes.data, 1, bytes.size, file);
    fmk_bytes_free(&bytes);
    return FMK_OK;
}

static fmk_status encode_item(item *work, fmk_diags *diags, fmk_error *err)
{
    if (work->output == NULL) {
        return make_sample(work, NULL, diags, err);
    }
    fmk_output *output = NULL;
    TRY(fmk_output_open(&output, work->output, FMK_OUTPUT_SEQUENTIAL, err));
    FILE *file = fmk_output_file(output);
    fmk_status status = make_sample(work, is_saved(work) ? NULL : file, diags, err);
    if (status == FMK_OK) {
        status = is_saved(work) ? put_save_pcm(work, file, err) : check_size(work, diags, err);
    }
    if (status == FMK_OK && work->failed) {
        status = FMK_ERR_DIAGNOSED;
    }
    return commit_with_state(work->job, output, &work->sample.end_state, status, err);
}

fmk_status encode_all(job *all, fmk_error *err)
{
    for (size_t i = 0; i < all->count; i++) {
        choose_codec(&all->items[i]);
    }
    run_batch(all, encode_item);
    if (is_bank(all->format)) {
        return all->failed ? FMK_ERR_DIAGNOSED : write_bank(all, err);
    }
    print_stats(all, 0);
    return FMK_OK;
}
