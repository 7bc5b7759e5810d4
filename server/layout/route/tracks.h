/* For orthogonal routes: the level line, or track, on which each wire of a channel steps across.
 * Gives: no wire lies on an unrelated one, and tracks are ordered to avoid crossings. Wires that share a terminal share
 * a track. Each cluster of overlapping wires is numbered apart, so that a change elsewhere in the channel moves none.
 */
#ifndef SERVER_LAYOUT_ROUTE_TRACKS_H
#define SERVER_LAYOUT_ROUTE_TRACKS_H

#include "server/layout/route/terminals.h"

/* Gives the most tracks in any cluster. */
int32_t tracks_assign(struct arena *arena, wire_vector wires);

#endif
