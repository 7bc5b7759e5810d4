#include "client/js/engine/graphs.h"

#include <stdlib.h>

#include "protocol/wire/json_write.h"
#include "server/session/change.h"
#include "server/session/memory_store.h"

/* Between this many versions and twice as many are kept, so that a page that is open for weeks does not grow. */
enum { KEPT_VERSIONS = 1000 };

struct graph {
    struct session session; /* first, so that it leads to the graph */
    struct session_host host;
    struct memory_store store;
    char *name;
    struct graph *next;
};

static struct graph *graphs; /* in the order of their names */

static struct graph *graph_of(const struct call *call) {
    return (struct graph *)call->session;
}

/* The link that leads to the graph of that name, or would. */
static struct graph **link_for(const char *name) {
    struct graph **link = &graphs;
    while (*link && strcmp((*link)->name, name) < 0)
        link = &(*link)->next;
    return link;
}

static struct graph *find(const char *name) {
    struct graph *graph = *link_for(name);
    return graph && strcmp(graph->name, name) == 0 ? graph : NULL;
}

/* Takes the name. */
static void enlist(struct graph *graph, char *name) {
    struct graph **link = link_for(name);
    graph->session.name = graph->name = name;
    graph->next = *link;
    *link = graph;
}

static void delist(struct graph *graph) {
    *link_for(graph->name) = graph->next;
    free(graph->name);
}

static struct graph *graph_new(const struct session_host *host, const char *name) {
    struct graph *graph = calloc(1, sizeof *graph);
    char *copy = graph ? strdup(name) : NULL;
    if (!copy) {
        free(graph);
        return NULL;
    }
    graph->host = *host;
    graph->host.store = &memory_store_methods;
    graph->host.context = &graph->store;
    graph->session.host = &graph->host;
    enlist(graph, copy);
    return graph;
}

static void graph_free(struct graph *graph) {
    delist(graph);
    session_clear(&graph->session);
    memory_store_clear(&graph->store);
    free(graph);
}

bool graphs_run(struct local_call *local) {
    struct call *call = &local->call;
    const char *name, *first_param = call->method->params[0];
    if (!first_param || strcmp(first_param, "graph") != 0)
        return call_run(call);
    if (!param_graph_name(call, "graph", &name))
        return false;
    struct graph *graph = find(name);
    if (!graph && !(graph = graph_new(call->host, name)))
        return FAIL_NO_MEMORY(&call->error);

    call->host = &graph->host;
    call->session = &graph->session;
    bool done = call_run(call);
    if (!graph->store.is_published)
        graph_free(graph);
    else if (call->made_version && graph->session.stored.version % KEPT_VERSIONS == 0)
        memory_store_turn_over(&graph->store, graph->session.document, &graph->session.stored);
    return done;
}

/* ---- Methods ---- */

static bool run_hello(struct call *call) {
    buffer_add_text(&call->result,
                    "{\"name\":\"layoutd\",\"version\":\"" LAYOUTD_VERSION "\",\"protocol\":1,\"limits\":{");
    for (int i = 0; i < LIMIT_COUNT; i++)
        write_json_count(&call->result, limit_descriptions[i].name, call->host->limits->max[i]);
    buffer_add_text(&call->result, "}}");
    return true;
}

static bool run_list(struct call *call) {
    struct buffer *out = &call->result;
    buffer_add_text(out, "{\"graphs\":[");
    for (const struct graph *graph = graphs; graph; graph = graph->next) {
        write_json_comma(out);
        buffer_add_text(out, "{\"graph\":");
        write_json_string(out, span_of(graph->name));
        write_json_count(out, "version", graph->store.graph.version);
        write_json_count(out, "nodes", graph->store.graph.nodes);
        write_json_count(out, "edges", graph->store.graph.edges);
        buffer_add_byte(out, '}');
    }
    buffer_add_text(out, "]}");
    return true;
}

static bool run_drop(struct call *call) {
    int64_t base_version = -1;
    if (!param_count(call, "base_version", &base_version) || !session_find(call->session, &call->error) ||
        !session_check_base(call->session, base_version, &call->error))
        return false;
    buffer_add_text(&call->result, "{}");
    graph_of(call)->store.is_published = call->result.failed;
    return true;
}

static bool run_rename(struct call *call) {
    const char *to;
    if (!param_graph_name(call, "to", &to) || !session_find(call->session, &call->error))
        return false;
    if (find(to))
        return FAIL_AT(&call->error, "to", ERROR_ALREADY_EXISTS, "the graph \"%.64s\" already exists", to);
    buffer_add_text(&call->result, "{}");
    char *copy = call->result.failed ? NULL : strdup(to);
    if (!copy)
        return FAIL_NO_MEMORY(&call->error);
    delist(graph_of(call));
    enlist(graph_of(call), copy);
    return true;
}

static bool run_save(struct call *call) {
    if (!session_load(call->session, &call->error))
        return false;
    document_save_state(call->session->document, &call->result);
    return true;
}

static bool apply_restore(struct call *call) {
    struct span saved = ((const struct local_call *)call)->saved;
    struct document *document = session_new_document(call->session, (struct span){0}, &call->error);
    bool done = document && document_check_texts(saved, &call->error) && document_load(document, saved, &call->error) &&
                document_finish_loading(document, &call->error) &&
                document_assign(call->session->document, document, &call->error);
    document_free(document);
    return done;
}

/* A graph that it makes is gone again if it fails. */
static bool run_restore(struct call *call) {
    bool is_new = !graph_of(call)->store.is_published;
    if (is_new && !session_create(call->session, (struct span){0}, &call->result, &call->error))
        return false;
    buffer_clear(&call->result);
    bool done = change_run(call, apply_restore, "restored");
    graph_of(call)->store.is_published = done || !is_new;
    return done;
}

static const struct method methods[] = {
    {"hello", run_hello, PARAMS(NULL)},
    {"list", run_list, PARAMS(NULL)},
    {"drop", run_drop, PARAMS("graph", "base_version")},
    {"rename", run_rename, PARAMS("graph", "to")},
    {"save", run_save, PARAMS("graph")},
    {"restore", run_restore, PARAMS("graph")},
};

const struct method *graphs_method(struct span name) {
    for (size_t i = 0; i < sizeof methods / sizeof methods[0]; i++)
        if (span_equal(name, span_of(methods[i].name)))
            return &methods[i];
    return NULL;
}
