#include "server/hub/workers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "server/base/clock.h"
#include "server/base/processors.h"

enum {
    /* Processor time after which a layout counts as slow. So much is done twice by one that has to give way. */
    SLOW_US = 250000,
    LOOK_US = 10000,    /* between readings of that time, which take a system call */
    OVERDUE_US = 50000, /* after this a small task no longer keeps others waiting */
    /* With overdue tasks the large lane may be this many times as wide. Each holds a thread. */
    OVERDUE_WIDTHS = 3
};

struct worker {
    struct workers *workers;
    pthread_t thread;
    pthread_cond_t woken;
    bool is_idle;
    struct worker *next_idle;

    /* Of its task, which may be gone before the worker is back. */
    bool has_task;
    enum lane lane;
    uint64_t owner;
    int64_t started_us;
    int64_t first_processor_us; /* negative until the first look */
    _Atomic int64_t next_look_us;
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
    TAILQ_HEAD(, task) waiting[LANE_COUNT];
    int running[LANE_COUNT];
    int width, owner_width;
    atomic_int task_count; /* waiting or running */

    struct batch *batches; /* those with steps that are not started */
    int helpers, most_helpers;

    /* A stack, so that under a light load one thread does everything, with its caches and its heap warm. */
    struct worker *idle;
    bool stopping;
    int count, capacity;
    struct worker all[];
};

/* ---- Lanes. All that is static here is called with the mutex. ---- */

static bool owner_has_room(const struct workers *workers, enum lane lane, uint64_t owner) {
    int running = 0;
    for (int i = 0; owner && i < workers->count; i++)
        running += workers->all[i].has_task && workers->all[i].lane == lane && workers->all[i].owner == owner;
    return running < workers->owner_width;
}

static struct task *first_with_room(const struct workers *workers, enum lane lane) {
    uint64_t full_owner = 0; /* its tasks often stand in a long run */
    for (struct task *task = TAILQ_FIRST(&workers->waiting[lane]); task; task = TAILQ_NEXT(task, among_waiting)) {
        if (!task->owner || (task->owner != full_owner && owner_has_room(workers, lane, task->owner)))
            return task;
        full_owner = task->owner;
    }
    return NULL;
}

static struct task *next_task(const struct workers *workers) {
    struct task *task = NULL;
    for (int lane = 0; lane < LANE_COUNT && !task; lane++)
        if (workers->running[lane] < workers->width)
            task = first_with_room(workers, lane);
    return task;
}

static void enqueue(struct workers *workers, struct task *task) {
    task->is_waiting = true;
    task->waiting_since_us = clock_now_us();
    TAILQ_INSERT_TAIL(&workers->waiting[task->lane], task, among_waiting);
}

static void change_lane(struct worker *worker, enum lane lane) {
    worker->workers->running[worker->lane]--;
    worker->workers->running[lane]++;
    worker->lane = lane;
    if (lane == LANE_SLOW)
        worker->next_look_us = INT64_MAX;
}

/* ---- Threads ---- */

static void *work(void *context);

/* Without a new thread the work waits for an old one. */
static void start_thread(struct workers *workers) {
    if (workers->count == workers->capacity || workers->stopping)
        return;
    struct worker *worker = &workers->all[workers->count];
    *worker = (struct worker){.workers = workers, .woken = PTHREAD_COND_INITIALIZER};
    workers->count += pthread_create(&worker->thread, NULL, work, worker) == 0;
}

/* Gives an idle worker for the caller to signal, or starts one and gives NULL. */
static struct worker *call_up(struct workers *workers) {
    struct worker *worker = workers->idle;
    if (!worker) {
        start_thread(workers);
        return NULL;
    }
    workers->idle = worker->next_idle;
    worker->is_idle = false;
    return worker;
}

static void wake(struct worker *worker) {
    if (worker)
        pthread_cond_signal(&worker->woken);
}

/* Lets go of the mutex, and sees to it that somebody takes a task that can run. */
static void hand_on_and_unlock(struct workers *workers) {
    struct worker *worker = next_task(workers) ? call_up(workers) : NULL;
    pthread_mutex_unlock(&workers->mutex);
    wake(worker);
}

