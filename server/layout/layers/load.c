#include "server/layout/layers/load.h"

#include <math.h>

#include "server/layout/model/frame.h"

struct load node_load(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    if (is_container(node))
        return (struct load){0, 0};
    return (struct load){1, turned_size(layout, node->width, node->height).x + options_at(layout)->node_spacing};
}

struct load layer_bound(const struct layout *layout) {
    const struct options *options = options_at(layout);
    const struct totals *totals = totals_at(layout);
    struct load bound = {options->max_layer_nodes ? options->max_layer_nodes : INT64_MAX,
                         options->max_width ? options->max_width + options->node_spacing : INT64_MAX};
    if (totals->layer_room) {
        /* A drawing that keeps its shape widens with the root of its size. */
        double growth = fmax(1, (double)totals->pools[TABLE_NODES].alive / (double)most(1, totals->layer_room_nodes));
        bound.width = least(bound.width, llround((double)totals->layer_room * sqrt(growth)));
    }
    return bound;
}
