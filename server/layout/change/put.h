/* The rest of putting is declared in layout.h. */
#ifndef SERVER_LAYOUT_CHANGE_PUT_H
#define SERVER_LAYOUT_CHANGE_PUT_H

#include "server/layout/model/state.h"

/* Takes the node and its edges out of the layers and rows, as if they had just been added. Their drawing stays. */
void node_start_afresh(struct layout *layout, handle node);

#endif
