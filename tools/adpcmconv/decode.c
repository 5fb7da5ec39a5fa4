/* Decoding to a sound file, and tracing. */
#include <math.h>

#include "adpcmconv/job.h"
#include "fmk/render.h"

enum { BLOCK_BYTES = 1 << 14 };

double input_rate(const item *work)
{
    if (work->settings.input_hz > 0) {
        return work->settings.input_hz;
    }
    if (work->job->decode && work->settings.options.rate_hz > 0) {
        return work->settings.options.rate_hz;
    }
    return work->data.rate_hz > 0           ? work->data.rate_hz
           : is_msx_codec(work->data.codec) ? 16000
                                            : 15625;
}

static fmk_status put_samples(item *work, fmk_adpcm_state *state, FILE *file, fmk_error *err)
{
    const fmk_bank_entry *in = &work->data;
    fmk_sound_writer *writer = NULL;
    TRY(fmk_sound_writer_new(&writer, file, (fmk_sound_format)work->job->format,
                             (uint32_t)lround(input_rate(work)), 1, err));
    fmk_status status = FMK_OK;
    for (size_t at = 0; at < in->size && status == FMK_OK; at += BLOCK_BYTES) {
        int16_t samples[2 * BLOCK_BYTES];
        const size_t size = in->size - at < BLOCK_BYTES ? in->size - at : BLOCK_BYTES;
        fmk_adpcm_decode(state, work->settings.options.encoding.rounding, in->data + at, size,
                         samples);
        status = fmk_sound_writer_put(writer, samples, fmk_codec_samples(in->codec, size), err);
        report_progress(work, at, in->size);
    }
    const fmk_status finished = fmk_sound_writer_finish(writer, status == FMK_OK ? err : NULL);
    return status == FMK_OK ? finished : status;
}

static fmk_status decode_item(item *work, fmk_diags *diags, fmk_error *err)
{
    (void)diags;
    const job *all = work->job;
    fmk_adpcm_state state;
    fmk_output *output = NULL;
    TRY(read_start_state(all, work->data.codec, &state, err));
    TRY(fmk_output_open(&output, work->output,
                        all->format == FMK_SOUND_RAW ? FMK_OUTPUT_SEQUENTIAL : FMK_OUTPUT_SEEKABLE,
                        err));
    const fmk_status status =
        cli_in_file(work->output, put_samples(work, &state, fmk_output_file(output), err), err);
    work->copied = true;
    work->sample = (fmk_sample){.codec = state.codec,
                                .size = work->data.size,
                                .loop_start = work->data.loop_start,
                                .loop_end = work->data.loop_end};
    work->sample.rate_hz =
        fmk_sample_real_rate(state.codec, input_rate(work), &work->sample.delta_n);
    return commit_with_state(all, output, &state, status, err);
}

void decode_all(job *all)
{
    run_batch(all, decode_item);
    print_stats(all, 0);
}

fmk_status trace_item(item *work, fmk_error *err)
{
    job *all = work->job;
    const fmk_codec codec = work->data.codec;
    const size_t length = fmk_codec_samples(codec, work->data.size);
    const size_t samples = all->trace_at == UNSET ? length : (size_t)all->trace_at;
    if (!is_adpcm(codec)) {
        return cli_fail(err, FMK_ERR_FORMAT, "%s: %s data has no state to trace", work->shown,
                        fmk_codec_name(codec));
    }
    if (samples > length) {
        return cli_fail(err, FMK_ERR_RANGE, "%s: position %zu is past the end, at %zu samples",
                        work->shown, samples, length);
    }
    fmk_adpcm_state state;
    TRY(read_start_state(all, codec, &state, err));
    fmk_adpcm_trace(&state, work->settings.options.encoding.rounding, work->data.data, samples);
    TRY(commit_with_state(all, NULL, &state, FMK_OK, err));
    print_state(all, samples, &state);
    return FMK_OK;
}
