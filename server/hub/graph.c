#include "server/hub/graph.h"

#include <stdlib.h>

#include "server/hub/errands.h"

struct graph *graph_new(const struct services *services, const char *name) {
    struct graph *graph = calloc(1, sizeof *graph);
    if (graph)
        *graph = (struct graph){.services = services, .session = {.host = &services->host, .name = name}};
    return graph;
}

bool graph_is_resident(const struct graph *graph) {
    return graph->session.document || graph->arrival.next_index;
}

void graph_count_if_open(struct graph *graph) {
    bool is_open = graph->session.document != NULL;
    if (is_open != graph->counts_as_open)
        graph->services->stats->figures[FIGURE_OPEN_GRAPHS] += is_open ? 1 : -1;
    graph->counts_as_open = is_open;
}

void graph_abandon_arrival(struct graph *graph) {
    errand_purge(graph->services, graph->arrival.stored.id);
    buffer_free(&graph->arrival.unread);
    graph->arrival = (struct arrival){0};
}

static bool dispose(struct task *task) {
    struct graph *graph = (struct graph *)task;
    session_clear(&graph->session);
    graph_count_if_open(graph);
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

bool graph_drop(struct graph *graph, struct error *error) {
    int64_t id = graph->session.stored.id;
    if (!storage_drop(graph->services->storage, id, error))
        return false;
    errand_purge(graph->services, id);
    session_clear(&graph->session);
    return true;
}

bool graph_rename(struct graph *graph, const char *to, struct error *error) {
    if (!storage_rename(graph->services->storage, graph->session.stored.id, to, error))
        return false;
    session_clear(&graph->session);
    return true;
}
