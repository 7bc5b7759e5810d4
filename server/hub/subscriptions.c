#include "server/hub/subscriptions.h"

#include <inttypes.h>
#include <stdlib.h>

#include "server/hub/queue.h"

struct subscription {
    struct graph_queue *queue;
    struct subscriber *subscriber;
    struct attendee *attendee; /* NULL unless it is present */
    LIST_ENTRY(subscription) among_followers;
    struct subscription *next; /* of the same subscriber */
};

/* The link that leads to it, or the one at the end. */
static struct subscription **find(const struct graph_queue *queue, struct subscriber *subscriber) {
    struct subscription **link = &subscriber->subscriptions;
    while (*link && (*link)->queue != queue)
        link = &(*link)->next;
    return link;
}

bool hub_may_subscribe(const struct hub *hub, const struct subscriber *subscriber, const char *graph,
                       struct error *error) {
    int64_t limit = hub_services(hub)->settings->limits.max[LIMIT_SUBSCRIPTIONS];
    if (subscriber->count < limit)
        return true;
    for (const struct subscription *held = subscriber->subscriptions; held; held = held->next)
        if (strcmp(held->queue->name, graph) == 0)
            return true;
    return FAIL(error, ERROR_LIMIT_EXCEEDED, "one connection may have at most %" PRId64 " graphs open", limit);
}

bool hub_subscribe(struct graph_queue *queue, struct subscriber *subscriber) {
    struct subscription **link = find(queue, subscriber);
    if (*link)
        return true;
    struct subscription *subscription = malloc(sizeof *subscription);
    if (!subscription)
        return false;
    *subscription = (struct subscription){.queue = queue, .subscriber = subscriber};
    LIST_INSERT_HEAD(&queue->subscriptions, subscription, among_followers);
    *link = subscription;
    subscriber->count++;
    hub_services(queue->hub)->stats->figures[FIGURE_SUBSCRIPTIONS]++;
    return true;
}

static void leave(struct subscription *subscription) {
    struct graph_queue *queue = subscription->queue;
    if (subscription->attendee)
        room_leave(queue->room, subscription->attendee);
    subscription->attendee = NULL;
    if (queue->room && room_is_empty(queue->room)) {
        room_free(queue->room);
        queue->room = NULL;
    }
}

static void end_subscription(struct subscription **link) {
    struct subscription *subscription = *link;
    struct graph_queue *queue = subscription->queue;
    leave(subscription);
    *link = subscription->next;
    LIST_REMOVE(subscription, among_followers);
    subscription->subscriber->count--;
    hub_services(queue->hub)->stats->figures[FIGURE_SUBSCRIPTIONS]--;
    free(subscription);
    hub_release_queue(queue);
}

void hub_unsubscribe(struct graph_queue *queue, struct subscriber *subscriber) {
    struct subscription **link = find(queue, subscriber);
    if (*link)
        end_subscription(link);
}

void hub_unsubscribe_everyone(struct graph_queue *queue) {
    if (queue->room)
        room_fall_silent(queue->room);
    for (struct subscription *subscription = LIST_FIRST(&queue->subscriptions), *next; subscription;
         subscription = next) {
        next = LIST_NEXT(subscription, among_followers);
        hub_unsubscribe(queue, subscription->subscriber);
    }
}

void hub_unsubscribe_unless(struct subscriber *subscriber, bool (*keeps)(struct subscriber *, const char *graph)) {
    for (struct subscription **link = &subscriber->subscriptions; *link;) {
        if (keeps && keeps(subscriber, (*link)->queue->name))
            link = &(*link)->next;
        else
            end_subscription(link);
    }
}

void hub_visit_subscribers(const struct graph_queue *queue, void (*visit)(struct subscriber *, void *context),
                           void *context) {
    for (const struct subscription *subscription = LIST_FIRST(&queue->subscriptions); subscription;
         subscription = LIST_NEXT(subscription, among_followers))
        visit(subscription->subscriber, context);
}

static bool show(struct subscription *subscription, const struct presence *presence) {
    struct graph_queue *queue = subscription->queue;
    if (!queue->room && !(queue->room = room_new(hub_base(queue->hub), queue->name)))
        return false;
    if (room_show(queue->room, &subscription->attendee, &subscription->subscriber->reader, presence))
        return true;
    if (!subscription->attendee)
        leave(subscription);
    return false;
}

bool hub_show_presence(struct hub *hub, struct subscriber *subscriber, const char *graph,
                       const struct presence *presence, struct buffer *peers, struct error *error) {
    struct subscription *subscription = *find(hub_find_queue(hub, graph), subscriber);
    if (!subscription)
        return FAIL_AT(error, "graph", ERROR_NOT_FOUND, "this connection has not opened the graph \"%.64s\"", graph);
    if (presence->state.size && !show(subscription, presence))
        return FAIL_NO_MEMORY(error);
    if (peers)
        room_write_peers(subscription->queue->room, subscription->attendee, peers);
    if (!presence->state.size)
        leave(subscription);
    return true;
}
