/* Shapes: their outlines and ports, and whether lines and curves pass through them. */
#ifndef SERVER_LAYOUT_GEOMETRY_SOLID_H
#define SERVER_LAYOUT_GEOMETRY_SOLID_H

#include "server/layout/geometry/path.h"

/* What no edge may pass through. It may be touched. */
struct solid {
    struct area area;
    enum shape shape;
};

/* Whether the line passes through the area, and then between which shares of its length. */
bool line_clip(struct area area, struct point from, struct point to, double shares[2]);
bool line_enters_solid(struct solid solid, struct point from, struct point to);
/* The points are corners, or with `curved` those of cubic Beziers. */
bool route_enters_solid(struct solid solid, point_vector route, bool curved);
/* Whether two level or two upright lines run side by side, less than `gap` apart. */
bool lines_run_together(struct area a, struct area b, coord gap);
struct area points_hull(const struct point *points, int32_t count);
/* Straight pieces within about a quarter of a pixel of the route; the route itself unless it is `curved`. */
point_vector route_flatten(struct arena *arena, point_vector route, bool curved);

void points_reverse(point_vector points);

/* Axis 0 is x, and axis 1 is y. */
static inline coord along(struct point point, int axis) {
    return axis ? point.y : point.x;
}

static inline struct point point_at(int axis, coord on_axis, coord across) {
    return axis ? (struct point){across, on_axis} : (struct point){on_axis, across};
}

static inline const coord *range_of(const struct area *area, int axis) {
    return axis ? area->y : area->x;
}

static inline bool same_point(struct point a, struct point b) {
    return a.x == b.x && a.y == b.y;
}

static inline struct point area_nearest(struct area area, struct point to) {
    return (struct point){clamp(to.x, area.x[LEFT], area.x[RIGHT]), clamp(to.y, area.y[UP], area.y[DOWN])};
}

/* Borders count. */
static inline bool areas_touch(struct area a, struct area b) {
    return a.x[LEFT] <= b.x[RIGHT] && b.x[LEFT] <= a.x[RIGHT] && a.y[UP] <= b.y[DOWN] && b.y[UP] <= a.y[DOWN];
}

/* Where the upright line at x meets the shape's top or bottom, and the level line at y its left or right. */
coord outline_y(enum shape shape, struct area core, coord x, int way);
coord outline_x(enum shape shape, struct area core, coord y, int hand);

static inline bool is_face(enum side side) {
    return side <= SIDE_BOTTOM;
}

/* UP or DOWN for a face, LEFT or RIGHT for a flank. */
static inline int way_of(enum side side) {
    return side == SIDE_BOTTOM || side == SIDE_RIGHT;
}

/* The ports in an entry of TABLE_PORTS. */
static inline const struct port *ports_in(const struct array *array, int32_t *count) {
    *count = array ? (int32_t)(array->count / (int64_t)(sizeof(struct port) / sizeof(int64_t))) : 0;
    return array ? (const struct port *)array->values : NULL;
}

/* Where a port lies on a shape, both on screen or both in the frame. */
struct area port_area(struct port port, enum shape shape, struct area core);

#endif
