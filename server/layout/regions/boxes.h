/* Which groups are boxes: those with a direction, and those that nothing enters but by ports that slide or are used
 * from inside. The latter flow as their surroundings do, with the ports as their first and last layer. */
#ifndef SERVER_LAYOUT_REGIONS_BOXES_H
#define SERVER_LAYOUT_REGIONS_BOXES_H

#include "server/layout/regions/plan.h"

/* Gives each new box an inside, and takes it from each that is none any more. Their members become strays. */
void boxes_update(struct plan *plan);

#endif
