/* Who follows which graph, and is present there. For the event loop's thread. Those that take a queue are for a job's
 * `finish`, so that they take their place among the graph's changes. */
#ifndef SERVER_HUB_SUBSCRIPTIONS_H
#define SERVER_HUB_SUBSCRIPTIONS_H

#include "server/hub/hub.h"
#include "server/hub/presence.h"

/* Part of a conversation. Starts as all zero but for `reader`. */
struct subscriber {
    struct reader reader; /* first, so that one is the other */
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
/* `visit` must not change any subscription. */
void hub_visit_subscribers(const struct graph_queue *queue, void (*visit)(struct subscriber *, void *context),
                           void *context);

/* Ends each of its subscriptions for which `keeps` is false; with NULL, all. */
void hub_unsubscribe_unless(struct subscriber *subscriber, bool (*keeps)(struct subscriber *, const char *graph));

/* Shows a subscriber to the others at that graph, or with an empty state takes it away. `peers` gets the answer to
 * `presence`, unless it is NULL. */
bool hub_show_presence(struct hub *hub, struct subscriber *subscriber, const char *graph,
                       const struct presence *presence, struct buffer *peers, struct error *error);

#endif
