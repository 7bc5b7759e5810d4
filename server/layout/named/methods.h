/* The method for each phase of this pass, as the options choose it. The phases know none by name. */
#ifndef SERVER_LAYOUT_NAMED_METHODS_H
#define SERVER_LAYOUT_NAMED_METHODS_H

#include "server/layout/layers/cycle_breaking.h"
#include "server/layout/named/published.h"

cycle_method *chosen_cycle_breaking(const struct layout *layout);
/* Refuses a bound that the method does not take, and a graph that is too large for it. */
layering_method *chosen_layering(struct layout *layout);
ordering_method *chosen_ordering(const struct layout *layout);
/* NULL for `auto`. */
placement_method *chosen_placement(const struct layout *layout);
/* NULL for `auto`, and unless the routes are splines. */
const struct fitting *chosen_fitting(const struct layout *layout);

#endif
