#include "server/hub/upkeep.h"

#include "server/base/log.h"
#include "server/hub/errands.h"
#include "server/hub/present_rows.h"

/* Replaying this much takes a millisecond or two, so less is not worth a snapshot. */
#define LEAST_REPLAY_COST (256 * 1024)

/* Between attempts, which on a full disk would follow every request. */
#define CATCH_UP_PAUSE_US 10000000

/* In bytes. A backup of a busy daemon may hold less for a moment. */
#define FIRST_HELD_LOG_WARNING ((int64_t)16 << 20)

/* So that loading any version costs less than twice its snapshot, and snapshots cost in step with the changes. */
static bool needs_snapshot(const struct graph *graph) {
    const struct load_cost *cost = &graph->session.cost;
    return graph->session.document && cost->total - cost->largest > cost->largest * 3 / 4 + LEAST_REPLAY_COST;
}

/* Only copying the state holds up the graph's queue. */
static void start_snapshot(struct graph *graph) {
    struct session *session = &graph->session;
    struct buffer state = {0};
    document_save_state(session->document, &state);
    size_t size = state.size;
    if (!errand_write_snapshot(graph->services, &session->stored, &state))
        return;
    session->cost = (struct load_cost){0};
    load_cost_add(&session->cost, size);
}

static bool needs_catching_up(const struct graph *graph) {
    return graph->session.document && graph->session.stored.is_lagging && clock_now_us() >= graph->next_catch_up_us;
}

static void catch_up(struct graph *graph) {
    struct present_rows rows = {0};
    struct error error = {0};
    if (!present_rows_of_state(&rows, graph->session.document, &error) ||
        !storage_catch_up(graph->services->storage, &graph->session.stored, &rows.present, &error))
        errand_report(graph->session.stored.id, "writing the present tables", &error);
    present_rows_free(&rows);
    graph->next_catch_up_us = clock_now_us() + CATCH_UP_PAUSE_US;
}

bool upkeep_is_due(const struct graph *graph) {
    return needs_snapshot(graph) || needs_catching_up(graph) || storage_wants_checkpoint(graph->services->storage);
}

/* Warns each time that the part of the log which a reader holds has doubled. */
static void checkpoint(struct storage *storage) {
    int64_t before = storage_held_log_bytes(storage), step = FIRST_HELD_LOG_WARNING;
    storage_checkpoint(storage);
    int64_t held = storage_held_log_bytes(storage);
    while (step <= before)
        step *= 2;
    if (held >= step)
        log_line(LEVEL_WARNING,
                 "the write-ahead log has grown by %lld MiB, and will until another program ends its transaction on "
                 "the database",
                 (long long)(held >> 20));
}

void upkeep_run(struct graph *graph) {
    const struct services *services = graph->services;
    struct error error = {0};
    if (needs_snapshot(graph)) {
        if (services->settings->keep_versions &&
            !storage_prune(services->storage, &graph->session.stored, session_oldest(&graph->session), &error))
            errand_report(graph->session.stored.id, "pruning", &error);
        start_snapshot(graph);
    }
    if (needs_catching_up(graph))
        catch_up(graph);
    checkpoint(services->storage);
}
