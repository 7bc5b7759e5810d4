/* A route follows its ends, as far as it can without looking at anything else.
 * Gives: the same route shifted, if both ends shift alike; else one whose ends are on the new outlines, with as few
 * other points changed as its routing allows. Its label goes along. */
#ifndef SERVER_LAYOUT_FREE_FOLLOW_H
#define SERVER_LAYOUT_FREE_FOLLOW_H

#include "server/layout/free/arranger.h"

/* What an end of an edge meets: its port, or else its node. */
struct solid end_solid(const struct layout *layout, handle edge, int end, enum layout_moment moment);
/* Each end has gone from `before` to where it is drawn now. What cannot follow is noted as torn or unrouted. */
void follow_ends(struct arranger *arranger, handle edge, const struct solid before[2]);
/* The axis along which the whole route runs, or -1. */
int straight_axis(point_vector route);

#endif
