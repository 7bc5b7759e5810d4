/* Layout with a given aspect ratio (Nachmanson, Robertson and Lee 2007, section 2). */
#ifndef SERVER_LAYOUT_NAMED_ASPECT_H
#define SERVER_LAYOUT_NAMED_ASPECT_H

#include "server/layout/model/state.h"

/* Calls `draw` once; or from scratch with an aspect ratio, once for each width of a layer that it tries. */
void aspect_draw(struct layout *layout, void (*draw)(struct layout *layout));

#endif
