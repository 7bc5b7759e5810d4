/* The sections on drawing from scratch. */
#include <math.h>

#include "protocol/wire/record.h"
#include "tests/bench/graphs.h"
#include "tests/bench/peers.h"
#include "tests/bench/rig.h"

enum { METHOD_GRAPHS = 20, METHOD_NODES = 60, LAYER_BOUND = 8, MOST_FOR_NODE = 1000 };

/* Takes the graph. */
static void compare_engines(FILE *out, struct caller *caller, const char *name, json_t *graph, bool with_node) {
    json_t *snapshot = caller_call(caller, "layout", json_incref(graph));
    double ms = caller->ms;
    for (int i = 0; i < 2 && ms < 1000; i++)
        ms = fmin(ms, caller_time(caller, "layout", json_incref(graph)));
    struct peer_run dot = run_dot(snapshot);
    double elkjs_ms = with_node ? run_in_node("elkjs", snapshot) : NAN;
    double dagre_ms = with_node ? run_in_node("dagre", snapshot) : NAN;
    fprintf(out, "| %s, %s nodes | %s | %s | %s | %s | %s | %s |\n", name,
            FIGURE((double)json_array_size(json_object_get(graph, "nodes"))), FIGURE(ms), PEER_FIGURE(dot.ms),
            PEER_FIGURE(elkjs_ms), PEER_FIGURE(dagre_ms), FIGURE(get_number(snapshot, "crossings", NAN)),
            FIGURE(dot.crossings));
    json_decref(snapshot);
    json_decref(graph);
}

void bench_scratch(const struct bench *bench) {
    static const struct {
        const char *name;
        json_t *(*generate)(int size, uint64_t seed);
        int size;
    } graphs[] = {{"tangle", generate_tangle, 100},
                  {"tangle", generate_tangle, 400},
                  {"mesh", generate_mesh, 1000},
                  {"mesh", generate_mesh, 2000}};
    struct rig rig = rig_start("full");
    struct caller caller = caller_open(&rig);
    print_heading(bench->out, "graph | layoutd, ms | dot, ms | elkjs, ms | dagre, ms | crossings | dot's crossings");
    if (bench->own_graph)
        compare_engines(bench->out, &caller, "yours", json_incref(bench->own_graph), true);
    for (size_t i = 0; !bench->own_graph && i < LENGTH_OF(graphs) && graphs[i].size <= bench->largest; i++)
        compare_engines(bench->out, &caller, graphs[i].name, graphs[i].generate(graphs[i].size, 1),
                        graphs[i].size <= MOST_FOR_NODE);
    caller_close(&caller);
    rig_stop(&rig);
}

/* Takes the graph. */
static void compare_in_node(FILE *out, const char *name, json_t *graph) {
    struct node_times times = run_together_in_node(graph);
    fprintf(out, "| %s, %s nodes | %s | %s | %s | %s | %s | %s | %s | %s |\n", name,
            FIGURE((double)json_array_size(json_object_get(graph, "nodes"))), FIGURE(times.ms), FIGURE(times.edit_ms),
            FIGURE(times.elk_entry_ms), FIGURE(times.elkjs_ms), FIGURE(times.dagre_ms),
            FIGURE(times.elkjs_ms / times.ms), FIGURE(times.elkjs_ms / times.edit_ms),
            FIGURE(times.elkjs_ms / times.elk_entry_ms));
    json_decref(graph);
}

void bench_wasm(const struct bench *bench) {
    print_heading(bench->out, "graph | layoutd, ms | one edit, ms | `layoutd/elk`, ms | elkjs, ms | dagre, ms | "
                              "elkjs over layoutd | over one edit | over `layoutd/elk`");
    if (bench->own_graph) {
        struct rig rig = rig_start("full");
        struct caller caller = caller_open(&rig);
        compare_in_node(bench->out, "yours", caller_call(&caller, "layout", json_incref(bench->own_graph)));
        caller_close(&caller);
        rig_stop(&rig);
        return;
    }
    compare_in_node(bench->out, "tangle", generate_tangle(100, 1));
    compare_in_node(bench->out, "mesh", generate_mesh(100, 1));
    compare_in_node(bench->out, "mesh", generate_mesh(1000, 1));
}

struct totals {
    double crossings, area, ms;
};

/* Sums over the graphs, each drawn with these options over its own. All is NAN if one is refused. */
static struct totals draw_all(struct caller *caller, const json_t *graphs, const json_t *options) {
    struct totals totals = {0, 0, 0};
    size_t i;
    json_t *graph;
    json_array_foreach (graphs, i, graph) {
        json_t *params = json_deep_copy(graph);
        json_object_update(object_at(params, "options"), (json_t *)options);
        json_t *snapshot = caller_try(caller, "layout", params);
        if (!snapshot)
            return (struct totals){NAN, NAN, NAN};
        struct rect bounds = get_rect(json_object_get(snapshot, "bounds"));
        totals.crossings += get_number(snapshot, "crossings", NAN);
        totals.area += bounds.width * bounds.height;
        totals.ms += caller->ms;
        json_decref(snapshot);
    }
    return totals;
}

static void print_method(FILE *out, const char *name, struct totals totals, struct totals automatic, size_t count) {
    fprintf(out, "| %s | %s | %s | %s |\n", name, FIGURE(totals.crossings / (double)count),
            FIGURE(round(100 * totals.area / automatic.area)), FIGURE(totals.ms / (double)count));
}

/* Each word of each option that has `auto` first is a method, so a new one gets its row unasked. */
static void compare_methods(FILE *out, struct caller *caller, const json_t *graphs) {
    struct totals automatic = draw_all(caller, graphs, NULL);
    print_method(out, "all `auto`", automatic, automatic, json_array_size(graphs));
    for (const struct member *option = options_type.members; option < options_type.members + options_type.member_count;
         option++) {
        for (size_t i = 1; option->words && same(option->words[0], "auto") && option->words[i]; i++) {
            json_t *options = json_pack("{ss}", option->name, option->words[i]);
            struct chars name = {0};
            chars_print(&name, "`%s=%s`", option->name, option->words[i]);
            if (same(option->words[i], "coffman_graham")) {
                set_number(options, "max_layer_nodes", LAYER_BOUND);
                chars_print(&name, ", %d a layer", LAYER_BOUND);
            }
            print_method(out, name.bytes, draw_all(caller, graphs, options), automatic, json_array_size(graphs));
            chars_free(&name);
            json_decref(options);
        }
    }
}

void bench_methods(const struct bench *bench) {
    json_t *graphs = json_array();
    json_array_append(graphs, bench->own_graph);
    for (uint64_t seed = 1; !bench->own_graph && seed <= METHOD_GRAPHS; seed++)
        json_array_append_new(graphs, generate_tangle(METHOD_NODES, seed));
    struct rig rig = rig_start("full");
    struct caller caller = caller_open(&rig);
    print_heading(bench->out, "method | crossings a graph | area, % of `auto`'s | ms a graph");
    compare_methods(bench->out, &caller, graphs);
    caller_close(&caller);
    rig_stop(&rig);
    json_decref(graphs);
}
