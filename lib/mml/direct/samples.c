#include "mml/direct/samples.h"

#include <math.h>

#include "base/numbers.h"

enum { FULL_SCALE = 2048, SILENT = FMK_MPCM_VOLUMES - 1, MAX_PITCH = 8191 };

fmk_status fmk_mml_samples_start(mml_samples *samples, const fmk_score *score, fmk_stream *stream,
                                 mml_report *report, fmk_error *err)
{
    bool used = false;
    for (size_t track = MML_FIRST_SAMPLE_TRACK; track < MML_TRACKS; track++) {
        used |= score->tracks[track].used;
    }
    if (!used) {
        return FMK_OK;
    }
    samples->score = score;
    const uint8_t chip = fmk_stream_add_chip(stream, "adpcm", FMK_CHIP_MSM6258,
                                             fmk_mpcm_chip_hz(FMK_MPCM_OUT_15625));
    fmk_mpcm_feeder_start(&samples->feeder, FMK_MPCM_OUT_15625, score->clock_hz, chip);
    /* A volume is then an attenuation in the FM chip's steps of 0.75 dB. */
    int16_t gains[FMK_MPCM_VOLUMES];
    for (size_t steps = 0; steps < FMK_MPCM_VOLUMES; steps++) {
        gains[steps] = (int16_t)lround(FMK_MPCM_UNIT_GAIN * exp2(-(double)steps / 8));
    }
    fmk_mpcm_set_gains(&samples->feeder.mixer, gains);
    FMK_TRY(fmk_mpcm_set_pan(&samples->feeder.mixer, FMK_MPCM_PAN_BOTH, err));
    return fmk_mml_load_samples(&samples->store, score, report, err);
}

/* Gives the entry that was struck, or 0. */
static uint32_t strike(mml_samples *samples, uint32_t channel, const mml_part *part,
                       const mml_event *note, mml_report *report)
{
    fmk_mpcm *mixer = &samples->feeder.mixer;
    const mml_loaded_sample *loaded =
        fmk_mml_find_sample(samples->store, part->voice, note->start_pitch);
    samples->last_note = note->command->place;
    if (loaded == NULL) {
        fmk_mml_error(report, note->command->place, "%s has no entry %u, which this note plays",
                      samples->score->voices.items[part->voice].recording.path, note->start_pitch);
        return 0;
    }
    const bool sustained = loaded->sample.note >= 0 || loaded->sample.loop_count != 1;
    samples->sustained = (samples->sustained & ~(1U << channel)) | (uint32_t)sustained << channel;
    samples->semitones[channel] = loaded->semitones;
    fmk_mpcm_set_pcm(mixer, channel, &loaded->sample, NULL);
    fmk_mpcm_set_rate(mixer, channel, loaded->rate, NULL);
    fmk_mpcm_key_on(mixer, channel, NULL);
    return (uint32_t)part->voice << 8 | 0x80 | note->start_pitch;
}

static uint32_t take_event(mml_samples *samples, uint32_t channel, const mml_change *change,
                           mml_report *report)
{
    const mml_command *command = change->event->command;
    if (command->op == MML_NOTE && !change->event->after_held) {
        return strike(samples, channel, change->part, change->event, report);
    }
    if (command->op == MML_PAN) {
        fmk_mpcm_set_pan(&samples->feeder.mixer, (uint32_t)command->arguments[0], NULL);
        return (uint32_t)command->arguments[0] + 1;
    }
    return 0;
}

void fmk_mml_samples_change(mml_samples *samples, const mml_change *change, mml_report *report)
{
    fmk_mpcm *mixer = &samples->feeder.mixer;
    const mml_part *part = change->part;
    const uint32_t channel = (uint32_t)(change->track - MML_FIRST_SAMPLE_TRACK);
    uint32_t value = 0;
    if (change->kind == MML_CHANGE_EVENT) {
        value = take_event(samples, channel, change, report);
    } else if (change->kind == MML_CHANGE_KEY_OFF && (samples->sustained >> channel & 1)) {
        fmk_mpcm_key_off(mixer, channel, NULL);
        samples->sustained &= ~(1U << channel);
        value = 1;
    } else if (change->kind == MML_CHANGE_PITCH) {
        value = (uint32_t)fmk_clamp(
            (int32_t)lround(64 * (fmk_mml_exact_pitch(part) + samples->semitones[channel])), 0,
            MAX_PITCH);
        fmk_mpcm_set_pitch(mixer, channel, value++, NULL);
    } else if (change->kind == MML_CHANGE_LEVEL) {
        value = FMK_MIN(fmk_mml_attenuation(part), SILENT + 0U);
        fmk_mpcm_set_volume(mixer, channel, value++, NULL);
    }
    if (value != 0) {
        samples->calls =
            fmk_mml_digest(samples->calls, (uint64_t)value << 16 | channel << 8 | change->kind);
    }
}

static void pass_on(void *user, const fmk_write *write)
{
    const mml_bus *bus = user;
    bus->write_sample(bus->user, (uint32_t)write->cycle, write->chip, write->reg, write->value);
}

void fmk_mml_samples_flush(mml_samples *samples, bool joins, mml_bus *bus, mml_report *report)
{
    if (samples->store == NULL) {
        return;
    }
    if (joins) {
        fmk_mpcm_feeder_restart(&samples->feeder);
    }
    const fmk_mpcm_levels levels =
        fmk_mpcm_feeder_run(&samples->feeder, 0, samples->score->tick_cycles,
                            bus->write_sample == NULL ? NULL : pass_on, bus);
    if (levels.peak > FULL_SCALE) {
        fmk_mml_warn(report, FMK_WARN_MIX_WRAP, samples->last_note,
                     "the sum of the samples reaches %u here, past the mixer's range of %d, and "
                     "will %s; lower their volumes",
                     levels.peak, FULL_SCALE - 1,
                     levels.wrapped ? "wrap round" : "overload the chip");
    }
    bus->calls = samples->calls;
    samples->calls = 0;
}

bool fmk_mml_samples_are_playing(const mml_samples *samples)
{
    return samples->store != NULL && !fmk_mpcm_feeder_is_idle(&samples->feeder);
}
