/* The exact way back from collapsing. A change that only collapses groups keeps the drawing of all that it has moved.
 * If their parts are not edited until a change only expands the same groups, that drawing is put back. */
#ifndef SERVER_LAYOUT_REGIONS_MEMENTO_H
#define SERVER_LAYOUT_REGIONS_MEMENTO_H

#include "server/layout/regions/plan.h"

/* Once the records are in their regions. If it gives true, the parts are drawn and need only be packed. */
bool memento_restore(struct plan *plan);
/* After any other plan has been carried out. */
void memento_forget(const struct plan *plan);
/* With the change's first plan, once all is drawn. */
void memento_keep(const struct plan *plan);

#endif
