/* The four ways on screen, so that one piece of code serves them all. */
#ifndef SERVER_LAYOUT_FREE_HEADING_H
#define SERVER_LAYOUT_FREE_HEADING_H

#include "server/layout/geometry/drawn.h"

enum { AXIS_X, AXIS_Y };

struct heading {
    int axis;
    int way; /* 1 towards higher coordinates */
};

enum { HEADING_COUNT = 4 };

static inline struct heading heading_number(int number) {
    return (struct heading){number / 2, number % 2 == 0};
}

static inline struct heading opposite(struct heading heading) {
    return (struct heading){heading.axis, !heading.way};
}

static inline enum side side_ahead(struct heading heading) {
    return (enum side)((heading.axis == AXIS_X ? SIDE_LEFT : SIDE_TOP) + heading.way);
}

static inline struct heading heading_of(enum direction direction) {
    return (struct heading){direction >= DIRECTION_LR ? AXIS_X : AXIS_Y,
                            direction == DIRECTION_TB || direction == DIRECTION_LR};
}

static inline coord *range_on(struct area *area, int axis) {
    return axis == AXIS_X ? area->x : area->y;
}

static inline coord *part_on(struct point *point, int axis) {
    return axis == AXIS_X ? &point->x : &point->y;
}

static inline coord border_of(struct area area, int axis, int way) {
    return range_on(&area, axis)[way];
}

static inline coord along_axis(struct point point, int axis) {
    return *part_on(&point, axis);
}

static inline coord extent_on(struct area area, int axis) {
    return border_of(area, axis, 1) - border_of(area, axis, 0);
}

static inline coord middle_on(struct area area, int axis) {
    return along_axis(area_centre(area), axis);
}

/* These three grow with the heading. */
static inline coord front_of(struct area area, struct heading heading) {
    return sign_of(heading.way) * border_of(area, heading.axis, heading.way);
}

static inline coord back_of(struct area area, struct heading heading) {
    return sign_of(heading.way) * border_of(area, heading.axis, !heading.way);
}

static inline coord centre_of(struct area area, struct heading heading) {
    return sign_of(heading.way) * middle_on(area, heading.axis);
}

static inline struct point step_of(struct heading heading, coord length) {
    struct point step = {0, 0};
    *part_on(&step, heading.axis) = sign_of(heading.way) * length;
    return step;
}

static inline struct point moved_by(struct point point, struct point step) {
    return (struct point){point.x + step.x, point.y + step.y};
}

static inline struct point step_between(struct point from, struct point to) {
    return (struct point){to.x - from.x, to.y - from.y};
}

static inline bool same_place(struct point a, struct point b) {
    return a.x == b.x && a.y == b.y;
}

static inline struct point corner_of(struct area area) {
    return (struct point){area.x[LEFT], area.y[UP]};
}

static inline struct area area_of_box(struct box box) {
    return area_at((struct point){box.x, box.y}, box.width, box.height);
}

static inline struct area area_moved(struct area area, struct point step) {
    return area_at(moved_by(corner_of(area), step), extent_on(area, AXIS_X), extent_on(area, AXIS_Y));
}

static inline struct area area_advanced(struct area area, struct heading heading, coord length) {
    range_on(&area, heading.axis)[heading.way] += sign_of(heading.way) * length;
    return area;
}

static inline bool same_size(struct area a, struct area b) {
    return extent_on(a, AXIS_X) == extent_on(b, AXIS_X) && extent_on(a, AXIS_Y) == extent_on(b, AXIS_Y);
}

static inline bool same_area(struct area a, struct area b) {
    return same_size(a, b) && same_place(corner_of(a), corner_of(b));
}

static inline bool area_holds(struct area outer, struct area inner) {
    return same_area(area_joined(outer, inner), outer);
}

/* Whether their ranges on that axis come closer than the margin. */
static inline bool abreast(struct area a, struct area b, int axis, coord margin) {
    return border_of(a, axis, 0) < border_of(b, axis, 1) + margin &&
           border_of(b, axis, 0) < border_of(a, axis, 1) + margin;
}

#endif
