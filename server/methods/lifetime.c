/* open, close and drop. */
#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"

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
    const struct stored_graph *stored = &call->graph->stored;
    struct buffer *out = &catch_up->answer;
    while (catch_up->reached < stored->version && out->size <= budget && !catch_up->has_gap) {
        write_json_comma(out);
        size_t before = out->size;
        if (!storage_read_blob(call->services->storage, stored->id, ++catch_up->reached, BLOB_DELTA, out, &call->error))
            return false;
        catch_up->has_gap = out->size == before;
    }
    return true;
}

static bool is_within(const struct call *call, const struct catch_up *catch_up, size_t budget) {
    return catch_up->reached == call->graph->stored.version && !catch_up->has_gap && catch_up->answer.size <= budget;
}

/* The snapshot is only written once the deltas may be larger. */
static bool answer_since(struct call *call, int64_t since) {
    const struct stored_graph *stored = &call->graph->stored;
    struct catch_up catch_up = {.reached = since};
    graph_write_heading(call->graph, stored->version, &catch_up.answer);
    buffer_add_text(&catch_up.answer, ",\"deltas\":[");
    size_t budget =
        catch_up.answer.size + LEAST_SNAPSHOT_BYTES + LEAST_RECORD_BYTES * (size_t)(stored->nodes + stored->edges);
    bool done = add_deltas(call, &catch_up, budget);
    if (done && !is_within(call, &catch_up, budget)) {
        done = graph_write_snapshot(call->graph, stored->version, &call->result, &call->error);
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

bool method_open(struct call *call) {
    struct graph *graph = call->graph;
    struct span options = {0}, epoch = {0};
    int64_t since = -1;
    bool create = true;
    if (!param_object(call, "options", &options) || !param_flag(call, "create", &create) ||
        !param_count(call, "since", &since) || !param_text(call, "epoch", &epoch))
        return false;
    call->effect = EFFECT_SUBSCRIBE;
    if (!graph_find(graph, &call->error)) {
        if (call->error.kind != ERROR_NOT_FOUND || !create || since >= 0)
            return false;
        error_clear(&call->error);
        return graph_create(graph, options, &call->result, &call->error);
    }
    bool same_history = !epoch.bytes || span_equal(epoch, span_of(graph->stored.epoch));
    if (same_history && since >= graph_oldest(graph) && since <= graph->stored.version)
        return answer_since(call, since);
    return graph_write_snapshot(graph, graph->stored.version, &call->result, &call->error);
}

bool method_close(struct call *call) {
    call->effect = EFFECT_UNSUBSCRIBE;
    buffer_add_text(&call->result, "{}");
    return true;
}

bool method_drop(struct call *call) {
    int64_t base_version = -1;
    if (!param_count(call, "base_version", &base_version) || !graph_find(call->graph, &call->error) ||
        !graph_check_base(call->graph, base_version, &call->error))
        return false;
    call->effect = EFFECT_DROPPED;
    buffer_add_text(&call->result, "{}");
    buffer_add_text(&call->notice, "{\"graph\":");
    write_json_string(&call->notice, span_of(call->graph_name));
    buffer_add_byte(&call->notice, '}');
    if (call->result.failed || call->notice.failed)
        return FAIL_NO_MEMORY(&call->error);
    return graph_drop(call->graph, &call->error);
}
