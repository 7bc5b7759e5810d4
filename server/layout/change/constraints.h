/* Constraints as they are put. One that names a hidden node rests, wholly or for that node, until the node shows again.
 */
#ifndef SERVER_LAYOUT_CHANGE_CONSTRAINTS_H
#define SERVER_LAYOUT_CHANGE_CONSTRAINTS_H

#include "server/layout/model/state.h"

/* After the node was hidden or shown, or changed its kind. */
void constraints_follow_node(struct layout *layout, handle node);

#endif
