/* The graphs in memory, by name, and the methods that a daemon answers from its database. */
#ifndef CLIENT_JS_ENGINE_GRAPHS_H
#define CLIENT_JS_ENGINE_GRAPHS_H

#include "server/session/call.h"

struct local_call {
    struct call call;
    struct span saved; /* what `restore` reads */
};

/* hello, list, drop, rename, save or restore; else NULL. */
const struct method *graphs_method(struct span name);

/* Runs the call's method, on the graph that it names if it takes one. */
bool graphs_run(struct local_call *local);

#endif
