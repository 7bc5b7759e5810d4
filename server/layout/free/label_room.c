#include "server/layout/free/label_room.h"

#include "server/layout/free/move.h"
#include "server/layout/free/room.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/given.h"
#include "server/layout/model/records.h"
#include "server/layout/route/labels.h"
#include "server/layout/rows/sizes.h"

/* ---- Before routing ---- */

static bool needs_label_room(const struct arranger *arranger, handle id) {
    const struct layout *layout = arranger->layout;
    const struct edge *edge = edge_at(layout, id), *old = edge_before(layout, id);
    const handle *ends = edge->end;
    if (edge->serial <= 0 || edge->region == HIDDEN || !has_label(edge) || edge_given(layout, id).label == GIVEN ||
        !is_placed(arranger, ends[SOURCE]) || !is_placed(arranger, ends[TARGET]) ||
        are_related(layout, ends[SOURCE], ends[TARGET]))
        return false;
    return !old || old->label_width < edge->label_width || old->label_height < edge->label_height ||
           old->end[SOURCE] != ends[SOURCE] || old->end[TARGET] != ends[TARGET];
}

/* Where its ends face each other across a gap that is too narrow, they move apart. */
static bool make_label_room(struct arranger *arranger, handle id) {
    struct layout *layout = arranger->layout;
    const handle ends[2] = {edge_at(layout, id)->end[SOURCE], edge_at(layout, id)->end[TARGET]};
    struct area from = drawn_box(layout, ends[SOURCE]), to = drawn_box(layout, ends[TARGET]);
    struct demand demands[2];
    coord least_lacking = INT64_MAX;
    for (int i = 0; i < HEADING_COUNT; i++) {
        struct heading heading = heading_number(i);
        coord gap = back_of(to, heading) - front_of(from, heading),
              lacking = edge_gap(layout, id, heading.axis, 0) - gap;
        if (gap < 0 || lacking >= least_lacking)
            continue;
        least_lacking = lacking;
        demands[0] = single_demand(layout, heading, (struct shove){ends[TARGET], false, lacking}, ends[SOURCE]);
        demands[1] =
            single_demand(layout, opposite(heading), (struct shove){ends[SOURCE], false, lacking}, ends[TARGET]);
    }
    return least_lacking > 2 * LABEL_CLEARANCE && least_lacking < INT64_MAX && is_plain_node(layout, ends[SOURCE]) &&
           is_plain_node(layout, ends[TARGET]) && push_try(arranger, demands, 2);
}

void label_room_between_ends(struct arranger *arranger) {
    struct layout *layout = arranger->layout;
    FOR_EACH_IN (id, layout->tables[TABLE_EDGES].written) {
        struct arena_mark start = arena_mark(&layout->arena);
        if (needs_label_room(arranger, id))
            make_label_room(arranger, id);
        arena_release(&layout->arena, start);
    }
    room_make(arranger);
}

/* ---- Afterwards ---- */

static void take_place(struct arranger *arranger, struct label_name label) {
    struct layout *layout = arranger->layout;
    struct area area, other;
    bool of_edge = label.kind == LAYOUT_EDGE;
    if (!(of_edge ? drawn_edge_label(layout, label.owner, (enum edge_label)label.which, &area)
                  : drawn_node_label(layout, label.owner, label.which, &area)))
        return;
    handle owners[2] = {label.owner, label.owner};
    for (int end = SOURCE; end <= TARGET && of_edge; end++)
        owners[end] = edge_at(layout, label.owner)->end[end];

    for (int end = SOURCE; end <= TARGET && of_edge && label.which == MIDDLE_LABEL; end++) {
        if (owners[SOURCE] != owners[TARGET] && areas_overlap(drawn_box(layout, owners[end]), area) &&
            make_label_room(arranger, label.owner))
            return;
    }
    FOR_EACH_OF (id, index_nodes_in(layout, area)) {
        if (is_plain_node(layout, id) && id != owners[SOURCE] && id != owners[TARGET] &&
            areas_overlap(footprint_hull(footprint_of(layout, id, AS_NOW)), area))
            room_clear(arranger, area, id, (int_vector){owners, 2, 2});
        if ((of_edge || id != label.owner) && drawn_node_label(layout, id, OWN_LABEL, &other) &&
            areas_overlap(other, area) && node_given(layout, id).label != GIVEN)
            label_place_at_node(layout, id, OWN_LABEL);
    }
    FOR_EACH_OF (id, index_edges_in(layout, area))
        if (!(of_edge && id == label.owner) &&
            (route_enters_solid((struct solid){area, SHAPE_BOX}, drawn_route(layout, id), is_curved(layout)) ||
             (drawn_edge_label(layout, id, MIDDLE_LABEL, &other) && areas_overlap(other, area))))
            edge_lift(arranger, id);
}

bool label_room_where_crowded(struct arranger *arranger) {
    struct layout *layout = arranger->layout;
    for (int32_t i = 0; i < arranger->crowded.count; i++) {
        struct arena_mark start = arena_mark(&layout->arena);
        take_place(arranger, arranger->crowded.items[i]);
        arena_release(&layout->arena, start);
    }
    arranger->crowded.count = 0;
    return arranger->moved.count || arranger->unrouted.count;
}
