/* Where an edge is drawn from and to. An end that is hidden in a collapsed group is lifted to that group; an edge that
 * would then join the group to itself is hidden too. The phases see only the ends as they are drawn. */
#ifndef SERVER_LAYOUT_CHANGE_ENDS_H
#define SERVER_LAYOUT_CHANGE_ENDS_H

#include "server/layout/model/state.h"

struct edge_end {
    handle node;
    int32_t port;
};

/* Gives the edge, which may be new, these ends. */
void edge_join(struct layout *layout, handle edge, const struct edge_end given[2]);
/* Takes it off its nodes and out of the rows. */
void edge_unjoin(struct layout *layout, handle edge);
/* Marks what depends on the edge being there. */
void edge_touch_around(struct layout *layout, handle edge);
/* After the node was hidden or shown, or went into another collapsed group. */
void edges_follow_node(struct layout *layout, handle node);

#endif
