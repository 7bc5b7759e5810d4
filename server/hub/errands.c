#include "server/hub/errands.h"

#include <inttypes.h>
#include <stdlib.h>

#include "server/base/log.h"

void errand_report(int64_t id, const char *doing, struct error *error) {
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
            errand_report(errand->id, "deleting", &error);
    } else if (storage_add_snapshot(storage, errand->id, errand->version, buffer_span(&errand->state), &error)) {
        errand->services->stats->figures[FIGURE_SNAPSHOTS]++;
    } else {
        errand_report(errand->id, "writing a snapshot", &error);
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

void errand_purge(const struct services *services, int64_t id) {
    struct errand *errand = id ? errand_new(services, id) : NULL;
    if (errand)
        workers_submit(services->workers, &errand->task);
}

bool errand_write_snapshot(const struct services *services, const struct stored_graph *graph, struct buffer *state) {
    struct errand *errand = state->failed ? NULL : errand_new(services, graph->id);
    if (!errand) {
        buffer_free(state);
        return false;
    }
    errand->version = graph->version;
    errand->state = *state;
    workers_submit(services->workers, &errand->task);
    return true;
}
