/* The box around everything drawn. It is kept for blocks of handles, so that when it shrinks, one block and the list of
 * blocks are read, and not the drawing. */
#ifndef SERVER_LAYOUT_GEOMETRY_BOUNDS_H
#define SERVER_LAYOUT_GEOMETRY_BOUNDS_H

#include "server/layout/model/frame.h"

void bounds_update(struct layout *layout);
/* The area in the frame around a node or an edge with all that belongs to it, or false if it is not drawn. */
bool bounds_of_record(const struct layout *layout, enum table_id table, handle id, enum layout_moment moment,
                      struct area *area);

#endif
