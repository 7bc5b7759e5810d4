/* Between the screen and the engine's own frame, in which the flow runs top to bottom. */
#ifndef SERVER_LAYOUT_MODEL_FRAME_H
#define SERVER_LAYOUT_MODEL_FRAME_H

#include "server/layout/model/state.h"

static inline bool flows_sideways(const struct layout *layout) {
    return options_at(layout)->direction >= DIRECTION_LR;
}

/* Whether the flow runs against the screen's axis. */
static inline bool flows_backwards(const struct layout *layout) {
    return options_at(layout)->direction == DIRECTION_BT || options_at(layout)->direction == DIRECTION_RL;
}

static inline struct point to_screen(const struct layout *layout, struct point point) {
    coord along = flows_backwards(layout) ? -point.y : point.y;
    return flows_sideways(layout) ? (struct point){along, point.x} : (struct point){point.x, along};
}

static inline struct point from_screen(const struct layout *layout, struct point point) {
    struct point turned = flows_sideways(layout) ? (struct point){point.y, point.x} : point;
    return (struct point){turned.x, flows_backwards(layout) ? -turned.y : turned.y};
}

/* A size as x across and y along the flow. It is its own inverse. */
static inline struct point turned_size(const struct layout *layout, coord width, coord height) {
    return flows_sideways(layout) ? (struct point){height, width} : (struct point){width, height};
}

static inline enum side turned_side(const struct layout *layout, enum side side) {
    static const enum side sideways[] = {SIDE_LEFT, SIDE_RIGHT, SIDE_TOP, SIDE_BOTTOM};
    enum side turned = flows_sideways(layout) ? sideways[side] : side;
    return flows_backwards(layout) && turned <= SIDE_BOTTOM ? (enum side)(SIDE_BOTTOM - turned) : turned;
}

/* The top-left corner on screen of something of that size on screen, given its centre in the frame. */
static inline struct point screen_corner(const struct layout *layout, struct point centre, coord width, coord height) {
    struct point middle = to_screen(layout, centre);
    return (struct point){middle.x - width / 2, middle.y - height / 2};
}

static inline struct point frame_centre(const struct layout *layout, struct point corner, coord width, coord height) {
    return from_screen(layout, (struct point){corner.x + width / 2, corner.y + height / 2});
}

/* A box in the frame, by its borders: x[LEFT] to x[RIGHT], and y[UP] to y[DOWN]. */
struct area {
    coord x[2], y[2];
};

static inline struct area area_around(struct point centre, struct point size) {
    return (struct area){{centre.x - (size.x + 1) / 2, centre.x + (size.x + 1) / 2},
                         {centre.y - (size.y + 1) / 2, centre.y + (size.y + 1) / 2}};
}

/* Rounds alike on both sides of 0, so that an envelope has one shape wherever its node stands. */
static inline coord midway(coord from, coord to) {
    return from + (to - from) / 2;
}

static inline struct point area_centre(struct area area) {
    return (struct point){midway(area.x[LEFT], area.x[RIGHT]), midway(area.y[UP], area.y[DOWN])};
}

static inline struct area area_between(struct point a, struct point b) {
    return (struct area){{least(a.x, b.x), most(a.x, b.x)}, {least(a.y, b.y), most(a.y, b.y)}};
}

static inline struct area area_grown(struct area area, coord margin) {
    return (struct area){{area.x[LEFT] - margin, area.x[RIGHT] + margin}, {area.y[UP] - margin, area.y[DOWN] + margin}};
}

/* Its LEFT or RIGHT border, or with `level` that UP or DOWN. */
static inline struct area area_border(struct area area, bool level, int way) {
    coord *range = level ? area.y : area.x;
    range[!way] = range[way];
    return area;
}

/* By more than a border. */
static inline bool areas_overlap(struct area a, struct area b) {
    return a.x[LEFT] < b.x[RIGHT] && b.x[LEFT] < a.x[RIGHT] && a.y[UP] < b.y[DOWN] && b.y[UP] < a.y[DOWN];
}

static inline struct area area_shared(struct area a, struct area b) {
    return (struct area){{most(a.x[LEFT], b.x[LEFT]), least(a.x[RIGHT], b.x[RIGHT])},
                         {most(a.y[UP], b.y[UP]), least(a.y[DOWN], b.y[DOWN])}};
}

static inline struct area area_joined(struct area a, struct area b) {
    return (struct area){{least(a.x[LEFT], b.x[LEFT]), most(a.x[RIGHT], b.x[RIGHT])},
                         {least(a.y[UP], b.y[UP]), most(a.y[DOWN], b.y[DOWN])}};
}

#endif
