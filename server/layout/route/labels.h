/* Places for text among what is drawn, on screen.
 * Needs: the index is up to date.
 * Gives: the label where it covers nothing, near what it names; else where it covers least, and then false. Each call
 * writes the drawing and the index. */
#ifndef SERVER_LAYOUT_ROUTE_LABELS_H
#define SERVER_LAYOUT_ROUTE_LABELS_H

#include "server/layout/geometry/drawn.h"

/* Beside the edge's written route. True if it has no such label. */
bool label_place_at_edge(struct layout *layout, handle edge, enum edge_label which);
/* All three. */
bool labels_place(struct layout *layout, handle edge);
/* Until they are placed again, which must be before the change ends, its labels are in nobody's way. */
void labels_take_away(struct layout *layout, handle edge);
/* OWN_LABEL, which of a group is its title and lies in its header, or the number of a port. True if it has no such
 * label. */
bool label_place_at_node(struct layout *layout, handle node, int32_t which);

/* Whether the label, where it is, covers no node, port, other label or other edge. */
bool label_is_clear_at_edge(struct layout *layout, handle edge, enum edge_label which);
bool label_is_clear_at_node(struct layout *layout, handle node, int32_t which);

/* Whether no plain node, port or label overlaps the area, and with `of_routes` no route passes through it. What belongs
 * to `but`, a node or NO_HANDLE, does not count, nor do its edges. */
bool area_is_clear(struct layout *layout, struct area area, handle but, bool of_routes);

#endif
