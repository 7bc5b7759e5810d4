/* Nodes that come into rows with a drawing of their own, as the inside of a group does when it is expanded. The phases
 * take them for old nodes, which keep their layers and order as far as they can. */
#ifndef SERVER_LAYOUT_CHANGE_RECALL_H
#define SERVER_LAYOUT_CHANGE_RECALL_H

#include "server/layout/model/state.h"

/* Moves the drawing of what the change has revealed to where its group now stands. */
void recall_revealed(struct layout *layout);
/* Once they are drawn, they are nodes like any other. */
void recall_end(struct layout *layout);

#endif
