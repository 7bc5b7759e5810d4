/* The table of methods, for every transport. */
#ifndef SERVER_METHODS_METHODS_H
#define SERVER_METHODS_METHODS_H

#include "server/methods/daemon_call.h"

enum method_trait {
    METHOD_OF_GRAPH = 1 << 0,      /* names a graph, and unless it is instant runs in that one's queue */
    METHOD_INSTANT = 1 << 1,       /* runs on the event loop */
    METHOD_URGENT = 1 << 2,        /* and overtakes all that waits */
    METHOD_BULKY = 1 << 3,         /* a short request may get a long answer */
    METHOD_OFTEN_BRIEF = 1 << 4,   /* a short request mostly takes microseconds */
    METHOD_ONLY_ANSWERS = 1 << 5,  /* so it is ended when nobody is left to hear it, as a preview is */
    METHOD_AFTER_EARLIER = 1 << 6, /* sees the effect of all that the connection sent before */
    METHOD_BEFORE_LATER = 1 << 7,  /* all that it sends afterwards sees its effect */
    METHOD_SUBSCRIBES = 1 << 8,
    METHOD_UNSUBSCRIBES = 1 << 9,
    METHOD_NEEDS_SUBSCRIPTION = 1 << 10 /* waits for the connection's earlier requests that do either */
};

struct served_method {
    const struct method *method;
    unsigned traits;
    enum need need;
};

/* Ends with a row whose method is NULL. */
extern const struct served_method served_methods[];

static inline bool method_is(const struct served_method *served, unsigned any_trait) {
    return served && (served->traits & any_trait) != 0;
}

/* Of a parsed request: finds its method and its graph's name, checks the right to both, and sets its terms.
 * Quick. */
bool methods_route(struct daemon_call *asked, int64_t arrival_us);
/* As call_run. `graph` is NULL for a method of no graph. */
void methods_run(struct daemon_call *asked, struct graph *graph);
void methods_note_time(const struct daemon_call *asked, int64_t us);

/* Tells the stats which methods there are. */
void methods_name_timings(struct stats *stats);

#endif
