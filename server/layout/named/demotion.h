/* Layers of bounded width as GLEE makes them (Nachmanson, Robertson and Lee 2007, 2.1): Coffman-Graham from the top,
 * with widths in place of counts, and then node demotion. */
#ifndef SERVER_LAYOUT_NAMED_DEMOTION_H
#define SERVER_LAYOUT_NAMED_DEMOTION_H

#include "server/layout/layers/layering.h"

void layers_fill_and_demote(struct layering *layering);

#endif
