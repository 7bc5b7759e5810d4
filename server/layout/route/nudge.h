/* Moves each piece that steps an orthogonal route aside to the middle of its room, between nodes, borders and other
 * routes. Its length and bends stay, and it never gets dearer. Done to several routes in turn, it spreads them evenly.
 */
#ifndef SERVER_LAYOUT_ROUTE_NUDGE_H
#define SERVER_LAYOUT_ROUTE_NUDGE_H

#include "server/layout/route/obstacles.h"

/* Gives whether any moved. */
bool nudge_to_middles(const struct obstacles *obstacles, point_vector corners);

#endif
