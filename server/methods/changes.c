/* edit, sync, relayout and revert, which differ only in what they do to the document; and layout. */
#include <inttypes.h>
#include <stdio.h>

#include "server/methods/handlers.h"

static bool run_change(struct call *call, struct change change) {
    bool is_new;
    change.context = call;
    change.base_version = -1;
    if (!param_count(call, "base_version", &change.base_version) || !param_id(call, "key", &change.key) ||
        !param_flag(call, "preview", &change.preview))
        return false;
    if (change.key.size)
        change.digest = request_digest(&call->request);
    if (!graph_change(call->graph, &change, &call->result, &is_new, &call->error))
        return false;
    call->effect = is_new ? EFFECT_DELTA : EFFECT_NONE;
    return true;
}

static bool apply_ops(struct graph *graph, void *context, struct error *error) {
    const struct call *call = context;
    return document_edit(graph->document, call->request.lists[LIST_OPS], error) &&
           document_lay_out(graph->document, error);
}

bool method_edit(struct call *call) {
    return param_require(call, "ops") && param_list(call, LIST_OPS) &&
           run_change(call, (struct change){.apply = apply_ops});
}

static bool read_lists(struct call *call, struct span *options) {
    return param_list(call, LIST_NODES) && param_list(call, LIST_EDGES) && param_list(call, LIST_CONSTRAINTS) &&
           param_object(call, "options", options);
}

static bool apply_lists(struct graph *graph, void *context, struct error *error) {
    struct call *call = context;
    struct span options = {0};
    return read_lists(call, &options) && (!options.size || document_set_options(graph->document, options, error)) &&
           document_sync(graph->document, call->request.lists, error) && document_lay_out(graph->document, error);
}

/* Both lists must be there, since one that was forgotten would empty the graph. */
bool method_sync(struct call *call) {
    return param_require(call, "nodes") && param_require(call, "edges") &&
           run_change(call, (struct change){.apply = apply_lists});
}

static bool apply_relayout(struct graph *graph, void *context, struct error *error) {
    const json_t *given = param_value(context, "stability");
    double stability = given ? json_number_value(given) : fields_number(&graph->document->options, OPTION_STABILITY, 0);
    if (given && (!json_is_number(given) || stability < 0 || stability > 1)) {
        parsed_mismatch(error, "stability", "a number from 0 to 1", given);
        return FAIL_WITHIN(error, "stability");
    }
    return document_relayout(graph->document, stability, error);
}

bool method_relayout(struct call *call) {
    return run_change(call, (struct change){.apply = apply_relayout, .summary = "laid out again"});
}

static bool apply_revert(struct graph *graph, void *context, struct error *error) {
    int64_t version = 0;
    struct load_cost cost;
    if (!param_count(context, "version", &version) || !param_check_version(context, version))
        return false;
    struct document *old = graph_read(graph->services, graph->stored.id, version, &cost, error);
    bool done = old && document_assign(graph->document, old, error);
    document_free(old);
    return done;
}

bool method_revert(struct call *call) {
    int64_t version = 0;
    char summary[48];
    if (!param_require(call, "version") || !param_count(call, "version", &version))
        return false;
    (void)snprintf(summary, sizeof summary, "reverted to version %" PRId64, version);
    return run_change(call, (struct change){.apply = apply_revert, .summary = summary});
}

/* The same steps as creating a graph and changing it once, so the same drawing. */
bool method_layout(struct call *call) {
    struct span options = {0};
    if (!param_require(call, "nodes") || !read_lists(call, &options))
        return false;
    struct document *document = graph_new_document(call->services, options, &call->error);
    if (!document)
        return false;
    document_commit(document);
    document->options_origin = 0; /* an option at fault came with this request */
    bool done = document_sync(document, call->request.lists, &call->error) && document_lay_out(document, &call->error);
    if (done) {
        graph_note_layout(call->services->stats, document);
        document_commit(document);
        buffer_add_byte(&call->result, '{');
        document_write_snapshot(document, &call->result);
        buffer_add_byte(&call->result, '}');
    } else {
        document_rollback(document);
    }
    document_free(document);
    return done;
}
