/* The parts of a record as they are drawn, on screen. */
#ifndef SERVER_LAYOUT_GEOMETRY_DRAWN_H
#define SERVER_LAYOUT_GEOMETRY_DRAWN_H

#include "server/layout/geometry/solid.h"

static inline struct area area_at(struct point corner, coord width, coord height) {
    return (struct area){{corner.x, corner.x + width}, {corner.y, corner.y + height}};
}

static inline struct area drawn_box(const struct layout *layout, handle node) {
    struct box box = node_at(layout, node)->drawn;
    return area_at((struct point){box.x, box.y}, box.width, box.height);
}

/* A container's is its box. */
struct solid drawn_body(const struct layout *layout, handle node);
int32_t drawn_port_count(const struct layout *layout, handle node);
/* It is a point unless the port has a size. */
struct area drawn_port(const struct layout *layout, handle node, int32_t port, enum side *side);

/* A node's label is the one outside it, or a group's title. The others are those of its ports, by number. */
enum { OWN_LABEL = -1 };
/* These give false where there is no such label. */
bool drawn_node_label(const struct layout *layout, handle node, int32_t which, struct area *area);
enum edge_label { SOURCE_LABEL, TARGET_LABEL, MIDDLE_LABEL, EDGE_LABEL_COUNT };
/* An edge without a route has none, and neither is a label drawn that lies NOWHERE. */
bool drawn_edge_label(const struct layout *layout, handle edge, enum edge_label which, struct area *area);
/* The same wherever it lies, for its size. */
bool node_label_size(const struct layout *layout, handle node, int32_t which, struct area *area);
bool edge_label_size(const struct layout *layout, handle edge, enum edge_label which, struct area *area);

/* Only within a change: where a label waits for its place. */
#define NOWHERE ((struct point){INT64_MIN / 4, INT64_MIN / 4})
/* These set the top-left corner of a label, if there is such a label. They do not tell the index. */
void drawn_set_node_label(struct layout *layout, handle node, int32_t which, struct point corner);
void drawn_set_edge_label(struct layout *layout, handle edge, enum edge_label which, struct point corner);

/* Around the node, its ports and all their labels. */
struct area drawn_node_hull(const struct layout *layout, handle node);
/* The stored points themselves: not to be changed, and valid until the route is written again. */
point_vector drawn_route(const struct layout *layout, handle edge);

#endif
