/* Holding a chip's core equal to its plain model. */
#ifndef FMK_TESTS_CORE_CHECK_H
#define FMK_TESTS_CORE_CHECK_H

#include "models/model.h"

typedef struct {
    const chip_model *model;
    /* Picks the next write. */
    void (*choose)(uint64_t *random, uint8_t *reg, uint8_t *value);
    uint64_t seed;
    size_t frames;
    uint32_t longest_gap; /* In frames, between writes. */
    size_t memory_size;   /* Of random sample memory to load first. */
} core_trial;

/* Gives both the same random writes, renders the core in blocks of random size on every vector
 * path, and fails the test at the first sample that differs, or if all of them are the same value.
 */
void assert_core_equals_model(const core_trial *trial);

#endif
