/* A layout keeps rows for the records of its home region alone. All others are apart: hidden in a collapsed group, or
 * drawn by another region's engine. These calls move a record in or out, and keep the phases from seeing it. */
#ifndef SERVER_LAYOUT_CHANGE_APART_H
#define SERVER_LAYOUT_CHANGE_APART_H

#include "server/layout/model/state.h"

void node_set_region(struct layout *layout, handle node, int32_t region);
void edge_set_region(struct layout *layout, handle edge, int32_t region);
void constraint_set_region(struct layout *layout, handle constraint, int32_t region);
/* Before the phases run: takes what is apart out of the change's marks and hints. */
void unmark_apart(struct layout *layout);

#endif
