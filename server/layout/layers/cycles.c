#include "server/layout/layers/cycles.h"

#include <stdlib.h>

#include "server/layout/base/sort.h"
#include "server/layout/layers/digraph.h"
#include "server/layout/layers/require.h"
#include "server/layout/model/records.h"

static void break_from_scratch(struct layering *layering, cycle_method *method) {
    struct layout *layout = layering->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    int_set_clear(&layering->undecided);
    FOR_EACH_OF (id, home_in_order(layout, TABLE_EDGES)) {
        edge_set_sense(layout, id, SENSE_NONE, false);
        edge_edit(layout, id)->on_cycle = false;
        if (!edge_orders_plain_nodes(layout, edge_at(layout, id)))
            int_set_add(&layering->undecided, id);
    }
    struct digraph graph = digraph_build(layout);
    method(&layout->arena, &graph);
    for (int32_t vertex = 0; vertex < graph.count; vertex++) {
        for (int32_t i = graph.first_arc[vertex]; i < graph.first_arc[vertex + 1]; i++) {
            struct digraph_arc *arc = &graph.arcs[i];
            edge_set_sense(layout, arc->edge, arc->reversed ? SENSE_BACKWARD : SENSE_FORWARD, arc->reversed);
            edge_edit(layout, arc->edge)->on_cycle = graph.component[vertex] == graph.component[arc->target];
            /* Its cycle may run through other turned edges, and so through any layer. */
            edge_edit(layout, arc->edge)->blocked =
                arc->reversed && options_at(layout)->cycle_breaking == CYCLES_GREEDY;
        }
    }
    arena_release(&layout->arena, start);
}

/* A turned edge's cycle runs within the layers that the edge spans. */
static bool may_turn_back(const struct layout *layout, const struct edge *edge) {
    const struct change *change = &layout->change;
    if (edge->blocked || is_thorough(layout))
        return true;
    return change->cycle_cut && node_at(layout, edge->end[TARGET])->layer[UP] <= change->cut_span[DOWN] &&
           node_at(layout, edge->end[SOURCE])->layer[DOWN] >= change->cut_span[UP];
}

void cycles_update(struct layering *layering, cycle_method *method) {
    struct layout *layout = layering->layout;
    const struct change *change = &layout->change;
    if (from_scratch(layout)) {
        break_from_scratch(layering, method);
        return;
    }
    if (!change->cycle_cut && !change->constraint_gone && !is_thorough(layout))
        return;
    /* An edge that only a group or constraint had turned may be all that closed the cycle of another. */
    for (handle id = totals_at(layout)->turned.first; id; id = edge_at(layout, id)->turn.next) {
        const struct edge *edge = edge_at(layout, id);
        if (edge->blocked && edge->on_cycle && edge->sense == SENSE_BACKWARD)
            edge_note_cycle_cut(layout, edge);
    }
    for (handle id = totals_at(layout)->turned.first, next; id; id = next) {
        next = edge_at(layout, id)->turn.next;
        if (may_turn_back(layout, edge_at(layout, id))) {
            edge_set_sense(layout, id, SENSE_NONE, false);
            int_set_add(&layering->undecided, id);
        }
    }
}

static bool is_constraint(const struct obstacle *obstacle) {
    bool constrained = obstacle->locked;
    for (int32_t i = 0; i < obstacle->arcs.count; i++)
        constrained |= obstacle->arcs.items[i].constraint != NO_HANDLE;
    return constrained;
}

/* False if it must be asked again. */
static bool decide(struct layering *layering, handle id) {
    struct layout *layout = layering->layout;
    const struct edge *edge = edge_at(layout, id);
    handle source = edge->end[SOURCE], target = edge->end[TARGET];
    struct obstacle ahead, behind;
    if (require_gap(layering, variable_of(layout, source, DOWN), variable_of(layout, target, UP), edge->min_length,
                    &ahead)) {
        edge_set_sense(layout, id, SENSE_FORWARD, false);
        return true;
    }
    bool contained = false, may_reverse = !is_constraint(&ahead) && edge_orders_plain_nodes(layout, edge);
    for (int32_t i = 0; i < ahead.arcs.count; i++) {
        struct arc arc = ahead.arcs.items[i];
        contained |= !arc.edge;
        if (arc.edge && !edge_at(layout, arc.edge)->on_cycle)
            edge_edit(layout, arc.edge)->on_cycle = true;
    }
    bool backward = may_reverse && require_gap(layering, 2 * target, 2 * source, edge->min_length, &behind);
    /* A cycle of edges without length holds both ends in one layer. One of those turns instead. */
    if (may_reverse && !backward && !is_constraint(&behind) && obstacle_release_edge(layering, &ahead))
        return false;
    edge_set_sense(layout, id, backward ? SENSE_BACKWARD : SENSE_NONE, true);
    edge_edit(layout, id)->blocked = !backward || contained;
    return true;
}

static bool orders_anything(const struct layout *layout, const struct edge *edge) {
    return !edge->weak && !is_loop(edge) && node_at(layout, edge->end[SOURCE])->kind != KIND_LANE &&
           node_at(layout, edge->end[TARGET])->kind != KIND_LANE;
}

/* Lower for an edge that the sketch draws further along the flow; within a layer, for a shorter one. */
static int64_t backwardness(const struct layout *layout, const struct edge *edge) {
    handle source = edge->end[SOURCE], target = edge->end[TARGET];
    int64_t layers = node_at(layout, target)->layer[UP] - node_at(layout, source)->layer[DOWN];
    if (layers)
        return layers > 0 ? -1 : FARTHEST_POSITION - layers;
    return least(llabs(node_home_x(layout, target) - node_home_x(layout, source)), FARTHEST_POSITION);
}

/* The last edge of a cycle is the one to turn, so in a sketch those that were drawn backwards come last. */
static void sort_as_sketched(struct layout *layout, int_vector edges) {
    struct keyed *sorted = TAKE(&layout->arena, struct keyed, edges.count);
    for (int32_t i = 0; i < edges.count; i++)
        sorted[i] = (struct keyed){backwardness(layout, edge_at(layout, edges.items[i])), edges.items[i]};
    sort_keyed(&layout->arena, sorted, edges.count);
    for (int32_t i = 0; i < edges.count; i++)
        edges.items[i] = sorted[i].item;
}

static void decide_marked(struct layering *layering) {
    struct layout *layout = layering->layout;
    int_vector edges = living_in_order(layout, TABLE_EDGES, AS_VECTOR(layering->undecided));
    int_set_clear(&layering->undecided);
    if (layout->change.scope == SCOPE_SKETCH)
        sort_as_sketched(layout, edges);
    FOR_EACH_IN (id, edges) {
        const struct edge *edge = edge_at(layout, id);
        if (!orders_anything(layout, edge) || edge->sense != SENSE_NONE || edge->turned)
            continue;
        struct arena_mark start = arena_mark(&layout->arena);
        while (!decide(layering, id))
            continue;
        arena_release(&layout->arena, start);
    }
}

void cycles_decide(struct layering *layering) {
    while (layering->undecided.count)
        decide_marked(layering);
}
