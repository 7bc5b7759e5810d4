/* Ports that slide along their side. */
#ifndef SERVER_LAYOUT_MODEL_PORTS_H
#define SERVER_LAYOUT_MODEL_PORTS_H

#include "server/layout/model/state.h"

struct ports {
    const struct port *items;
    int32_t count;
};

/* Valid until they are next written. */
struct ports ports_of(const struct layout *layout, handle node);
bool has_sliding_port(const struct layout *layout, handle node);

/* Whether that side runs from left to right. */
static inline bool is_level(int64_t side) {
    return side <= SIDE_BOTTOM;
}

/* Moves the sliding ones as little as it takes for them to keep their side's order and overlap no other, as far as they
 * fit on a box of that size. */
void ports_slide(struct port *ports, int32_t count, struct point size);
/* Makes them the node's ports. */
void ports_write(struct layout *layout, handle node, const struct port *ports, int32_t count);
/* The same for ports that a change gives. While nothing else about them changes, the sliding ones stay. */
void ports_put(struct layout *layout, handle node, struct port *ports, int32_t count);
/* Gives the sliding ports of an adopted drawing their stored offsets. */
void ports_adopt(struct layout *layout, handle node);

#endif
