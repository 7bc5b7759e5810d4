/* Where a whole stretch of places gives the same edge length, takes its middle: a parent stands over the middle of its
 * children, and a bend point on the straight line. A straight chain moves as one. */
#ifndef SERVER_LAYOUT_PLACE_CENTRE_H
#define SERVER_LAYOUT_PLACE_CENTRE_H

#include "server/layout/model/state.h"

/* For those of the vertices that have no place of their own to keep. */
void centre_vertices(struct layout *layout, int_vector vertices);

#endif
