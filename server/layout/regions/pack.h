/* Keeps parts apart.
 * Needs: the plan's tasks have run.
 * Gives: each new part has a place, which moves no other. One that has grown pushes its neighbours no further than it
 * must; there is slack between them, so that this ends soon. Only two that cannot move may still overlap. */
#ifndef SERVER_LAYOUT_REGIONS_PACK_H
#define SERVER_LAYOUT_REGIONS_PACK_H

#include "server/layout/regions/plan.h"

/* Gives pairs of nodes, one of each of two such parts, where their drawings come too close. */
int_vector pack_parts(struct plan *plan);

#endif
