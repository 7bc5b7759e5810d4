/* Deleting, in many short transactions so that other graphs do not wait. */
#include "storage/sql.h"

/* ?1 is the graph, and versions before ?2 go. */
#define SOME_VERSIONS(table, count)                                                                                    \
    "DELETE FROM " table " WHERE rowid IN (SELECT rowid FROM " table " WHERE graph = ?1 AND version < ?2"              \
    " ORDER BY version LIMIT " #count ")"
#define SOME_RECORDS(table)                                                                                            \
    "DELETE FROM " table " WHERE graph = ?1 AND handle IN (SELECT handle FROM " table                                  \
    " WHERE graph = ?1 AND handle < ?2 LIMIT 1024)"

/* Versions go first and from the oldest: what is left after a crash is then named by no version that can be asked for.
 */
static const char *const history[] = {SOME_VERSIONS("versions", 128), SOME_VERSIONS("snapshots", 4),
                                      SOME_VERSIONS("chunks", 4), NULL};
static const char *const present[] = {SOME_RECORDS("nodes"), SOME_RECORDS("edges"), SOME_RECORDS("constraints"), NULL};
static const char *const last_row[] = {"DELETE FROM graphs WHERE id = ?1 AND ?2", NULL};

struct deletion {
    const char *sql;
    int64_t graph, before;
    int deleted;
};

static void delete_some(struct storage *storage, void *context) {
    struct deletion *deletion = context;
    deletion->deleted =
        sql_run(storage, deletion->sql, SQL_VALUES(SQL_INTEGER(deletion->graph), SQL_INTEGER(deletion->before)));
}

static bool delete_all(struct storage *storage, const char *const *statements, int64_t graph, int64_t before,
                       struct error *error) {
    for (; *statements; statements++) {
        for (struct deletion deletion = {*statements, graph, before, 1}; deletion.deleted;) {
            if (!sql_take_turn(storage, TURN_WRITE, delete_some, &deletion, error))
                return false;
            storage_checkpoint(storage);
        }
    }
    return true;
}

static void take_name(struct storage *storage, void *context) {
    (void)sql_run(storage, "UPDATE graphs SET name = NULL, creator = NULL WHERE id = ?",
                  SQL_VALUES(SQL_INTEGER(*(int64_t *)context)));
}

bool storage_drop(struct storage *storage, int64_t graph, struct error *error) {
    return sql_take_turn(storage, TURN_WRITE, take_name, &graph, error);
}

bool storage_purge(struct storage *storage, int64_t graph, struct error *error) {
    return delete_all(storage, history, graph, INT64_MAX, error) && sql_delete_present(storage, graph, error) &&
           delete_all(storage, last_row, graph, INT64_MAX, error);
}

bool sql_delete_present(struct storage *storage, int64_t graph, struct error *error) {
    return delete_all(storage, present, graph, INT64_MAX, error);
}

bool storage_prune(struct storage *storage, struct stored_graph *graph, int64_t version, struct error *error) {
    int64_t snapshot;
    if (!storage_find_snapshot(storage, graph->id, version, &snapshot, error))
        return false;
    if (snapshot <= graph->oldest)
        return true;
    graph->oldest = snapshot;
    return delete_all(storage, history, graph->id, snapshot, error);
}

static void delete_unnamed_chunks(struct storage *storage, void *context) {
    (void)context;
    (void)sql_run(storage,
                  "DELETE FROM chunks WHERE rowid IN (SELECT rowid FROM chunks c WHERE NOT iif(kind = 'snapshot',"
                  " EXISTS (SELECT 1 FROM snapshots s WHERE s.graph = c.graph AND s.version = c.version),"
                  " EXISTS (SELECT 1 FROM versions v WHERE v.graph = c.graph AND v.version = c.version)))",
                  NULL, 0);
}

static void find_unnamed_graph(struct storage *storage, void *context) {
    *(int64_t *)context = sql_integer(storage, "SELECT id FROM graphs WHERE name IS NULL", NULL, 0);
}

bool sql_sweep(struct storage *storage, struct error *error) {
    for (int64_t graph; sql_take_turn(storage, TURN_READ, find_unnamed_graph, &graph, error);) {
        if (!graph)
            return sql_take_turn(storage, TURN_WRITE, delete_unnamed_chunks, NULL, error);
        if (!storage_purge(storage, graph, error))
            break;
    }
    return false;
}
