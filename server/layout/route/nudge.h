/* Moves each piece that steps an orthogonal route aside to the middle of its room, between nodes, borders and other
 * routes. Its length and bends stay, and it never gets dearer. Done to several routes in turn, it spreads them evenly.
 */
#ifndef SERVER_LAYOUT_ROUTE_NUDGE_H
#define SERVER_LAYOUT_ROUTE_NUDGE_H

#include "server/layout/route/obstacles.h"

/* Gives whether any moved. */
bool nudge_to_middles(const struct obstacles *obstacles, point_vector corners);

/* People draw a way round nodes further off than it must be. */
#define STAND_OFF (30 * PIXEL)
/* Moves each piece at which the route turns back so far from what it goes round, as the room beyond it allows. The
 * window must reach twice that beyond the route. */
void nudge_outwards(const struct obstacles *obstacles, point_vector corners);

#endif
