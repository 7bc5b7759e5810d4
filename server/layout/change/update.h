/* A change to a layered drawing, from start to end: which passes it needs. */
#ifndef SERVER_LAYOUT_CHANGE_UPDATE_H
#define SERVER_LAYOUT_CHANGE_UPDATE_H

#include "server/layout/model/state.h"

enum layout_status layered_update(struct layout *layout, double stability);
enum layout_status layered_redo(struct layout *layout, double stability);

/* The last step of any change: the index, the bounds and the count of crossings follow the drawing. */
void update_finish(struct layout *layout);

#endif
