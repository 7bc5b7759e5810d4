/* Sliding ports that no inside of a box has a say in go to where their wires come from.
 * Needs: the change is drawn.
 * Gives: new offsets, for which the nodes and their edges must be drawn again. */
#ifndef SERVER_LAYOUT_REGIONS_SLIDE_H
#define SERVER_LAYOUT_REGIONS_SLIDE_H

#include "server/layout/model/state.h"

/* Gives the nodes whose ports have moved, in the change's arena. */
int_vector slide_towards_wires(struct layout *layout);

#endif
