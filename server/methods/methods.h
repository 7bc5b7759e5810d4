/* The methods of the protocol, for every transport. */
#ifndef SERVER_METHODS_METHODS_H
#define SERVER_METHODS_METHODS_H

#include "protocol/wire/request.h"
#include "server/hub/graph.h"

/* What the session does with a call that has succeeded, beside answering it. */
enum effect {
    EFFECT_NONE,
    EFFECT_AUTHORISE,
    EFFECT_SUBSCRIBE,
    EFFECT_UNSUBSCRIBE,
    EFFECT_DELTA,  /* the result goes to the other subscribers too */
    EFFECT_DROPPED /* `notice` goes to all subscribers, who then are none */
};

/* One request on its way. */
struct call {
    struct request request;
    const struct services *services;
    const char *only_graph; /* NULL unless the connection is tied to one */
    bool authorised;

    const struct method *method;
    const char *graph_name; /* NULL for a method of no graph */
    struct graph *graph;

    struct buffer result, notice;
    struct error error;
    enum effect effect;
    bool ends_connection;
};

enum method_trait {
    METHOD_OF_GRAPH = 1,      /* runs in the queue of the graph that it names */
    METHOD_INSTANT = 2,       /* runs on the event loop */
    METHOD_BULKY = 4,         /* a short request may get a long answer */
    METHOD_AFTER_EARLIER = 8, /* sees the effect of all that the connection sent before */
    METHOD_WITHOUT_TOKEN = 16,
    METHOD_SUBSCRIBES = 32
};

struct method {
    const char *name;
    bool (*run)(struct call *call);
    unsigned traits;
    const char *const *params; /* ends with NULL */
};

static inline bool method_is(const struct method *method, enum method_trait trait) {
    return (method->traits & trait) != 0;
}

/* Of a parsed request: finds its method and its graph's name, and checks the right to both. Quick. */
bool call_route(struct call *call);
/* Leaves a result or an error. `graph` must be set for a method of a graph. */
void call_run(struct call *call);
void call_note_time(const struct call *call, int64_t us);
void call_free(struct call *call);

#endif
