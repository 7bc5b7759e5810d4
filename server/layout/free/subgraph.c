#include "server/layout/free/subgraph.h"

#include "server/layout/model/records.h"

/* So many edges of an old node are looked at, and so many nodes taken beyond the first ring, so that a hub costs
 * little.
 */
enum { MOST_EDGES = 12, MOST_OUTER = 24 };
/* The author's gap is followed between these shares of the layer spacing, in tenths. */
enum { TIGHTEST = 7, WIDEST = 14 };

static handle outermost_waiting(const struct arranger *arranger, handle id) {
    for (handle parent; (parent = node_at(arranger->layout, id)->parent) && !is_placed(arranger, parent);)
        id = parent;
    return id;
}

static void reach(struct arranger *arranger, handle id, struct int_set *waiting, struct int_set *old) {
    if (!is_placed(arranger, id) && !int_set_has(waiting, id))
        int_set_add_all(waiting, subtree_of(arranger->layout, outermost_waiting(arranger, id)));
    else if (is_placed(arranger, id) && node_at(arranger->layout, id)->kind != KIND_LANE)
        int_set_add(old, id);
}

static void add_outer_ring(const struct arranger *arranger, struct int_set *old) {
    const struct layout *layout = arranger->layout;
    for (int32_t i = 0, inner = old->count; i < inner; i++) {
        handle edge = NO_HANDLE;
        for (int seen = 0; seen < MOST_EDGES && old->count < inner + MOST_OUTER &&
                           (edge = layout_next_edge(layout, old->items[i], edge));
             seen++) {
            handle other = edge_other_end(layout, edge, old->items[i]);
            if (is_placed(arranger, other) && node_at(layout, other)->kind != KIND_LANE)
                int_set_add(old, other);
        }
    }
}

/* The median of the gaps along the flow between old nodes that an edge joins. */
static coord usual_gap(const struct arranger *arranger, int_vector old, struct options options) {
    struct layout *layout = arranger->layout;
    struct heading flow = heading_of(options.direction);
    keyed_vector gaps = {0};
    FOR_EACH_IN (id, old) {
        int seen = 0;
        for (handle at = node_at(layout, id)->edges[SOURCE].first; at && seen++ < MOST_EDGES;
             at = edge_at(layout, at)->link[SOURCE].next) {
            const struct edge *edge = edge_at(layout, at);
            coord gap = back_of(drawn_box(layout, edge->end[TARGET]), flow) - front_of(drawn_box(layout, id), flow);
            if (is_placed(arranger, edge->end[TARGET]) && !edge->weak && !has_label(edge) && gap > 0 &&
                gap < 2 * options.layer_spacing)
                PUSH(&layout->arena, gaps, (struct keyed){gap, at});
        }
    }
    sort_keyed(&layout->arena, gaps.items, gaps.count);
    if (!gaps.count)
        return options.layer_spacing;
    return clamp(gaps.items[(gaps.count - 1) / 2].key, options.layer_spacing * TIGHTEST / 10,
                 options.layer_spacing * WIDEST / 10);
}

struct subgraph subgraph_around(struct arranger *arranger, handle first) {
    struct layout *layout = arranger->layout;
    struct int_set waiting = int_set_new(&layout->arena), old = waiting;
    reach(arranger, first, &waiting, &old);
    struct int_set constraints = int_set_new(&layout->arena);
    FOR_EACH_IN (id, waiting) {
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
            if (!are_related(layout, id, edge_other_end(layout, edge, id)))
                reach(arranger, edge_other_end(layout, edge, id), &waiting, &old);
        FOR_EACH_MENTION (mention, layout, id) {
            handle constraint = mention_at(layout, mention)->constraint;
            int32_t type = constraint_at(layout, constraint)->type;
            if ((type == CONSTRAINT_ORDER || type == CONSTRAINT_SAME_LAYER) && int_set_add(&constraints, constraint))
                FOR_EACH_NAMED (named, layout, constraint)
                    reach(arranger, mention_at(layout, named)->node, &waiting, &old);
        }
    }
    add_outer_ring(arranger, &old);

    struct subgraph subgraph = {
        AS_VECTOR(waiting), AS_VECTOR(old),
        .options = options_within(layout, node_at(layout, outermost_waiting(arranger, first))->parent)};
    subgraph.options.layer_spacing = usual_gap(arranger, subgraph.old, subgraph.options);
    return subgraph;
}
