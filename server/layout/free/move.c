#include "server/layout/free/move.h"

#include "server/layout/free/follow.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/given.h"
#include "server/layout/route/router.h"

void edge_lift(struct arranger *arranger, handle id) {
    struct layout *layout = arranger->layout;
    const struct edge *edge = edge_at(layout, id);
    if (edge_given(layout, id).route == GIVEN)
        return;
    int_set_add(&arranger->unrouted, id);
    if (!arranger->waiting.count || !is_placed(arranger, edge->end[SOURCE]) ||
        !is_placed(arranger, edge->end[TARGET])) {
        router_write(layout, id, (point_vector){0});
        return;
    }
    struct point from = area_centre(end_solid(layout, id, SOURCE, AS_NOW).area),
                 to = area_centre(end_solid(layout, id, TARGET, AS_NOW).area), corner = to;
    int flow = heading_of(options_at(layout)->direction).axis;
    if (is_orthogonal(layout))
        *part_on(&corner, flow) = along_axis(from, flow);
    router_write(layout, id, (point_vector){(struct point[]){from, from, corner, to}, 4, 4});
}

void node_lift(struct arranger *arranger, handle node) {
    int_set_add(&arranger->waiting, node);
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(arranger->layout, node, edge));)
        edge_lift(arranger, edge);
}

/* A label outside a box keeps its distance from the border that it is beyond, or else from the middle. A title keeps it
 * from the corner. */
static struct point label_step(struct area label, struct area from, struct area to) {
    struct point step = step_between(corner_of(from), corner_of(to));
    for (int axis = AXIS_X; axis <= AXIS_Y && !area_holds(from, label) && !same_size(from, to); axis++) {
        coord middle = middle_on(label, axis);
        if (middle > border_of(from, axis, 1))
            *part_on(&step, axis) += extent_on(to, axis) - extent_on(from, axis);
        else if (middle >= border_of(from, axis, 0))
            *part_on(&step, axis) += (extent_on(to, axis) - extent_on(from, axis)) / 2;
    }
    return step;
}

static void write_box(struct arranger *arranger, struct move move) {
    struct layout *layout = arranger->layout;
    struct area from = drawn_box(layout, move.node), label;
    if (drawn_node_label(layout, move.node, OWN_LABEL, &label) && node_given(layout, move.node).label != GIVEN)
        node_edit(layout, move.node)->drawn_label = moved_by(corner_of(label), label_step(label, from, move.box));
    node_edit(layout, move.node)->drawn =
        (struct box){move.box.x[LEFT], move.box.y[UP], extent_on(move.box, AXIS_X), extent_on(move.box, AXIS_Y)};
    index_put_node(layout, move.node);
    int_set_remove(&arranger->waiting, move.node);
    int_set_add(&arranger->moved, move.node);
    visit_node(layout, move.node);
}

void moves_apply(struct arranger *arranger, move_vector moves, enum layout_moment before) {
    struct layout *layout = arranger->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    struct int_set edges = int_set_new(&layout->arena);
    for (int32_t i = 0; i < moves.count; i++)
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, moves.items[i].node, edge));)
            if (edge_given(layout, edge).route != GIVEN)
                int_set_add(&edges, edge);
    struct solid *ends = TAKE(&layout->arena, struct solid, 2 * edges.count);
    for (int32_t i = 0; i < 2 * edges.count; i++)
        if (!int_set_has(&arranger->unrouted, edges.items[i / 2]))
            ends[i] = end_solid(layout, edges.items[i / 2], i % 2, before);

    for (int32_t i = 0; i < moves.count; i++)
        write_box(arranger, moves.items[i]);
    for (int32_t i = 0; i < edges.count; i++) {
        if (!int_set_has(&arranger->unrouted, edges.items[i]))
            follow_ends(arranger, edges.items[i], ends + 2 * i);
        if (int_set_has(&arranger->unrouted, edges.items[i]))
            edge_lift(arranger, edges.items[i]);
    }
    arena_release(&layout->arena, start);
}

void move_one(struct arranger *arranger, handle node, struct area box) {
    moves_apply(arranger, (move_vector){&(struct move){node, box}, 1, 1}, AS_NOW);
}
