/* One named graph: its versions in a store and, while it is in memory, its document. There are no sockets, threads or
 * SQLite in this folder, so that it also runs as WebAssembly. One thread at a time may use a session. Memory and store
 * agree after each call, whether or not it fails. */
#ifndef SERVER_SESSION_SESSION_H
#define SERVER_SESSION_SESSION_H

#include "server/session/store.h"
#include "server/session/terms.h"

/* What a request spends its time on. The engine's phases come first. */
enum stage { STAGE_QUEUE = PHASE_COUNT, STAGE_LOAD, STAGE_APPLY, STAGE_DELTA, STAGE_STORE, STAGE_COUNT };

/* What sessions get from the program around them. */
struct session_host {
    const struct limits *limits;
    int64_t keep_versions;   /* 0 is all */
    int64_t (*now_us)(void); /* never goes back */

    const struct store_methods *store;
    /* Optional, as in layout_environment. */
    void (*run_tasks)(void *context, void (*task)(void *argument, int index), void *argument, int count);
    /* Optional. */
    void (*note_time)(void *context, enum stage stage, int64_t us);
    void *context; /* for the store too */
};

/* What loading the newest version would cost, in bytes or their worth. */
struct load_cost {
    int64_t total;
    int64_t largest; /* of the snapshot and the changes since: the best guess at a new snapshot's size */
};

void load_cost_add(struct load_cost *cost, size_t bytes);

/* Starts as all zero but for `host` and `name`, which it borrows. Its documents point to it, so it must stay put. */
struct session {
    const struct session_host *host;
    const char *name;
    struct terms *terms;        /* of the request that runs; needed for all but loading */
    struct stored_graph stored; /* its id is 0 until it is found */
    struct document *document;  /* NULL until it is loaded */
    struct load_cost cost;
};

/* Frees what it holds, and leaves it as it started. */
void session_clear(struct session *session);

/* Fills in `stored`, or fails with not_found. */
bool session_find(struct session *session, struct error *error);
/* That, and brings the document into memory. */
bool session_load(struct session *session, struct error *error);
/* Of a graph that was not found. `options` is JSON, or empty. The snapshot is written first, so that nothing can fail
 * once the graph exists. */
bool session_create(struct session *session, struct span options, struct buffer *snapshot, struct error *error);
/* The same in two steps, between which the graph can be changed, but not yet found by others. Unless the draft is
 * wanted and gets its name, ending it gives false and leaves nothing behind. */
bool session_draft(struct session *session, struct span options, struct error *error);
bool session_end_draft(struct session *session, bool is_wanted, struct error *error);
/* Gives the name to an unpublished graph of the store. */
bool session_publish(struct session *session, const struct stored_graph *stored, struct error *error);

/* The first version that clients may ask for. */
int64_t session_oldest(const struct session *session);
/* These two check a param of that name against the found graph. A negative base version is none. */
bool session_check_version(const struct session *session, int64_t version, struct error *error);
bool session_check_base(const struct session *session, int64_t base_version, struct error *error);

/* A new document, whose options are its open change; or NULL with an error. */
struct document *session_new_document(struct session *session, struct span options, struct error *error);
/* A stored version, from a snapshot and the changes after it; no layout runs. */
struct document *session_read(struct session *session, int64_t version, struct error *error);
/* Stores the document's open change as the next version; the caller commits it or rolls it back. */
bool session_store_change(struct session *session, struct stored_version *version, struct error *error);

/* Appends the stored delta of a version, under the name that the graph has now; or nothing, if none is stored. */
bool session_read_delta(const struct session *session, int64_t version, struct buffer *out, struct error *error);

/* Opens an object with the members graph, epoch and version. */
void session_write_heading(const struct session *session, int64_t version, struct buffer *out);
/* Of a found graph. Appends the whole object. */
bool session_write_snapshot(struct session *session, int64_t version, struct buffer *out, struct error *error);

/* Tells the host of the time since *start_us, and restarts the clock. */
void session_end_stage(const struct session *session, enum stage stage, int64_t *start_us);
/* Tells it the times of the open change's phases. */
void session_note_layout(const struct session *session, const struct document *document);

#endif
