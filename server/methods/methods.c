#include "server/methods/methods.h"

#include <inttypes.h>

#include "server/base/log.h"
#include "server/methods/handlers.h"
#include "server/session/methods.h"

const struct served_method served_methods[] = {
    {&method_hello, METHOD_INSTANT | METHOD_URGENT, NEED_NOTHING},
    {&method_cancel, METHOD_INSTANT | METHOD_URGENT, NEED_VIEWER},

    {&method_open, METHOD_OF_GRAPH | METHOD_BULKY | METHOD_SUBSCRIBES, NEED_VIEWER},
    {&method_close, METHOD_OF_GRAPH | METHOD_UNSUBSCRIBES, NEED_VIEWER},
    {&method_get, METHOD_OF_GRAPH | METHOD_BULKY | METHOD_ONLY_ANSWERS, NEED_VIEWER},
    {&method_export, METHOD_OF_GRAPH | METHOD_BULKY | METHOD_ONLY_ANSWERS, NEED_VIEWER},
    {&method_history, METHOD_OF_GRAPH | METHOD_BULKY | METHOD_ONLY_ANSWERS, NEED_VIEWER},
    {&method_paint, METHOD_BULKY | METHOD_ONLY_ANSWERS, NEED_VIEWER},
    {&method_list, METHOD_AFTER_EARLIER, NEED_VIEWER},
    {&method_presence, METHOD_OF_GRAPH | METHOD_INSTANT | METHOD_NEEDS_SUBSCRIPTION, NEED_VIEWER},

    {&method_edit, METHOD_OF_GRAPH | METHOD_OFTEN_BRIEF, NEED_EDITOR},
    {&method_sync, METHOD_OF_GRAPH, NEED_EDITOR},
    {&method_import, METHOD_OF_GRAPH | METHOD_BULKY, NEED_EDITOR},
    {&method_relayout, METHOD_OF_GRAPH | METHOD_BULKY, NEED_EDITOR},
    {&method_revert, METHOD_OF_GRAPH | METHOD_BULKY, NEED_EDITOR},
    {&method_layout, METHOD_BULKY | METHOD_ONLY_ANSWERS, NEED_EDITOR},
    {&method_draw, METHOD_BULKY | METHOD_ONLY_ANSWERS, NEED_EDITOR},

    {&method_drop, METHOD_OF_GRAPH, NEED_OWNER},
    {&method_rename, METHOD_OF_GRAPH | METHOD_AFTER_EARLIER | METHOD_BEFORE_LATER, NEED_OWNER},
    {&method_share, METHOD_OF_GRAPH | METHOD_INSTANT, NEED_OWNER},

    {&method_stats, METHOD_INSTANT | METHOD_AFTER_EARLIER, NEED_TOKEN},
    {&method_dump, METHOD_OF_GRAPH | METHOD_BULKY | METHOD_ONLY_ANSWERS, NEED_TOKEN},
    {&method_load, METHOD_OF_GRAPH, NEED_TOKEN},
    {0},
};

_Static_assert(sizeof served_methods / sizeof served_methods[0] <= MAX_METHODS, "each method has a timing");

static bool find_method(struct daemon_call *asked) {
    struct call *call = &asked->call;
    for (const struct served_method *served = served_methods; served->method; served++) {
        if (span_equal(call->request.method, span_of(served->method->name))) {
            asked->served = served;
            call->method = served->method;
            return true;
        }
    }
    return caller_check(asked->caller, NEED_VIEWER, "", NULL, &call->error) &&
           FAIL(&call->error, ERROR_UNKNOWN_METHOD, "there is no method \"%.*s\"", SHOWN(call->request.method));
}

static bool check_address(struct daemon_call *asked) {
    const char *only_graph = asked->line->only_graph;
    struct error *error = &asked->call.error;
    if (only_graph && strcmp(asked->graph_name, only_graph) != 0)
        return FAIL_AT(error, "graph", ERROR_INVALID_PARAMS,
                       "this address serves only the graph \"%.64s\", not \"%.64s\"", only_graph, asked->graph_name);
    if (!only_graph && asked->line->is_sharded)
        return FAIL_AT(error, "graph", ERROR_INVALID_PARAMS,
                       "graphs are spread over several daemons here: use /graphs/NAME/rpc or /graphs/NAME/ws");
    return true;
}

bool methods_route(struct daemon_call *asked, int64_t arrival_us) {
    struct call *call = &asked->call;
    const struct caller *caller = asked->caller;
    if (!find_method(asked))
        return false;
    bool names_graph = caller && method_is(asked->served, METHOD_OF_GRAPH);
    if ((names_graph && !param_graph_name(call, "graph", &asked->graph_name)) ||
        !caller_check(caller, asked->served->need, call->method->name, asked->graph_name, &call->error) ||
        (names_graph && !check_address(asked)))
        return false;

    if (caller) {
        call->terms.author = caller->author;
        call->terms.author_is_vouched = caller->has_grant;
        call->terms.may_not_create = caller->has_grant && caller->grant.role < ROLE_EDITOR;
    }
    return call_start_clock(call, arrival_us);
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
        stats_add_time(&asked->services->stats->methods[asked->served - served_methods], us);
}

void methods_name_timings(struct stats *stats) {
    for (int i = 0; served_methods[i].method; i++)
        stats->method_names[i] = served_methods[i].method->name;
}
