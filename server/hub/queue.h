/* Private to hub.c and subscriptions.c. */
#ifndef SERVER_HUB_QUEUE_H
#define SERVER_HUB_QUEUE_H

#include <sys/queue.h>

#include "server/hub/hub.h"

/* There is one for each name that has jobs, subscribers or a graph in memory. */
struct graph_queue {
    struct task task;
    struct hub *hub;

    /* Under the hub's mutex. The first job is the one that runs. */
    struct job *first_job, **end_of_jobs;

    /* The event loop's. While no job is unfinished, so is the graph. */
    struct graph *graph;
    int unfinished;
    struct job upkeep;
    bool upkeep_is_queued;
    LIST_HEAD(, subscription) subscriptions;
    struct room *room;  /* NULL while nobody is present */
    int hand_offs_owed; /* brief jobs that go to a worker all the same, since one was not brief */
    bool is_resting;
    TAILQ_ENTRY(graph_queue) among_resting;
    int64_t resting_since_us;

    char name[];
};

/* Frees it, if nothing is left in it. */
void hub_release_queue(struct graph_queue *queue);

#endif
