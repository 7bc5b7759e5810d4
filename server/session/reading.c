/* open, get and history. */
#include "protocol/wire/json_write.h"
#include "server/session/methods.h"

enum { USUAL_VERSIONS = 1000, MOST_VERSIONS = 10000 };

/* No snapshot is smaller than this much for the graph, and this much for each node and edge. */
enum { LEAST_SNAPSHOT_BYTES = 400, LEAST_RECORD_BYTES = 50 };
/* Deltas can be animated, and carry the keys of a client's own changes, so a snapshot must be this many times smaller.
 */
enum { SNAPSHOT_ADVANTAGE = 2 };

struct catch_up {
    int64_t reached;
    bool has_gap; /* a delta is not stored */
    struct buffer answer;
};

/* Adds deltas until there are no more, or the answer is larger than `budget`. */
static bool add_deltas(struct call *call, struct catch_up *catch_up, size_t budget) {
    const struct stored_graph *stored = &call->session->stored;
    struct buffer *out = &catch_up->answer;
    while (catch_up->reached < stored->version && out->size <= budget && !catch_up->has_gap) {
        write_json_comma(out);
        size_t before = out->size;
        if (!session_read_delta(call->session, ++catch_up->reached, out, &call->error))
            return false;
        catch_up->has_gap = out->size == before;
    }
    return true;
}

static bool is_within(const struct call *call, const struct catch_up *catch_up, size_t budget) {
    return catch_up->reached == call->session->stored.version && !catch_up->has_gap && catch_up->answer.size <= budget;
}

/* The snapshot is only written once the deltas may be larger. */
static bool answer_since(struct call *call, int64_t since) {
    const struct stored_graph *stored = &call->session->stored;
    struct catch_up catch_up = {.reached = since};
    session_write_heading(call->session, stored->version, &catch_up.answer);
    buffer_add_text(&catch_up.answer, ",\"deltas\":[");
    size_t budget =
        catch_up.answer.size + LEAST_SNAPSHOT_BYTES + LEAST_RECORD_BYTES * (size_t)(stored->nodes + stored->edges);
    bool done = add_deltas(call, &catch_up, budget);
    if (done && !is_within(call, &catch_up, budget)) {
        done = session_write_snapshot(call->session, stored->version, &call->result, &call->error);
        budget = SNAPSHOT_ADVANTAGE * call->result.size;
        done = done && add_deltas(call, &catch_up, budget);
    }
    if (done && is_within(call, &catch_up, budget)) {
        buffer_add_text(&catch_up.answer, "]}");
        buffer_free(&call->result);
        call->result = catch_up.answer;
    } else {
        buffer_free(&catch_up.answer);
    }
    return done;
}

static bool run_open(struct call *call) {
    struct session *session = call->session;
    struct span options = {0}, epoch = {0};
    int64_t since = -1;
    bool create = true;
    if (!param_object(call, "options", &options) || !param_flag(call, "create", &create) ||
        !param_count(call, "since", &since) || !param_text(call, "epoch", &epoch))
        return false;
    if (!session_find(session, &call->error)) {
        if (call->error.kind != ERROR_NOT_FOUND || !create || since >= 0 || call->terms.may_not_create)
            return false;
        error_clear(&call->error);
        if (session_create(session, options, &call->result, &call->error))
            return true;
        /* Another graph may have been given the name meanwhile. */
        if (call->error.kind != ERROR_ALREADY_EXISTS || !session_find(session, &call->error))
            return false;
        error_clear(&call->error);
        buffer_clear(&call->result);
    }
    bool same_history = !epoch.bytes || span_equal(epoch, span_of(session->stored.epoch));
    if (same_history && since >= session_oldest(session) && since <= session->stored.version)
        return answer_since(call, since);
    return session_write_snapshot(session, session->stored.version, &call->result, &call->error);
}

const struct method method_open = {"open", run_open, PARAMS("graph", "options", "create", "since", "epoch")};

static bool run_get(struct call *call) {
    int64_t version = -1;
    if (!param_count(call, "version", &version) || !session_find(call->session, &call->error))
        return false;
    if (version < 0)
        version = call->session->stored.version;
    return session_check_version(call->session, version, &call->error) &&
           session_write_snapshot(call->session, version, &call->result, &call->error);
}

const struct method method_get = {"get", run_get, PARAMS("graph", "version")};

static void write_version(void *context, const struct stored_version *version) {
    struct buffer *out = context;
    write_json_comma(out);
    buffer_add_byte(out, '{');
    write_json_count(out, "version", version->version);
    write_json_name(out, "time");
    write_json_time(out, version->time_ms);
    write_json_name(out, "summary");
    write_json_string(out, version->summary);
    write_json_text_if_any(out, "author", version->author);
    buffer_add_byte(out, '}');
}

static bool run_history(struct call *call) {
    const struct session *session = call->session;
    int64_t before = INT64_MAX, limit = USUAL_VERSIONS;
    if (!param_count(call, "before", &before) || !param_count(call, "limit", &limit) ||
        !session_find(call->session, &call->error))
        return false;
    int64_t newest = before > session->stored.version ? session->stored.version : before - 1;
    int64_t oldest = newest + 1 - (limit < MOST_VERSIONS ? limit : MOST_VERSIONS);
    if (oldest < session_oldest(session))
        oldest = session_oldest(session);
    buffer_add_text(&call->result, "{\"versions\":[");
    bool done = call->host->store->history(call->host->context, session->stored.id, oldest, newest, write_version,
                                           &call->result, &call->error);
    buffer_add_text(&call->result, "]}");
    return done;
}

const struct method method_history = {"history", run_history, PARAMS("graph", "before", "limit")};
