/* list, stats and cancel. */
#include "protocol/wire/json_scan.h"
#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"

static void write_graph(void *context, struct span name, const struct stored_graph *graph) {
    struct buffer *out = context;
    write_json_comma(out);
    buffer_add_text(out, "{\"graph\":");
    write_json_string(out, name);
    write_json_count(out, "version", graph->version);
    write_json_count(out, "nodes", graph->nodes);
    write_json_count(out, "edges", graph->edges);
    write_json_name(out, "time");
    write_json_time(out, graph->time_ms);
    buffer_add_byte(out, '}');
}

/* A NUL must follow the stem. */
static bool list_reach(struct call *call, struct reach reach) {
    struct storage *storage = daemon_call_of(call)->services->storage;
    if (reach.is_prefix)
        return storage_list(storage, reach.stem, write_graph, &call->result, &call->error);
    struct stored_graph graph;
    if (!storage_find(storage, reach.stem.bytes, &graph, &call->error))
        return false;
    if (graph.id)
        write_graph(&call->result, reach.stem, &graph);
    return true;
}

static bool list_graphs(struct call *call) {
    const struct caller *caller = daemon_call_of(call)->caller;
    const char *only_graph = daemon_call_of(call)->line->only_graph;
    if (only_graph)
        return !caller_may(caller, NEED_VIEWER, only_graph) ||
               list_reach(call, (struct reach){span_of(only_graph), false});
    if (!caller->has_grant)
        return list_reach(call, reach_of(span_of("*")));
    for (size_t i = 0; i < caller->grant.graph_count; i++)
        if (!list_reach(call, caller->grant.graphs[i]))
            return false;
    return true;
}

static bool run_list(struct call *call) {
    buffer_add_text(&call->result, "{\"graphs\":[");
    bool done = list_graphs(call);
    buffer_add_text(&call->result, "]}");
    return done;
}

const struct method method_list = {"list", run_list, PARAMS(NULL)};

static bool run_stats(struct call *call) {
    const struct services *services = daemon_call_of(call)->services;
    struct workload load = workers_load(services->workers);
    buffer_add_byte(&call->result, '{');
    write_json_count(&call->result, "commits", storage_commit_count(services->storage));
    write_json_count(&call->result, "held_log_bytes", storage_held_log_bytes(services->storage));
    write_json_count(&call->result, "slow_layouts", load.running[LANE_SLOW]);
    write_json_count(&call->result, "slow_layouts_waiting", load.waiting[LANE_SLOW]);
    stats_write(services->stats, &call->result);
    buffer_add_byte(&call->result, '}');
    return true;
}

const struct method method_stats = {"stats", run_stats, PARAMS(NULL)};

static bool run_cancel(struct call *call) {
    struct line *line = daemon_call_of(call)->line;
    const json_t *id = param_value(call, "id");
    if (!param_require(call, "id"))
        return false;
    if (!json_is_string(id) && !json_is_number(id)) {
        parsed_mismatch(&call->error, "id", "a string or a number", id);
        return FAIL_WITHIN(&call->error, "id");
    }
    buffer_add_text(&call->result, "{\"cancelled\":");
    if (call->result.failed)
        return FAIL_NO_MEMORY(&call->error);
    buffer_add_text(&call->result, line->cancel(line, scan_find(call->request.params_text, "id")) ? "true}" : "false}");
    return true;
}

const struct method method_cancel = {"cancel", run_cancel, PARAMS("id")};
