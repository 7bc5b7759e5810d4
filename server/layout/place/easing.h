/* Least width leaves a long edge anywhere between its ends, mostly as a stair. This draws bend points and labels
 * towards the straight line, with the nodes where they stand, since routes keep near to them. */
#ifndef SERVER_LAYOUT_PLACE_EASING_H
#define SERVER_LAYOUT_PLACE_EASING_H

#include "server/layout/model/state.h"

/* For those of the vertices that are new, or whose edge has moved. */
void ease_passages(struct layout *layout, int_vector vertices);

#endif
