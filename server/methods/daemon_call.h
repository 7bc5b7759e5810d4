/* A call as the daemon knows it: who asks, and what follows from it. */
#ifndef SERVER_METHODS_DAEMON_CALL_H
#define SERVER_METHODS_DAEMON_CALL_H

#include "server/hub/graph.h"
#include "server/session/call.h"

/* What the conversation does with a call that has succeeded, beside answering it and passing on a new version. */
enum effect {
    EFFECT_NONE,
    EFFECT_AUTHORISE,
    EFFECT_UNSUBSCRIBE,
    EFFECT_DROPPED /* `notice` goes to all subscribers, who then are none */
};

struct daemon_call {
    struct call call; /* first, so that one is the other */
    const struct services *services;
    const char *only_graph; /* NULL unless the connection is tied to one */
    bool authorised;

    const struct served_method *served;
    const char *graph_name; /* NULL for a method of no graph */
    struct graph *graph;

    struct buffer notice;
    enum effect effect;
    bool ends_connection;
};

/* For a method that only the daemon serves. */
static inline struct daemon_call *daemon_call_of(struct call *call) {
    return (struct daemon_call *)call;
}

#endif
