/* close, drop and rename. */
#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"

static bool run_close(struct call *call) {
    buffer_add_text(&call->result, "{}");
    return true;
}

const struct method method_close = {"close", run_close, PARAMS("graph")};

/* All that can fail before a graph loses its name. `to` is its next one, or empty. */
static bool prepare_farewell(struct call *call, const char *to) {
    struct buffer *farewell = &daemon_call_of(call)->farewell;
    int64_t base_version = -1;
    if (!param_count(call, "base_version", &base_version) || !session_find(call->session, &call->error) ||
        !session_check_base(call->session, base_version, &call->error))
        return false;
    buffer_add_text(&call->result, "{}");
    buffer_add_text(farewell, "{\"graph\":");
    write_json_string(farewell, span_of(call->session->name));
    write_json_text_if_any(farewell, "to", span_of(to));
    buffer_add_byte(farewell, '}');
    if (call->result.failed || farewell->failed)
        return FAIL_NO_MEMORY(&call->error);
    return terms_settle(&call->terms, &call->error);
}

static bool run_drop(struct call *call) {
    return prepare_farewell(call, "") && graph_drop(daemon_call_of(call)->graph, &call->error);
}

const struct method method_drop = {"drop", run_drop, PARAMS("graph", "base_version")};

static bool run_rename(struct call *call) {
    const struct daemon_call *asked = daemon_call_of(call);
    const char *to;
    if (!param_graph_name(call, "to", &to))
        return false;
    if (!caller_check(asked->caller, NEED_OWNER, call->method->name, to, &call->error))
        return FAIL_WITHIN(&call->error, "to");
    if (asked->line->is_sharded)
        return FAIL_AT(&call->error, "to", ERROR_INVALID_PARAMS,
                       "graphs are spread over several daemons here, and the new name may belong to another: rename "
                       "on the daemon's own port, then move the graph");
    if (!prepare_farewell(call, to))
        return false;
    if (graph_rename(asked->graph, to, &call->error))
        return true;
    return call->error.kind == ERROR_ALREADY_EXISTS && FAIL_WITHIN(&call->error, "to");
}

const struct method method_rename = {"rename", run_rename, PARAMS("graph", "to", "base_version")};
