/* The layering as a system of difference constraints.
 *
 * A variable is a plain node's layer, or a group's first or last. Lanes have none. An arc says that one variable is at
 * least so many layers beyond another, because of an edge, containment, or a constraint. */
#ifndef SERVER_LAYOUT_LAYERS_ARCS_H
#define SERVER_LAYOUT_LAYERS_ARCS_H

#include "server/layout/layers/layering.h"

struct arc {
    int32_t variable, length; /* at the far end */
    handle edge, constraint;  /* neither, for containment */
};
typedef VECTOR(struct arc) arc_vector;

static inline int32_t variable_of(const struct layout *layout, handle node, int end) {
    return 2 * node + (is_container(node_at(layout, node)) ? end : UP);
}

static inline handle variable_node(int32_t variable) {
    return variable / 2;
}

static inline int32_t variable_layer(const struct layout *layout, int32_t variable) {
    return node_at(layout, variable_node(variable))->layer[variable % 2];
}

void variable_set(struct layering *layering, int32_t variable, int32_t layer);
/* Whether a constraint, or this change, keeps it where it is. */
bool variable_locked(const struct layering *layering, int32_t variable);
/* The charge for moving it a layer, in layers of one edge. */
double variable_charge(const struct layout *layout, int32_t variable);
/* Replaces the vector's content with the arcs to variables that must lie that way from this one. */
void arcs_from(struct layout *layout, int32_t variable, int way, arc_vector *arcs);

/* The first_layer or last_layer constraint that keeps that layer for the nodes that are named for it, if any. */
handle extreme_keeper(const struct layout *layout, enum constraint_type type);

#endif
