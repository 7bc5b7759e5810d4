#include "server/layout/cycles/cycles.h"

#include "server/layout/cycles/digraph.h"
#include "server/layout/cycles/methods.h"
#include "server/layout/graph/records.h"
#include "server/layout/layers/require.h"

static void break_from_scratch(struct layout *layout) {
    struct arena_mark start = arena_mark(&layout->arena);
    emptied(layout, EDGES_UNDECIDED);
    FOR_EACH_OF (id, pool_in_order(layout, TABLE_EDGES)) {
        edge_set_sense(layout, id, SENSE_NONE, false);
        edge_edit(layout, id)->witness = false;
        if (!edge_orders_plain_nodes(layout, edge_at(layout, id)))
            mark(layout, EDGES_UNDECIDED, id);
    }
    struct digraph graph = digraph_build(layout);
    reverse_by_method(layout, &graph);
    for (int32_t vertex = 0; vertex < graph.count; vertex++) {
        for (int32_t i = graph.first_arc[vertex]; i < graph.first_arc[vertex + 1]; i++) {
            struct digraph_arc *arc = &graph.arcs[i];
            edge_set_sense(layout, arc->edge, arc->reversed ? SENSE_BACKWARD : SENSE_FORWARD, arc->reversed);
            edge_edit(layout, arc->edge)->witness = graph.component[vertex] == graph.component[arc->target];
        }
    }
    arena_release(&layout->arena, start);
}

/* A turned edge's cycle runs within the layers that the edge spans. */
static bool may_turn_back(const struct layout *layout, const struct edge *edge) {
    const struct change *change = &layout->change;
    if (edge->blocked || change->thorough)
        return true;
    return change->witness_gone && node_at(layout, edge->end[TARGET])->layer[UP] <= change->witness_span[DOWN] &&
           node_at(layout, edge->end[SOURCE])->layer[DOWN] >= change->witness_span[UP];
}

void cycles_update(struct layout *layout) {
    const struct change *change = &layout->change;
    if (change->from_scratch) {
        break_from_scratch(layout);
        return;
    }
    if (!change->witness_gone && !change->constraint_gone && !change->thorough)
        return;
    for (handle id = totals_at(layout)->turned.first, next; id; id = next) {
        next = edge_at(layout, id)->turn.next;
        if (may_turn_back(layout, edge_at(layout, id))) {
            edge_set_sense(layout, id, SENSE_NONE, false);
            mark(layout, EDGES_UNDECIDED, id);
        }
    }
}

static void decide(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    handle source = edge->end[SOURCE], target = edge->end[TARGET];
    struct obstacle obstacle;
    if (require_gap(layout, variable_of(layout, source, DOWN), variable_of(layout, target, UP), edge->min_length,
                    &obstacle)) {
        edge_set_sense(layout, id, SENSE_FORWARD, false);
        return;
    }
    bool constrained = obstacle.locked, contained = false;
    for (int32_t i = 0; i < obstacle.arcs.count; i++) {
        struct arc arc = obstacle.arcs.items[i];
        constrained |= arc.rule != NO_HANDLE;
        contained |= !arc.edge;
        if (arc.edge && !edge_at(layout, arc.edge)->witness)
            edge_edit(layout, arc.edge)->witness = true;
    }
    bool backward = !constrained && edge_orders_plain_nodes(layout, edge) &&
                    require_gap(layout, 2 * target, 2 * source, edge->min_length, &obstacle);
    edge_set_sense(layout, id, backward ? SENSE_BACKWARD : SENSE_NONE, true);
    edge_edit(layout, id)->blocked = !backward || contained;
}

static bool orders_anything(const struct layout *layout, const struct edge *edge) {
    return !edge->weak && !is_loop(edge) && node_at(layout, edge->end[SOURCE])->kind != KIND_LANE &&
           node_at(layout, edge->end[TARGET])->kind != KIND_LANE;
}

static bool runs_forward(const struct layout *layout, const struct edge *edge) {
    return node_at(layout, edge->end[SOURCE])->layer[DOWN] < node_at(layout, edge->end[TARGET])->layer[UP];
}

void cycles_decide(struct layout *layout) {
    const struct id_set *undecided = &layout->marks[EDGES_UNDECIDED];
    int_vector edges = living_in_order(layout, TABLE_EDGES, undecided->items, undecided->count);
    emptied(layout, EDGES_UNDECIDED);
    /* On a cycle of a sketch, the edge that was drawn backwards is the one to turn. */
    for (int round = layout->change.sketched ? 0 : 1; round < 2; round++) {
        FOR_EACH_IN (id, edges) {
            const struct edge *edge = edge_at(layout, id);
            if (!orders_anything(layout, edge) || edge->sense != SENSE_NONE || edge->turned ||
                (round == 0 && !runs_forward(layout, edge)))
                continue;
            struct arena_mark start = arena_mark(&layout->arena);
            decide(layout, id);
            arena_release(&layout->arena, start);
        }
    }
}
