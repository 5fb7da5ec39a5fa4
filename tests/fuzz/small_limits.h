/* `make fuzz` puts this before every file. With the real limits on length, the fuzzers would spend
 * their time playing hours of music; with these they reach the code that refuses it. */
#ifndef FMK_FUZZ_SMALL_LIMITS_H
#define FMK_FUZZ_SMALL_LIMITS_H

#include "base/limits.h"

#define FMK_MAX_SECONDS 40
#define FMK_MAX_TICKS (FMK_MAX_SECONDS * 60)
#define FMK_MAX_COMMANDS 10000
#define FMK_MAX_EXPANDED_BYTES (1 << 17)
#define FMK_MAX_PLAYED_COMMANDS 20000

#endif