/* This and the next let go of the mutex while they work. */
static void run_task(struct worker *worker, struct task *task) {
    struct workers *workers = worker->workers;
    TAILQ_REMOVE(&workers->waiting[task->lane], task, among_waiting);
    task->is_waiting = false;
    task->worker = worker;
    worker->has_task = true;
    worker->lane = task->lane;
    worker->owner = task->owner;
    worker->started_us = clock_now_us();
    worker->first_processor_us = -1;
    worker->next_look_us = task->lane == LANE_SLOW ? INT64_MAX : worker->started_us + LOOK_US;
    workers->running[worker->lane]++;
    hand_on_and_unlock(workers);

    bool again = task->run(task);

    pthread_mutex_lock(&workers->mutex);
    workers->running[worker->lane]--;
    worker->has_task = false;
    if (again)
        enqueue(workers, task);
    else
        workers->task_count--;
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

static void *work(void *context) {
    struct worker *worker = context;
    struct workers *workers = worker->workers;
    pthread_mutex_lock(&workers->mutex);
    for (struct task *task; (task = next_task(workers)) || !workers->stopping;) {
        if (task) {
            run_task(worker, task);
        } else if (workers->batches && workers->helpers < workers->most_helpers) {
            workers->helpers++;
            run_step(workers, workers->batches);
            workers->helpers--;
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

/* ---- For callers ---- */

void workers_submit(struct workers *workers, struct task *task) {
    pthread_mutex_lock(&workers->mutex);
    workers->task_count++;
    enqueue(workers, task);
    hand_on_and_unlock(workers);
}

void workers_hurry(struct workers *workers, struct task *task) {
    pthread_mutex_lock(&workers->mutex);
    if (task->is_waiting) {
        TAILQ_REMOVE(&workers->waiting[task->lane], task, among_waiting);
        task->lane = LANE_SMALL;
        task->owner = 0;
        task->waiting_since_us = clock_now_us();
        TAILQ_INSERT_HEAD(&workers->waiting[LANE_SMALL], task, among_waiting);
    }
    hand_on_and_unlock(workers);
}

static bool has_proved_slow(struct worker *worker) {
    clockid_t clock;
    struct timespec used;
    if (pthread_getcpuclockid(worker->thread, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return false;
    int64_t used_us = (int64_t)used.tv_sec * 1000000 + used.tv_nsec / 1000;
    if (worker->first_processor_us < 0)
        worker->first_processor_us = used_us;
    return used_us - worker->first_processor_us >= SLOW_US;
}

bool workers_must_give_way(struct workers *workers, struct task *task, int64_t now_us) {
    struct worker *worker = task->worker;
    if (now_us < worker->next_look_us)
        return false;
    pthread_mutex_lock(&workers->mutex);
    worker->next_look_us = now_us + LOOK_US;
    bool is_slow = worker->lane != LANE_SLOW && has_proved_slow(worker);
    bool has_room = workers->running[LANE_SLOW] < workers->width && owner_has_room(workers, LANE_SLOW, worker->owner);
    if (is_slow && has_room)
        change_lane(worker, LANE_SLOW);
    hand_on_and_unlock(workers);
    return is_slow && !has_room;
}

void workers_relieve(struct workers *workers) {
    pthread_mutex_lock(&workers->mutex);
    int64_t cutoff_us = clock_now_us() - OVERDUE_US;
    for (int i = 0; i < workers->count && !TAILQ_EMPTY(&workers->waiting[LANE_SMALL]); i++) {
        struct worker *worker = &workers->all[i];
        bool is_overdue = worker->has_task && worker->lane == LANE_SMALL && worker->started_us < cutoff_us;
        if (is_overdue && workers->running[LANE_LARGE] < OVERDUE_WIDTHS * workers->width &&
            owner_has_room(workers, LANE_LARGE, worker->owner))
            change_lane(worker, LANE_LARGE);
    }
    hand_on_and_unlock(workers);
}

void workers_share(struct workers *workers, void (*step)(void *argument, int index), void *argument, int count) {
    struct batch batch = {step, argument, count, .all_finished = PTHREAD_COND_INITIALIZER};
    if (count <= 0)
        return;
    pthread_mutex_lock(&workers->mutex);
    batch.next = workers->batches;
    workers->batches = &batch;
    for (int i = 1; i < count && workers->helpers + i <= workers->most_helpers; i++)
        wake(call_up(workers));
    while (batch.started < count)
        run_step(workers, &batch);
    while (batch.finished < count)
        pthread_cond_wait(&batch.all_finished, &workers->mutex);
    pthread_mutex_unlock(&workers->mutex);
    pthread_cond_destroy(&batch.all_finished);
}

struct workload workers_load(struct workers *workers) {
    struct workload load = {0};
    pthread_mutex_lock(&workers->mutex);
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        load.running[lane] = workers->running[lane];
        for (const struct task *task = TAILQ_FIRST(&workers->waiting[lane]); task;
             task = TAILQ_NEXT(task, among_waiting))
            load.waiting[lane]++;
    }
    const struct task *first = first_with_room(workers, LANE_SMALL);
    load.small_wait_us = first ? clock_now_us() - first->waiting_since_us : 0;
    pthread_mutex_unlock(&workers->mutex);
    return load;
}

bool workers_are_idle(const struct workers *workers) {
    return workers->task_count == 0;
}

struct workers *workers_new(int width, int owner_width) {
    int processors = processor_count(), most_helpers = (processors < width ? processors : width) - 1;
    int capacity = (LANE_COUNT - 1 + OVERDUE_WIDTHS) * width + most_helpers;
    struct workers *workers = calloc(1, sizeof *workers + (size_t)capacity * sizeof(struct worker));
    if (!workers)
        return NULL;
    pthread_mutex_init(&workers->mutex, NULL);
    for (int lane = 0; lane < LANE_COUNT; lane++)
        TAILQ_INIT(&workers->waiting[lane]);
    workers->width = width;
    workers->owner_width = owner_width;
    workers->most_helpers = most_helpers;
    workers->capacity = capacity;

    pthread_mutex_lock(&workers->mutex);
    start_thread(workers);
    bool has_started = workers->count > 0;
    pthread_mutex_unlock(&workers->mutex);
    if (has_started)
        return workers;
    workers_free(workers);
    return NULL;
}

void workers_free(struct workers *workers) {
    if (!workers)
        return;
    pthread_mutex_lock(&workers->mutex);
    workers->stopping = true;
    while (workers->idle)
        wake(call_up(workers));
    pthread_mutex_unlock(&workers->mutex);
    for (int i = 0; i < workers->count; i++)
        pthread_join(workers->all[i].thread, NULL);
    for (int i = 0; i < workers->count; i++)
        pthread_cond_destroy(&workers->all[i].woken);
    pthread_mutex_destroy(&workers->mutex);
    free(workers);
}
