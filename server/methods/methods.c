#include <inttypes.h>

#include "protocol/wire/json_write.h"
#include "server/base/log.h"
#include "server/methods/handlers.h"

#define PARAMS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define CHANGE_PARAMS(...) PARAMS("graph", __VA_ARGS__, "base_version", "key")

static const struct method methods[] = {
    {"hello", method_hello, METHOD_INSTANT | METHOD_WITHOUT_TOKEN, PARAMS("token")},
    {"open", method_open, METHOD_OF_GRAPH | METHOD_BULKY | METHOD_SUBSCRIBES,
     PARAMS("graph", "options", "create", "since", "epoch")},
    {"close", method_close, METHOD_OF_GRAPH, PARAMS("graph")},
    {"edit", method_edit, METHOD_OF_GRAPH, CHANGE_PARAMS("ops", "preview")},
    {"sync", method_sync, METHOD_OF_GRAPH, CHANGE_PARAMS("nodes", "edges", "constraints", "options", "preview")},
    {"relayout", method_relayout, METHOD_OF_GRAPH | METHOD_BULKY, CHANGE_PARAMS("stability", "preview")},
    {"revert", method_revert, METHOD_OF_GRAPH | METHOD_BULKY, CHANGE_PARAMS("version", "preview")},
    {"get", method_get, METHOD_OF_GRAPH | METHOD_BULKY, PARAMS("graph", "version")},
    {"history", method_history, METHOD_OF_GRAPH | METHOD_BULKY, PARAMS("graph", "before", "limit")},
    {"list", method_list, METHOD_AFTER_EARLIER, PARAMS(NULL)},
    {"drop", method_drop, METHOD_OF_GRAPH, PARAMS("graph", "base_version")},
    {"layout", method_layout, METHOD_BULKY, PARAMS("nodes", "edges", "constraints", "options")},
    {"stats", method_stats, METHOD_INSTANT | METHOD_AFTER_EARLIER, PARAMS(NULL)},
    {"dump", method_dump, METHOD_OF_GRAPH | METHOD_BULKY, PARAMS("graph", "cursor")},
    {"load", method_load, METHOD_OF_GRAPH, PARAMS("graph", "index", "part", "last")},
};

enum { METHOD_COUNT = sizeof methods / sizeof methods[0] };
_Static_assert((int)METHOD_COUNT <= (int)MAX_METHODS, "each method has a timing");

static bool route_to_graph(struct call *call) {
    struct span name = {0};
    if (!param_require(call, "graph") || !param_id(call, "graph", &name))
        return false;
    if (strlen(name.bytes) != name.size)
        return FAIL_AT(&call->error, "graph", ERROR_INVALID_PARAMS, "a graph's name cannot hold U+0000");
    if (call->only_graph && strcmp(name.bytes, call->only_graph) != 0)
        return FAIL_AT(&call->error, "graph", ERROR_INVALID_PARAMS,
                       "this address serves only the graph \"%.64s\", not \"%.64s\"", call->only_graph, name.bytes);
    call->graph_name = name.bytes;
    return true;
}

bool call_route(struct call *call) {
    for (int i = 0; i < METHOD_COUNT && !call->method; i++)
        if (span_equal(call->request.method, span_of(methods[i].name)))
            call->method = &methods[i];
    if (!call->authorised && !(call->method && method_is(call->method, METHOD_WITHOUT_TOKEN)))
        return FAIL(&call->error, ERROR_UNAUTHORIZED, "this daemon needs a token: send it with hello first");
    if (!call->method)
        return FAIL(&call->error, ERROR_UNKNOWN_METHOD, "there is no method \"%.*s\"", SHOWN(call->request.method));
    return !method_is(call->method, METHOD_OF_GRAPH) || route_to_graph(call);
}

static bool check_param_names(struct call *call) {
    const char *name;
    json_t *value;
    json_object_foreach (call->request.params, name, value) {
        const char *const *known = call->method->params;
        while (*known && strcmp(*known, name) != 0)
            known++;
        if (!*known)
            return FAIL_AT(&call->error, name, ERROR_INVALID_PARAMS, "%s has no param \"%.64s\"", call->method->name,
                           name);
    }
    return true;
}

void call_run(struct call *call) {
    if (check_param_names(call) && call->method->run(call) && call->result.failed)
        (void)FAIL_NO_MEMORY(&call->error);
    /* Only these messages are known to hold nothing of the user's. */
    if (call->error.kind == ERROR_STORAGE_FAILED || call->error.kind == ERROR_BUSY)
        log_line(LEVEL_ERROR, "graph %" PRId64 ": %s: %s", call->graph ? call->graph->stored.id : 0, call->method->name,
                 call->error.message);
}

void call_note_time(const struct call *call, int64_t us) {
    if (call->method)
        stats_add_time(&call->services->stats->methods[call->method - methods], us);
}

void call_free(struct call *call) {
    request_free(&call->request);
    buffer_free(&call->result);
    buffer_free(&call->notice);
    error_clear(&call->error);
}

void methods_write_timings(const struct stats *stats, struct buffer *out) {
    write_json_name(out, "methods");
    buffer_add_byte(out, '{');
    for (int i = 0; i < METHOD_COUNT; i++)
        stats_write_timing(methods[i].name, &stats->methods[i], out);
    buffer_add_byte(out, '}');
}
