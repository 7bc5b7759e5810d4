/* One named graph: its stored history and, while it is in memory, its document. The hub lets one thread at a time call
 * these. Memory and storage agree after each of them, whether or not it fails. */
#ifndef SERVER_HUB_GRAPH_H
#define SERVER_HUB_GRAPH_H

#include "server/base/settings.h"
#include "server/document/document.h"
#include "server/hub/stats.h"
#include "server/hub/workers.h"
#include "storage/storage.h"

/* What all graphs share. */
struct services {
    const struct settings *settings;
    struct storage *storage;
    struct workers *workers;
    struct stats *stats;
    struct layout_environment environment;
};

/* What loading the newest version would cost, in bytes or their worth. */
struct load_cost {
    int64_t total;
    int64_t largest; /* of the snapshot and the changes since: the best guess at a new snapshot's size */
};

void load_cost_add(struct load_cost *cost, size_t bytes);

/* A history that `load` is receiving from another daemon. */
struct arrival {
    struct stored_graph stored; /* unpublished */
    int64_t next_index;
    struct buffer unread;
};

struct graph {
    struct task disposal;
    const struct services *services;
    const char *name;
    struct stored_graph stored; /* its id is 0 until it is found */
    struct document *document;  /* NULL until it is loaded */
    struct load_cost cost;
    int64_t next_catch_up_us;
    struct arrival arrival;
};

/* NULL without memory. The name is borrowed until graph_dispose. */
struct graph *graph_new(const struct services *services, const char *name);
/* Whether it has anything in memory that is worth keeping. */
bool graph_is_resident(const struct graph *graph);
/* Frees it, on a worker if there is much to free. */
void graph_dispose(struct graph *graph);

/* Fills in `stored`, or fails with not_found. */
bool graph_find(struct graph *graph, struct error *error);
/* That, and brings the document into memory. */
bool graph_load(struct graph *graph, struct error *error);
/* Of a graph that was not found. `options` is JSON, or empty. The snapshot is written first, so that
 * nothing can fail once the graph exists. */
bool graph_create(struct graph *graph, struct span options, struct buffer *snapshot, struct error *error);
bool graph_drop(struct graph *graph, struct error *error);

/* The first version that clients may ask for. */
int64_t graph_oldest(const struct graph *graph);

/* A new document, whose options are its open change; or NULL with an error. */
struct document *graph_new_document(const struct services *services, struct span options, struct error *error);
/* A stored version, from a snapshot and the changes after it; no layout runs. */
struct document *graph_read(const struct services *services, int64_t id, int64_t version, struct load_cost *cost,
                            struct error *error);

/* Opens an object with the members graph, epoch and version. */
void graph_write_heading(const struct graph *graph, int64_t version, struct buffer *out);
/* Of a found graph. Appends the whole object. */
bool graph_write_snapshot(struct graph *graph, int64_t version, struct buffer *out, struct error *error);

/* Stores the document's open change as the next version; the caller commits it or rolls it back. */
bool graph_store_change(struct graph *graph, struct stored_version *version, struct error *error);
/* Gives an unpublished graph, whose newest version the document is, the name. The document is taken over either way. */
bool graph_publish(struct graph *graph, const struct stored_graph *stored, struct document *document,
                   struct load_cost cost, struct error *error);
/* Deletes an unpublished graph, on a worker. */
void graph_purge_later(const struct services *services, int64_t id);
void graph_abandon_arrival(struct graph *graph);

/* Work that is kept off an edit's path: snapshots, pruning, lagging tables and checkpoints. */
bool graph_needs_upkeep(const struct graph *graph);
void graph_do_upkeep(struct graph *graph);

/* ---- Changing it (change.c) ---- */

struct change {
    /* Brings the document to where it has only to be committed. */
    bool (*apply)(struct graph *graph, void *context, struct error *error);
    void *context;
    const char *summary;  /* NULL: say what it added, changed and removed */
    int64_t base_version; /* negative is none */
    struct span key;
    uint64_t digest; /* of the request, if it has a key */
    bool preview;
};

/* Adds the times of the open change's phases. */
void graph_note_layout(struct stats *stats, const struct document *document);

bool graph_check_base(const struct graph *graph, int64_t base_version, struct error *error);

/* Applies, stores and commits it, or leaves no trace. Writes the delta, and says whether that is a new version. */
bool graph_change(struct graph *graph, const struct change *change, struct buffer *delta, bool *is_new,
                  struct error *error);

#endif
