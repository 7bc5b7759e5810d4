/* edit, sync, relayout and revert, which differ only in what they do to the document; and layout. */
#include <inttypes.h>
#include <stdio.h>

#include "server/session/change.h"
#include "server/session/methods.h"

static bool apply_ops(struct call *call) {
    struct document *document = call->session->document;
    return document_edit(document, call->request.lists[LIST_OPS], &call->error) &&
           document_lay_out(document, &call->error);
}

static bool run_edit(struct call *call) {
    return param_require(call, "ops") && param_list(call, LIST_OPS) && change_run(call, apply_ops, NULL);
}

const struct method method_edit = {"edit", run_edit, CHANGE_PARAMS("ops")};

static bool read_lists(struct call *call, struct span *options) {
    return param_list(call, LIST_NODES) && param_list(call, LIST_EDGES) && param_list(call, LIST_CONSTRAINTS) &&
           param_object(call, "options", options);
}

static bool apply_lists(struct call *call) {
    struct document *document = call->session->document;
    struct span options = {0};
    return read_lists(call, &options) && (!options.size || document_set_options(document, options, &call->error)) &&
           document_sync(document, call->request.lists, &call->error) && document_lay_out(document, &call->error);
}

/* Both lists must be there, since one that was forgotten would empty the graph. */
static bool run_sync(struct call *call) {
    return param_require(call, "nodes") && param_require(call, "edges") && change_run(call, apply_lists, NULL);
}

const struct method method_sync = {"sync", run_sync, CHANGE_PARAMS("nodes", "edges", "constraints", "options")};

static bool apply_relayout(struct call *call) {
    struct document *document = call->session->document;
    const json_t *given = param_value(call, "stability");
    double stability = given ? json_number_value(given) : fields_number(&document->options, OPTION_STABILITY, 0);
    if (given && (!json_is_number(given) || stability < 0 || stability > 1)) {
        parsed_mismatch(&call->error, "stability", "a number from 0 to 1", given);
        return FAIL_WITHIN(&call->error, "stability");
    }
    if (call->request.lists[LIST_NODES].bytes)
        return document_relayout_nodes(document, call->request.lists[LIST_NODES], &call->error);
    return document_relayout(document, stability, &call->error);
}

static bool run_relayout(struct call *call) {
    return param_list(call, LIST_NODES) && change_run(call, apply_relayout, "laid out again");
}

const struct method method_relayout = {"relayout", run_relayout, CHANGE_PARAMS("stability", "nodes")};

static bool apply_revert(struct call *call) {
    int64_t version = 0;
    if (!param_count(call, "version", &version) || !session_check_version(call->session, version, &call->error))
        return false;
    struct document *old = session_read(call->session, version, &call->error);
    bool done = old && document_assign(call->session->document, old, &call->error);
    document_free(old);
    return done;
}

static bool run_revert(struct call *call) {
    int64_t version = 0;
    char summary[48];
    if (!param_require(call, "version") || !param_count(call, "version", &version))
        return false;
    (void)snprintf(summary, sizeof summary, "reverted to version %" PRId64, version);
    return change_run(call, apply_revert, summary);
}

const struct method method_revert = {"revert", run_revert, CHANGE_PARAMS("version")};

/* The same steps as creating a graph and changing it once, so the same drawing. */
bool lay_out_lists(struct call *call, const struct span lists[PART_COUNT], struct span options,
                   struct buffer *snapshot) {
    struct session nameless = {.host = call->host, .terms = &call->terms};
    struct document *document = session_new_document(&nameless, options, &call->error);
    if (!document)
        return false;
    document_commit(document);
    document->options_origin = 0; /* an option at fault came with this request */

    bool done = document_sync(document, lists, &call->error) && document_lay_out(document, &call->error);
    if (done) {
        session_note_layout(&nameless, document);
        document_commit(document);
        buffer_add_byte(snapshot, '{');
        document_write_snapshot(document, snapshot);
        buffer_add_byte(snapshot, '}');
    } else {
        document_rollback(document);
    }
    document_free(document);
    return done;
}

static bool run_layout(struct call *call) {
    struct span options = {0};
    return param_require(call, "nodes") && read_lists(call, &options) &&
           lay_out_lists(call, call->request.lists, options, &call->result);
}

const struct method method_layout = {"layout", run_layout,
                                     PARAMS("nodes", "edges", "constraints", "options", "timeout_ms")};
