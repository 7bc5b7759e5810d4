#include "server/session/call.h"

#include <inttypes.h>

#include "protocol/wire/json_scan.h"

const json_t *param_value(const struct call *call, const char *name) {
    const json_t *value = json_object_get(call->request.params, name);
    return json_is_null(value) ? NULL : value;
}

static bool mismatch(struct call *call, const char *name, const char *wanted) {
    parsed_mismatch(&call->error, name, wanted, param_value(call, name));
    return FAIL_WITHIN(&call->error, name);
}

bool param_require(struct call *call, const char *name) {
    return param_value(call, name) ||
           FAIL_AT(&call->error, name, ERROR_INVALID_PARAMS, "%s needs \"%s\"", call->method->name, name);
}

bool param_flag(struct call *call, const char *name, bool *value) {
    const json_t *given = param_value(call, name);
    if (given)
        *value = json_is_true(given);
    return !given || json_is_boolean(given) || mismatch(call, name, "true or false");
}

bool param_count(struct call *call, const char *name, int64_t *value) {
    const json_t *given = param_value(call, name);
    return !given || (parsed_integer(given, value) && *value >= 0) || mismatch(call, name, "a whole number, 0 or more");
}

bool param_text(struct call *call, const char *name, struct span *value) {
    const json_t *given = param_value(call, name);
    if (given)
        *value = parsed_text(given);
    return !given || json_is_string(given) || mismatch(call, name, "a string");
}

bool param_id(struct call *call, const char *name, struct span *value) {
    const json_t *given = param_value(call, name);
    int64_t limit = call->host->limits->max[LIMIT_ID_BYTES];
    if (!given)
        return true;
    *value = parsed_text(given);
    if ((int64_t)value->size > limit)
        return FAIL_AT(&call->error, name, ERROR_LIMIT_EXCEEDED, "%s has %zu bytes, and the limit is %" PRId64, name,
                       value->size, limit);
    return value->size || mismatch(call, name, "a string that is not empty");
}

bool param_graph_name(struct call *call, const char *name, const char **value) {
    struct span text = span_of("");
    if (!param_require(call, name) || !param_id(call, name, &text))
        return false;
    if (memchr(text.bytes, '\0', text.size))
        return FAIL_AT(&call->error, name, ERROR_INVALID_PARAMS, "a graph's name cannot hold U+0000");
    *value = text.bytes;
    return true;
}

bool param_object(struct call *call, const char *name, struct span *text) {
    const json_t *given = param_value(call, name);
    if (given)
        *text = scan_find(call->request.params_text, name);
    return !given || json_is_object(given) || mismatch(call, name, "an object");
}

bool param_list(struct call *call, enum request_list list) {
    const json_t *given = param_value(call, request_list_names[list]);
    return !given || json_is_array(given) || mismatch(call, request_list_names[list], "an array");
}

static bool takes(const struct method *method, const char *param) {
    for (const char *const *known = method->params; *known; known++)
        if (strcmp(*known, param) == 0)
            return true;
    return false;
}

static bool check_param_names(struct call *call) {
    const char *name;
    json_t *value;
    json_object_foreach (call->request.params, name, value)
        if (!takes(call->method, name))
            return FAIL_AT(&call->error, name, ERROR_INVALID_PARAMS, "%s has no param \"%.64s\"", call->method->name,
                           name);
    return true;
}

bool call_start_clock(struct call *call, int64_t arrival_us) {
    struct terms *terms = &call->terms;
    int64_t most_ms = call->host->limits->max[LIMIT_LAYOUT_MS], wanted_ms = most_ms;
    terms->now_us = call->host->now_us;
    if (!takes(call->method, "timeout_ms"))
        return true;
    if (!param_count(call, "timeout_ms", &wanted_ms) || !wanted_ms) {
        (void)mismatch(call, "timeout_ms", "a whole number, 1 or more");
        return false;
    }
    terms->allowed_ms = wanted_ms < most_ms ? wanted_ms : most_ms;
    terms->deadline_us = arrival_us + terms->allowed_ms * 1000;
    return true;
}

static bool run_method(struct call *call) {
    struct session *session = call->session;
    if (session)
        session->terms = &call->terms;
    bool done = call->method->run(call) && (!call->result.failed || FAIL_NO_MEMORY(&call->error));
    if (session)
        session->terms = NULL;
    return done;
}

bool call_run(struct call *call) {
    struct terms *terms = &call->terms;
    terms->gave_way = false;
    bool done = (terms->now_us || call_start_clock(call, call->host->now_us())) && !terms_are_stopped(terms) &&
                check_param_names(call) && run_method(call);
    terms->gave_way = terms->gave_way && call->error.kind == ERROR_CANCELLED && terms->fate == FATE_OPEN;
    if (!terms->gave_way)
        return terms_settle(terms, &call->error) && done;
    buffer_free(&call->result);
    error_clear(&call->error);
    return false;
}

void call_free(struct call *call) {
    request_free(&call->request);
    buffer_free(&call->result);
    error_clear(&call->error);
}
