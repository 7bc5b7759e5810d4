/* Takes steps out of orthogonal wires between ports. Such a step costs two bends however small it is, which least
 * width cannot see.
 * Needs: a drawing from scratch, in which the gaps hold.
 * Gives: they still hold, and no segment that was straight is bent. */
#ifndef SERVER_LAYOUT_PLACE_STRAIGHTEN_H
#define SERVER_LAYOUT_PLACE_STRAIGHTEN_H

#include "server/layout/model/state.h"

void straighten_wires(struct layout *layout, int_vector vertices);

#endif
