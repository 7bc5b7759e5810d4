/* Hands jobs from the event loop to the workers and back. Each graph has a queue, which one worker at a time serves,
 * and its jobs come back in the order in which they went. The hub also lets graphs that nobody uses leave memory.
 * The functions here are for the event loop's thread, unless they say otherwise. */
#ifndef SERVER_HUB_HUB_H
#define SERVER_HUB_HUB_H

#include <event2/event.h>

#include "server/hub/graph.h"

struct hub;
struct graph_queue;

/* Part of whatever it works on. The submitter sets the first part. */
struct job {
    struct task task;             /* its lane and owner */
    bool (*run)(struct job *job); /* on a worker; false if it gave way, and must be run afresh */
    /* Then on the event loop; it may free the job. */
    void (*finish)(struct job *job);
    /* Whether it is probably done sooner than a worker wakes, never waits for the disk, and can give way. */
    bool is_brief;

    struct graph *graph;       /* for `run`; NULL in a job of no graph */
    struct graph_queue *queue; /* for `finish`, likewise */
    struct hub *hub;
    int64_t loop_deadline_us; /* not 0 while it runs on the event loop */
    bool calls_for_upkeep;
    struct job *next;
};

/* NULL without memory or threads. */
struct hub *hub_new(struct event_base *base, const struct settings *settings, struct storage *storage);
/* Once it is idle and nobody is subscribed. */
void hub_free(struct hub *hub);

const struct services *hub_services(const struct hub *hub);
struct event_base *hub_base(const struct hub *hub);
bool hub_is_idle(const struct hub *hub);

/* `graph` may be NULL, and then it cannot fail. False without memory. */
bool hub_submit(struct hub *hub, const char *graph, struct job *job);
/* For a job that was stopped, so that it waits no longer. It may be finished without having run. */
void hub_hurry(struct job *job);

/* For `run` to ask often, from any thread: whether it has taken too long for the place where it runs. */
bool hub_must_give_way(struct job *job, int64_t now_us);

/* The queue of that name, or NULL if it has no jobs, subscribers or graph in memory. */
struct graph_queue *hub_find_queue(const struct hub *hub, const char *graph);

#endif
