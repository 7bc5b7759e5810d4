/* The loads of the layers that an edit looks at, while its nodes have layers but not yet vertices.  */
#ifndef SERVER_LAYOUT_LAYERS_OCCUPANCY_H
#define SERVER_LAYOUT_LAYERS_OCCUPANCY_H

#include "server/layout/layers/layering.h"
#include "server/layout/layers/load.h"

struct occupancy {
    struct layering *layering;
    struct load bound;
    struct int_set layers;
    VECTOR(struct load) loads; /* parallel to the layers */
    int_vector counted_in;     /* parallel to the moved nodes */
};

struct occupancy occupancy_take(struct layering *layering);
/* After nodes were moved by other means than occupancy_move_near. */
void occupancy_update(struct occupancy *occupancy);
struct load occupancy_load(struct occupancy *occupancy, int32_t layer);

/* Where one plain node can go while all else stays. */
struct leeway {
    int32_t limit[2]; /* its first and last layer; far off if no arc sets one */
    int64_t pull;     /* the weight of its edges down less that of its edges up */
};

struct leeway leeway_of(struct layout *layout, handle node);
/* Moves it to the layer with room that is nearest to `wanted`, which may be its own. False if there is none. */
bool occupancy_move_near(struct occupancy *occupancy, handle node, struct leeway leeway, int32_t wanted);

#endif
