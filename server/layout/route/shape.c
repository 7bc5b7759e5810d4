#include "server/layout/route/shape.h"

#include "server/layout/geometry/curve.h"
#include "server/layout/route/obstacles.h"

/* A curve needs some room to turn in, so corners closer than this are one. */
static const coord CLOSEST_CURVES = 5 * PIXEL / 2;
/* Obstacles are read so far ahead of the curve. */
static const coord READ_AHEAD = 120 * PIXEL;
/* A curve may leave a node within about 35 degrees of the way. */
static const double NEAR_THE_WAY = 0.82;

struct surroundings {
    point_vector way;
    struct obstacles *near;
};

/* The curve keeps a third of the clearance, but where the way itself comes closer. */
static bool comes_close(const struct blocker *blocker, point_vector way, struct point from, struct point to) {
    const coord margins[] = {blocker->clearance / 3, PIXEL / 2, -GRAZE};
    for (int i = 0; i < 3; i++) {
        struct solid solid = {area_grown(blocker->solid.area, margins[i]), blocker->solid.shape};
        if (!line_enters_solid(solid, from, to))
            return false;
        if (!route_enters_solid(solid, way, false))
            return true;
    }
    return false;
}

static bool jumps_fence(const struct line *line, point_vector way, struct point from, struct point to) {
    struct solid fence = {area_grown(area_between(line->from, line->to), ONE_LINE), SHAPE_BOX};
    return line->kind == LINE_FENCE && line_enters_solid(fence, from, to) && !route_enters_solid(fence, way, false);
}

static bool is_free(const void *context, struct point from, struct point to) {
    const struct surroundings *surroundings = context;
    struct obstacles *near = surroundings->near;
    struct area line = area_grown(area_between(from, to), near->clearance), known = area_shared(line, near->window);
    if (known.x[LEFT] != line.x[LEFT] || known.x[RIGHT] != line.x[RIGHT] || known.y[UP] != line.y[UP] ||
        known.y[DOWN] != line.y[DOWN])
        *near = obstacles_touching(near->layout, near->edge, area_grown(line, READ_AHEAD));
    for (int32_t i = 0; i < near->blockers.count; i++)
        if (areas_overlap(near->blockers.items[i].solid.area, line) &&
            comes_close(&near->blockers.items[i], surroundings->way, from, to))
            return false;
    for (int32_t i = 0; i < near->lines.count; i++)
        if (jumps_fence(&near->lines.items[i], surroundings->way, from, to))
            return false;
    return true;
}

static point_vector fit_curves(struct layout *layout, handle edge, point_vector way) {
    struct obstacles near = {layout, edge, .window = {{1, 0}, {1, 0}}};
    struct room room = {is_free, &(struct surroundings){way, &near}, {0, 0}, false};
    struct curve_end ends[2];
    for (int end = SOURCE; end <= TARGET; end++) {
        const struct point *tip = way.items + (end ? way.count - 1 : 0);
        ends[end] = (struct curve_end){heading_between(*tip, tip[-sign_of(end)]),
                                       edge_at(layout, edge)->port[end] >= 0 ? 1 : NEAR_THE_WAY, false};
    }
    return curve_fit(&layout->arena, way, ends, &room);
}

point_vector shape_way(struct layout *layout, handle edge, point_vector way) {
    corner_vector corners = {0};
    point_vector points = {0};
    for (int32_t i = 0; i < way.count; i++)
        add_corner(&layout->arena, &corners, way.items[i]);
    path_simplify(&corners, is_curved(layout) ? CLOSEST_CURVES : 0);
    /* A loop is too small to swing out. */
    if (is_curved(layout) && is_loop(edge_at(layout, edge)))
        return path_round(&layout->arena, corners);
    for (int32_t i = 0; i < corners.count; i++)
        PUSH(&layout->arena, points, corners.items[i].at);
    return is_curved(layout) && points.count ? fit_curves(layout, edge, points) : points;
}
