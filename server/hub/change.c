/* A change's way: key, base version, the document, the delta, storage, and only then the commit. */
#include <inttypes.h>
#include <time.h>

#include "protocol/wire/json_write.h"
#include "server/hub/graph.h"
#include "server/hub/present_rows.h"

/* A larger first drawing is not stored as a delta too, since the snapshot would be sent in its place. */
enum { LARGE_DELTA_BYTES = 1 << 20 };

static int64_t wall_clock_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

bool graph_store_change(struct graph *graph, struct stored_version *version, struct error *error) {
    const struct document *document = graph->document;
    struct buffer saved = {0};
    struct present_rows rows = {0};
    document_save_change(document, &saved);
    version->version = graph->stored.version + 1;
    version->time_ms = wall_clock_ms();
    version->nodes = document->registries[PART_NODES].count;
    version->edges = document->registries[PART_EDGES].count;
    version->change = buffer_span(&saved);
    bool done = (!saved.failed || FAIL_NO_MEMORY(error)) && present_rows_of_change(&rows, document, error) &&
                storage_add_version(graph->services->storage, &graph->stored, version, &rows.present, error);
    if (done)
        load_cost_add(&graph->cost, saved.size);
    present_rows_free(&rows);
    buffer_free(&saved);
    return done;
}

static bool replay(struct graph *graph, const struct change *change, struct buffer *delta, bool *replayed,
                   struct error *error) {
    struct storage *storage = graph->services->storage;
    int64_t version;
    uint64_t digest;
    if (!storage_find_key(storage, graph->stored.id, change->key, &version, &digest, error))
        return false;
    *replayed = version >= 0;
    if (!*replayed)
        return true;
    if (digest != change->digest)
        return FAIL_AT(error, "key", ERROR_INVALID_PARAMS,
                       "the key \"%.*s\" belongs to version %" PRId64 ", whose request asked for something else",
                       SHOWN(change->key), version);
    if (!storage_read_blob(storage, graph->stored.id, version, BLOB_DELTA, delta, error))
        return false;
    if (delta->size)
        delta->size--;
    buffer_add_text(delta, ",\"replayed\":true}");
    return !delta->failed || FAIL_NO_MEMORY(error);
}

bool graph_check_base(const struct graph *graph, int64_t base_version, struct error *error) {
    if (base_version < 0 || base_version == graph->stored.version)
        return true;
    return FAIL_AT(error, "base_version", ERROR_VERSION_CONFLICT, "the graph is at version %" PRId64 ", not %" PRId64,
                   graph->stored.version, base_version);
}

static struct change_counts write_delta(const struct graph *graph, const struct change *change, int64_t version,
                                        struct buffer *out) {
    const struct document *document = graph->document;
    buffer_add_text(out, "{\"graph\":");
    write_json_string(out, span_of(graph->name));
    write_json_count(out, "version", version);
    struct change_counts counts = document_write_delta(document, out);
    buffer_add_text(out, ",\"work\":{");
    write_json_count(out, "visited", document->laid_out ? layout_work(document->layout).visited : 0);
    write_json_count(out, "layout_us", document->layout_us);
    buffer_add_byte(out, '}');
    if (change->key.size) {
        write_json_name(out, "key");
        write_json_string(out, change->key);
    }
    buffer_add_byte(out, '}');
    return counts;
}

static bool store(struct graph *graph, const struct change *change, const struct change_counts *counts,
                  struct span delta, struct error *error) {
    struct buffer summary = {0};
    if (change->summary)
        buffer_add_text(&summary, change->summary);
    else
        change_describe(counts, &summary);
    bool is_first_drawing = graph->stored.version == 0 && delta.size > LARGE_DELTA_BYTES && !change->key.size;
    struct stored_version version = {.summary = buffer_span(&summary),
                                     .key = change->key,
                                     .digest = change->digest,
                                     .delta = is_first_drawing ? span_of("") : delta};
    bool done = summary.failed ? FAIL_NO_MEMORY(error) : graph_store_change(graph, &version, error);
    buffer_free(&summary);
    return done;
}

void graph_note_layout(struct stats *stats, const struct document *document) {
    if (!document->laid_out)
        return;
    struct layout_work work = layout_work(document->layout);
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        stats_add_time(&stats->stages[phase], work.phase_us[phase]);
}

/* Leaves the change open. */
static bool attempt(struct graph *graph, const struct change *change, struct buffer *delta, bool *is_new,
                    struct error *error) {
    struct stats *stats = graph->services->stats;
    int64_t start_us = stats_now_us();
    if (!change->apply(graph, change->context, error))
        return false;
    start_us += graph->document->layout_us;
    stats_end_stage(stats, STAGE_APPLY, &start_us);
    graph_note_layout(stats, graph->document);
    struct change_counts counts = write_delta(graph, change, graph->stored.version + 1, delta);
    bool is_empty = change_is_empty(&counts);
    if (is_empty) {
        buffer_clear(delta);
        (void)write_delta(graph, change, graph->stored.version, delta);
    }
    if (delta->failed)
        return FAIL_NO_MEMORY(error);
    stats_end_stage(stats, STAGE_DELTA, &start_us);
    if (is_empty || change->preview)
        return true;
    *is_new = store(graph, change, &counts, buffer_span(delta), error);
    stats_end_stage(stats, STAGE_STORE, &start_us);
    return *is_new;
}

bool graph_change(struct graph *graph, const struct change *change, struct buffer *delta, bool *is_new,
                  struct error *error) {
    bool replayed = false;
    *is_new = false;
    if (!graph_find(graph, error) || (change->key.size && !replay(graph, change, delta, &replayed, error)))
        return false;
    if (replayed)
        return true;
    if (!graph_check_base(graph, change->base_version, error) || !graph_load(graph, error))
        return false;
    bool done = attempt(graph, change, delta, is_new, error);
    if (*is_new) {
        document_commit(graph->document);
        graph->services->stats->figures[FIGURE_CHANGES]++;
    } else {
        document_rollback(graph->document);
    }
    return done;
}
