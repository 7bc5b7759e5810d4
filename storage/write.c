/* New graphs, versions and snapshots. */
#include <inttypes.h>

#include "storage/sql.h"

/* What another graph may have to wait for. */
enum { ROWS_A_TURN = 1024 };

struct rows {
    int64_t graph;
    struct stored_present present;
};

static void write_rows(struct storage *storage, void *context) {
    const struct rows *rows = context;
    sql_write_present(storage, rows->graph, &rows->present);
}

static bool write_in_turns(struct storage *storage, int64_t graph, const struct stored_present *present,
                           struct error *error) {
    for (size_t start = 0; start < present->record_count; start += ROWS_A_TURN) {
        size_t rest = present->record_count - start;
        struct rows rows = {
            graph, {.records = present->records + start, .record_count = rest < ROWS_A_TURN ? rest : ROWS_A_TURN}};
        if (!sql_take_turn(storage, TURN_WRITE, write_rows, &rows, error))
            return false;
        storage_checkpoint(storage);
    }
    return true;
}

static void set_lagging(struct storage *storage, int64_t graph, bool is_lagging) {
    (void)sql_run(storage, "UPDATE graphs SET lagging = ? WHERE id = ?",
                  SQL_VALUES(SQL_INTEGER(is_lagging), SQL_INTEGER(graph)));
}

static void clear_lagging(struct storage *storage, void *graph) {
    set_lagging(storage, *(int64_t *)graph, false);
}

static bool end_lag(struct storage *storage, struct stored_graph *graph, const struct stored_present *present,
                    struct error *error) {
    graph->is_lagging = !write_in_turns(storage, graph->id, present, error) ||
                        !sql_take_turn(storage, TURN_WRITE, clear_lagging, &graph->id, error);
    return !graph->is_lagging;
}

bool storage_catch_up(struct storage *storage, struct stored_graph *graph, const struct stored_present *present,
                      struct error *error) {
    return sql_delete_present(storage, graph->id, error) && end_lag(storage, graph, present, error);
}

struct creation {
    struct stored_graph *graph;
    struct span creator;
    int64_t most;
};

static void insert_graph(struct storage *storage, void *context) {
    const struct creation *creation = context;
    struct sql_value creator = creation->creator.size ? SQL_TEXT(creation->creator) : SQL_NULL;
    int added = sql_run(storage,
                        "INSERT INTO graphs (epoch, creator) SELECT ?1, ?2"
                        " WHERE ?2 IS NULL OR (SELECT count(*) FROM graphs WHERE creator = ?2) < ?3",
                        SQL_VALUES(SQL_TEXT(span_of(creation->graph->epoch)), creator, SQL_INTEGER(creation->most)));
    creation->graph->id = added ? sqlite3_last_insert_rowid(storage->db) : 0;
}

bool storage_create(struct storage *storage, struct stored_graph *graph, struct span creator, int64_t most,
                    struct error *error) {
    if (!sql_take_turn(storage, TURN_WRITE, insert_graph, &(struct creation){graph, creator, most}, error)) {
        graph->id = 0;
        return false;
    }
    return graph->id || FAIL(error, ERROR_LIMIT_EXCEEDED, "\"%.*s\" has created %" PRId64 " graphs, which is the limit",
                             SHOWN(creator), most);
}

struct naming {
    int64_t graph;
    const char *name;
    struct span options; /* empty if they stay */
    bool is_taken;
};

static void set_name(struct storage *storage, void *context) {
    struct naming *naming = context;
    naming->is_taken = !sql_run(
        storage, "UPDATE graphs SET name = ?1 WHERE id = ?2 AND NOT EXISTS (SELECT 1 FROM graphs WHERE name = ?1)",
        SQL_VALUES(SQL_TEXT(span_of(naming->name)), SQL_INTEGER(naming->graph)));
    sql_write_present(storage, naming->graph, &(struct stored_present){.options = naming->options});
}

static bool give_name(struct storage *storage, struct naming naming, struct error *error) {
    return sql_take_turn(storage, TURN_WRITE, set_name, &naming, error) &&
           (!naming.is_taken || FAIL(error, ERROR_ALREADY_EXISTS, "the graph \"%.64s\" already exists", naming.name));
}

bool storage_publish(struct storage *storage, int64_t graph, const char *name, const struct stored_present *present,
                     struct error *error) {
    return write_in_turns(storage, graph, present, error) &&
           give_name(storage, (struct naming){.graph = graph, .name = name, .options = present->options}, error);
}

bool storage_rename(struct storage *storage, int64_t graph, const char *name, struct error *error) {
    return give_name(storage, (struct naming){.graph = graph, .name = name}, error);
}

