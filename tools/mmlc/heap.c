/* A song fills a few hundred small pages, and faulting them in one by one takes much of the
 * run. All of this is advice: where the system ignores it, only that time is lost. */
#include "heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { HUGE_PAGE_BYTES = 2 << 20 };

void *mmlc_prepare_heap(void)
{
#if defined M_TOP_PAD && defined MADV_HUGEPAGE
    /* The heap then grows at once to span a whole huge page, and large blocks stay in it. */
    mallopt(M_TOP_PAD, 2 * HUGE_PAGE_BYTES);
    mallopt(M_MMAP_THRESHOLD, 2 * HUGE_PAGE_BYTES);
    char *start = malloc(1);
    if (start == NULL) {
        return NULL;
    }
    const size_t gap = HUGE_PAGE_BYTES - (uintptr_t)start % HUGE_PAGE_BYTES;
    madvise(start + gap, HUGE_PAGE_BYTES, MADV_HUGEPAGE);
    /* This block, never touched, takes up what lies before that page. */
    char *filler = realloc(start, gap);
    return filler != NULL ? filler : start;
#else
    return NULL;
#endif
}
