#include "server/layout/layers/dag.h"

#include "server/layout/layers/arcs.h"
#include "server/layout/layers/digraph.h"
#include "server/layout/model/refuse.h"

/* In thousandths, as edges have it: a group wants to be short as much as one edge does. */
enum { GROUP_WEIGHT = 1000 };
/* The methods keep an entry for each layer, and min_length can ask for very many. */
static const struct size_limit LAYER_LIMIT = {"layering", "by a named method or with a bound", "layers", 1000000};

static int64_t arc_weight(const struct layout *layout, int32_t variable, struct arc arc) {
    if (arc.edge)
        return most(1, edge_at(layout, arc.edge)->weight);
    return variable_node(variable) == variable_node(arc.variable) ? GROUP_WEIGHT : 0;
}

/* Between variables, by their upper ends. */
static void read_arcs(struct dag *dag) {
    struct layout *layout = dag->layout;
    struct int_set numbers = int_set_new(&layout->arena);
    arc_vector arcs = {0};
    int_set_add_all(&numbers, dag->variables);
    FOR_EACH_IN (variable, dag->variables) {
        arcs_from(layout, variable, DOWN, &arcs);
        for (int32_t i = 0; i < arcs.count; i++) {
            struct arc arc = arcs.items[i];
            if (int_set_has(&numbers, arc.variable))
                PUSH(&layout->arena, dag->arcs,
                     (struct dag_arc){{int_set_find(&numbers, variable), int_set_find(&numbers, arc.variable)},
                                      arc.length,
                                      arc_weight(layout, variable, arc),
                                      arc.edge});
        }
    }
}

static const int32_t *strong_components(const struct dag *dag) {
    struct arena *arena = &dag->layout->arena;
    int32_t count = dag->variables.count;
    struct digraph graph = {count, TAKE(arena, int32_t, count + 1), TAKE(arena, struct digraph_arc, dag->arcs.count),
                            TAKE(arena, int32_t, count)};
    for (int32_t i = 0; i < dag->arcs.count; i++) {
        graph.arcs[i].target = dag->arcs.items[i].end[DOWN];
        graph.first_arc[dag->arcs.items[i].end[UP] + 1]++;
    }
    for (int32_t i = 0; i < count; i++)
        graph.first_arc[i + 1] += graph.first_arc[i];
    digraph_find_components(arena, &graph);
    return graph.component;
}

/* Since every arc holds, the variables on a cycle share a layer. */
static void merge_items(struct dag *dag) {
    struct layout *layout = dag->layout;
    const int32_t *component = strong_components(dag);
    int32_t *numbers = TAKE(&layout->arena, int32_t, dag->variables.count + 1); /* by component, from 1 */
    dag->item_of = TAKE(&layout->arena, int32_t, dag->variables.count);
    for (int32_t i = 0; i < dag->variables.count; i++) {
        int32_t variable = dag->variables.items[i];
        if (!numbers[component[i]]) {
            PUSH(&layout->arena, dag->items,
                 (struct dag_item){.layer = variable_layer(layout, variable), .node = variable_node(variable)});
            numbers[component[i]] = dag->items.count;
        }
        dag->item_of[i] = numbers[component[i]] - 1;
        struct dag_item *item = &dag->items.items[dag->item_of[i]];
        item->locked |= variable_locked(dag->layering, variable);
        load_add(&item->load, node_load(layout, variable_node(variable)), 1);
    }
}

static void link_items(struct dag *dag) {
    int32_t kept = 0;
    for (int32_t i = 0; i < dag->arcs.count; i++) {
        struct dag_arc arc = dag->arcs.items[i];
        for (int end = UP; end <= DOWN; end++)
            arc.end[end] = dag->item_of[arc.end[end]];
        if (arc.end[UP] == arc.end[DOWN])
            continue;
        for (int end = UP; end <= DOWN; end++)
            PUSH(&dag->layout->arena, dag->items.items[arc.end[end]].arcs[!end], kept);
        dag->arcs.items[kept++] = arc;
    }
    dag->arcs.count = kept;
}

static void sort_topologically(struct dag *dag) {
    struct arena *arena = &dag->layout->arena;
    int32_t *passed = TAKE(arena, int32_t, dag->items.count);
    for (int32_t item = 0; item < dag->items.count; item++)
        if (!dag->items.items[item].arcs[UP].count)
            PUSH(arena, dag->order, item);
    FOR_EACH_IN (item, dag->order) {
        FOR_EACH_IN (arc, dag->items.items[item].arcs[DOWN]) {
            int32_t lower = dag->arcs.items[arc].end[DOWN];
            if (++passed[lower] == dag->items.items[lower].arcs[UP].count)
                PUSH(arena, dag->order, lower);
        }
    }
}

struct dag dag_of_nodes(struct layering *layering, int_vector nodes) {
    struct layout *layout = layering->layout;
    struct dag dag = {.layout = layout, .layering = layering};
    FOR_EACH_IN (id, nodes)
        for (int32_t variable = 2 * id;
             variable <= variable_of(layout, id, DOWN) && node_at(layout, id)->kind != KIND_LANE; variable++)
            PUSH(&layout->arena, dag.variables, variable);
    read_arcs(&dag);
    merge_items(&dag);
    link_items(&dag);
    sort_topologically(&dag);
    return dag;
}

