/* What a worker does for storage outside any graph's queue. A failure here costs space or time, never a change. */
#ifndef SERVER_HUB_ERRANDS_H
#define SERVER_HUB_ERRANDS_H

#include "server/hub/services.h"

/* Deletes a graph that has no name. An id of 0 is none. */
void errand_purge(const struct services *services, int64_t id);
/* Of the graph's newest version. Takes over the buffer's memory; false if there is none to start with. */
bool errand_write_snapshot(const struct services *services, const struct stored_graph *graph, struct buffer *state);

/* Logs a failure that nobody waits to hear of, and clears it. */
void errand_report(int64_t id, const char *doing, struct error *error);

#endif
