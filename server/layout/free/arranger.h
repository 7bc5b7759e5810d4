/* What the steps of a free update share, and their questions about nodes. */
#ifndef SERVER_LAYOUT_FREE_ARRANGER_H
#define SERVER_LAYOUT_FREE_ARRANGER_H

#include "server/layout/free/heading.h"

/* Less than this is rounding in somebody's drawing, not an overlap or a slant. */
#define HAIR (PIXEL / 2)

struct label_name {
    enum layout_record kind;
    handle owner;
    int32_t which;
};

/* Its sets last for the change. */
struct arranger {
    struct layout *layout;
    struct int_set waiting;            /* nodes that have no place yet; the index may still hold an old one */
    struct int_set held;               /* nodes that this change places, and the ends of the routes that it gives */
    struct int_set inserted;           /* nodes that the server has placed in this change */
    struct int_set moved;              /* nodes with a new box, shape or ports */
    struct int_set intruders;          /* those for which room must be made */
    struct int_set unrouted;           /* edges for the router; meanwhile they have a rough route, or none */
    struct int_set followed;           /* edges whose routes have followed their ends */
    struct int_set torn;               /* twice an edge's handle, plus an end that its route could not follow */
    VECTOR(struct label_name) crowded; /* labels that have found no clear place */
};

struct arranger arranger_new(struct layout *layout);

static inline bool is_shown(const struct layout *layout, handle node) {
    return node_at(layout, node)->serial > 0 && !is_hidden(node_at(layout, node));
}

static inline bool is_placed(const struct arranger *arranger, handle node) {
    return is_shown(arranger->layout, node) && !int_set_has(&arranger->waiting, node);
}

static inline bool is_top_lane(const struct node *node) {
    return node->kind == KIND_LANE && !node->parent;
}

/* The record before the change, or NULL if it is new or was hidden. */
const struct node *node_before(const struct layout *layout, handle node);
const struct edge *edge_before(const struct layout *layout, handle edge);

/* A pin that the node has, or NO_HANDLE. */
handle pin_on(const struct layout *layout, handle node);
/* Whether the server may move it along that axis to make room. */
bool may_move(const struct arranger *arranger, handle node, int axis);
/* Whether it may move that border of a container outwards. */
bool may_grow(const struct arranger *arranger, handle container, struct heading heading);
/* Whether one is the other, or holds it. */
bool are_related(const struct layout *layout, handle a, handle b);
/* The node and all that is inside it, each before its members. */
int_vector subtree_of(struct layout *layout, handle node);

/* The options that hold for the members of a container, or with NO_HANDLE for the graph's own nodes. */
struct options options_within(const struct layout *layout, handle container);
/* What its members keep from that border. */
coord inner_margin(const struct layout *layout, handle container, struct heading heading, enum node_kind member);
struct point least_container_size(const struct layout *layout, handle container);

typedef VECTOR(struct area) footprint;
/* Its box first, then its ports that have a size. */
footprint footprint_of(struct layout *layout, handle node, enum layout_moment moment);
struct area footprint_hull(footprint parts);

#endif
