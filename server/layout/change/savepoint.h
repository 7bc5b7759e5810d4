/* The open change as it stood before any phase ran, so that a pass which fails can be tried another way. */
#ifndef SERVER_LAYOUT_CHANGE_SAVEPOINT_H
#define SERVER_LAYOUT_CHANGE_SAVEPOINT_H

#include "server/layout/model/state.h"

/* Costs in step with the change, and lives as long. */
const struct savepoint *savepoint_take(struct layout *layout);
/* The work done stays counted. */
void savepoint_restore(struct layout *layout, const struct savepoint *savepoint);

#endif
