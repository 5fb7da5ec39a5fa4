#include "audio/worker.h"

#include <sched.h>

static void wait_for(sem_t *signal)
{
    while (sem_wait(signal) != 0) { /* A signal handler ran. */
    }
}

static void *serve(void *user)
{
    fmk_worker *worker = user;
    for (wait_for(&worker->asked); !worker->stopping; wait_for(&worker->asked)) {
        worker->task(worker->user);
        sem_post(&worker->done);
    }
    return NULL;
}

void fmk_worker_spawn(fmk_worker *worker)
{
    cpu_set_t processors;
    worker->has_thread = sched_getaffinity(0, sizeof processors, &processors) == 0 &&
                         CPU_COUNT(&processors) > 1 && sem_init(&worker->asked, 0, 0) == 0 &&
                         sem_init(&worker->done, 0, 0) == 0 &&
                         pthread_create(&worker->thread, NULL, serve, worker) == 0;
}

void fmk_worker_ask(fmk_worker *worker)
{
    if (worker->has_thread) {
        worker->busy = true;
        sem_post(&worker->asked);
    } else {
        worker->task(worker->user);
    }
}

void fmk_worker_wait(fmk_worker *worker)
{
    if (worker->busy) {
        wait_for(&worker->done);
        worker->busy = false;
    }
}

void fmk_worker_stop(fmk_worker *worker)
{
    if (worker->has_thread) {
        fmk_worker_wait(worker);
        worker->stopping = true;
        sem_post(&worker->asked);
        pthread_join(worker->thread, NULL);
        sem_destroy(&worker->asked);
        sem_destroy(&worker->done);
        worker->has_thread = false;
    }
}
