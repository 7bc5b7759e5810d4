/* The regions, which nest as their boxes do, and their nodes. */
#ifndef SERVER_LAYOUT_REGIONS_TREE_H
#define SERVER_LAYOUT_REGIONS_TREE_H

#include "server/layout/model/state.h"

/* The inside of that group, or with NO_HANDLE a part. */
int32_t region_new(struct layout *layout, handle owner);
/* It has no nodes and no engine. */
void region_remove(struct layout *layout, int32_t region);

int32_t region_depth(const struct layout *layout, int32_t region);
/* The part in which it lies, which may be itself. */
int32_t region_part(const struct layout *layout, int32_t region);
bool region_within(const struct layout *layout, int32_t inner, int32_t outer);
/* The node of that region that holds this one or is it; the region's owner if there is none. */
handle node_lifted_to(const struct layout *layout, handle node, int32_t region);
/* The innermost region that holds both ends. That of a box holds the box, for an edge to something in it. */
int32_t edge_region_of_ends(const struct layout *layout, const struct edge *edge);
/* The options of its engine. */
struct options region_options(const struct layout *layout, int32_t region);
/* One of the pins that hold it in place, or NO_HANDLE. */
handle region_pin(const struct layout *layout, int32_t region);

/* Without those of the regions in it. For the home region this reads every node. */
int_vector region_nodes(struct layout *layout, int32_t region);
/* With them. */
int_vector region_all_nodes(struct layout *layout, int32_t region);
int_vector region_all_edges(struct layout *layout, int32_t region, int_vector all_nodes);
/* The node, and all that shows in it; each before its members. */
int_vector nodes_within(struct layout *layout, handle node);

static inline bool has_regions(const struct layout *layout) {
    return totals_at(layout)->pools[TABLE_REGIONS].alive > 0;
}

#define FOR_EACH_PART(id, layout)                                                                                      \
    for (int32_t id = totals_at(layout)->parts.first; id; (id) = region_at(layout, id)->link.next)

#endif
