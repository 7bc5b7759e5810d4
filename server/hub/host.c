#include "server/hub/host.h"

#include "server/base/clock.h"
#include "server/hub/errands.h"
#include "server/hub/present_rows.h"

static struct storage *storage_of(void *services) {
    return ((const struct services *)services)->storage;
}

static bool find(void *services, const char *name, struct stored_graph *graph, struct error *error) {
    return storage_find(storage_of(services), name, graph, error);
}

static bool create(void *services, struct stored_graph *graph, struct span creator, struct error *error) {
    int64_t most = ((const struct services *)services)->settings->limits.max[LIMIT_GRAPHS_PER_SUB];
    return storage_create(storage_of(services), graph, creator, most, error);
}

static bool publish(void *services, int64_t graph, const char *name, const struct document *newest,
                    struct error *error) {
    struct present_rows rows = {0};
    bool done = present_rows_of_state(&rows, newest, error) &&
                storage_publish(storage_of(services), graph, name, &rows.present, error);
    present_rows_free(&rows);
    return done;
}

/* Dropped first, so that it stops counting against its creator's limit before that hears of the failure. */
static void discard(void *services, int64_t graph) {
    (void)storage_drop(storage_of(services), graph, &(struct error){0});
    errand_purge(services, graph);
}

static bool add_version(void *services, struct stored_graph *graph, const struct stored_version *version,
                        const struct document *document, struct error *error) {
    struct present_rows rows = {0};
    bool done = present_rows_of_change(&rows, document, error) &&
                storage_add_version(storage_of(services), graph, version, &rows.present, error);
    present_rows_free(&rows);
    return done;
}

static bool read_blob(void *services, int64_t graph, int64_t version, enum blob_kind kind, struct buffer *out,
                      struct error *error) {
    return storage_read_blob(storage_of(services), graph, version, kind, out, error);
}

static bool find_snapshot(void *services, int64_t graph, int64_t version, int64_t *snapshot, struct error *error) {
    return storage_find_snapshot(storage_of(services), graph, version, snapshot, error);
}

static bool find_key(void *services, int64_t graph, struct span key, int64_t *version, uint64_t *digest,
                     struct error *error) {
    return storage_find_key(storage_of(services), graph, key, version, digest, error);
}

static bool history(void *services, int64_t graph, int64_t oldest, int64_t newest, version_visitor *visit,
                    void *context, struct error *error) {
    return storage_history(storage_of(services), graph, oldest, newest, visit, context, error);
}

static void run_tasks(void *services, void (*task)(void *argument, int index), void *argument, int count) {
    workers_share(((const struct services *)services)->workers, task, argument, count);
}

static void note_time(void *services, enum stage stage, int64_t us) {
    stats_add_time(&((const struct services *)services)->stats->stages[stage], us);
}

void host_set_up(struct services *services) {
    static const struct store_methods store = {find,      create,        publish,  discard, add_version,
                                               read_blob, find_snapshot, find_key, history};
    services->host = (struct session_host){.limits = &services->settings->limits,
                                           .keep_versions = services->settings->keep_versions,
                                           .now_us = clock_now_us,
                                           .store = &store,
                                           .run_tasks = services->workers ? run_tasks : NULL,
                                           .note_time = note_time,
                                           .context = services};
}
