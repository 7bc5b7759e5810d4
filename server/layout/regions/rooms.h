/* The room of each part: the area around it, in the graph's frame. Rooms are kept in blocks with a hull each, so that
 * finding a part's neighbours reads few of them. */
#ifndef SERVER_LAYOUT_REGIONS_ROOMS_H
#define SERVER_LAYOUT_REGIONS_ROOMS_H

#include "server/layout/model/frame.h"

/* False if it has none. */
bool room_of(const struct layout *layout, int32_t part, struct area *room);
/* NULL takes it away. */
void room_set(struct layout *layout, int32_t part, const struct area *room);
/* The parts, but for one, that the area comes too close to. */
int_vector rooms_near(struct layout *layout, struct area area, int32_t but);
/* Around all rooms; false if there is none. */
bool rooms_hull(const struct layout *layout, struct area *hull);
/* Around those nodes and the edges that leave them, as they are drawn; false if none is. */
bool room_around(struct layout *layout, int_vector nodes, struct area *room);
/* Around the home region, once its phases have run. False if it is empty. */
bool room_around_home(struct layout *layout, struct area *room);

/* Two parts are never closer than this. */
static inline coord room_clearance(const struct layout *layout) {
    return most(options_at(layout)->node_spacing, 4 * PIXEL);
}

static inline struct area area_in_frame(const struct layout *layout, struct area on_screen) {
    return area_between(from_screen(layout, (struct point){on_screen.x[LEFT], on_screen.y[UP]}),
                        from_screen(layout, (struct point){on_screen.x[RIGHT], on_screen.y[DOWN]}));
}

static inline struct area area_on_screen(const struct layout *layout, struct area in_frame) {
    return area_between(to_screen(layout, (struct point){in_frame.x[LEFT], in_frame.y[UP]}),
                        to_screen(layout, (struct point){in_frame.x[RIGHT], in_frame.y[DOWN]}));
}

#endif
