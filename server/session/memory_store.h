/* A store of one graph, whatever its name, in memory. It keeps every version until it is turned over. */
#ifndef SERVER_SESSION_MEMORY_STORE_H
#define SERVER_SESSION_MEMORY_STORE_H

#include "server/session/store.h"

/* Starts as all zero, and is the context of its methods. */
struct memory_store {
    struct stored_graph graph;
    bool is_published;
    struct buffer versions; /* an array, from the oldest */
    struct kept_snapshot {
        int64_t version;
        struct buffer state; /* empty is none */
    } older, newer;
};

extern const struct store_methods memory_store_methods;

/* Keeps a snapshot of the newest version, and forgets what came before the snapshot before it. Updates *graph. Without
 * memory, nothing changes. */
void memory_store_turn_over(struct memory_store *store, const struct document *newest, struct stored_graph *graph);

/* Frees what it holds, and leaves it as it started. */
void memory_store_clear(struct memory_store *store);

#endif
