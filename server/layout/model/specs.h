/* Records as they were put, for putting them into another layout. Their handles are still those of this one. */
#ifndef SERVER_LAYOUT_MODEL_SPECS_H
#define SERVER_LAYOUT_MODEL_SPECS_H

#include "server/layout/model/state.h"

/* Its ports are in the pass's arena. */
struct node_spec node_spec_of(struct layout *layout, handle node);
struct edge_spec edge_spec_of(const struct layout *layout, handle edge);
/* Without its nodes. */
struct constraint_spec constraint_spec_of(const struct layout *layout, handle constraint);

#endif
