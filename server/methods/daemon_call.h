/* A call as the daemon knows it: who asks, over what, and what follows from it. */
#ifndef SERVER_METHODS_DAEMON_CALL_H
#define SERVER_METHODS_DAEMON_CALL_H

#include "server/access/caller.h"
#include "server/hub/subscriptions.h"
#include "server/session/call.h"

/* What a method may know and ask of the connection that it came over. Only an instant method may do more than read
 * `only_graph` and `is_sharded`. */
struct line {
    struct subscriber subscriber; /* first, so that one is the other */
    const char *only_graph;       /* NULL unless it is tied to one */
    bool is_sharded;              /* a proxy spreads graphs over daemons by their names */

    struct hub *hub;
    /* Makes it that caller's from now on, or fails. */
    bool (*admit)(struct line *line, struct caller *caller, struct error *error);
    /* Whether a request with that id, as JSON, could still be stopped. */
    bool (*cancel)(struct line *line, struct span id);
};

struct daemon_call {
    struct call call; /* first, so that one is the other */
    const struct services *services;
    struct line *line;
    struct caller *caller; /* as it was when the request came */

    const struct served_method *served;
    const char *graph_name; /* NULL for a method of no graph */
    struct graph *graph;

    struct buffer farewell; /* after a success: the params of `dropped`, which ends all subscriptions to the graph */
    bool ends_connection;
};

/* For a method that only the daemon serves. */
static inline struct daemon_call *daemon_call_of(struct call *call) {
    return (struct daemon_call *)call;
}

#endif
