/* All of the engine's tables that the stored drawing leaves out, word for word. With it a restart needs no adopting,
 * and changes no later result. Only an engine built from the same source reads it, and it trusts what it reads. */
#ifndef SERVER_LAYOUT_SAVED_CACHE_H
#define SERVER_LAYOUT_SAVED_CACHE_H

#include "server/layout/model/state.h"

/* False, with nothing done, if this engine did not write it. */
bool cache_load(struct layout *layout, struct span bytes, bool whole);

#endif
