/* Moving a drawing as it is, and copying it between a graph and its engines. */
#ifndef SERVER_LAYOUT_REGIONS_SHIFT_H
#define SERVER_LAYOUT_REGIONS_SHIFT_H

#include "server/layout/model/state.h"

void shift_node(struct layout *layout, handle node, struct point step);
void shift_edge(struct layout *layout, handle edge, struct point step);
/* With all regions in it; but not its room, nor its owner. */
void shift_region(struct layout *layout, int32_t region, struct point step);

/* A node or an edge of some layout. */
struct drawn_record {
    const struct layout *layout;
    handle id;
};

/* All that is stored of its drawing, which is then shifted by the step. */
void copy_node_drawing(struct layout *layout, handle node, struct drawn_record from, struct point step);
void copy_edge_drawing(struct layout *layout, handle edge, struct drawn_record from, struct point step);

static inline struct point point_plus(struct point point, struct point step) {
    return (struct point){point.x + step.x, point.y + step.y};
}

static inline struct point point_minus(struct point point, struct point step) {
    return (struct point){point.x - step.x, point.y - step.y};
}

static inline struct point box_corner(struct box box) {
    return (struct point){box.x, box.y};
}

#endif
