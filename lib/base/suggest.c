#include "base/suggest.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"

enum { MAX_WORD = 40 };

static bool same_letter(char a, char b)
{
    return (a | 0x20) == (b | 0x20);
}

/* Edits that turn a into b, where a swap of two neighbours counts as one. */
static size_t distance(const char *a, size_t a_size, const char *b, size_t b_size)
{
    uint8_t cost[MAX_WORD + 1][MAX_WORD + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (uint8_t)(i + j);
                continue;
            }
            int32_t best = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
            best = FMK_MIN(best, FMK_MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                best = FMK_MIN(best, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[a_size][b_size];
}

void fmk_suggest(fmk_suggestion *suggestion, const char *candidate)
{
    const size_t size = strlen(candidate);
    if (size > MAX_WORD || suggestion->size > MAX_WORD) {
        return;
    }
    const size_t edits = distance(suggestion->word, suggestion->size, candidate, size);
    if (edits <= (size + 2) / 3 &&
        (suggestion->best == NULL || edits < suggestion->best_distance)) {
        suggestion->best = candidate;
        suggestion->best_distance = edits;
    }
}

const char *fmk_suggestion_hint(fmk_suggestion *suggestion, const char *prefix)
{
    if (suggestion->best == NULL) {
        return "";
    }
    snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean '%s%s'?", prefix,
             suggestion->best);
    return suggestion->hint;
}
