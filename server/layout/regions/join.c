#include "server/layout/regions/join.h"

#include <stdlib.h>

#include "server/layout/geometry/drawn.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/tree.h"

struct step {
    coord across;
    int32_t layers;
};

static coord centre_across(const struct layout *layout, handle id) {
    return area_centre(area_in_frame(layout, drawn_box(layout, id))).x;
}

static bool is_drawn_in(const struct layout *layout, handle id, int32_t region) {
    return node_at(layout, id)->region == region && node_at(layout, id)->has_layer && !node_at(layout, id)->recalled;
}

/* The step after which the first edge between them is straight and short. */
static bool step_to_edge(const struct layout *layout, int_vector nodes, int32_t host, struct step *step) {
    FOR_EACH_IN (id, nodes) {
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));) {
            handle other = edge_other_end(layout, edge, id);
            if (!is_drawn_in(layout, other, host))
                continue;
            int way = edge_at(layout, edge)->end[TARGET] == id;
            *step =
                (struct step){centre_across(layout, other) - centre_across(layout, id),
                              node_at(layout, other)->layer[way] + sign_of(way) * edge_at(layout, edge)->min_length -
                                  node_at(layout, id)->layer[!way]};
            return true;
        }
    }
    return false;
}

static int32_t first_layer_of(const struct layout *layout, int32_t part) {
    const struct totals *totals = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    return part == HOME ? (totals->first_row + 1) >> 1 : region_at(layout, part)->first_layer;
}

static struct step step_to_host(struct layout *layout, int_vector nodes, int32_t host) {
    int32_t part = node_at(layout, nodes.items[0])->region;
    struct step step = {0, first_layer_of(layout, host) - first_layer_of(layout, part)};
    struct area own, other;
    bool has_edge = step_to_edge(layout, nodes, host, &step);
    if (!room_of(layout, part, &own) || !room_of(layout, host, &other))
        return step;
    /* It comes up beside the host, on the side where it is, unless the edge would then be long. */
    int hand = area_centre(own).x > area_centre(other).x;
    coord beside = other.x[hand] + sign_of(hand) * room_clearance(layout) - own.x[!hand];
    bool is_neighbour = llabs(beside) <= 2 * room_clearance(layout);
    if (!has_edge || is_neighbour || llabs(beside - step.across) < 4 * (own.x[RIGHT] - own.x[LEFT]))
        step.across = is_neighbour ? 0 : beside;
    return step;
}

void join_prepare(struct plan *plan, int_vector nodes, int32_t host, bool anchored) {
    struct layout *layout = plan->layout;
    if (!nodes.count)
        return;
    if (anchored || plan->is_sequel || region_pin(layout, node_at(layout, nodes.items[0])->region)) {
        FOR_EACH_IN (id, nodes) {
            const struct node *node = node_at(layout, id);
            if (node->has_layer && (!is_container(node) || node->inside))
                plan_hint_at(plan, id, (struct hint){{node->drawn.x, node->drawn.y}, false});
        }
        return;
    }
    struct step step = step_to_host(layout, nodes, host);
    if (nodes.count == 1 && layout_next_edge(layout, nodes.items[0], NO_HANDLE))
        return;
    FOR_EACH_IN (id, nodes)
        step.layers = node_keeps_layer(layout, id) ? 0 : step.layers;
    FOR_EACH_IN (id, nodes) {
        struct node *node = node_edit(layout, id);
        node->recalled = node->has_layer;
        for (int end = UP; end <= DOWN; end++)
            node->layer[end] += step.layers;
    }
    shift_region(layout, node_at(layout, nodes.items[0])->region, to_screen(layout, (struct point){step.across, 0}));
}
