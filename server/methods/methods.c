#include "server/methods/methods.h"

#include <inttypes.h>

#include "server/base/log.h"
#include "server/methods/handlers.h"
#include "server/session/methods.h"

static const struct served_method table[] = {
    {&method_hello, METHOD_INSTANT | METHOD_WITHOUT_TOKEN},
    {&method_open, METHOD_OF_GRAPH | METHOD_BULKY | METHOD_SUBSCRIBES},
    {&method_close, METHOD_OF_GRAPH},
    {&method_edit, METHOD_OF_GRAPH},
    {&method_sync, METHOD_OF_GRAPH},
    {&method_relayout, METHOD_OF_GRAPH | METHOD_BULKY},
    {&method_revert, METHOD_OF_GRAPH | METHOD_BULKY},
    {&method_get, METHOD_OF_GRAPH | METHOD_BULKY},
    {&method_history, METHOD_OF_GRAPH | METHOD_BULKY},
    {&method_list, METHOD_AFTER_EARLIER},
    {&method_drop, METHOD_OF_GRAPH},
    {&method_layout, METHOD_BULKY},
    {&method_stats, METHOD_INSTANT | METHOD_AFTER_EARLIER},
    {&method_dump, METHOD_OF_GRAPH | METHOD_BULKY},
    {&method_load, METHOD_OF_GRAPH},
};

enum { METHOD_COUNT = sizeof table / sizeof table[0] };
_Static_assert((int)METHOD_COUNT <= (int)MAX_METHODS, "each method has a timing");

static bool route_to_graph(struct daemon_call *asked) {
    struct call *call = &asked->call;
    struct span name = {0};
    if (!param_require(call, "graph") || !param_id(call, "graph", &name))
        return false;
    if (strlen(name.bytes) != name.size)
        return FAIL_AT(&call->error, "graph", ERROR_INVALID_PARAMS, "a graph's name cannot hold U+0000");
    if (asked->only_graph && strcmp(name.bytes, asked->only_graph) != 0)
        return FAIL_AT(&call->error, "graph", ERROR_INVALID_PARAMS,
                       "this address serves only the graph \"%.64s\", not \"%.64s\"", asked->only_graph, name.bytes);
    asked->graph_name = name.bytes;
    return true;
}

bool methods_route(struct daemon_call *asked) {
    struct call *call = &asked->call;
    for (int i = 0; i < METHOD_COUNT && !asked->served; i++)
        if (span_equal(call->request.method, span_of(table[i].method->name)))
            asked->served = &table[i];
    if (!asked->authorised && !(asked->served && method_is(asked->served, METHOD_WITHOUT_TOKEN)))
        return FAIL(&call->error, ERROR_UNAUTHORIZED, "this daemon needs a token: send it with hello first");
    if (!asked->served)
        return FAIL(&call->error, ERROR_UNKNOWN_METHOD, "there is no method \"%.*s\"", SHOWN(call->request.method));
    call->method = asked->served->method;
    return !method_is(asked->served, METHOD_OF_GRAPH) || route_to_graph(asked);
}

void methods_run(struct daemon_call *asked, struct graph *graph) {
    struct call *call = &asked->call;
    asked->graph = graph;
    call->session = graph ? &graph->session : NULL;
    (void)call_run(call);
    asked->services->stats->figures[FIGURE_CHANGES] += call->made_version;
    /* Only these messages are known to hold nothing of the user's. */
    if (call->error.kind == ERROR_STORAGE_FAILED || call->error.kind == ERROR_BUSY)
        log_line(LEVEL_ERROR, "graph %" PRId64 ": %s: %s", graph ? graph->session.stored.id : 0, call->method->name,
                 call->error.message);
}

void methods_note_time(const struct daemon_call *asked, int64_t us) {
    if (asked->served)
        stats_add_time(&asked->services->stats->methods[asked->served - table], us);
}

void methods_name_timings(struct stats *stats) {
    for (int i = 0; i < METHOD_COUNT; i++)
        stats->method_names[i] = table[i].method->name;
}
