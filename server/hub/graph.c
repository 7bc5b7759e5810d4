/* Finding, loading, creating and dropping a graph. */
#include "server/hub/graph.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/base/hash.h"
#include "protocol/wire/json_write.h"
#include "server/hub/present_rows.h"

struct graph *graph_new(const struct services *services, const char *name) {
    struct graph *graph = calloc(1, sizeof *graph);
    if (graph)
        *graph = (struct graph){.services = services, .name = name};
    return graph;
}

bool graph_is_resident(const struct graph *graph) {
    return graph->document || graph->arrival.next_index;
}

static void set_document(struct graph *graph, struct document *document) {
    graph->services->stats->figures[FIGURE_OPEN_GRAPHS] += (document != NULL) - (graph->document != NULL);
    document_free(graph->document);
    graph->document = document;
}

void graph_abandon_arrival(struct graph *graph) {
    graph_purge_later(graph->services, graph->arrival.stored.id);
    buffer_free(&graph->arrival.unread);
    graph->arrival = (struct arrival){0};
}

static bool dispose(struct task *task) {
    struct graph *graph = (struct graph *)task;
    set_document(graph, NULL);
    graph_abandon_arrival(graph);
    free(graph);
    return false;
}

void graph_dispose(struct graph *graph) {
    graph->disposal.run = dispose;
    if (graph_is_resident(graph))
        workers_submit(graph->services->workers, &graph->disposal);
    else
        (void)dispose(&graph->disposal);
}

bool graph_find(struct graph *graph, struct error *error) {
    if (graph->stored.id)
        return true;
    struct stored_graph stored;
    if (!storage_find(graph->services->storage, graph->name, &stored, error))
        return false;
    graph->stored = stored;
    return stored.id || FAIL_AT(error, "graph", ERROR_NOT_FOUND, "there is no graph \"%.64s\"", graph->name);
}

int64_t graph_oldest(const struct graph *graph) {
    int64_t kept = graph->services->settings->keep_versions, oldest = graph->stored.version - kept + 1;
    return kept && oldest > graph->stored.oldest ? oldest : graph->stored.oldest;
}

static struct document *empty_document(const struct services *services, struct error *error) {
    struct document *document = document_new(&services->environment, &services->settings->limits);
    if (!document)
        (void)FAIL_NO_MEMORY(error);
    return document;
}

struct document *graph_new_document(const struct services *services, struct span options, struct error *error) {
    struct document *document = empty_document(services, error);
    if (!document || !options.size ||
        (document_set_options(document, options, error) && document_lay_out(document, error)))
        return document;
    document_rollback(document);
    document_free(document);
    return NULL;
}

static bool read_into(struct document *document, struct storage *storage, int64_t id, int64_t version,
                      struct load_cost *cost, struct error *error) {
    int64_t snapshot;
    if (!storage_find_snapshot(storage, id, version, &snapshot, error))
        return false;
    struct buffer saved = {0};
    bool done = true;
    for (int64_t next = snapshot < 0 ? 0 : snapshot; done && next <= version; next++) {
        buffer_clear(&saved);
        done = storage_read_blob(storage, id, next, next == snapshot ? BLOB_SNAPSHOT : BLOB_CHANGE, &saved, error) &&
               document_load(document, buffer_span(&saved), error);
        load_cost_add(cost, saved.size);
    }
    buffer_free(&saved);
    return done && document_finish_loading(document, error);
}

struct document *graph_read(const struct services *services, int64_t id, int64_t version, struct load_cost *cost,
                            struct error *error) {
    int64_t start_us = stats_now_us();
    struct document *document = empty_document(services, error);
    *cost = (struct load_cost){0};
    if (document && !read_into(document, services->storage, id, version, cost, error)) {
        document_free(document);
        return NULL;
    }
    stats_end_stage(services->stats, STAGE_LOAD, &start_us);
    return document;
}

bool graph_load(struct graph *graph, struct error *error) {
    if (!graph->document && graph_find(graph, error))
        set_document(graph, graph_read(graph->services, graph->stored.id, graph->stored.version, &graph->cost, error));
    return graph->document != NULL;
}

bool graph_publish(struct graph *graph, const struct stored_graph *stored, struct document *document,
                   struct load_cost cost, struct error *error) {
    struct present_rows rows = {0};
    bool done = present_rows_of_state(&rows, document, error) &&
                storage_publish(graph->services->storage, stored->id, graph->name, &rows.present, error);
    present_rows_free(&rows);
    if (!done) {
        document_free(document);
        return false;
    }
    graph->stored = *stored;
    graph->cost = cost;
    set_document(graph, document);
    return true;
}

bool graph_create(struct graph *graph, struct span options, struct buffer *snapshot, struct error *error) {
    const struct services *services = graph->services;
    struct graph unpublished = {.services = services, .name = graph->name, .stored.version = -1};
    (void)snprintf(unpublished.stored.epoch, EPOCH_BYTES, "%016" PRIx64, hash_random_key());
    unpublished.document = graph_new_document(services, options, error);
    if (!unpublished.document)
        return false;
    bool done = storage_create(services->storage, &unpublished.stored, error) &&
                graph_store_change(&unpublished, &(struct stored_version){.summary = span_of("created")}, error);
    document_commit(unpublished.document);
    done = done && graph_write_snapshot(&unpublished, 0, snapshot, error);
    if (!done)
        document_free(unpublished.document);
    if (done && graph_publish(graph, &unpublished.stored, unpublished.document, unpublished.cost, error))
        return true;
    graph_purge_later(services, unpublished.stored.id);
    return false;
}

bool graph_drop(struct graph *graph, struct error *error) {
    if (!storage_drop(graph->services->storage, graph->stored.id, error))
        return false;
    graph_purge_later(graph->services, graph->stored.id);
    graph->stored = (struct stored_graph){0};
    set_document(graph, NULL);
    return true;
}

void graph_write_heading(const struct graph *graph, int64_t version, struct buffer *out) {
    buffer_add_text(out, "{\"graph\":");
    write_json_string(out, span_of(graph->name));
    write_json_name(out, "epoch");
    write_json_mended(out, graph->stored.epoch);
    write_json_count(out, "version", version);
}

bool graph_write_snapshot(struct graph *graph, int64_t version, struct buffer *out, struct error *error) {
    struct load_cost cost;
    struct document *old = NULL;
    if (version == graph->stored.version
            ? !graph_load(graph, error)
            : !(old = graph_read(graph->services, graph->stored.id, version, &cost, error)))
        return false;
    graph_write_heading(graph, version, out);
    document_write_snapshot(old ? old : graph->document, out);
    buffer_add_byte(out, '}');
    document_free(old);
    return !out->failed || FAIL_NO_MEMORY(error);
}
