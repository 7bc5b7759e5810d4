/* A change to a layered drawing, from start to end: which passes it needs. */
#ifndef SERVER_LAYOUT_CHANGE_UPDATE_H
#define SERVER_LAYOUT_CHANGE_UPDATE_H

#include "server/layout/model/state.h"

/* The whole change of a graph that is one region. The scope is the least that it gets. */
enum layout_status layered_update(struct layout *layout, double stability, enum scope scope);

/* Whether nothing of the old drawing counts, not even where the pins were. */
bool update_restarts(const struct layout *layout);
/* The same step by step, with the rows of the home region alone. */
void update_begin(struct layout *layout);
void update_rows(struct layout *layout, double stability, enum scope scope);
/* For what has been put or has come home since. */
void update_rows_again(struct layout *layout);
/* The last step of any change: the index, the bounds and the count of crossings follow the drawing. */
void update_finish(struct layout *layout);

#endif
