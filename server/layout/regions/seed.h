/* A region that is drawn but has no engine, as after a cut or a lost cache, gets one that adopts the drawing. */
#ifndef SERVER_LAYOUT_REGIONS_SEED_H
#define SERVER_LAYOUT_REGIONS_SEED_H

#include "server/layout/regions/twins.h"

/* The engine is empty, and the task has all of the region's records. Commits in the engine what of them was drawn
 * together, and marks what has changed since. False if that drawing cannot be adopted. */
bool seed_engine(const struct job *job, const struct options *options);

#endif
