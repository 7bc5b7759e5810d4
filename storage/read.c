/* Finding graphs, versions and keys. */
#include <stdio.h>

#include "storage/sql.h"

/* A graph whose versions are lost is still found, so that it can be dropped. Its oldest version is 0, or else the first
 * with a snapshot: a prune that was cut short leaves some before that, which nothing can load. */
#define SELECT_GRAPHS                                                                                                  \
    "SELECT name, id, epoch, ifnull((SELECT 0 FROM versions WHERE graph = id AND version = 0),"                        \
    " (SELECT min(version) FROM snapshots JOIN versions USING (graph, version) WHERE graph = id)),"                    \
    " version, nodes, edges, lagging, time FROM graphs"                                                                \
    " LEFT JOIN versions ON graph = id AND version = (SELECT max(version) FROM versions WHERE graph = id)"

struct listing {
    struct span first, last; /* of the names */
    graph_visitor *visit;
    void *context;
};

static void list_graphs(struct storage *storage, void *context) {
    const struct listing *listing = context;
    sqlite3_stmt *row = sql_query(storage, SELECT_GRAPHS " WHERE name BETWEEN ? AND ? ORDER BY name",
                                  SQL_VALUES(SQL_TEXT(listing->first), SQL_TEXT(listing->last)));
    while (sql_next_row(storage, row)) {
        struct stored_graph graph = {.id = sqlite3_column_int64(row, 1),
                                     .oldest = sqlite3_column_int64(row, 3),
                                     .version = sqlite3_column_int64(row, 4),
                                     .nodes = sqlite3_column_int64(row, 5),
                                     .edges = sqlite3_column_int64(row, 6),
                                     .is_lagging = sqlite3_column_int64(row, 7) != 0,
                                     .time_ms = sqlite3_column_int64(row, 8)};
        struct span epoch = sql_column(storage, row, 2);
        (void)snprintf(graph.epoch, sizeof graph.epoch, "%.*s", SHOWN(epoch));
        listing->visit(listing->context, sql_column(storage, row, 0), &graph);
    }
}

bool storage_list(struct storage *storage, struct span prefix, graph_visitor *visit, void *context,
                  struct error *error) {
    struct buffer last = {0};
    buffer_add(&last, prefix.bytes, prefix.size);
    buffer_add_text(&last, "\xff"); /* above every byte of UTF-8 */
    struct listing listing = {{last.bytes, prefix.size}, buffer_span(&last), visit, context};
    bool done = last.failed ? FAIL_NO_MEMORY(error) : sql_take_turn(storage, TURN_READ, list_graphs, &listing, error);
    buffer_free(&last);
    return done;
}

static void copy_graph(void *context, struct span name, const struct stored_graph *graph) {
    (void)name;
    *(struct stored_graph *)context = *graph;
}

bool storage_find(struct storage *storage, const char *name, struct stored_graph *graph, struct error *error) {
    *graph = (struct stored_graph){0};
    return sql_take_turn(storage, TURN_READ, list_graphs,
                         &(struct listing){span_of(name), span_of(name), copy_graph, graph}, error);
}

struct history {
    int64_t graph, oldest, newest;
    version_visitor *visit;
    void *context;
};

static void list_versions(struct storage *storage, void *context) {
    const struct history *history = context;
    sqlite3_stmt *row =
        sql_query(storage,
                  "SELECT version, time, nodes, edges, summary, key, digest, author FROM versions"
                  " WHERE graph = ? AND version BETWEEN ? AND ? ORDER BY version DESC",
                  SQL_VALUES(SQL_INTEGER(history->graph), SQL_INTEGER(history->oldest), SQL_INTEGER(history->newest)));
    while (sql_next_row(storage, row)) {
        struct stored_version version = {.version = sqlite3_column_int64(row, 0),
                                         .time_ms = sqlite3_column_int64(row, 1),
                                         .nodes = sqlite3_column_int64(row, 2),
                                         .edges = sqlite3_column_int64(row, 3),
                                         .summary = sql_column(storage, row, 4),
                                         .key = sql_column(storage, row, 5),
                                         .digest = (uint64_t)sqlite3_column_int64(row, 6),
                                         .author = sql_column(storage, row, 7)};
        history->visit(history->context, &version);
    }
}

bool storage_history(struct storage *storage, int64_t graph, int64_t oldest, int64_t newest, version_visitor *visit,
                     void *context, struct error *error) {
    return sql_take_turn(storage, TURN_READ, list_versions, &(struct history){graph, oldest, newest, visit, context},
                         error);
}

struct search {
    int64_t graph, version;
    struct span key;
    uint64_t digest;
};

static void find_key(struct storage *storage, void *context) {
    struct search *search = context;
    sqlite3_stmt *row = sql_query(storage, "SELECT version, digest FROM versions WHERE graph = ? AND key = ?",
                                  SQL_VALUES(SQL_INTEGER(search->graph), SQL_TEXT(search->key)));
    if (sql_next_row(storage, row)) {
        search->version = sqlite3_column_int64(row, 0);
        search->digest = (uint64_t)sqlite3_column_int64(row, 1);
    }
}

bool storage_find_key(struct storage *storage, int64_t graph, struct span key, int64_t *version, uint64_t *digest,
                      struct error *error) {
    struct search search = {graph, -1, key, 0};
    bool done = sql_take_turn(storage, TURN_READ, find_key, &search, error);
    *version = search.version;
    *digest = search.digest;
    return done;
}

static void find_snapshot(struct storage *storage, void *context) {
    struct search *search = context;
    search->version =
        sql_integer(storage, "SELECT ifnull(max(version), -1) FROM snapshots WHERE graph = ? AND version <= ?",
                    SQL_VALUES(SQL_INTEGER(search->graph), SQL_INTEGER(search->version)));
}

bool storage_find_snapshot(struct storage *storage, int64_t graph, int64_t version, int64_t *snapshot,
                           struct error *error) {
    struct search search = {.graph = graph, .version = version};
    bool done = sql_take_turn(storage, TURN_READ, find_snapshot, &search, error);
    *snapshot = search.version;
    return done;
}
