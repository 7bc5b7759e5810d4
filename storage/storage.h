/* Graphs and their histories in one SQLite file; schema.sql has the tables.
 *
 * Any thread may call these. They take turns on one connection, each turn is short, and writes that wait at the same
 * time share a commit. One graph's calls must come one at a time, but for storage_add_snapshot. A write that fails
 * leaves nothing behind that a reader could see. */
#ifndef STORAGE_STORAGE_H
#define STORAGE_STORAGE_H

#include "protocol/wire/error.h"
#include "protocol/wire/record.h"
#include "storage/history.h"

struct storage;

enum storage_mode {
    STORAGE_SYNC_FULL,   /* a commit survives a power cut */
    STORAGE_SYNC_NORMAL, /* a commit survives the daemon's death */
    STORAGE_READ_ONLY    /* of one moment, beside a daemon that may be running */
};

/* Optional, before any other call: spares SQLite a lock around each allocation. */
void storage_set_up(void);

/* ":memory:" is a database that lasts until it is closed. Refuses, untouched, a file that is foreign, newer or in use.
 */
struct storage *storage_open(const char *path, enum storage_mode mode, struct error *error);
void storage_close(struct storage *storage);

/* A row of the present tables. */
struct stored_record {
    enum part part;
    int32_t handle;
    int64_t serial;
    struct span bytes; /* empty: delete it */
};

struct stored_present {
    struct span options; /* JSON; empty if they stay */
    const struct stored_record *records;
    size_t record_count;
};

/* ---- Writing ---- */

/* Gives a new graph its id. Nobody can find it until it is published, and a restart before that deletes it. A
 * creator that is not empty may have at most `most` graphs. */
bool storage_create(struct storage *storage, struct stored_graph *graph, struct span creator, int64_t most,
                    struct error *error);
/* This and the next fail with already_exists, and no path, if the name is taken. */
bool storage_publish(struct storage *storage, int64_t graph, const char *name, const struct stored_present *present,
                     struct error *error);
bool storage_rename(struct storage *storage, int64_t graph, const char *name, struct error *error);

/* Updates *graph. Many rows follow the version in transactions of their own, so that other graphs do not wait; if that
 * fails the version is stored all the same, and the graph is lagging. */
bool storage_add_version(struct storage *storage, struct stored_graph *graph, const struct stored_version *version,
                         const struct stored_present *present, struct error *error);
/* Ends the lag, given all rows. */
bool storage_catch_up(struct storage *storage, struct stored_graph *graph, const struct stored_present *present,
                      struct error *error);
/* Does nothing where that version has one, or another thread is writing it. */
bool storage_add_snapshot(struct storage *storage, int64_t graph, int64_t version, struct span state,
                          struct error *error);

/* Takes away the name, at once. storage_purge then frees the space, bit by bit; so does the next start. */
bool storage_drop(struct storage *storage, int64_t graph, struct error *error);
bool storage_purge(struct storage *storage, int64_t graph, struct error *error);
/* Deletes what is not needed to load `version` and later ones, and updates `oldest`. */
bool storage_prune(struct storage *storage, struct stored_graph *graph, int64_t version, struct error *error);

/* The write-ahead log is folded into the file only here, so that the caller can keep that off an edit's path. */
bool storage_wants_checkpoint(const struct storage *storage);
void storage_checkpoint(struct storage *storage);
/* How much of it the last checkpoint had to leave, since another program still reads an older state. */
int64_t storage_held_log_bytes(const struct storage *storage);

int64_t storage_commit_count(const struct storage *storage);

/* ---- Reading. Visitors must not call back into the storage. ---- */

bool storage_find(struct storage *storage, const char *name, struct stored_graph *graph, struct error *error);

typedef void graph_visitor(void *context, struct span name, const struct stored_graph *graph);
/* By name, those whose name starts with `prefix`, in a time that says nothing of the others. */
bool storage_list(struct storage *storage, struct span prefix, graph_visitor *visit, void *context,
                  struct error *error);

/* Newest first, without their blobs. */
bool storage_history(struct storage *storage, int64_t graph, int64_t oldest, int64_t newest, version_visitor *visit,
                     void *context, struct error *error);

/* Sets *version to -1 if no version has the key. */
bool storage_find_key(struct storage *storage, int64_t graph, struct span key, int64_t *version, uint64_t *digest,
                      struct error *error);

/* The newest that is not after `version`, or -1. */
bool storage_find_snapshot(struct storage *storage, int64_t graph, int64_t version, int64_t *snapshot,
                           struct error *error);

/* Appends it. One that is missing or fails its checksum is storage_failed. */
bool storage_read_blob(struct storage *storage, int64_t graph, int64_t version, enum blob_kind kind, struct buffer *out,
                       struct error *error);

/* ---- Whole files ---- */

/* SQLite's own checks of its pages and references. */
bool storage_check_file(struct storage *storage, struct error *error);
/* The rows in the present table of that part. */
bool storage_count_records(struct storage *storage, int64_t graph, enum part part, int64_t *count, struct error *error);

/* Copies a database, which may be in use, to a new file in which every graph has a new epoch. */
bool storage_back_up(const char *path, const char *backup, struct error *error);
/* Puts such a copy of the backup in the place of a database that is not in use, and keeps that as PATH.replaced. */
bool storage_restore(const char *path, const char *backup, struct error *error);

#endif
