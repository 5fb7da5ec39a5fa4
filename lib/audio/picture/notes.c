#include "audio/picture/notes.h"

#include <math.h>
#include <stdlib.h>

#include "audio/registers.h"
#include "base/error.h"
#include "base/numbers.h"
#include "base/stream.h"

/* A note takes several writes, and what lies between them is no note. */
static const double settling_seconds = 0.003;
static const double drum_seconds = 0.08;

typedef struct {
    bool sounds, pitched;
    double hz;
    double loudness;
} voice;

/* A PSG channel has a second one for its noise. */
typedef struct {
    voice now;
    bool struck;
    double since_seconds;
} track;

typedef struct {
    const fmk_stream *stream;
    fmk_note_visitor *visit;
    void *user;
    uint8_t regs[FMK_MAX_CHIPS][256];
    uint8_t ym2151_keys[FMK_MAX_CHIPS];
    track tracks[FMK_MAX_CHIPS][FMK_NOTE_CHANNELS];
} tracker;

static voice drum_voice(uint8_t rhythm, uint32_t channel)
{
    const uint32_t bit = FMK_FIRST_DRUM + FMK_DRUMS - 1 - channel;
    return (voice){.sounds = fmk_bits(rhythm, 5, 5) && fmk_bits(rhythm, bit, bit), .loudness = 1};
}

static voice ym2413_voice(const uint8_t *regs, uint32_t channel, double clock_hz)
{
    if (channel >= FMK_FIRST_DRUM) {
        return drum_voice(regs[0x0e], channel);
    }
    const uint8_t high = regs[0x20 + channel];
    const int32_t number = (fmk_bits(high, 0, 0) << 8 | regs[0x10 + channel])
                           << fmk_bits(high, 3, 1);
    return (voice){fmk_bits(high, 4, 4) && !(channel >= 6 && fmk_bits(regs[0x0e], 5, 5)), true,
                   number * clock_hz / (72 << 19), 1 - fmk_bits(regs[0x30 + channel], 3, 0) / 15.0};
}

/* In CSM a timer strikes every channel, on this chip and on the YM2151. */
static voice y8950_voice(const uint8_t *regs, uint32_t channel, double clock_hz)
{
    if (channel >= FMK_FIRST_DRUM) {
        return drum_voice(regs[0xbd], channel);
    }
    const uint8_t high = regs[0xb0 + channel];
    const int32_t number = (fmk_bits(high, 1, 0) << 8 | regs[0xa0 + channel])
                           << fmk_bits(high, 4, 2);
    const uint8_t level = fmk_bits(regs[0x43 + channel / 3 * 8 + channel % 3], 5, 0);
    const bool keyed = fmk_bits(high, 5, 5) || (fmk_bits(regs[0x08], 7, 7) && level < 63);
    return (voice){keyed && !(channel >= 6 && fmk_bits(regs[0xbd], 5, 5)), true,
                   number * clock_hz / (72 << 20), 1 - level / 63.0};
}

/* Key code 4Ah is 440 Hz at a clock of 3579545 Hz, and every fourth code is unused. */
static voice ym2151_voice(const uint8_t *regs, uint8_t keys, uint32_t channel, double clock_hz)
{
    const uint8_t code = regs[0x28 + channel];
    const int32_t note = 12 * fmk_bits(code, 6, 4) + fmk_bits(code, 3, 0) - fmk_bits(code, 3, 2);
    const double semitones = note - 56 + fmk_bits(regs[0x30 + channel], 7, 2) / 64.0;
    static const uint8_t carriers[8] = {8, 8, 8, 8, 12, 14, 14, 15}; /* By algorithm. */
    int32_t level = 127;
    for (uint32_t slot = 0; slot < 4; slot++) {
        if (fmk_bits(carriers[fmk_bits(regs[0x20 + channel], 2, 0)], slot, slot)) {
            level = FMK_MIN(level, fmk_bits(regs[0x60 + 8 * slot + channel], 6, 0));
        }
    }
    return (voice){fmk_bits(keys, channel, channel) || (fmk_bits(regs[0x14], 7, 7) && level < 127),
                   channel != 7 || !fmk_bits(regs[0x0f], 7, 7),
                   440 * exp2(semitones / 12) * clock_hz / 3579545, 1 - level / 63.0};
}

