/* The threads that do everything but move bytes. */
#ifndef SERVER_HUB_WORKERS_H
#define SERVER_HUB_WORKERS_H

#include <stdbool.h>

struct workers;

/* Part of whatever it works on, so submitting cannot fail. */
struct task {
    /* True puts it at the back of the queue again. Otherwise it is not touched once this returns. */
    bool (*run)(struct task *task);
    struct task *next;
};

/* NULL if a thread cannot be started. */
struct workers *workers_new(int count);
/* Waits for every task. */
void workers_free(struct workers *workers);

void workers_submit(struct workers *workers, struct task *task);

/* The engine's run_tasks: the caller does the work, helped by as many idle workers as
 * there are other processors. */
void workers_share(struct workers *workers, void (*step)(void *argument, int index), void *argument, int count);

#endif
