/* What a collapsed group keeps of its open drawing, beside the places that its hidden members still have: its own box,
 * and the routes of the edges that are hidden or lifted. It is part of the stored drawing. */
#ifndef SERVER_LAYOUT_REGIONS_STOW_H
#define SERVER_LAYOUT_REGIONS_STOW_H

#include "server/layout/model/state.h"

/* At the end of any change. */
void stow_collapsed(struct layout *layout);
/* Before a change of a free graph: gives what it reveals the drawing that it had, wherever its group has gone since.
 * What the change itself gives comes first. */
void stow_give_back(struct layout *layout);

#endif
