/* What the open change has given to the drawing of a free graph. */
#ifndef SERVER_LAYOUT_MODEL_GIVEN_H
#define SERVER_LAYOUT_MODEL_GIVEN_H

#include "server/layout/model/state.h"

/* All NOT_GIVEN where it has given nothing. An edge's points are aligned. */
struct node_geometry node_given(const struct layout *layout, handle node);
struct edge_geometry edge_given(const struct layout *layout, handle edge);
/* The corner of that caption, or NULL. */
const struct point *caption_given(const struct layout *layout, enum layout_record kind, handle record, int32_t which);
/* For adding to that; valid until the next such call. */
struct node_geometry *node_geometry_to_give(struct layout *layout, handle node);
struct edge_geometry *edge_geometry_to_give(struct layout *layout, handle edge);
void node_give_place(struct layout *layout, handle node, struct point corner);

#endif
