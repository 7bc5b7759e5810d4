/* The table of methods, for every transport. */
#ifndef SERVER_METHODS_METHODS_H
#define SERVER_METHODS_METHODS_H

#include "server/methods/daemon_call.h"

enum method_trait {
    METHOD_OF_GRAPH = 1,      /* runs in the queue of the graph that it names */
    METHOD_INSTANT = 2,       /* runs on the event loop */
    METHOD_BULKY = 4,         /* a short request may get a long answer */
    METHOD_AFTER_EARLIER = 8, /* sees the effect of all that the connection sent before */
    METHOD_WITHOUT_TOKEN = 16,
    METHOD_SUBSCRIBES = 32
};

struct served_method {
    const struct method *method;
    unsigned traits;
};

static inline bool method_is(const struct served_method *served, enum method_trait trait) {
    return (served->traits & trait) != 0;
}

/* Of a parsed request: finds its method and its graph's name, and checks the right to both. Quick. */
bool methods_route(struct daemon_call *asked);
/* Leaves a result or an error. `graph` is NULL for a method of no graph. */
void methods_run(struct daemon_call *asked, struct graph *graph);
void methods_note_time(const struct daemon_call *asked, int64_t us);

/* Tells the stats which methods there are. */
void methods_name_timings(struct stats *stats);

#endif
