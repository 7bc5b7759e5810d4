/* What storage needs done that no client waits for. A failure here costs space or time, never a change. */
#include <inttypes.h>
#include <stdlib.h>

#include "server/base/log.h"
#include "server/hub/graph.h"
#include "server/hub/present_rows.h"

/* Finding a version's row takes about as long as loading this many bytes. */
#define ROW_COST 1024
/* Replaying this much takes a millisecond or two, so less is not worth a snapshot. */
#define LEAST_REPLAY_COST (256 * 1024)

/* Between attempts, which on a full disk would follow every request. */
#define CATCH_UP_PAUSE_US 10000000

void load_cost_add(struct load_cost *cost, size_t bytes) {
    cost->total += (int64_t)bytes + ROW_COST;
    cost->largest = (int64_t)bytes > cost->largest ? (int64_t)bytes : cost->largest;
}

/* So that loading any version costs less than twice its snapshot, and snapshots cost in step with the changes. */
static bool needs_snapshot(const struct graph *graph) {
    return graph->document && graph->cost.total - graph->cost.largest > graph->cost.largest * 3 / 4 + LEAST_REPLAY_COST;
}

static void report(int64_t id, const char *doing, struct error *error) {
    log_line(LEVEL_WARNING, "graph %" PRId64 ": %s failed: %s", id, doing, error->message);
    error_clear(error);
}

/* A snapshot to write, or without one a graph to delete. */
struct errand {
    struct task task;
    const struct services *services;
    int64_t id, version;
    struct buffer state;
};

static bool run_errand(struct task *task) {
    struct errand *errand = (struct errand *)task;
    struct storage *storage = errand->services->storage;
    struct error error = {0};
    if (!errand->state.size) {
        if (!storage_purge(storage, errand->id, &error))
            report(errand->id, "deleting", &error);
    } else if (storage_add_snapshot(storage, errand->id, errand->version, buffer_span(&errand->state), &error)) {
        errand->services->stats->figures[FIGURE_SNAPSHOTS]++;
    } else {
        report(errand->id, "writing a snapshot", &error);
    }
    buffer_free(&errand->state);
    free(errand);
    return false;
}

static struct errand *errand_new(const struct services *services, int64_t id) {
    struct errand *errand = calloc(1, sizeof *errand);
    if (errand)
        *errand = (struct errand){.task.run = run_errand, .services = services, .id = id};
    return errand;
}

void graph_purge_later(const struct services *services, int64_t id) {
    struct errand *errand = id ? errand_new(services, id) : NULL;
    if (errand)
        workers_submit(services->workers, &errand->task);
}

/* Only copying the state holds up the graph's queue. */
static void start_snapshot(struct graph *graph) {
    struct errand *errand = errand_new(graph->services, graph->stored.id);
    if (!errand)
        return;
    errand->version = graph->stored.version;
    document_save_state(graph->document, &errand->state);
    if (errand->state.failed) {
        buffer_free(&errand->state);
        free(errand);
        return;
    }
    graph->cost = (struct load_cost){0};
    load_cost_add(&graph->cost, errand->state.size);
    workers_submit(graph->services->workers, &errand->task);
}

static bool needs_catching_up(const struct graph *graph) {
    return graph->document && graph->stored.is_lagging && stats_now_us() >= graph->next_catch_up_us;
}

static void catch_up(struct graph *graph) {
    struct present_rows rows = {0};
    struct error error = {0};
    if (!present_rows_of_state(&rows, graph->document, &error) ||
        !storage_catch_up(graph->services->storage, &graph->stored, &rows.present, &error))
        report(graph->stored.id, "writing the present tables", &error);
    present_rows_free(&rows);
    graph->next_catch_up_us = stats_now_us() + CATCH_UP_PAUSE_US;
}

bool graph_needs_upkeep(const struct graph *graph) {
    return needs_snapshot(graph) || needs_catching_up(graph) || storage_wants_checkpoint(graph->services->storage);
}

void graph_do_upkeep(struct graph *graph) {
    const struct services *services = graph->services;
    struct error error = {0};
    if (needs_snapshot(graph)) {
        if (services->settings->keep_versions &&
            !storage_prune(services->storage, &graph->stored, graph_oldest(graph), &error))
            report(graph->stored.id, "pruning", &error);
        start_snapshot(graph);
    }
    if (needs_catching_up(graph))
        catch_up(graph);
    storage_checkpoint(services->storage);
}
