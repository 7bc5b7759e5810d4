/* hello, list and stats. */
#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"

enum { PROTOCOL_VERSION = 1 };

static bool run_hello(struct call *call) {
    const struct settings *settings = daemon_call_of(call)->services->settings;
    struct span token = {0};
    if (!param_text(call, "token", &token))
        return false;
    if (!token.bytes && !daemon_call_of(call)->authorised)
        return FAIL_AT(&call->error, "token", ERROR_UNAUTHORIZED, "this daemon needs a token");
    daemon_call_of(call)->ends_connection = token.bytes && !settings_token_matches(settings, token);
    if (daemon_call_of(call)->ends_connection)
        return FAIL_AT(&call->error, "token", ERROR_UNAUTHORIZED, "the token is wrong");
    buffer_format(&call->result, "{\"name\":\"layoutd\",\"version\":\"%s\",\"protocol\":%d,\"limits\":{",
                  LAYOUTD_VERSION, PROTOCOL_VERSION);
    for (int i = 0; i < LIMIT_COUNT; i++)
        write_json_count(&call->result, limit_descriptions[i].name, settings->limits.max[i]);
    buffer_add_text(&call->result, "}}");
    daemon_call_of(call)->effect = EFFECT_AUTHORISE;
    return true;
}

const struct method method_hello = {"hello", run_hello, PARAMS("token")};

static void write_graph(void *context, struct span name, const struct stored_graph *graph) {
    struct call *call = context;
    struct buffer *out = &call->result;
    if (daemon_call_of(call)->only_graph && !span_equal(name, span_of(daemon_call_of(call)->only_graph)))
        return;
    write_json_comma(out);
    buffer_add_text(out, "{\"graph\":");
    write_json_string(out, name);
    write_json_count(out, "version", graph->version);
    write_json_count(out, "nodes", graph->nodes);
    write_json_count(out, "edges", graph->edges);
    buffer_add_byte(out, '}');
}

static bool run_list(struct call *call) {
    buffer_add_text(&call->result, "{\"graphs\":[");
    bool done = storage_list(daemon_call_of(call)->services->storage, span_of(""), write_graph, call, &call->error);
    buffer_add_text(&call->result, "]}");
    return done;
}

const struct method method_list = {"list", run_list, PARAMS(NULL)};

static bool run_stats(struct call *call) {
    buffer_add_byte(&call->result, '{');
    write_json_count(&call->result, "commits", storage_commit_count(daemon_call_of(call)->services->storage));
    stats_write(daemon_call_of(call)->services->stats, &call->result);
    buffer_add_byte(&call->result, '}');
    return true;
}

const struct method method_stats = {"stats", run_stats, PARAMS(NULL)};
