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

bool call_run(struct call *call) {
    return check_param_names(call) && call->method->run(call) && (!call->result.failed || FAIL_NO_MEMORY(&call->error));
}

void call_free(struct call *call) {
    request_free(&call->request);
    buffer_free(&call->result);
    error_clear(&call->error);
}
