/* The sections on shapes that strain an engine: graphs that tempt an edit to walk them, and dense ones from scratch. */
#include <math.h>

#include "tests/bench/workload.h"

enum { EDITS = 60, SMALL = 1000, LARGE = 10000 };

static json_t *with_pins(int size) {
    json_t *graph = generate_chains(size, 5), *pins = json_array();
    for (int head = 0; head < size; head += 5)
        json_array_append_new(pins, json_pack("{sossso}", "id", json_sprintf("p%d", head), "type", "pin", "node",
                                              json_sprintf("n%d", head)));
    json_object_set_new(graph, "constraints", pins);
    return graph;
}

/* Puts each node into the container that `home` numbers, and makes the routes orthogonal. Takes the graph. */
static json_t *housed(json_t *graph, const char *kind, int (*home)(int node, int size)) {
    json_t *nodes = json_object_get(graph, "nodes"), *all = json_array(), *node;
    int size = (int)json_array_size(nodes), count = 0;
    size_t i;
    json_array_foreach (nodes, i, node) {
        int number = home((int)strtol(get_text(node, "id") + 1, NULL, 10), size);
        for (; count <= number; count++)
            json_array_append_new(all, json_pack("{soss}", "id", json_sprintf("g%d", count), "kind", kind));
        json_object_set_new(node, "parent", json_sprintf("g%d", number));
    }
    json_array_extend(all, nodes);
    json_object_set_new(graph, "nodes", all);
    set_text(json_object_get(graph, "options"), "routing", "orthogonal");
    return graph;
}

static int in_fours(int node, int size) {
    (void)size;
    return node / 4;
}

static int in_squares(int node, int size) {
    int columns = (int)ceil(sqrt(size));
    return node / columns / 3 * ((columns + 2) / 3) + node % columns / 3;
}

static int mostly_with_its_flow(int node, int size) {
    (void)size;
    return node / 20 + (node % 7 == 3);
}

static json_t *unconnected(int size) {
    return generate_chains(size, 1);
}

static json_t *small_groups(int size) {
    return housed(generate_chains(size, 4), "group", in_fours);
}

static json_t *deep_groups(int size) {
    json_t *graph = generate_chains(size, 10), *nodes = json_object_get(graph, "nodes");
    for (int i = 0; i < size; i++) {
        json_object_set_new(json_array_get(nodes, (size_t)i), "parent", json_sprintf("g%d", i));
        json_array_append_new(nodes, json_pack("{sossso*}", "id", json_sprintf("g%d", i), "kind", "group", "parent",
                                               i % 10 ? json_sprintf("g%d", i - 1) : NULL));
    }
    return graph;
}

static json_t *mesh_and_empty_group(int size) {
    json_t *graph = generate_mesh(size, 1);
    json_array_append_new(json_object_get(graph, "nodes"), json_pack("{ssss}", "id", "g", "kind", "group"));
    return graph;
}

static json_t *mesh_in_groups(int size) {
    return housed(generate_mesh(size, 1), "group", in_squares);
}

static json_t *flows_in_lanes(int size) {
    return housed(generate_chains(size, 20), "lane", mostly_with_its_flow);
}

void bench_shapes(const struct bench *bench) {
    static const struct {
        const char *name;
        json_t *(*generate)(int size);
    } shapes[] = {{"unconnected nodes", unconnected},
                  {"small groups apart", small_groups},
                  {"groups ten deep", deep_groups},
                  {"chains with every head pinned", with_pins},
                  {"a mesh beside an empty group", mesh_and_empty_group},
                  {"an orthogonal mesh in groups", mesh_in_groups},
                  {"orthogonal flows, a lane to 20 nodes", flows_in_lanes}};
    print_heading(bench->out, "graph | nodes | median edit, ms | p95, ms | µs a changed record | first layout, ms");
    struct rig rig = rig_start("full");
    for (size_t i = 0; i < LENGTH_OF(shapes); i++) {
        for (int size = SMALL; size <= smaller(LARGE, bench->largest); size *= LARGE / SMALL) {
            struct workload workload;
            json_t *graph = shapes[i].generate(size);
            workload_open(&workload, &rig, "bench", graph);
            struct timings timings = workload_run(&workload, NULL, EDITS);
            fprintf(bench->out, "| %s | %s | %s | %s | %s | %s |\n", size == SMALL ? shapes[i].name : "", FIGURE(size),
                    FIGURE(timings.median), FIGURE(timings.p95), FIGURE(timings.us_per_record),
                    FIGURE(workload.load_ms));
            caller_time(&workload.caller, "drop", json_pack("{ss}", "graph", "bench"));
            workload_close(&workload);
            json_decref(graph);
        }
    }
    rig_stop(&rig);
}

static json_t *plain_mesh(int size) {
    return generate_mesh(size, 1);
}

static json_t *star(int size) {
    json_t *graph = generate_chains(0, 1);
    add_hub(graph, size - 1);
    return graph;
}

static json_t *three_edges_a_node(int size) {
    return generate_random(size, 3 * size);
}

static json_t *thirty_edges_a_node(int size) {
    return generate_random(size, 30 * size);
}

void bench_dense(const struct bench *bench) {
    static const struct {
        const char *name;
        json_t *(*generate)(int size);
        int sizes[2];
    } graphs[] = {{"mesh", plain_mesh, {10000, 50000}},
                  {"an orthogonal mesh in groups", mesh_in_groups, {10000, 50000}},
                  {"star", star, {2000, 20000}},
                  {"random", three_edges_a_node, {500, 2000}},
                  {"random", thirty_edges_a_node, {100, 330}}};
    print_heading(bench->out, "graph | nodes | edges | ms | over the first row's");
    struct rig rig = rig_start("normal");
    struct caller caller = caller_open(&rig);
    double unit = NAN;
    for (size_t i = 0; i < 2 * LENGTH_OF(graphs); i++) {
        int size = graphs[i / 2].sizes[i % 2];
        if (size > bench->largest)
            continue;
        json_t *graph = graphs[i / 2].generate(size);
        double edges = (double)json_array_size(json_object_get(graph, "edges"));
        double ms = caller_time(&caller, "layout", graph);
        unit = isnan(unit) ? ms : unit;
        fprintf(bench->out, "| %s | %s | %s | %s | %.2f |\n", graphs[i / 2].name, FIGURE(size), FIGURE(edges),
                FIGURE(ms), ms / unit);
    }
    caller_close(&caller);
    rig_stop(&rig);
}
