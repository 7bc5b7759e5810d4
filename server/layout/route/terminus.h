/* One end of a leg of a polyline or spline: where it begins, in which directions it may, and what stands around it. */
#ifndef SERVER_LAYOUT_ROUTE_TERMINUS_H
#define SERVER_LAYOUT_ROUTE_TERMINUS_H

#include "server/layout/route/anchors.h"
#include "server/layout/route/walls.h"

struct terminus {
    struct point stub[LONGEST_STUB + 1]; /* from the outline outwards; at the last, the leg's own way begins */
    int32_t count;
    struct curve_end leaving;
    bool is_crowded; /* parallel edges are not told apart here */
};

/* For that end of the segment, which is a node, a container or an apex. Adds the walls of its row. With `keeps_to_face`
 * the leg leaves by the top or bottom of the node's whole envelope. */
struct terminus terminus_find(struct layout *layout, int32_t segment, int end, bool keeps_to_face, struct walls *walls);

static inline struct point terminus_point(const struct terminus *terminus) {
    return terminus->stub[terminus->count - 1];
}

#endif
