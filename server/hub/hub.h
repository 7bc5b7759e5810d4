/* Hands jobs from the event loop to the workers and back. Each graph has a queue, which one worker at a time serves,
 * and its jobs come back in the order in which they went. The hub also knows who follows which graph, and lets graphs
 * that nobody uses leave memory. All functions here are for the event loop's thread. */
#ifndef SERVER_HUB_HUB_H
#define SERVER_HUB_HUB_H

#include <event2/event.h>

#include "server/hub/graph.h"

struct hub;
struct graph_queue;

/* Part of whatever it works on. The submitter sets `run` and `finish`. */
struct job {
    struct task task;
    void (*run)(struct job *job);    /* on a worker */
    void (*finish)(struct job *job); /* then on the event loop; it may free the job */
    struct graph *graph;             /* for `run`; NULL in a job of no graph */
    struct graph_queue *queue;       /* for `finish`, likewise */
    struct hub *hub;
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

/* ---- Subscriptions: for a job's `finish`, so that they take their place among the graph's changes ---- */

/* Part of a conversation. Starts as all zero. */
struct subscriber {
    struct subscription *subscriptions;
    int64_t count;
};

/* Asked before the job, which may create the graph; the few that are under way may so pass the limit. */
bool hub_may_subscribe(const struct hub *hub, const struct subscriber *subscriber, const char *graph,
                       struct error *error);
/* False without memory. */
bool hub_subscribe(struct graph_queue *queue, struct subscriber *subscriber);
void hub_unsubscribe(struct graph_queue *queue, struct subscriber *subscriber);
void hub_unsubscribe_everyone(struct graph_queue *queue);
/* At any time. */
void hub_unsubscribe_everywhere(struct subscriber *subscriber);
/* `visit` must not change any subscription. */
void hub_visit_subscribers(const struct graph_queue *queue, void (*visit)(struct subscriber *, void *context),
                           void *context);

#endif