struct dag dag_of_all(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct dag dag = dag_of_nodes(layering, home_in_order(layout, TABLE_NODES));
    refuse_past(layout, LAYER_LIMIT, dag_limit(&dag, DOWN) - dag_limit(&dag, UP));
    return dag;
}

void dag_apply(const struct dag *dag) {
    for (int32_t i = 0; i < dag->variables.count; i++)
        variable_set(dag->layering, dag->variables.items[i], dag->items.items[dag->item_of[i]].layer);
}

static int32_t further(int32_t a, int32_t b, int way) {
    return (int32_t)(way == DOWN ? most(a, b) : least(a, b));
}

int32_t dag_limit(const struct dag *dag, int way) {
    int32_t limit = dag->items.count ? dag->items.items[0].layer : 0;
    for (int32_t i = 1; i < dag->items.count; i++)
        limit = further(limit, dag->items.items[i].layer, way);
    return limit;
}

int32_t dag_reach(const struct dag *dag, int32_t item, int way, int32_t limit) {
    FOR_EACH_IN (id, dag->items.items[item].arcs[way]) {
        const struct dag_arc *arc = &dag->arcs.items[id];
        limit = further(limit, dag->items.items[arc->end[way]].layer - sign_of(way) * arc->length, !way);
    }
    return limit;
}

static void pack_to(struct dag *dag, int way, int32_t limit) {
    for (int32_t i = 0; i < dag->order.count; i++) {
        int32_t item = dag->order.items[way == UP ? i : dag->order.count - 1 - i];
        if (!dag->items.items[item].locked)
            dag->items.items[item].layer = dag_reach(dag, item, way, limit);
    }
}

void dag_pack(struct dag *dag, int way) {
    pack_to(dag, way, dag_limit(dag, way));
}

int64_t dag_pull(const struct dag *dag, int32_t item) {
    int64_t pull = 0;
    for (int way = UP; way <= DOWN; way++)
        FOR_EACH_IN (arc, dag->items.items[item].arcs[way])
            pull += sign_of(way) * dag->arcs.items[arc].weight;
    return pull;
}

struct load *dag_loads(const struct dag *dag, int32_t first) {
    struct load *loads = TAKE(&dag->layout->arena, struct load, dag_limit(dag, DOWN) - first + 1);
    for (int32_t i = 0; i < dag->items.count; i++)
        load_add(&loads[dag->items.items[i].layer - first], dag->items.items[i].load, 1);
    return loads;
}

/* Layers are counted in steps from where the filling starts. */
struct timetable {
    struct load *loads, bound;
    struct load smallest; /* of the items that take room */
    int32_t *full_for;    /* so many layers from here on have no room even for that */
};

static int32_t first_room(struct timetable *table, int32_t step, struct load load) {
    while (!load_has_room(table->loads[step], load, table->bound)) {
        if (!table->full_for[step] && !load_has_room(table->loads[step], table->smallest, table->bound))
            table->full_for[step] = 1;
        table->full_for[step] += table->full_for[step + table->full_for[step]];
        step += (int32_t)most(1, table->full_for[step]);
    }
    return step;
}

void dag_schedule(struct dag *dag, int_vector order, int way, bool waits) {
    struct arena *arena = &dag->layout->arena;
    struct dag_item *items = dag->items.items;
    int32_t start = dag_limit(dag, !way), sign = sign_of(way), *earliest = TAKE(arena, int32_t, order.count);
    int32_t steps = sign * (dag_limit(dag, way) - start) + order.count + 2;
    struct timetable table = {
        TAKE(arena, struct load, steps), layer_bound(dag->layout), {1, INT64_MAX / 2}, TAKE(arena, int32_t, steps)};
    FOR_EACH_IN (item, order) {
        int32_t step = sign * (items[item].layer - start);
        earliest[item] = waits ? items[item].layer : start;
        load_add(&table.loads[step], items[item].load, items[item].locked);
        if (items[item].load.nodes)
            table.smallest.width = least(table.smallest.width, items[item].load.width);
    }
    /* Until its turn, an item's layer is the last one that the locks beyond it allow. */
    pack_to(dag, way, start + sign * (steps - 2));
    FOR_EACH_IN (item, order) {
        if (items[item].locked)
            continue;
        int32_t step =
            first_room(&table, sign * (dag_reach(dag, item, !way, earliest[item]) - start), items[item].load);
        step = (int32_t)least(step, (int64_t)sign * (items[item].layer - start));
        items[item].layer = start + sign * step;
        load_add(&table.loads[step], items[item].load, 1);
    }
}

void dag_balance(struct dag *dag, bool unconnected_too) {
    int32_t first = dag_limit(dag, UP), last = dag_limit(dag, DOWN);
    struct load *loads = dag_loads(dag, first);
    FOR_EACH_IN (id, dag->order) {
        struct dag_item *item = &dag->items.items[id];
        if (item->locked || !item->load.nodes || dag_pull(dag, id) || (!unconnected_too && !item->arcs[UP].count))
            continue;
        load_add(&loads[item->layer - first], item->load, -1);
        for (int32_t layer = dag_reach(dag, id, UP, first), end = dag_reach(dag, id, DOWN, last);
             layer <= end && loads[item->layer - first].nodes; layer++)
            if (loads[layer - first].nodes < loads[item->layer - first].nodes)
                item->layer = layer;
        load_add(&loads[item->layer - first], item->load, 1);
    }
}
