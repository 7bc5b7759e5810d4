/* New graphs, versions and snapshots. */
#include "storage/sql.h"

/* More rows than this get a transaction of their own, so that no small write waits in it. */
enum { FEW_RECORDS = 256 };

static enum turn_kind kind_for(const struct stored_present *present) {
    return present->record_count > FEW_RECORDS ? TURN_LARGE_WRITE : TURN_WRITE;
}

static void insert_graph(struct storage *storage, void *context) {
    struct stored_graph *graph = context;
    (void)sql_run(storage, "INSERT INTO graphs (epoch) VALUES (?)", SQL_VALUES(SQL_TEXT(span_of(graph->epoch))));
    graph->id = sqlite3_last_insert_rowid(storage->db);
}

bool storage_create(struct storage *storage, struct stored_graph *graph, struct error *error) {
    bool done = sql_take_turn(storage, TURN_WRITE, insert_graph, graph, error);
    if (!done)
        graph->id = 0;
    return done;
}

struct publication {
    int64_t graph;
    const char *name;
    const struct stored_present *present;
};

static void publish(struct storage *storage, void *context) {
    const struct publication *publication = context;
    (void)sql_run(storage, "UPDATE graphs SET name = ? WHERE id = ?",
                  SQL_VALUES(SQL_TEXT(span_of(publication->name)), SQL_INTEGER(publication->graph)));
    sql_write_present(storage, publication->graph, publication->present);
}

bool storage_publish(struct storage *storage, int64_t graph, const char *name, const struct stored_present *present,
                     struct error *error) {
    return sql_take_turn(storage, kind_for(present), publish, &(struct publication){graph, name, present}, error);
}

struct addition {
    const struct stored_version *version;
    const struct stored_present *present;
    struct blob change, delta;
};

static void insert_version(struct storage *storage, void *context) {
    const struct addition *addition = context;
    const struct stored_version *version = addition->version;
    const struct blob *change = &addition->change, *delta = &addition->delta;
    struct sql_value key = version->key.size ? SQL_TEXT(version->key) : SQL_NULL;
    struct sql_value digest = version->key.size ? SQL_INTEGER(version->digest) : SQL_NULL;
    (void)sql_run(storage, "INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                  SQL_VALUES(SQL_INTEGER(change->graph), SQL_INTEGER(version->version), SQL_INTEGER(version->time_ms),
                             SQL_TEXT(version->summary), SQL_INTEGER(version->nodes), SQL_INTEGER(version->edges), key,
                             digest, SQL_INTEGER(change->bytes.size), SQL_INTEGER(change->checksum),
                             SQL_INTEGER(delta->bytes.size), SQL_INTEGER(delta->checksum), sql_blob_value(change),
                             sql_blob_value(delta)));
    sql_write_present(storage, change->graph, addition->present);
}

bool storage_add_version(struct storage *storage, int64_t graph, const struct stored_version *version,
                         const struct stored_present *present, struct error *error) {
    struct addition addition = {version,
                                present,
                                {graph, version->version, BLOB_CHANGE, version->change, 0},
                                {graph, version->version, BLOB_DELTA, version->delta, 0}};
    if (sql_stage_blob(storage, &addition.change, error) && sql_stage_blob(storage, &addition.delta, error) &&
        sql_take_turn(storage, kind_for(present), insert_version, &addition, error))
        return true;
    sql_unstage_blob(storage, &addition.change);
    sql_unstage_blob(storage, &addition.delta);
    return false;
}

static void insert_snapshot(struct storage *storage, void *context) {
    const struct blob *state = context;
    (void)sql_run(storage, "INSERT INTO snapshots VALUES (?, ?, ?, ?, ?)",
                  SQL_VALUES(SQL_INTEGER(state->graph), SQL_INTEGER(state->version), SQL_INTEGER(state->bytes.size),
                             SQL_INTEGER(state->checksum), sql_blob_value(state)));
}

bool storage_add_snapshot(struct storage *storage, int64_t graph, int64_t version, struct span state,
                          struct error *error) {
    struct blob blob = {graph, version, BLOB_SNAPSHOT, state, 0};
    if (sql_stage_blob(storage, &blob, error) && sql_take_turn(storage, TURN_WRITE, insert_snapshot, &blob, error))
        return true;
    sql_unstage_blob(storage, &blob);
    return false;
}
