/* Taking over a drawing that has been written into the records: all that the engine works with is built again from
 * them, and nothing moves. The drawing may come from a client, so this trusts none of it. */
#ifndef SERVER_LAYOUT_CHANGE_ADOPT_H
#define SERVER_LAYOUT_CHANGE_ADOPT_H

#include "server/layout/model/state.h"

/* Rows are built for the home region alone. It commits. */
void adopt_drawing(struct layout *layout);
/* The same as an entry point. */
enum layout_status layered_adopt(struct layout *layout);

#endif
