/* Carries out a plan's tasks, from the innermost region outwards.
 * Needs: every record is in its region.
 * Gives: each region that the change concerns is drawn, and each box lies around its inside. Parts may overlap. */
#ifndef SERVER_LAYOUT_REGIONS_TASKS_H
#define SERVER_LAYOUT_REGIONS_TASKS_H

#include "server/layout/regions/plan.h"

/* Makes a task of what has come to each region, left it or changed in it, and removes the regions that are empty. */
void tasks_gather(struct plan *plan);
void tasks_run(struct plan *plan);
/* Takes a region's engine away, and the twins of its records with it. */
void region_forget_engine(struct layout *layout, int32_t region);

#endif
