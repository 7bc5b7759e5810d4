/* Questions about the user's records that several phases ask. */
#ifndef SERVER_LAYOUT_MODEL_RECORDS_H
#define SERVER_LAYOUT_MODEL_RECORDS_H

#include "server/layout/model/state.h"

/* Sets what the edge asks of the layering, and keeps the list of turned edges. */
void edge_set_sense(struct layout *layout, handle edge, enum sense sense, bool turned);
/* So that the turned edges over its layers are tried again. */
void edge_note_cycle_cut(struct layout *layout, const struct edge *edge);
/* Whether they join the same two nodes, either way. */
static inline bool are_twins(const struct edge *a, const struct edge *b) {
    return (a->end[SOURCE] == b->end[SOURCE] && a->end[TARGET] == b->end[TARGET]) ||
           (a->end[SOURCE] == b->end[TARGET] && a->end[TARGET] == b->end[SOURCE]);
}

/* Whether it crosses the border of a group whose inside is a region, or ends on it from inside. */
static inline bool is_bridge(const struct layout *layout, const struct edge *edge) {
    return edge->serial > 0 && edge->region > HOME &&
           (node_at(layout, edge->end[SOURCE])->region != edge->region ||
            node_at(layout, edge->end[TARGET])->region != edge->region);
}

/* Of a node's entry, on that side on screen. */
static inline coord padding_on(const struct node *node, enum side side) {
    return node->padding + node->frame.more_padding[side];
}

/* The end with fewer edges, found by walking both in step, so that a hub costs nothing. */
handle edge_quieter_end(const struct layout *layout, const struct edge *edge);
/* Its place, from 0, among the edges that join the same two nodes either way, and their number. Only during an
 * update. */
int32_t edge_twin_rank(struct layout *layout, handle edge, int32_t *count);

/* Whether `inner` is `outer` or lies in it. Everything lies in NO_HANDLE. */
bool node_within(const struct layout *layout, handle inner, handle outer);
/* The node itself, or the collapsed group that is drawn in its stead. */
handle node_shown_as(const struct layout *layout, handle node);
/* A pool that its lanes fill, so that nothing else can stand directly in it. */
bool node_is_full_pool(const struct node *node);
/* Each pool before its lanes, and siblings as they stand side by side. */
int_vector lanes_in_order(struct layout *layout);
/* The containers among the nodes and around them, the deepest first. */
int_vector containers_around(struct layout *layout, int_vector nodes);
/* The pin that holds the node in this pass, or NO_HANDLE. */
handle node_pin(const struct layout *layout, handle node);
/* The pin, or the movement constraint with k = 1, that keeps its layer in this pass, or NO_HANDLE. */
handle node_layer_lock(const struct layout *layout, handle node);
double node_greatest_k(const struct layout *layout, handle node);
/* Whether it has k = 1. */
bool node_keeps_layer(const struct layout *layout, handle node);
/* By how much to multiply the charges for moving it: from the stability option, its k, and what it has learned. */
double node_inertia(const struct layout *layout, handle node);
/* The stability option's part of that alone: 1 at its default. */
double stability_factor(const struct layout *layout);
void node_note_moved(struct layout *layout, handle node);
/* The hint that it has in this pass, or NULL. */
const struct hint *node_hint(const struct layout *layout, handle node);
/* The x of its centre where it was last drawn, or where its hint puts it. */
coord node_home_x(const struct layout *layout, handle node);
void node_set_hint(struct layout *layout, handle node, struct hint hint);
/* The node whose hint says where a first drawing lies, or NO_HANDLE. */
handle hinted_origin(const struct layout *layout);

/* The first and the last node that a constraint names. */
handle constraint_node(const struct layout *layout, handle constraint, int which);

#endif
