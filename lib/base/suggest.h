/* "Did you mean": the nearest of some names to a misspelt one. */
#ifndef FMK_BASE_SUGGEST_H
#define FMK_BASE_SUGGEST_H

#include <stddef.h>

/* Set `word` and `size`, and leave the rest zero. */
typedef struct {
    const char *word;
    size_t size;
    const char *best; /* NULL while nothing is near. */
    size_t best_distance;
    char hint[96];
} fmk_suggestion;

void fmk_suggest(fmk_suggestion *suggestion, const char *candidate);

/* "; did you mean 'PREFIXbest'?", or "" if nothing was near. */
const char *fmk_suggestion_hint(fmk_suggestion *suggestion, const char *prefix);

#endif
