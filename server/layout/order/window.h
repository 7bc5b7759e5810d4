/* Which vertices an edit's ordering looks at. */
#ifndef SERVER_LAYOUT_ORDER_WINDOW_H
#define SERVER_LAYOUT_ORDER_WINDOW_H

#include "server/layout/model/state.h"

/* So many layers beyond the edit, and so many vertices to either side. */
struct window_size {
    int32_t layers, margin;
};

struct int_set window_of_all(struct layout *layout);
struct int_set window_around(struct layout *layout, int_vector seeds, struct window_size size);

#endif
