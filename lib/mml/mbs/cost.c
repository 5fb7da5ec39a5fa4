/* What calls cost, and making room for the dearest of them. */
#include "base/numbers.h"
#include "mml/mbs/board.h"

uint32_t fmk_mbs_call_cycles(const fmk_score *score, const mbs_call *call)
{
    enum { PLAYER_CYCLES = 1700 };
    /* With one chip, and with two. */
    static const uint16_t cycles[MBS_SPEAK + 1][2] = {
        [MBS_KEY_ON] = {4060, 7040},      [MBS_PITCH] = {2530, 3960},
        [MBS_KEY_OFF] = {1120, 1300},     [MBS_VOLUME] = {1900, 4500},
        [MBS_DETUNE] = {2400, 2400},      [MBS_VOICE] = {11070, 11070},
        [MBS_ROM_VOICE] = {11070, 11070}, [MBS_VOICE_PARAM] = {1900, 1900},
        [MBS_STRIKE] = {1650, 2200},      [MBS_DRUM_LEVEL] = {2500, 4500},
        [MBS_PLAY] = {11500, 11500},      [MBS_PLAY_LOOPED] = {11500, 11500},
        [MBS_SAMPLE_RATE] = {2500, 2500}, [MBS_SAMPLE_VOLUME] = {1200, 1200},
        [MBS_SAMPLE_STOP] = {2500, 2500}};
    return cycles[call->kind][score->second_chip] + (uint32_t)PLAYER_CYCLES;
}

static bool is_voice(const mbs_call *call)
{
    return call->kind == MBS_VOICE || call->kind == MBS_ROM_VOICE;
}

static bool is_level(const mbs_call *call)
{
    return call->kind == MBS_VOLUME || call->kind == MBS_DRUM_LEVEL ||
           call->kind == MBS_SAMPLE_VOLUME;
}

static bool is_on_channel(const mbs_call *call, uint8_t channel)
{
    return call->kind >= MBS_KEY_ON && call->kind <= MBS_VOICE_PARAM && call->channel == channel;
}

/* The earliest tick that the voice at `index` may move to: after its channel's last note began, and
 * its last voice was loaded. MBS_SET_UP if it has had neither. */
static int32_t earliest_for(const mbs_call *calls, size_t index)
{
    for (size_t i = index; i-- > 0;) {
        const bool shapes = is_voice(&calls[i]) || calls[i].kind == MBS_VOICE_PARAM;
        const bool same_half = calls[i].chips == calls[index].chips;
        if (calls[i].kind == MBS_MODE || (is_on_channel(&calls[i], calls[index].channel) &&
                                          (calls[i].kind == MBS_KEY_ON || (shapes && same_half)))) {
            return calls[i].tick + 1;
        }
    }
    return MBS_SET_UP;
}

/* `loads` has the cycles of the last few ticks, by tick modulo its size. */
static void spread_tick(const fmk_score *score, mbs_call *calls, size_t first, size_t end,
                        uint32_t loop_tick, uint32_t *loads)
{
    enum { KEPT = MBS_MAX_EARLY_TICKS + 1 };
    const int32_t tick = calls[first].tick;
    uint32_t *load = &loads[tick % KEPT];
    for (size_t i = first; i < end; i++) {
        *load += fmk_mbs_call_cycles(score, &calls[i]);
    }
    for (size_t i = first; i < end; i++) {
        const int32_t earliest = is_voice(&calls[i]) ? earliest_for(calls, i) : tick;
        const uint32_t cycles = fmk_mbs_call_cycles(score, &calls[i]);
        if ((earliest == MBS_SET_UP || (tick == 0 && is_level(&calls[i]))) &&
            (uint32_t)tick < loop_tick) {
            calls[i].tick = MBS_SET_UP;
            *load -= cycles;
        }
        for (int32_t to = tick - 1; calls[i].tick == tick &&
                                    to >= FMK_MAX(FMK_MAX(earliest, 0), tick - MBS_MAX_EARLY_TICKS);
             to--) {
            if (*load + cycles / 2 > score->tick_cycles &&
                loads[to % KEPT] + cycles * 3 / 2 <= score->tick_cycles) {
                calls[i].tick = to;
                loads[to % KEPT] += cycles;
                *load -= cycles;
            }
        }
    }
}

void fmk_mbs_spread_voices(mbs_store *store, uint32_t loop_tick)
{
    uint32_t loads[MBS_MAX_EARLY_TICKS + 1] = {0};
    int32_t cleared = MBS_SET_UP;
    for (size_t first = 0, end = 0; first < store->calls.count; first = end) {
        const int32_t tick = store->calls.items[first].tick;
        while (end < store->calls.count && store->calls.items[end].tick == tick) {
            end++;
        }
        for (; cleared < tick; cleared++) {
            loads[(size_t)(cleared + 1) % FMK_COUNT(loads)] = 0;
        }
        if (tick != MBS_SET_UP) {
            spread_tick(store->score, store->calls.items, first, end, loop_tick, loads);
        }
    }
}
