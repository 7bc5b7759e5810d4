/* The engines of regions. What lasts of one is its saved state and the changes since, in the graph's own tables: so it
 * is journalled, stored and reverted with them. A large one also stays in memory, and a small one is loaded for each
 * change. */
#ifndef SERVER_LAYOUT_REGIONS_ENGINES_H
#define SERVER_LAYOUT_REGIONS_ENGINES_H

#include "server/layout/model/state.h"

/* It is empty if the region had none. */
struct layout *engine_open(struct layout *layout, int32_t region);
/* Ends the graph's change in the same way, unless the status is LAYOUT_OK. */
void engine_expect(struct layout *layout, const struct layout *engine, enum layout_status status);
/* After its update, which may be the last use of it. */
void engine_keep(struct layout *layout, int32_t region);
/* The region then has none. */
void engine_drop(struct layout *layout, int32_t region);

#endif
