/* close and drop. */
#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"

static bool run_close(struct call *call) {
    daemon_call_of(call)->effect = EFFECT_UNSUBSCRIBE;
    buffer_add_text(&call->result, "{}");
    return true;
}

const struct method method_close = {"close", run_close, PARAMS("graph")};

static bool run_drop(struct call *call) {
    int64_t base_version = -1;
    if (!param_count(call, "base_version", &base_version) || !session_find(call->session, &call->error) ||
        !session_check_base(call->session, base_version, &call->error))
        return false;
    daemon_call_of(call)->effect = EFFECT_DROPPED;
    buffer_add_text(&call->result, "{}");
    buffer_add_text(&daemon_call_of(call)->notice, "{\"graph\":");
    write_json_string(&daemon_call_of(call)->notice, span_of(call->session->name));
    buffer_add_byte(&daemon_call_of(call)->notice, '}');
    if (call->result.failed || daemon_call_of(call)->notice.failed)
        return FAIL_NO_MEMORY(&call->error);
    return terms_settle(&call->terms, &call->error) && graph_drop(daemon_call_of(call)->graph, &call->error);
}

const struct method method_drop = {"drop", run_drop, PARAMS("graph", "base_version")};
