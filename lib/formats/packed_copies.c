/* Finding steps that have come before. A copy may hold copies, so each one is played through as
 * the Z80 would, to see that it nests no deeper than a lane can and overfills no tick. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "formats/packed_lanes.h"

enum {
    MAX_DEPTH = 3,
    TOO_DEEP = INT32_MAX,
    MAX_STEPS = 255,
    MAX_DISTANCE = 0x8000,
    MAX_CANDIDATES = 400,
    MAX_WORK = 3000, /* Steps compared or rehearsed for one token. */
    TABLE_SIZE = 1 << 14
};

/* Kept for each step that begins a token. */
typedef struct {
    uint32_t address;
    uint32_t older; /* One past the last such step with the same hash, or 0. */
    uint32_t source;
    uint32_t count; /* Of the steps that it copies, or 0. */
} token;

typedef struct {
    uint32_t source, count, cycles;
} copy;

struct packed_copier {
    packed_lanes *lanes;
    uint32_t budget;
    uint32_t newest[TABLE_SIZE];
    token tokens[];
};

packed_copier *fmk_packed_copier_new(packed_lanes *lanes, uint32_t budget)
{
    packed_copier *self = calloc(1, sizeof *self + lanes->steps.count * sizeof *self->tokens);
    if (self != NULL) {
        self->lanes = lanes;
        self->budget = budget;
    }
    return self;
}

void fmk_packed_copier_free(packed_copier *copier)
{
    free(copier);
}

void fmk_packed_copier_forget(packed_copier *copier)
{
    memset(copier->newest, 0, sizeof copier->newest);
}

static bool same_step(const packed_lanes *lanes, uint32_t first, uint32_t second)
{
    const packed_step *a = &lanes->steps.items[first];
    const packed_step *b = &lanes->steps.items[second];
    return a->hash == b->hash && a->size == b->size &&
           memcmp(lanes->bytes.items + a->at, lanes->bytes.items + b->at, a->size) == 0;
}

typedef struct {
    uint32_t at, left, depth;
    struct {
        uint32_t at, left;
    } outer[MAX_DEPTH];
} reader;

/* Gives the cycles that copies add to the reader's next step, or TOO_DEEP. */
static uint32_t read_step(reader *self, const token *tokens)
{
    uint32_t cycles = 0;
    for (const token *at = &tokens[self->at]; at->count != 0; at = &tokens[self->at]) {
        if (at->count >= self->left) {
            cycles += COST_TAIL_COPY;
        } else if (self->depth == MAX_DEPTH) {
            return TOO_DEEP;
        } else {
            self->outer[self->depth].at = self->at + at->count;
            self->outer[self->depth].left = self->left - at->count;
            self->left = at->count;
            cycles += self->depth++ == 0 ? COST_COPY : COST_INNER_COPY;
        }
        self->at = at->source;
    }
    self->at++;
    if (--self->left == 0) {
        cycles += --self->depth == 0 ? COST_RETURN : COST_INNER_RETURN;
        self->at = self->outer[self->depth].at;
        self->left = self->outer[self->depth].left;
    }
    return cycles;
}

/* Gives how many of the copy's steps can be played, and adds up its cycles. */
static uint32_t rehearse(packed_copier *self, uint32_t step, copy *tried, bool charge)
{
    const packed_step *steps = self->lanes->steps.items + step;
    reader lane = {.at = step, .left = UINT32_MAX};
    uint32_t in_tick = 0;
    self->tokens[step].source = tried->source;
    self->tokens[step].count = tried->count;
    tried->cycles = 0;
    for (uint32_t i = 0; i < tried->count; i++) {
        uint32_t *spent = &self->lanes->spent[steps[i].tick];
        const uint32_t cycles = read_step(&lane, self->tokens);
        in_tick = cycles + (i > 0 && steps[i].tick == steps[i - 1].tick ? in_tick : 0);
        tried->cycles += cycles;
        if (charge) {
            *spent = *spent + cycles - COST_TOP_LEVEL;
        } else if (cycles == TOO_DEEP || (cycles > 0 && *spent + in_tick > self->budget)) {
            return i;
        }
    }
    return tried->count;
}

static copy find_copy(packed_copier *self, uint32_t step, uint32_t end, size_t address)
{
    const uint32_t limit = FMK_MIN(end - step, (uint32_t)MAX_STEPS);
    copy best = {0, 1, UINT32_MAX};
    uint32_t next = self->newest[self->lanes->steps.items[step].hash % TABLE_SIZE];
    for (size_t tries = 0, work = 0; next != 0 && tries < MAX_CANDIDATES && work < MAX_WORK;
         tries++) {
        copy tried = {.source = next - 1};
        next = self->tokens[tried.source].older;
        if (address + PACKED_COPY_SIZE - self->tokens[tried.source].address > MAX_DISTANCE) {
            break;
        }
        if (!same_step(self->lanes, tried.source + best.count - 1, step + best.count - 1)) {
            continue;
        }
        while (tried.count < limit &&
               same_step(self->lanes, tried.source + tried.count, step + tried.count)) {
            tried.count++;
        }
        work += tried.count;
        while (tried.count >= best.count) {
            const uint32_t playable = rehearse(self, step, &tried, false);
            work += playable;
            if (playable == tried.count) {
                best = tried.count > best.count || tried.cycles < best.cycles ? tried : best;
                break;
            }
            tried.count = playable;
        }
    }
    const bool pays = best.count > 1 || self->lanes->steps.items[step].size > PACKED_COPY_SIZE;
    return best.cycles != UINT32_MAX && pays ? best : (copy){0};
}

uint32_t fmk_packed_put_token(packed_copier *copier, uint32_t step, uint32_t end, fmk_buffer *out)
{
    const packed_step *first = &copier->lanes->steps.items[step];
    copy found = find_copy(copier, step, end, out->count);
    uint32_t *newest = &copier->newest[first->hash % TABLE_SIZE];
    copier->tokens[step] = (token){.address = (uint32_t)out->count, .older = *newest};
    *newest = step + 1;
    if (found.count == 0) {
        fmk_buffer_put(out, copier->lanes->bytes.items + first->at, first->size);
        return 1;
    }
    rehearse(copier, step, &found, true);
    const size_t offset = copier->tokens[found.source].address - (out->count + PACKED_COPY_SIZE);
    const uint8_t bytes[] = {(uint8_t)(offset >> 8), (uint8_t)offset, (uint8_t)found.count};
    fmk_buffer_put(out, bytes, sizeof bytes);
    return found.count;
}
