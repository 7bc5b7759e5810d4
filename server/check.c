#include "server/check.h"

#include <inttypes.h>

#include "protocol/base/binary.h"
#include "protocol/wire/json_write.h"
#include "server/hub/host.h"

static void collect(void *context, struct span name, const struct stored_graph *graph) {
    binary_write_bytes(context, name);
    binary_write_bytes(context, (struct span){(const char *)graph, sizeof *graph});
}

static bool check_blobs(struct storage *storage, const struct stored_graph *graph, struct error *error) {
    struct buffer blob = {0};
    bool sound = true;
    for (int64_t version = graph->oldest, snapshot; sound && version <= graph->version; version++) {
        buffer_clear(&blob);
        sound = storage_read_blob(storage, graph->id, version, BLOB_CHANGE, &blob, error) &&
                storage_read_blob(storage, graph->id, version, BLOB_DELTA, &blob, error) &&
                storage_find_snapshot(storage, graph->id, version, &snapshot, error) &&
                (snapshot != version || storage_read_blob(storage, graph->id, version, BLOB_SNAPSHOT, &blob, error));
    }
    buffer_free(&blob);
    return sound;
}

static bool check_graph(const struct services *services, const struct stored_graph *graph, struct error *error) {
    struct session session = {.host = &services->host, .stored = *graph};
    bool sound = check_blobs(services->storage, graph, error) && session_load(&session, error);
    const struct document *document = session.document;
    for (int part = 0; sound && !graph->is_lagging && part < PART_COUNT; part++) {
        int64_t rows;
        sound = storage_count_records(services->storage, graph->id, part, &rows, error) &&
                (rows == document->registries[part].count ||
                 FAIL(error, ERROR_STORAGE_FAILED, "the table %s has %" PRId64 " rows for it, not %" PRId32,
                      record_types[part].plural, rows, document->registries[part].count));
    }
    session_clear(&session);
    return sound;
}

static int report_damaged(const struct services *services, struct span list, FILE *report) {
    int damaged = 0;
    for (struct span name, bytes; binary_next_item(&list, &name) && binary_next_item(&list, &bytes);) {
        struct stored_graph graph;
        struct error fault = {0};
        memcpy(&graph, bytes.bytes, sizeof graph);
        if (check_graph(services, &graph, &fault))
            continue;
        struct buffer quoted = {0};
        write_json_string(&quoted, name);
        (void)fprintf(report, "graph %" PRId64 " %.*s: %s\n", graph.id, (int)quoted.size, quoted.bytes, fault.message);
        buffer_free(&quoted);
        damaged++;
    }
    return damaged;
}

bool check_database(const struct settings *settings, const char *path, FILE *report, struct error *error) {
    static struct stats stats;
    struct storage *storage = storage_open(path, STORAGE_READ_ONLY, error);
    if (!storage)
        return false;
    struct services services = {.settings = settings, .storage = storage, .stats = &stats};
    host_set_up(&services);
    struct buffer list = {0};
    bool listed = storage_list(storage, span_of(""), collect, &list, error) && (!list.failed || FAIL_NO_MEMORY(error));
    int damaged = listed ? report_damaged(&services, buffer_span(&list), report) : 0;
    bool sound = listed && storage_check_file(storage, error) &&
                 (!damaged || FAIL(error, ERROR_STORAGE_FAILED, "%s has %d damaged graph%s", path, damaged,
                                   damaged == 1 ? "" : "s"));
    buffer_free(&list);
    storage_close(storage);
    return sound;
}
