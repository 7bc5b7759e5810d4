/* Formats 1 and 2 held the engine's structs of their day. This reads the drawing out of them, and is frozen. */
#ifndef SERVER_LAYOUT_SAVED_OLD_FORMATS_H
#define SERVER_LAYOUT_SAVED_OLD_FORMATS_H

#include "server/layout/model/state.h"

/* A state or a change. `highest` bounds the handles. */
void old_format_load(struct layout *layout, struct span bytes, int64_t highest);

#endif