static voice psg_voice(const uint8_t *regs, uint32_t index, double clock_hz)
{
    const uint8_t volume = regs[8 + index % 3];
    const int32_t period = fmk_le16(regs + 2 * (index % 3)) & 0xfff;
    return (voice){fmk_bits(volume, 4, 0) != 0 && !fmk_bits(regs[7], index, index), index < 3,
                   index < 3 ? clock_hz / 16 / FMK_MAX(period, 1) : 0,
                   fmk_bits(volume, 4, 4) ? 1 : fmk_bits(volume, 3, 0) / 15.0};
}

static bool is_psg(fmk_chip_type type)
{
    return type == FMK_CHIP_AY8910 || type == FMK_CHIP_YM2149;
}

static voice voice_of(const tracker *self, size_t chip, uint32_t index)
{
    const fmk_stream_chip *about = &self->stream->chips[chip];
    const uint8_t *regs = self->regs[chip];
    if (about->type == FMK_CHIP_YM2413) {
        return ym2413_voice(regs, index, about->clock_hz);
    }
    if (about->type == FMK_CHIP_Y8950) {
        return y8950_voice(regs, index, about->clock_hz);
    }
    if (about->type == FMK_CHIP_YM2151 && index < 8) {
        return ym2151_voice(regs, self->ym2151_keys[chip], index, about->clock_hz);
    }
    return is_psg(about->type) && index < 6 ? psg_voice(regs, index, about->clock_hz) : (voice){0};
}

static void end_part(const tracker *self, size_t chip, uint32_t index, double seconds)
{
    const track *own = &self->tracks[chip][index];
    const voice *now = &own->now;
    if (index >= FMK_FIRST_DRUM) { /* Its key may be held long after it has died. */
        seconds = own->since_seconds + drum_seconds;
    }
    if (now->sounds && (!now->pitched || (now->hz >= 8 && now->hz <= 20000))) {
        const fmk_note_part part = {chip,
                                    is_psg(self->stream->chips[chip].type) ? index % 3 : index,
                                    own->since_seconds,
                                    seconds,
                                    now->pitched,
                                    own->struck,
                                    now->pitched ? 69 + 12 * log2(now->hz / 440) : 0,
                                    now->loudness};
        self->visit(self->user, &part);
    }
}

static void update(tracker *self, size_t chip, uint32_t index, double seconds)
{
    track *own = &self->tracks[chip][index];
    voice next = voice_of(self, chip, index);
    next = next.sounds ? next : (voice){0};
    if (next.sounds == own->now.sounds && next.pitched == own->now.pitched &&
        next.hz == own->now.hz && next.loudness == own->now.loudness) {
        return;
    }
    const bool strikes = next.sounds && !own->now.sounds;
    /* A drum rings on, however short its key. */
    if (strikes || seconds - own->since_seconds >= settling_seconds ||
        (!next.sounds && index >= FMK_FIRST_DRUM)) {
        end_part(self, chip, index, seconds);
        own->since_seconds = seconds;
        own->struck = strikes;
    }
    own->struck |=
        is_psg(self->stream->chips[chip].type) && next.loudness > own->now.loudness + 0.1;
    own->now = next;
}

static void take_write(void *user, const fmk_write *write)
{
    tracker *self = user;
    const fmk_chip_type type = self->stream->chips[write->chip].type;
    self->regs[write->chip][write->reg] = write->value;
    if (type == FMK_CHIP_YM2151 && write->reg == 0x08) {
        const uint32_t bit = 1U << fmk_bits(write->value, 2, 0);
        uint8_t *keys = &self->ym2151_keys[write->chip];
        *keys = (uint8_t)(fmk_bits(write->value, 6, 3) != 0 ? *keys | bit : *keys & ~bit);
    }
    for (uint32_t index = 0; type != FMK_CHIP_MSM6258 && index < FMK_NOTE_CHANNELS; index++) {
        update(self, write->chip, index, (double)write->cycle / self->stream->info.clock_hz);
    }
}

fmk_status fmk_notes_visit(fmk_stream *stream, uint64_t end_cycle, fmk_note_visitor *visit,
                           void *user, fmk_error *err)
{
    tracker *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return FMK_FAIL_NOMEM(err);
    }
    self->stream = stream;
    self->visit = visit;
    self->user = user;
    const fmk_status status =
        fmk_stream_visit(stream, end_cycle - (end_cycle > 0), take_write, self, err);
    for (size_t chip = 0; chip < stream->info.chip_count; chip++) {
        for (uint32_t index = 0; index < FMK_NOTE_CHANNELS; index++) {
            end_part(self, chip, index, (double)end_cycle / stream->info.clock_hz);
        }
    }
    free(self);
    return status;
}
