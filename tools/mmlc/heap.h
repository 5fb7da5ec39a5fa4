#ifndef MMLC_HEAP_H
#define MMLC_HEAP_H

/* Asks for a huge page under the heap. Call it before anything is allocated, and free the result,
 * which may be NULL, last. */
void *mmlc_prepare_heap(void);

#endif
