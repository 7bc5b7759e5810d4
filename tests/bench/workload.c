#include "tests/bench/workload.h"

#include <math.h>

enum { TRIES_FOR_AN_EDIT = 50, LONG_EDGE_HOPS = 25, MOST_SECONDS = 20 };

static json_t *id_of(const json_t *record) {
    return json_object_get(record, "id");
}

/* A random edge at a node; with `end`, one that has the node at that end. */
static const json_t *edge_at(struct workload *workload, const json_t *node, const char *end) {
    const json_t *chosen = NULL;
    int seen = 0;
    const char *id;
    const json_t *ignored;
    json_object_foreach (model_attached(&workload->model, EDGES, get_text(node, "id")), id, ignored) {
        const json_t *edge = model_get(&workload->model, EDGES, id);
        if ((!end || json_equal(json_object_get(edge, end), id_of(node))) && roll(&workload->dice, ++seen) == 0)
            chosen = edge;
    }
    return chosen;
}

static const json_t *walk(struct workload *workload, const json_t *node, const char *end, int hops) {
    for (const json_t *edge; hops > 0 && (edge = edge_at(workload, node, end)); hops--) {
        bool leaves = json_equal(json_object_get(edge, "source"), id_of(node));
        node = model_get(&workload->model, NODES, get_text(edge, leaves ? "target" : "source"));
    }
    return node;
}

static json_t *op_add_node(struct workload *workload, const json_t *beside) {
    return json_pack("{sssosisisO*}", "op", "add_node", "id", json_sprintf("added%d", workload->serial++), "width",
                     56 + 4 * roll(&workload->dice, 18), "height", 36, "parent", json_object_get(beside, "parent"));
}

static json_t *op_add_edge(json_t *source, json_t *target) {
    return json_pack("{sssOsO}", "op", "add_edge", "source", source, "target", target);
}

static json_t *op_on(const char *op, const json_t *record) {
    return json_pack("{sssO}", "op", op, "id", id_of(record));
}

static json_t *add_leaf(struct workload *workload, const json_t *node) {
    json_t *added = op_add_node(workload, node);
    return json_pack("[oo]", added, op_add_edge(id_of(node), id_of(added)));
}

static json_t *split_edge(struct workload *workload, const json_t *node) {
    const json_t *edge = edge_at(workload, node, NULL);
    if (!edge)
        return NULL;
    json_t *added = op_add_node(workload, node);
    return json_pack("[oooo]", op_on("remove_edge", edge), added,
                     op_add_edge(json_object_get(edge, "source"), id_of(added)),
                     op_add_edge(id_of(added), json_object_get(edge, "target")));
}

static json_t *connect_near(struct workload *workload, const json_t *node) {
    const json_t *other = walk(workload, node, NULL, 3);
    return other == node ? NULL : json_pack("[o]", op_add_edge(id_of(node), id_of(other)));
}

static json_t *remove_edge(struct workload *workload, const json_t *node) {
    const json_t *edge = edge_at(workload, node, NULL);
    return edge ? json_pack("[o]", op_on("remove_edge", edge)) : NULL;
}

static json_t *remove_node(struct workload *workload, const json_t *node) {
    /* A user's small graph must keep nodes for the other kinds. */
    if (workload->removed >= json_array_size(workload->targets) / 2)
        return NULL;
    workload->removed++;
    return json_pack("[o]", op_on("remove_node", node));
}

static json_t *resize(struct workload *workload, const json_t *node) {
    json_t *op = op_on("update_node", node);
    set_number(op, "width", 57 + 2 * roll(&workload->dice, 36));
    return json_pack("[o]", op);
}

static json_t *label_edge(struct workload *workload, const json_t *node) {
    const json_t *edge = edge_at(workload, node, NULL);
    return edge ? json_pack("[{sssOso}]", "op", "update_edge", "id", id_of(edge), "label",
                            json_sprintf("case %d", workload->serial++))
                : NULL;
}

static json_t *drag(struct workload *workload, const json_t *node) {
    json_t *op = op_on("update_node", node);
    set_position(op, get_number(node, "x", 0) + roll(&workload->dice, 601) - 300, get_number(node, "y", 0));
    return json_pack("[o]", op);
}

static json_t *add_long_edge(struct workload *workload, const json_t *node) {
    const json_t *far = walk(workload, node, "target", LONG_EDGE_HOPS);
    bool is_long = get_integer(node, "layer") - get_integer(far, "layer") >= LONG_EDGE_HOPS / 2;
    return is_long ? json_pack("[o]", op_add_edge(id_of(far), id_of(node))) : NULL;
}

