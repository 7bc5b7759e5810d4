/* hello, share and presence. */
#include "protocol/wire/json_scan.h"
#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"

enum { PROTOCOL_VERSION = 1 };

/* Held; or NULL with an error. What it does not say stays as it was. */
static struct caller *caller_of_hello(struct daemon_call *asked) {
    struct call *call = &asked->call;
    struct caller *known = asked->caller;
    struct span token = {0}, author = known ? known->author : span_of("");
    if (!param_text(call, "token", &token) || !param_id(call, "author", &author))
        return NULL;
    if (token.bytes) {
        struct caller *caller = caller_from_token(asked->services->settings, token, author, &call->error);
        asked->ends_connection = !caller && call->error.kind == ERROR_UNAUTHORIZED;
        if (asked->ends_connection)
            error_prepend(&call->error, "token");
        return caller;
    }
    if (known)
        return known->has_grant ? caller_hold(known) : caller_unbounded(author, &call->error);
    (void)FAIL_AT(&call->error, "token", ERROR_UNAUTHORIZED, "this daemon needs a token");
    return NULL;
}

static void write_greeting(const struct settings *settings, const struct caller *caller, struct buffer *out) {
    buffer_format(out, "{\"name\":\"layoutd\",\"version\":\"%s\",\"protocol\":%d,\"limits\":{", LAYOUTD_VERSION,
                  PROTOCOL_VERSION);
    for (int i = 0; i < LIMIT_COUNT; i++)
        write_json_count(out, limit_descriptions[i].name, settings->limits.max[i]);
    buffer_add_text(out, settings->grant_key.size ? "},\"grants\":true" : "},\"grants\":false");
    if (caller->has_grant) {
        buffer_add_text(out, ",\"grant\":{");
        grant_write_claims(&caller->grant, out);
        buffer_add_byte(out, '}');
    }
    buffer_add_byte(out, '}');
}

static bool run_hello(struct call *call) {
    struct daemon_call *asked = daemon_call_of(call);
    struct caller *caller = caller_of_hello(asked);
    if (!caller)
        return false;
    write_greeting(asked->services->settings, caller, &call->result);
    bool done =
        (!call->result.failed || FAIL_NO_MEMORY(&call->error)) && asked->line->admit(asked->line, caller, &call->error);
    asked->ends_connection = !done && call->error.kind != ERROR_BUSY;
    caller_release(caller);
    return done;
}

const struct method method_hello = {"hello", run_hello, PARAMS("token", "author")};

/* All guests of one host have one sub. So their changes are not taken for the host's, they use up none of the host's
 * limits, and sharing again and again raises no limit. */
static void write_guests_sub(const struct daemon_call *asked, struct buffer *out) {
    static const char prefix[] = "guest of ";
    struct span host = asked->caller->has_grant ? asked->caller->grant.sub : span_of(asked->graph_name);
    if (strncmp(host.bytes, prefix, strlen(prefix)) != 0)
        buffer_add_text(out, prefix);
    buffer_add(out, host.bytes, host.size);
}

static bool read_share(struct call *call, struct grant *grant) {
    const struct caller *caller = daemon_call_of(call)->caller;
    struct span role = {0};
    int64_t seconds = 0, now = clock_wall_ms() / 1000;
    if (!param_require(call, "role") || !param_text(call, "role", &role) || !param_require(call, "expires_in") ||
        !param_count(call, "expires_in", &seconds))
        return false;
    if (!role_named(role, &grant->role))
        return FAIL_AT(&call->error, "role", ERROR_INVALID_PARAMS, "role must be viewer, editor or owner, not \"%.*s\"",
                       SHOWN(role));
    if (!seconds)
        return FAIL_AT(&call->error, "expires_in", ERROR_INVALID_PARAMS, "expires_in must be 1 second or more");
    int64_t latest = caller->has_grant ? caller->grant.expires : LAST_EXPIRY;
    grant->expires = seconds < latest - now ? now + seconds : latest;
    return true;
}

/* Only an owner comes here, so no role is above the caller's. */
static bool run_share(struct call *call) {
    const struct daemon_call *asked = daemon_call_of(call);
    const struct token_key *key = &asked->services->settings->grant_key;
    struct reach reach = reach_of(span_of(asked->graph_name));
    struct grant grant = {.graphs = &reach, .graph_count = 1};
    if (!key->size)
        return FAIL(&call->error, ERROR_FORBIDDEN, "this daemon makes grants only with --grant-key-file");
    if (reach.is_prefix)
        return FAIL_AT(&call->error, "graph", ERROR_INVALID_PARAMS,
                       "a name that ends in * cannot be shared, since a grant would take it for a prefix");
    if (!read_share(call, &grant))
        return false;

    struct buffer sub = {0};
    write_guests_sub(asked, &sub);
    grant.sub = buffer_span(&sub);
    buffer_add_text(&call->result, "{\"token\":\"");
    bool done = sub.failed ? FAIL_NO_MEMORY(&call->error) : grant_write(&grant, key, &call->result, &call->error);
    buffer_add_byte(&call->result, '"');
    write_json_count(&call->result, "exp", grant.expires);
    buffer_add_byte(&call->result, '}');
    buffer_free(&sub);
    return done;
}

const struct method method_share = {"share", run_share, PARAMS("graph", "role", "expires_in")};

static bool show_presence(struct daemon_call *asked, const struct buffer *state) {
    struct call *call = &asked->call;
    if (state->failed)
        return FAIL_NO_MEMORY(&call->error);
    if (state->size > MOST_PRESENCE_BYTES)
        return FAIL_AT(&call->error, "state", ERROR_LIMIT_EXCEEDED, "state has %zu bytes, and the limit is %d",
                       state->size, MOST_PRESENCE_BYTES);
    struct presence presence = {asked->caller->author, asked->caller->grant.name, buffer_span(state)};
    return hub_show_presence(asked->line->hub, &asked->line->subscriber, asked->graph_name, &presence,
                             call->request.is_notification ? NULL : &call->result, &call->error);
}

static bool run_presence(struct call *call) {
    struct buffer state = {0};
    if (param_value(call, "state"))
        (void)scan_compact(scan_find(call->request.params_text, "state"), &state);
    bool done = show_presence(daemon_call_of(call), &state);
    buffer_free(&state);
    return done;
}

const struct method method_presence = {"presence", run_presence, PARAMS("graph", "state")};
