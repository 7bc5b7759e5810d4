#include "server/layout/free/proposal.h"

#include "server/layout/geometry/index.h"
#include "server/layout/model/given.h"
#include "server/layout/route/router.h"

void take_proposed_label(struct arranger *arranger, const struct proposal *proposal, handle id, struct point step) {
    struct layout *layout = arranger->layout;
    struct point label = proposed(proposal, id)->label;
    if (node_given(layout, id).label != GIVEN && !same_place(label, (struct point){0, 0}))
        drawn_set_node_label(layout, id, OWN_LABEL, moved_by(label, step));
    index_put_node(layout, id);
}

void take_proposed_route(struct arranger *arranger, const struct proposal *proposal, handle id, struct point step) {
    struct layout *layout = arranger->layout;
    const struct proposed_edge *drawn = &proposal->of_edges[int_set_find(&proposal->edges, id)];
    if (edge_given(layout, id).route == GIVEN)
        return;
    for (int32_t i = 0; i < drawn->route.count; i++)
        drawn->route.items[i] = moved_by(drawn->route.items[i], step);
    if (has_label(edge_at(layout, id)) && edge_given(layout, id).label != GIVEN)
        edge_edit(layout, id)->drawn_label = moved_by(drawn->label, step);
    edge_edit(layout, id)->by_hand = false;
    router_write(layout, id, drawn->route);
    int_set_remove(&arranger->unrouted, id);
    for (int end = SOURCE; end <= TARGET; end++)
        int_set_remove(&arranger->torn, 2 * id + end);
    int_set_add(&arranger->followed, id);
}
