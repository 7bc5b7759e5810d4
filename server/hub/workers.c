#include "server/hub/workers.h"

#include <pthread.h>
#include <stdlib.h>

#include "server/base/processors.h"

struct worker {
    struct workers *workers;
    pthread_t thread;
    pthread_cond_t woken;
    bool is_idle;
    struct worker *next_idle;
};

/* One call of workers_share. */
struct batch {
    void (*step)(void *argument, int index);
    void *argument;
    int count, started, finished;
    pthread_cond_t all_finished;
    struct batch *next;
};

struct workers {
    pthread_mutex_t mutex;
    struct task *first_task, **end_of_tasks;
    struct batch *batches; /* those with steps that are not started */
    /* A stack, so that under a light load one thread does everything, with its caches and its heap warm. */
    struct worker *idle;
    bool stopping;
    int count, processor_count;
    struct worker all[];
};

/* The caller signals it, best after unlocking. */
static struct worker *take_idle(struct workers *workers) {
    struct worker *worker = workers->idle;
    if (worker) {
        workers->idle = worker->next_idle;
        worker->is_idle = false;
    }
    return worker;
}

static void enqueue(struct workers *workers, struct task *task) {
    task->next = NULL;
    *workers->end_of_tasks = task;
    workers->end_of_tasks = &task->next;
}

void workers_submit(struct workers *workers, struct task *task) {
    pthread_mutex_lock(&workers->mutex);
    enqueue(workers, task);
    struct worker *worker = take_idle(workers);
    pthread_mutex_unlock(&workers->mutex);
    if (worker)
        pthread_cond_signal(&worker->woken);
}

/* This and the next are called with the mutex, and let go of it while they work. */
static void run_first_task(struct workers *workers) {
    struct task *task = workers->first_task;
    workers->first_task = task->next;
    if (!task->next)
        workers->end_of_tasks = &workers->first_task;
    pthread_mutex_unlock(&workers->mutex);
    bool again = task->run(task);
    pthread_mutex_lock(&workers->mutex);
    if (again)
        enqueue(workers, task);
}

static void run_step(struct workers *workers, struct batch *batch) {
    int index = batch->started++;
    if (batch->started == batch->count) {
        struct batch **link = &workers->batches;
        while (*link != batch)
            link = &(*link)->next;
        *link = batch->next;
    }
    pthread_mutex_unlock(&workers->mutex);
    batch->step(batch->argument, index);
    pthread_mutex_lock(&workers->mutex);
    if (++batch->finished == batch->count)
        pthread_cond_signal(&batch->all_finished);
}

void workers_share(struct workers *workers, void (*step)(void *argument, int index), void *argument, int count) {
    struct batch batch = {step, argument, count, .all_finished = PTHREAD_COND_INITIALIZER};
    if (count <= 0)
        return;
    pthread_mutex_lock(&workers->mutex);
    batch.next = workers->batches;
    workers->batches = &batch;
    for (int i = 1; i < count && i < workers->processor_count && workers->idle; i++)
        pthread_cond_signal(&take_idle(workers)->woken);
    while (batch.started < count)
        run_step(workers, &batch);
    while (batch.finished < count)
        pthread_cond_wait(&batch.all_finished, &workers->mutex);
    pthread_mutex_unlock(&workers->mutex);
    pthread_cond_destroy(&batch.all_finished);
}

static void *work(void *context) {
    struct worker *worker = context;
    struct workers *workers = worker->workers;
    pthread_mutex_lock(&workers->mutex);
    while (workers->first_task || !workers->stopping) {
        if (workers->first_task) {
            run_first_task(workers);
        } else if (workers->batches) {
            run_step(workers, workers->batches);
        } else {
            worker->is_idle = true;
            worker->next_idle = workers->idle;
            workers->idle = worker;
            while (worker->is_idle)
                pthread_cond_wait(&worker->woken, &workers->mutex);
        }
    }
    pthread_mutex_unlock(&workers->mutex);
    return NULL;
}

struct workers *workers_new(int count) {
    struct workers *workers = calloc(1, sizeof *workers + (size_t)count * sizeof(struct worker));
    if (!workers)
        return NULL;
    pthread_mutex_init(&workers->mutex, NULL);
    workers->end_of_tasks = &workers->first_task;
    workers->processor_count = processor_count();
    for (; workers->count < count; workers->count++) {
        struct worker *worker = &workers->all[workers->count];
        *worker = (struct worker){workers, .woken = PTHREAD_COND_INITIALIZER};
        if (pthread_create(&worker->thread, NULL, work, worker) != 0) {
            workers_free(workers);
            return NULL;
        }
    }
    return workers;
}

void workers_free(struct workers *workers) {
    if (!workers)
        return;
    pthread_mutex_lock(&workers->mutex);
    workers->stopping = true;
    while (workers->idle)
        pthread_cond_signal(&take_idle(workers)->woken);
    pthread_mutex_unlock(&workers->mutex);
    for (int i = 0; i < workers->count; i++)
        pthread_join(workers->all[i].thread, NULL);
    for (int i = 0; i < workers->count; i++)
        pthread_cond_destroy(&workers->all[i].woken);
    pthread_mutex_destroy(&workers->mutex);
    free(workers);
}
