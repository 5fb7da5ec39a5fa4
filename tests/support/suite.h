/* A file in tests/unit is one program. It defines add_tests, and suite.c has the main function. */
#ifndef FMK_TESTS_SUITE_H
#define FMK_TESTS_SUITE_H

#include <check.h>

#include "fmk/error.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* `call` may pass `&err` on, and its message is shown if it fails. */
#define ASSERT_OK(call)                                                                            \
    do {                                                                                           \
        fmk_error err = {""};                                                                      \
        const fmk_status asserted = (call);                                                        \
        ck_assert_msg(asserted == FMK_OK, "%s", err.message);                                      \
    } while (0)

#define ASSERT_FAILS(call, status, part_of_message)                                                \
    do {                                                                                           \
        fmk_error err = {""};                                                                      \
        ck_assert_int_eq(call, status);                                                            \
        assert_contains(err.message, part_of_message);                                             \
    } while (0)

void add_tests(TCase *tests);

void assert_contains(const char *text, const char *part);

#endif
