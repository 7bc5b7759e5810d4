/* Solves a window of vertices, and lets it grow for as long as its rim binds. */
#ifndef SERVER_LAYOUT_PLACE_SETTLE_H
#define SERVER_LAYOUT_PLACE_SETTLE_H

#include "server/layout/place/align.h"
#include "server/layout/place/crowding.h"

/* The functions that take it give false once a node has been evicted, or the budget is spent. */
struct placer {
    struct layout *layout;
    struct int_set window;
    struct crowding crowding;
    int64_t budget; /* the solver's steps that are left */
};

/* Adds the vertex to the window, and with one of a container's side all the others. */
void window_admit(struct layout *layout, struct int_set *window, int32_t vertex);
bool settle(struct placer *placer, struct alignment wanted);
/* Solves the window as it is, and moves its vertices only if that breaks no gap at its rim. */
void settle_within(struct layout *layout, const struct int_set *window, struct alignment wanted);

#endif
