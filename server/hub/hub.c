#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "server/hub/host.h"
#include "server/hub/queue.h"
#include "server/hub/upkeep.h"

/* How long a graph that nobody follows stays in memory after its last request. */
enum { REST_SECONDS = 60, SWEEP_SECONDS = 10 };

enum {
    RELIEF_US = 25000, /* between looks for overdue work */
    /* How long a brief job may hold the event loop. One that takes longer has wasted that, so the next ones of its
     * graph do not try. */
    LOOP_BUDGET_US = 5000,
    HAND_OFFS_AFTER_OVERRUN = 8
};

struct hub {
    struct services services;
    struct stats stats;
    struct event_base *base;
    struct event *on_done, *sweep, *relief;
    int done_signal; /* an eventfd */

    pthread_mutex_t mutex;
    struct job *first_done, **end_of_done;

    struct hashmap queues;
    int64_t unfinished;
    const struct graph_queue *last_used; /* or NULL */
    /* Graphs in memory that have no job, the longest unused first. */
    TAILQ_HEAD(, graph_queue) resting;
    int64_t resting_count, working_count;
};

const struct services *hub_services(const struct hub *hub) {
    return &hub->services;
}

struct event_base *hub_base(const struct hub *hub) {
    return hub->base;
}

bool hub_is_idle(const struct hub *hub) {
    return !hub->unfinished;
}

/* ---- On the workers ---- */

/* With the mutex. True if the event loop has yet to be told. */
static bool add_to_done(struct hub *hub, struct job *job) {
    bool is_first = !hub->first_done;
    job->next = NULL;
    *hub->end_of_done = job;
    hub->end_of_done = &job->next;
    return is_first;
}

/* Lets go of the mutex. After that the job, and a queue that is empty, may be freed at any moment. */
static void post_and_unlock(struct hub *hub, struct job *job) {
    bool is_first = add_to_done(hub, job);
    pthread_mutex_unlock(&hub->mutex);
    if (is_first)
        (void)eventfd_write(hub->done_signal, 1);
}

static bool run_lone_job(struct task *task) {
    struct job *job = (struct job *)task;
    if (!job->run(job)) {
        task->lane = LANE_SLOW;
        return true;
    }
    pthread_mutex_lock(&job->hub->mutex);
    post_and_unlock(job->hub, job);
    return false;
}

static bool run_in_queue(struct job *job) {
    bool is_done = job->run(job);
    graph_count_if_open(job->graph);
    job->calls_for_upkeep = job != &job->queue->upkeep && upkeep_is_due(job->graph);
    return is_done;
}

static void wait_as(struct graph_queue *queue, const struct job *first) {
    queue->task.lane = first->task.lane;
    queue->task.owner = first->task.owner;
}

/* One job at a time, so that a long queue takes turns with the others. */
static bool serve_queue(struct task *task) {
    struct graph_queue *queue = (struct graph_queue *)task;
    struct hub *hub = queue->hub;
    pthread_mutex_lock(&hub->mutex);
    struct job *job = queue->first_job;
    pthread_mutex_unlock(&hub->mutex);
    if (!run_in_queue(job)) {
        task->lane = LANE_SLOW;
        return true;
    }

    pthread_mutex_lock(&hub->mutex);
    queue->first_job = job->next;
    bool has_more = job->next != NULL;
    if (has_more)
        wait_as(queue, job->next);
    else
        queue->end_of_jobs = &queue->first_job;
    post_and_unlock(hub, job);
    return has_more;
}

static bool run_upkeep(struct job *job) {
    upkeep_run(job->graph);
    return true;
}

bool hub_must_give_way(struct job *job, int64_t now_us) {
    if (job->loop_deadline_us)
        return now_us > job->loop_deadline_us;
    return workers_must_give_way(job->hub->services.workers, job->queue ? &job->queue->task : &job->task, now_us);
}

/* ---- On the event loop ---- */

static void stop_resting(struct graph_queue *queue) {
    if (!queue->is_resting)
        return;
    TAILQ_REMOVE(&queue->hub->resting, queue, among_resting);
    queue->hub->resting_count--;
    queue->is_resting = false;
}

void hub_release_queue(struct graph_queue *queue) {
    if (queue->graph || !LIST_EMPTY(&queue->subscriptions))
        return;
    if (queue->hub->last_used == queue)
        queue->hub->last_used = NULL;
    hashmap_remove(&queue->hub->queues, span_of(queue->name));
    free(queue);
}

static void evict(struct graph_queue *queue) {
    stop_resting(queue);
    graph_dispose(queue->graph);
    queue->graph = NULL;
    hub_release_queue(queue);
}

