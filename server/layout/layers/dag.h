/* The arcs of arcs.h as a compact acyclic graph, for work on all layers. Variables that constraints keep in one layer
 * are merged into one item, as in Gansner and others (1993, section II), so a method need know no more of constraints
 * and groups than arcs of length 0 and locked items. */
#ifndef SERVER_LAYOUT_LAYERS_DAG_H
#define SERVER_LAYOUT_LAYERS_DAG_H

#include "server/layout/layers/layering.h"
#include "server/layout/layers/load.h"

struct dag_item {
    int32_t layer;
    bool locked;
    struct load load;
    handle node;        /* one of its own */
    int_vector arcs[2]; /* to the items UP and DOWN from it */
};

struct dag_arc {
    int32_t end[2]; /* UP and DOWN */
    int32_t length;
    int64_t weight;
    handle edge;
};

/* Items are numbered in the order added. */
struct dag {
    struct layout *layout;
    struct layering *layering;
    VECTOR(struct dag_item) items;
    VECTOR(struct dag_arc) arcs;
    int_vector order; /* topological, from the top */
    int_vector variables;
    int32_t *item_of; /* parallel to `variables` */
};

/* Of these nodes and the arcs among them. Needs: every arc holds.  */
struct dag dag_of_nodes(struct layering *layering, int_vector nodes);
struct dag dag_of_all(struct layering *layering);
/* Gives the nodes their items' layers. */
void dag_apply(const struct dag *dag);

/* The first, or last, layer that has an item. */
int32_t dag_limit(const struct dag *dag, int way);
/* How far that way its arcs let the item go, up to `limit`. */
int32_t dag_reach(const struct dag *dag, int32_t item, int way, int32_t limit);
/* Moves each unlocked item as far that way as arcs allow, but not past the present drawing. */
void dag_pack(struct dag *dag, int way);
/* The weight of its arcs down less that of its arcs up: what a step down saves. */
int64_t dag_pull(const struct dag *dag, int32_t item);
/* The load of each layer from `first` on. */
struct load *dag_loads(const struct dag *dag, int32_t first);

/* List scheduling: fills layers, travelling that way, with each item of a topological order in the first layer that its
 * arcs and the bound allow. With `waits`, no item goes before its present layer. Only locks can make it overfill one.
 */
void dag_schedule(struct dag *dag, int_vector order, int way, bool waits);
/* Items that can move at no cost go to the layers with the fewest nodes. */
void dag_balance(struct dag *dag, bool unconnected_too);

#endif
