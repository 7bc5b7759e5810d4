/* A region's records as its engine knows them. A box is a plain node there, and an edge to something in it ends on it.
 */
#ifndef SERVER_LAYOUT_REGIONS_TWINS_H
#define SERVER_LAYOUT_REGIONS_TWINS_H

#include "server/layout/regions/plan.h"

/* One task, with its engine open. */
struct job {
    struct plan *plan;
    struct layout *layout, *engine;
    struct task *task;
    int32_t region;
    struct point origin;
};

/* Those of a node's own, in the engine's arena. */
struct node_spec twin_node_spec(const struct job *job, handle node);
/* Puts it, and notes each as the other's twin. */
void twin_put_node(const struct job *job, handle node, const struct node_spec *spec);
/* An end on the region's owner is at its entry of `terminals`. */
void twin_put_edge(const struct job *job, handle edge, const handle terminals[2]);
void twin_put_constraint(const struct job *job, handle constraint);
/* Each after its parent, and else in the order of adding. */
int_vector parents_first(struct layout *layout, int_vector nodes);

/* The three steps of a task, in this order; between the last two, the edges at the owner are put. */
void twins_remove_links(const struct job *job);
void twins_put(const struct job *job);
void twins_remove_nodes(const struct job *job);
/* After the engine's update: copies what it has drawn, and takes the insides of boxes along. */
void twins_read(const struct job *job);

#endif
