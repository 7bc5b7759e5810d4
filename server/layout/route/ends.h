/* Where an edge meets its nodes, for every kind of routing. */
#ifndef SERVER_LAYOUT_ROUTE_ENDS_H
#define SERVER_LAYOUT_ROUTE_ENDS_H

#include "server/layout/rows/envelope.h"

/* Which end of its edge a segment meets at that end of its own, where a node or a container's side stands. */
int edge_end_at(const struct layout *layout, const struct segment *segment, int end);
struct envelope envelope_in_place(struct layout *layout, handle node);

/* The corners from the outline to where the route runs upright, for an end that a port or a container's flank fixes.
 * Gives their number, or 0 if the end is free to meet the face anywhere. */
int32_t fixed_stub(const struct layout *layout, const struct envelope *envelope, handle edge, int end,
                   struct point stub[LONGEST_STUB]);
/* The x nearest to `wanted` at which an edge can reach that face without passing through a port. */
coord free_on_face(const struct envelope *envelope, int face, coord wanted);
/* How far from the middle of its face an edge may meet a node. */
coord face_half_span(const struct layout *layout, handle node, struct area core);

/* Whether a flat edge can be one level line, since nothing but other edges stands between its ends; and which.
 * A label must find room beside the line too. */
bool flat_line(struct layout *layout, handle edge, struct point line[2], struct point *label_centre);

#endif
