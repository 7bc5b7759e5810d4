#include "tests/bench/graphs.h"

#include <math.h>

#include "tests/bench/bench.h"

/* SplitMix64. */
int roll(uint64_t *dice, int bound) {
    uint64_t bits = *dice += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return (int)((bits ^ bits >> 31) % (uint64_t)bound);
}

static json_t *empty_graph(void) {
    return json_pack("{s[]s[]s{}}", "nodes", "edges", "options");
}

static json_t *append(json_t *graph, const char *list, json_t *record) {
    json_array_append_new(json_object_get(graph, list), record);
    return record;
}

static json_t *add_node(json_t *graph, int number, uint64_t *dice) {
    return append(
        graph, "nodes",
        json_pack("{sosisi}", "id", json_sprintf("n%d", number), "width", 56 + 4 * roll(dice, 18), "height", 36));
}

static json_t *add_edge(json_t *graph, int source, int target) {
    size_t number = json_array_size(json_object_get(graph, "edges"));
    return append(graph, "edges",
                  json_pack("{sososo}", "id", json_sprintf("e%zu", number), "source", json_sprintf("n%d", source),
                            "target", json_sprintf("n%d", target)));
}

static void shuffle(json_t *list, uint64_t *dice) {
    for (size_t count = json_array_size(list); count > 1; count--) {
        size_t other = (size_t)roll(dice, (int)count);
        json_t *last = json_incref(json_array_get(list, count - 1));
        json_array_set(list, count - 1, json_array_get(list, other));
        json_array_set_new(list, other, last);
    }
}

/* A node that many rows up and at most one column aside, or below 0 where there is no such row. */
static int node_above(int node, int rows, int columns, uint64_t *dice) {
    int column = (int)clamp(node % columns - 1 + roll(dice, 3), 0, columns - 1);
    return (node / columns - rows) * columns + column;
}

json_t *generate_mesh(int size, uint64_t seed) {
    json_t *graph = empty_graph();
    int columns = (int)ceil(sqrt(size));
    for (int node = 0; node < size; node++) {
        add_node(graph, node, &seed);
        int first = node_above(node, 1, columns, &seed);
        if (first < 0)
            continue;
        add_edge(graph, first, node);
        int percent = roll(&seed, 100);
        int second = node_above(node, percent < 36 ? 1 : 2 + roll(&seed, 3), columns, &seed);
        if (percent < 42 && second >= 0 && second != first)
            add_edge(graph, second, node);
        else if (percent == 99 && second >= 0)
            add_edge(graph, node, second);
    }
    shuffle(json_object_get(graph, "nodes"), &seed);
    shuffle(json_object_get(graph, "edges"), &seed);
    return graph;
}

json_t *generate_tangle(int size, uint64_t seed) {
    json_t *graph = empty_graph();
    for (int node = 0; node < size; node++) {
        add_node(graph, node, &seed);
        int first = node > 0 ? roll(&seed, node) : -1;
        int second = node > 0 ? roll(&seed, node) : -1;
        int percent = roll(&seed, 100);
        if (first >= 0)
            add_edge(graph, first, node);
        if (second != first && percent < 40)
            add_edge(graph, second, node);
        else if (second != first && percent >= 97)
            add_edge(graph, node, second);
    }
    shuffle(json_object_get(graph, "edges"), &seed);
    return graph;
}

json_t *generate_chains(int size, int length) {
    json_t *graph = empty_graph();
    uint64_t dice = 1;
    for (int node = 0; node < size; node++) {
        add_node(graph, node, &dice);
        if (node % length)
            add_edge(graph, node - 1, node);
    }
    return graph;
}

json_t *generate_random(int size, int edges) {
    json_t *graph = generate_chains(size, 1);
    for (uint64_t dice = 1; edges > 0; edges--) {
        int source = roll(&dice, size);
        add_edge(graph, source, roll(&dice, size));
    }
    return graph;
}

enum { LANES = 8, FLOWS = 2 * LANES };

struct process {
    json_t *graph;
    bool dressed;
    uint64_t dice;
    int count;
};

static void dress(const struct process *process, json_t *record, const char *member, json_t *value) {
    if (process->dressed)
        json_object_set(record, member, value);
    json_decref(value);
}

static int add_step(struct process *process, json_t *parent, const char *shape) {
    json_t *node = add_node(process->graph, process->count, &process->dice);
    set_text(node, "shape", shape);
    dress(process, node, "label", json_sprintf("Step %d", process->count));
    dress(process, node, "parent", json_incref(parent));
    return process->count++;
}

/* A choice between two tasks, which may be a group, and may be tried again. Gives its last node. */
static int add_choice(struct process *process, int from, json_t *lane) {
    bool grouped = roll(&process->dice, 3) == 0;
    json_t *parent = grouped ? json_sprintf("g%d", process->count) : json_incref(lane);
    if (grouped && process->dressed)
        append(process->graph, "nodes",
               json_pack("{sOsssOss}", "id", parent, "kind", "group", "parent", lane, "label", "Review"));
    int split = add_step(process, parent, "diamond");
    int join = add_step(process, parent, "diamond");
    add_edge(process->graph, from, split);
    for (int branch = 0; branch < 2; branch++) {
        int task = add_step(process, parent, NULL);
        dress(process, add_edge(process->graph, split, task), "label", json_string(branch ? "no" : "yes"));
        add_edge(process->graph, task, join);
    }
    if (roll(&process->dice, 5) == 0)
        dress(process, add_edge(process->graph, join, from), "label", json_string("again"));
    json_decref(parent);
    return join;
}

/* Adds a task or a choice to a flow, now and then in the next lane. Gives the flow's new end. */
static int extend_flow(struct process *process, int flow, int end) {
    int lane_number = smaller(flow / 2 + (roll(&process->dice, 8) == 0), LANES - 1);
    json_t *lane = json_sprintf("lane%d", lane_number);
    int next;
    if (end >= 0 && roll(&process->dice, 4) == 0) {
        next = add_choice(process, end, lane);
    } else {
        next = add_step(process, lane, end < 0 ? "ellipse" : NULL);
        if (end >= 0)
            add_edge(process->graph, end, next);
    }
    json_decref(lane);
    return next;
}

json_t *generate_process(int size, bool dressed) {
    struct process process = {.graph = empty_graph(), .dressed = dressed};
    json_t *options = json_object_get(process.graph, "options");
    set_text(options, "direction", "LR");
    dress(&process, options, "routing", json_string("orthogonal"));
    for (int lane = 0; dressed && lane < LANES; lane++)
        append(process.graph, "nodes",
               json_pack("{sossso}", "id", json_sprintf("lane%d", lane), "kind", "lane", "label",
                         json_sprintf("Team %d", lane)));
    int ends[FLOWS] = {0};
    for (int turn = 0; process.count < size; turn++)
        ends[turn % FLOWS] = extend_flow(&process, turn % FLOWS, turn < FLOWS ? -1 : ends[turn % FLOWS]);
    return process.graph;
}

void add_hub(json_t *graph, int degree) {
    append(graph, "nodes", json_pack("{ss}", "id", HUB));
    for (int i = 0; i < degree; i++) {
        json_t *id = json_sprintf(HUB " %d", i);
        append(graph, "nodes", json_pack("{sO}", "id", id));
        append(graph, "edges", json_pack("{sOssso}", "id", id, "source", HUB, "target", id));
    }
}