static void come_to_rest(struct graph_queue *queue) {
    struct hub *hub = queue->hub;
    hub->working_count--;
    if (!graph_is_resident(queue->graph)) {
        evict(queue);
        return;
    }
    queue->is_resting = true;
    queue->resting_since_us = clock_now_us();
    TAILQ_INSERT_TAIL(&hub->resting, queue, among_resting);
    hub->resting_count++;
    int64_t limit = hub->services.settings->limits.max[LIMIT_OPEN_GRAPHS];
    for (struct graph_queue *oldest = TAILQ_FIRST(&hub->resting), *next;
         oldest && hub->resting_count + hub->working_count > limit; oldest = next) {
        next = TAILQ_NEXT(oldest, among_resting);
        evict(oldest);
    }
}

static void sweep(evutil_socket_t unused, short events, void *context) {
    (void)unused, (void)events;
    struct hub *hub = context;
    int64_t cutoff_us = clock_now_us() - (int64_t)REST_SECONDS * 1000000;
    for (struct graph_queue *queue = TAILQ_FIRST(&hub->resting), *next; queue && queue->resting_since_us < cutoff_us;
         queue = next) {
        next = TAILQ_NEXT(queue, among_resting);
        if (LIST_EMPTY(&queue->subscriptions))
            evict(queue);
    }
}

static void watch_workers(struct hub *hub) {
    if (!evtimer_pending(hub->relief, NULL))
        (void)evtimer_add(hub->relief, &((struct timeval){0, RELIEF_US}));
}

static void relieve(evutil_socket_t unused, short events, void *context) {
    (void)unused, (void)events;
    struct hub *hub = context;
    workers_relieve(hub->services.workers);
    if (!hub_is_idle(hub))
        watch_workers(hub);
}

static void hand_off(struct hub *hub, struct task *task) {
    workers_submit(hub->services.workers, task);
    watch_workers(hub);
}

/* Waking a worker, and being woken by it, takes as long as a small edit. So while one graph is all that the daemon
 * works on, and the database is therefore free, its brief jobs stay on the event loop. */
static bool may_run_here(struct graph_queue *queue, const struct job *job) {
    const struct hub *hub = queue->hub;
    if (!job->is_brief || hub->unfinished || hub->last_used != queue || !queue->graph->session.document ||
        !workers_are_idle(hub->services.workers))
        return false;
    if (!queue->hand_offs_owed)
        return true;
    queue->hand_offs_owed--;
    return false;
}

/* False if it gave way. It is finished later in this turn of the loop. */
static bool run_here(struct job *job) {
    struct hub *hub = job->hub;
    job->loop_deadline_us = clock_now_us() + LOOP_BUDGET_US;
    bool is_done = run_in_queue(job);
    if (clock_now_us() > job->loop_deadline_us)
        job->queue->hand_offs_owed = HAND_OFFS_AFTER_OVERRUN;
    job->loop_deadline_us = 0;
    if (!is_done)
        return false;

    pthread_mutex_lock(&hub->mutex);
    (void)add_to_done(hub, job);
    pthread_mutex_unlock(&hub->mutex);
    event_active(hub->on_done, EV_TIMEOUT, 0);
    return true;
}

static void enqueue(struct graph_queue *queue, struct job *job) {
    struct hub *hub = queue->hub;
    bool stays_here = may_run_here(queue, job);
    stop_resting(queue);
    hub->working_count += !queue->unfinished++;
    hub->unfinished++;
    hub->last_used = queue;
    job->hub = hub;
    job->queue = queue;
    job->graph = queue->graph;
    job->next = NULL;
    if (stays_here && run_here(job))
        return;

    pthread_mutex_lock(&hub->mutex);
    bool is_served = queue->first_job != NULL;
    *queue->end_of_jobs = job;
    queue->end_of_jobs = &job->next;
    if (!is_served)
        wait_as(queue, job);
    pthread_mutex_unlock(&hub->mutex);
    if (!is_served)
        hand_off(hub, &queue->task);
}

void hub_hurry(struct job *job) {
    struct hub *hub = job->hub;
    struct graph_queue *queue = job->queue;
    if (!queue) {
        workers_hurry(hub->services.workers, &job->task);
        return;
    }
    pthread_mutex_lock(&hub->mutex);
    struct job **link = &queue->first_job;
    while (*link && *link != job)
        link = &(*link)->next;
    if (queue->first_job == job) {
        workers_hurry(hub->services.workers, &queue->task);
    } else if (*link) {
        *link = job->next;
        if (!job->next)
            queue->end_of_jobs = link;
        post_and_unlock(hub, job);
        return;
    }
    pthread_mutex_unlock(&hub->mutex);
}

