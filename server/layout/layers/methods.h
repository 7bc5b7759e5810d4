/* The values of `layering`, and the bounds on a layer.
 * Needs: every arc holds.
 * Gives: so it does still, locked nodes are where they were, what stands between pins fits, and the bounds hold. */
#ifndef SERVER_LAYOUT_LAYERS_METHODS_H
#define SERVER_LAYOUT_LAYERS_METHODS_H

#include "server/layout/model/state.h"

enum { TAKES_MAX_LAYER_NODES = 1U, TAKES_MAX_WIDTH = 2U, TAKES_ASPECT_RATIO = 4U };

struct layering_method {
    const char *name;
    void (*assign)(struct layout *layout); /* from scratch */
    void (*amend)(struct layout *layout);  /* an edit; NULL is layers_amend */
    int32_t most_nodes;                    /* from scratch; 0 is any number */
    unsigned takes;
};

void layers_by_method(struct layout *layout);
/* What `auto` does for an edit. */
void layers_amend(struct layout *layout);

#endif
