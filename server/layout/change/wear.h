/* Wear is the width that edits have added to old edges by pushing their ends apart. No single edit gains enough by
 * undoing it, so it is summed up, and now and then an edit tidies its surroundings at a relayout's prices. */
#ifndef SERVER_LAYOUT_CHANGE_WEAR_H
#define SERVER_LAYOUT_CHANGE_WEAR_H

#include "server/layout/model/state.h"

/* Before the phases: if it is time, sets change.tidies and marks a bounded part of the drawing around the edit. */
void wear_plan(struct layout *layout);
/* After them. */
void wear_book(struct layout *layout);

#endif