static void finish_upkeep(struct job *job) {
    job->queue->upkeep_is_queued = false;
}

static void finish_job(struct hub *hub, struct job *job) {
    struct graph_queue *queue = job->queue;
    bool calls_for_upkeep = job->calls_for_upkeep;
    job->finish(job);
    hub->unfinished--;
    if (!queue)
        return;
    if (calls_for_upkeep && !queue->upkeep_is_queued) {
        queue->upkeep_is_queued = true;
        enqueue(queue, &queue->upkeep);
    }
    if (!--queue->unfinished)
        come_to_rest(queue);
}

static void finish_jobs(evutil_socket_t signal, short events, void *context) {
    struct hub *hub = context;
    eventfd_t ignored;
    if (events & EV_READ)
        (void)eventfd_read(signal, &ignored);
    pthread_mutex_lock(&hub->mutex);
    struct job *job = hub->first_done;
    hub->first_done = NULL;
    hub->end_of_done = &hub->first_done;
    pthread_mutex_unlock(&hub->mutex);
    for (struct job *next; job; job = next) {
        next = job->next;
        finish_job(hub, job);
    }
}

static struct span name_of(const void *queue) {
    return span_of(((const struct graph_queue *)queue)->name);
}

struct graph_queue *hub_find_queue(const struct hub *hub, const char *graph) {
    return hashmap_find(&hub->queues, span_of(graph));
}

static struct graph_queue *find_or_add_queue(struct hub *hub, const char *name) {
    struct graph_queue *queue = hub_find_queue(hub, name);
    if (queue)
        return queue;
    size_t size = strlen(name) + 1;
    if (!hashmap_reserve(&hub->queues, hub->queues.count + 1) || !(queue = calloc(1, sizeof *queue + size)))
        return NULL;
    queue->task.run = serve_queue;
    queue->hub = hub;
    queue->end_of_jobs = &queue->first_job;
    queue->upkeep = (struct job){.run = run_upkeep, .finish = finish_upkeep};
    memcpy(queue->name, name, size);
    (void)hashmap_put(&hub->queues, queue);
    return queue;
}

bool hub_submit(struct hub *hub, const char *graph, struct job *job) {
    if (!graph) {
        job->task.run = run_lone_job;
        job->hub = hub;
        hub->unfinished++;
        hand_off(hub, &job->task);
        return true;
    }
    struct graph_queue *queue = find_or_add_queue(hub, graph);
    if (!queue)
        return false;
    if (!queue->graph && !(queue->graph = graph_new(&hub->services, queue->name))) {
        hub_release_queue(queue);
        return false;
    }
    enqueue(queue, job);
    return true;
}

struct hub *hub_new(struct event_base *base, const struct settings *settings, struct storage *storage) {
    struct hub *hub = calloc(1, sizeof *hub);
    if (!hub)
        return NULL;
    struct workers *workers = workers_new(settings->workers, (int)settings->limits.max[LIMIT_WORK_PER_SUB]);
    hub->services =
        (struct services){.settings = settings, .storage = storage, .workers = workers, .stats = &hub->stats};
    host_set_up(&hub->services);
    hub->stats.started_us = clock_now_us();
    hub->base = base;
    hub->end_of_done = &hub->first_done;
    hub->queues.key_of = name_of;
    TAILQ_INIT(&hub->resting);
    pthread_mutex_init(&hub->mutex, NULL);
    hub->done_signal = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    hub->on_done = event_new(base, hub->done_signal, EV_READ | EV_PERSIST, finish_jobs, hub);
    hub->sweep = event_new(base, -1, EV_PERSIST, sweep, hub);
    hub->relief = evtimer_new(base, relieve, hub);
    if (workers && hub->done_signal >= 0 && hub->on_done && hub->sweep && hub->relief &&
        event_add(hub->on_done, NULL) == 0 && event_add(hub->sweep, &(struct timeval){SWEEP_SECONDS, 0}) == 0)
        return hub;
    hub_free(hub);
    return NULL;
}

void hub_free(struct hub *hub) {
    if (!hub)
        return;
    for (struct graph_queue *queue = TAILQ_FIRST(&hub->resting), *next; queue; queue = next) {
        next = TAILQ_NEXT(queue, among_resting);
        evict(queue);
    }
    workers_free(hub->services.workers);
    if (hub->on_done)
        event_free(hub->on_done);
    if (hub->sweep)
        event_free(hub->sweep);
    if (hub->relief)
        event_free(hub->relief);
    if (hub->done_signal >= 0)
        close(hub->done_signal);
    hashmap_free(&hub->queues);
    pthread_mutex_destroy(&hub->mutex);
    free(hub);
}