struct addition {
    const struct stored_version *version;
    struct stored_present present;
    struct blob change, delta;
    bool rows_follow;
};

static void insert_version(struct storage *storage, void *context) {
    const struct addition *addition = context;
    const struct stored_version *version = addition->version;
    const struct blob *change = &addition->change, *delta = &addition->delta;
    struct sql_value key = version->key.size ? SQL_TEXT(version->key) : SQL_NULL;
    struct sql_value author = version->author.size ? SQL_TEXT(version->author) : SQL_NULL;
    struct sql_value digest = version->key.size ? SQL_INTEGER(version->digest) : SQL_NULL;
    (void)sql_run(storage, "INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                  SQL_VALUES(SQL_INTEGER(change->graph), SQL_INTEGER(version->version), SQL_INTEGER(version->time_ms),
                             SQL_TEXT(version->summary), SQL_INTEGER(version->nodes), SQL_INTEGER(version->edges), key,
                             digest, SQL_INTEGER(change->bytes.size), SQL_INTEGER(change->checksum),
                             SQL_INTEGER(delta->bytes.size), SQL_INTEGER(delta->checksum), sql_blob_value(change),
                             sql_blob_value(delta), author));
    sql_write_present(storage, change->graph, &addition->present);
    if (addition->rows_follow)
        set_lagging(storage, change->graph, true);
}

bool storage_add_version(struct storage *storage, struct stored_graph *graph, const struct stored_version *version,
                         const struct stored_present *present, struct error *error) {
    struct addition addition = {version,
                                *present,
                                {graph->id, version->version, BLOB_CHANGE, version->change, 0},
                                {graph->id, version->version, BLOB_DELTA, version->delta, 0},
                                present->record_count > ROWS_A_TURN};
    if (addition.rows_follow)
        addition.present.record_count = 0;
    if (!sql_stage_blob(storage, &addition.change, error) || !sql_stage_blob(storage, &addition.delta, error) ||
        !sql_take_turn(storage, TURN_WRITE, insert_version, &addition, error)) {
        sql_unstage_blob(storage, &addition.change);
        sql_unstage_blob(storage, &addition.delta);
        return false;
    }
    graph->version = version->version;
    graph->nodes = version->nodes;
    graph->edges = version->edges;
    graph->time_ms = version->time_ms;
    if (addition.rows_follow && !graph->is_lagging)
        (void)end_lag(storage, graph, present, &(struct error){0});
    return true;
}

static void insert_snapshot(struct storage *storage, void *context) {
    const struct blob *state = context;
    (void)sql_run(storage, "INSERT INTO snapshots VALUES (?, ?, ?, ?, ?)",
                  SQL_VALUES(SQL_INTEGER(state->graph), SQL_INTEGER(state->version), SQL_INTEGER(state->bytes.size),
                             SQL_INTEGER(state->checksum), sql_blob_value(state)));
}

struct claim {
    int64_t graph, version;
    struct claim *next;
};

static bool take_claim(struct storage *storage, struct claim *claim) {
    pthread_mutex_lock(&storage->mutex);
    const struct claim *rival = claim->next = storage->claims;
    while (rival && (rival->graph != claim->graph || rival->version != claim->version))
        rival = rival->next;
    if (!rival)
        storage->claims = claim;
    pthread_mutex_unlock(&storage->mutex);
    return !rival;
}

static void drop_claim(struct storage *storage, const struct claim *claim) {
    pthread_mutex_lock(&storage->mutex);
    struct claim **link = &storage->claims;
    while (*link != claim)
        link = &(*link)->next;
    *link = claim->next;
    pthread_mutex_unlock(&storage->mutex);
}

static bool write_snapshot(struct storage *storage, struct blob blob, struct error *error) {
    if (sql_stage_blob(storage, &blob, error) && sql_take_turn(storage, TURN_WRITE, insert_snapshot, &blob, error))
        return true;
    sql_unstage_blob(storage, &blob);
    return false;
}

/* A second writer would share the first one's chunks, and delete them when its own row is refused. */
bool storage_add_snapshot(struct storage *storage, int64_t graph, int64_t version, struct span state,
                          struct error *error) {
    struct claim claim = {graph, version, NULL};
    if (!take_claim(storage, &claim))
        return true;
    int64_t latest;
    bool done =
        storage_find_snapshot(storage, graph, version, &latest, error) &&
        (latest == version || write_snapshot(storage, (struct blob){graph, version, BLOB_SNAPSHOT, state, 0}, error));
    drop_claim(storage, &claim);
    return done;
}
