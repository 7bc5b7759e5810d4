/* Makes the vertices and segments agree with the layers.
 * Needs: every node has its layers.
 * Gives: a vertex for each plain node, two sides in each row of each container, and a chain for each edge but loops.
 * New vertices are marked fresh, and stand near where they belong. */
#ifndef SERVER_LAYOUT_ROWS_VERTICES_H
#define SERVER_LAYOUT_ROWS_VERTICES_H

#include "server/layout/model/state.h"

void vertices_update(struct layout *layout);

/* For chains.c: a fresh vertex at x, which the ordering will look at. */
int32_t vertex_insert(struct layout *layout, enum vertex_kind kind, handle owner, int32_t row, coord x, int32_t near);

#endif