static json_t *add_leaf_at_hub(struct workload *workload, const json_t *node) {
    (void)node;
    return add_leaf(workload, model_get(&workload->model, NODES, HUB));
}

static json_t *pin(struct workload *workload, const json_t *node) {
    bool constrained = json_object_size(model_attached(&workload->model, CONSTRAINTS, get_text(node, "id"))) > 0;
    return constrained ? NULL : json_pack("[{sssssO}]", "op", "add_constraint", "type", "pin", "node", id_of(node));
}

const struct edit_kind edit_kinds[] = {
    {"add a leaf", add_leaf, false},
    {"put a node into an edge", split_edge, false},
    {"connect two nodes", connect_near, false},
    {"remove an edge", remove_edge, false},
    {"remove a node", remove_node, false},
    {"resize a node", resize, false},
    {"label an edge", label_edge, false},
    {"drag a node", drag, false},
    {"add an edge over 12 or more layers", add_long_edge, false},
    {"add a leaf to a hub of 2,000 edges", add_leaf_at_hub, true},
    {"pin a node", pin, false},
};

void workload_open(struct workload *workload, const struct rig *rig, const char *name, const json_t *graph) {
    *workload = (struct workload){.caller = caller_open(rig), .name = name, .targets = json_array()};
    model_init(&workload->model);
    caller_time(&workload->caller, "open", json_pack("{ss}", "graph", name));
    json_t *params = json_copy((json_t *)graph);
    set_text(params, "graph", name);
    json_t *delta = caller_call(&workload->caller, "sync", params);
    workload->load_ms = workload->caller.ms;
    model_apply(&workload->model, delta);
    size_t i;
    const json_t *node;
    json_array_foreach (json_object_get(delta, "nodes"), i, node)
        if (!is_container(node))
            json_array_append(workload->targets, id_of(node));
    json_decref(delta);
}

void workload_close(struct workload *workload) {
    caller_close(&workload->caller);
    model_free(&workload->model);
    json_decref(workload->targets);
}

/* The delta, or NULL. An edit may be refused, as where a user's graph has constraints against it. */
static json_t *make_edit(struct workload *workload, const struct edit_kind *kind) {
    int target_count = (int)json_array_size(workload->targets);
    json_t *delta = NULL;
    for (int tries = 0; !delta && target_count > 0 && tries < TRIES_FOR_AN_EDIT; tries++) {
        const json_t *id = json_array_get(workload->targets, (size_t)roll(&workload->dice, target_count));
        const json_t *node = model_get(&workload->model, NODES, json_string_value(id));
        json_t *ops = node ? kind->make(workload, node) : NULL;
        if (!ops)
            continue;
        delta = caller_try(&workload->caller, "edit", json_pack("{ssso}", "graph", workload->name, "ops", ops));
        if (!delta)
            warnx("%s: refused: %.300s", kind->name, workload->caller.line);
    }
    return delta;
}

static double count_records(const json_t *lists) {
    return (double)(json_array_size(json_object_get(lists, "nodes")) +
                    json_array_size(json_object_get(lists, "edges")));
}

struct timings workload_run(struct workload *workload, const struct edit_kind *kind, int count) {
    double *ms = allocate((size_t)count, sizeof *ms);
    double *records = allocate((size_t)count, sizeof *records);
    double total_ms = 0;
    double total_records = 0;
    size_t made = 0;
    double deadline = seconds_now() + MOST_SECONDS;
    for (int i = 0; i < count && seconds_now() < deadline; i++) {
        json_t *delta = make_edit(workload, kind ? kind : &edit_kinds[i % EVERYDAY_KINDS]);
        if (!delta)
            continue;
        total_ms += ms[made] = workload->caller.ms;
        total_records += records[made++] = count_records(delta) + count_records(json_object_get(delta, "removed"));
        model_apply(&workload->model, delta);
        json_decref(delta);
    }
    struct timings timings = {percentile(ms, made, 0.5), percentile(ms, made, 0.95), percentile(records, made, 0.5),
                              total_records > 0 ? 1000 * total_ms / total_records : NAN};
    free(ms);
    free(records);
    return timings;
}

json_t *leaf_ops(int step) {
    if (step % 2)
        return json_pack("[{ssss}]", "op", "remove_node", "id", "leaf");
    return json_pack("[{ssss}{sssoss}]", "op", "add_node", "id", "leaf", "op", "add_edge", "source",
                     json_sprintf("n%d", step / 2), "target", "leaf");
}
