/* The threads that do everything but move bytes. Tasks run in three lanes, each with its own bound on how many run at
 * once, so that no number of large or slow tasks holds up a small one. Threads start as they are needed. */
#ifndef SERVER_HUB_WORKERS_H
#define SERVER_HUB_WORKERS_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

struct workers;

enum lane {
    LANE_SMALL,
    LANE_LARGE, /* it has much to read, or is overdue */
    LANE_SLOW,  /* a layout that has proved slow */
    LANE_COUNT
};

/* Part of whatever it works on, so submitting cannot fail. */
struct task {
    /* True makes it wait again, for the lane and owner that it then has. Otherwise it is not touched afterwards. */
    bool (*run)(struct task *task);
    enum lane lane;
    uint64_t owner; /* tasks with the same one share a bound in each lane; 0 is nobody */

    /* The workers' own. */
    TAILQ_ENTRY(task) among_waiting;
    bool is_waiting;
    int64_t waiting_since_us;
    struct worker *worker;
};

/* `width` tasks of a lane run at once, and `owner_width` of them for one owner. NULL if no thread can be started. */
struct workers *workers_new(int width, int owner_width);
/* Waits for every task. */
void workers_free(struct workers *workers);

void workers_submit(struct workers *workers, struct task *task);
/* For a task that has only to notice that it was stopped: if it waits, it comes next. */
void workers_hurry(struct workers *workers, struct task *task);

/* For a running task to ask often, from any thread. Once it has proved slow it moves to that lane; if that has no room,
 * this is true, and the task should stop and wait there. */
bool workers_must_give_way(struct workers *workers, struct task *task, int64_t now_us);
/* To be called now and then: where small tasks wait behind overdue ones, those move to the large lane. */
void workers_relieve(struct workers *workers);

/* The engine's run_tasks: the caller does the work, helped by other threads as far as there are other processors. */
void workers_share(struct workers *workers, void (*step)(void *argument, int index), void *argument, int count);

struct workload {
    int running[LANE_COUNT], waiting[LANE_COUNT];
    int64_t small_wait_us; /* the longest present wait of a small task, but for those that their owner holds up */
};

struct workload workers_load(struct workers *workers);
/* Quick, and a moment out of date. */
bool workers_are_idle(const struct workers *workers);

#endif
