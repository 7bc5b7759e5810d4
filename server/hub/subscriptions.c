#include <inttypes.h>
#include <stdlib.h>

#include "server/hub/queue.h"

struct subscription {
    struct graph_queue *queue;
    struct subscriber *subscriber;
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

static void end_subscription(struct subscription **link) {
    struct subscription *subscription = *link;
    struct graph_queue *queue = subscription->queue;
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
    for (struct subscription *subscription = LIST_FIRST(&queue->subscriptions), *next; subscription;
         subscription = next) {
        next = LIST_NEXT(subscription, among_followers);
        hub_unsubscribe(queue, subscription->subscriber);
    }
}

void hub_unsubscribe_everywhere(struct subscriber *subscriber) {
    while (subscriber->subscriptions)
        end_subscription(&subscriber->subscriptions);
}

void hub_visit_subscribers(const struct graph_queue *queue, void (*visit)(struct subscriber *, void *context),
                           void *context) {
    for (const struct subscription *subscription = LIST_FIRST(&queue->subscriptions); subscription;
         subscription = LIST_NEXT(subscription, among_followers))
        visit(subscription->subscriber, context);
}
