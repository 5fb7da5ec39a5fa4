/* A thread that does one task again and again, each time it is asked. */
#ifndef FMK_AUDIO_WORKER_H
#define FMK_AUDIO_WORKER_H

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>

/* Set `task` and `user`, and leave the rest zero. Until it has a thread it works in the caller's.
 */
typedef struct {
    void (*task)(void *user);
    void *user;
    bool has_thread, busy, stopping;
    pthread_t thread;
    sem_t asked, done;
} fmk_worker;

/* Tries to give it a thread, if this process may use more than one processor. */
void fmk_worker_spawn(fmk_worker *worker);
void fmk_worker_ask(fmk_worker *worker);
/* Returns once any task under way is done. */
void fmk_worker_wait(fmk_worker *worker);
void fmk_worker_stop(fmk_worker *worker);

#endif
