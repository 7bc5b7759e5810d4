/* A graph as the daemon holds it: its session, and what only a daemon does to one. The hub lets one thread at a time
 * use it. */
#ifndef SERVER_HUB_GRAPH_H
#define SERVER_HUB_GRAPH_H

#include "server/hub/services.h"

/* A history that `load` is receiving from another daemon. */
struct arrival {
    struct stored_graph stored; /* unpublished */
    int64_t next_index;
    struct buffer unread;
};

struct graph {
    struct task disposal;
    const struct services *services;
    struct session session;
    bool counts_as_open;
    int64_t next_catch_up_us;
    struct arrival arrival;
};

/* NULL without memory. The name is borrowed until graph_dispose. */
struct graph *graph_new(const struct services *services, const char *name);
/* Whether it has anything in memory that is worth keeping. */
bool graph_is_resident(const struct graph *graph);
/* Brings the figure of open graphs up to date, after the session was used. */
void graph_count_if_open(struct graph *graph);
/* Frees it, on a worker if there is much to free. */
void graph_dispose(struct graph *graph);

/* Of a found graph. */
bool graph_drop(struct graph *graph, struct error *error);
/* Likewise. The graph of the old name is then missing, as after a drop. */
bool graph_rename(struct graph *graph, const char *to, struct error *error);
void graph_abandon_arrival(struct graph *graph);

#endif
