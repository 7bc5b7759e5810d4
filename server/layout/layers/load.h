/* How much of a layer nodes take, and how much the options let them. */
#ifndef SERVER_LAYOUT_LAYERS_LOAD_H
#define SERVER_LAYOUT_LAYERS_LOAD_H

#include "server/layout/model/state.h"

struct load {
    int64_t nodes;
    coord width; /* with one node_spacing for each */
};

/* Nothing, for a group or lane. */
struct load node_load(const struct layout *layout, handle node);
/* From max_layer_nodes, max_width and the aspect ratio; INT64_MAX for what they leave free. */
struct load layer_bound(const struct layout *layout);

static inline bool is_bounded(struct load bound) {
    return bound.nodes < INT64_MAX || bound.width < INT64_MAX;
}

static inline void load_add(struct load *load, struct load more, int sign) {
    load->nodes += sign * more.nodes;
    load->width += sign * more.width;
}

/* A node that is wider than the bound may still stand alone. */
static inline bool load_exceeds(struct load load, struct load bound) {
    return load.nodes > bound.nodes || (load.nodes > 1 && load.width > bound.width);
}

static inline bool load_has_room(struct load load, struct load more, struct load bound) {
    load_add(&load, more, 1);
    return !more.nodes || load.nodes == more.nodes || !load_exceeds(load, bound);
}

#endif
