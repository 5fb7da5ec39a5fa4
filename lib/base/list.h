/* A growing array of any type. All zeros is an empty list; free(list.items) ends it.
 *
 * A failed allocation drops the item and sets `failed`, which stays set. So a run of pushes needs
 * one check, at its end. */
#ifndef FMK_BASE_LIST_H
#define FMK_BASE_LIST_H

#include <stdbool.h>
#include <stddef.h>

#define FMK_LIST(type)                                                                             \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
        bool failed;                                                                               \
    }

/* Whether there is now room for `extra` more items. */
#define FMK_RESERVE(list, extra)                                                                   \
    ((list)->capacity - (list)->count >= (extra) ||                                                \
     fmk_list_grow(&(list)->items, &(list)->capacity, (list)->count + (extra),                     \
                   sizeof *(list)->items, &(list)->failed))

#define FMK_PUSH(list, ...)                                                                        \
    do {                                                                                           \
        if (FMK_RESERVE(list, 1U)) {                                                               \
            (list)->items[(list)->count] = (__VA_ARGS__);                                          \
            (list)->count++;                                                                       \
        }                                                                                          \
    } while (0)

/* `items` is the address of the list's pointer. */
bool fmk_list_grow(void *items, size_t *capacity, size_t needed, size_t item_size, bool *failed);

#endif
