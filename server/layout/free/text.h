/* The labels of a free update. One stays where it is, or where its owner has taken it, unless it is new, has another
 * size, has lost its edge, or has come to cover something or be covered. */
#ifndef SERVER_LAYOUT_FREE_TEXT_H
#define SERVER_LAYOUT_FREE_TEXT_H

#include "server/layout/free/arranger.h"

/* Before routes are repaired, so that a label which was carried onto one gives way, and not the route. */
void text_make_way(struct arranger *arranger);
/* Afterwards; `rerouted` are the edges whose routes have changed. */
void text_settle(struct arranger *arranger, int_vector rerouted);

#endif
