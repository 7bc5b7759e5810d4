/* A store of one graph, whatever its name, in memory. It keeps every version. */
#ifndef SERVER_SESSION_MEMORY_STORE_H
#define SERVER_SESSION_MEMORY_STORE_H

#include "server/session/store.h"

/* Starts as all zero, and is the context of its methods. */
struct memory_store {
    struct stored_graph graph;
    bool is_published;
    struct buffer versions; /* an array, by version */
};

extern const struct store_methods memory_store_methods;

/* Frees what it holds, and leaves it as it started. */
void memory_store_clear(struct memory_store *store);

#endif
