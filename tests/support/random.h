/* Seeded random numbers, the same on every machine. */
#ifndef FMK_TESTS_RANDOM_H
#define FMK_TESTS_RANDOM_H

#include <stdint.h>

/* A number below `limit`. Any *state is a good seed. */
static inline uint32_t random_below(uint64_t *state, uint32_t limit)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((*state >> 32) * limit >> 32);
}

#endif
