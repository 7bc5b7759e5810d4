#include "server/layout/route/corridor.h"

#include "server/layout/model/records.h"
#include "server/layout/place/bands.h"
#include "server/layout/route/anchors.h"
#include "server/layout/route/terminus.h"
#include "server/layout/rows/rows.h"

/* Parallel edges that their ends cannot keep apart bow this far apart. */
static const coord BOW = 12 * PIXEL;

/* ---- The way ---- */

static point_vector pull_taut(struct arena *arena, const struct terminus ends[2], gate_vector gates) {
    return path_pull_taut(arena, terminus_point(&ends[UP]), terminus_point(&ends[DOWN]), gates);
}

static coord x_on_way(point_vector way, coord y) {
    int32_t at = 1;
    while (at + 1 < way.count && way.items[at].y < y)
        at++;
    struct point from = way.items[at - 1], to = way.items[at];
    return point_between(from, to, (double)(y - from.y) / (double)most(1, to.y - from.y)).x;
}

/* Parallel edges that share a channel bow apart, across the way that a single one would take. */
static struct point bow_point(struct layout *layout, const struct segment *segment, point_vector way) {
    struct point ends[2];
    for (int end = UP; end <= DOWN; end++) {
        ends[end].y = band_edge(layout, vertex_at(layout, segment->end[end])->row, !end);
        ends[end].x = x_on_way(way, ends[end].y);
    }
    int32_t twins, rank = edge_twin_rank(layout, segment->edge, &twins);
    struct vector along = heading_between(ends[UP], ends[DOWN]);
    double along_pitch = lesser((double)BOW * 2 / 3, (double)(ends[DOWN].y - ends[UP].y) / (twins + 0.5));
    return point_along(point_between(ends[UP], ends[DOWN], 0.5),
                       (struct vector){(double)BOW * along.y, -along_pitch * along.x}, rank - (twins - 1) / 2.0);
}

static void force_through(struct walls *walls, struct point at) {
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        struct point beside = {at.x + sign_of(hand) * PIXEL, at.y};
        walls_add(walls, hand, beside, beside, PIXEL);
    }
}

/* ---- The whole leg ---- */

static void add_stub(struct arena *arena, corner_vector *corners, const struct terminus *terminus, int end) {
    for (int32_t i = 0; i < terminus->count; i++)
        add_corner(arena, corners, terminus->stub[end == UP ? i : terminus->count - 1 - i]);
}

/* The points begin with the stub's own start, or go on from it. */
static void add_rounded_stub(struct arena *arena, point_vector *points, const struct terminus *terminus, int end) {
    corner_vector corners = {0};
    add_stub(arena, &corners, terminus, end);
    struct point only = terminus->stub[0];
    point_vector curve = terminus->count > 1 ? path_round(arena, corners) : (point_vector){&only, 1, 1};
    for (int32_t i = end == DOWN; i < curve.count; i++)
        PUSH(arena, *points, curve.items[i]);
}

static point_vector fit_leg(struct arena *arena, const struct terminus ends[2], point_vector way,
                            const struct room *room) {
    point_vector curve = curve_fit(arena, way, (struct curve_end[]){ends[UP].leaving, ends[DOWN].leaving}, room);
    if (ends[UP].count == 1 && ends[DOWN].count == 1)
        return curve;
    point_vector points = {0};
    add_rounded_stub(arena, &points, &ends[UP], UP);
    for (int32_t i = 1; i < curve.count; i++)
        PUSH(arena, points, curve.items[i]);
    add_rounded_stub(arena, &points, &ends[DOWN], DOWN);
    return points;
}

static void follow_walls(struct layout *layout, const struct terminus ends[2], struct walls *walls,
                         struct course *course) {
    struct arena *arena = &layout->arena;
    point_vector way = pull_taut(arena, ends, walls->gates);
    walls_add_fences(walls, way);
    struct room room = walls_room(walls);
    way = way_straightened(way, &room);
    if (is_curved(layout))
        course->curve = fit_leg(arena, ends, way, &room);
    else
        way = way_meeting_ends(arena, way, (struct curve_end[]){ends[UP].leaving, ends[DOWN].leaving}, &room);
    for (int32_t i = 1; i + 1 < way.count; i++)
        add_corner(arena, &course->corners, way.items[i]);
}

struct course corridor_route(struct layout *layout, int32_t top, const struct fitting *fitting,
                             struct company company) {
    struct arena *arena = &layout->arena;
    handle edge = segment_at(layout, top)->edge;
    int32_t twins, last = top;
    edge_twin_rank(layout, edge, &twins);

    struct walls walls = {.arena = arena, .company = company};
    struct terminus ends[2] = {terminus_find(layout, top, UP, fitting != NULL, &walls)};
    FOR_EACH_IN_LEG (segment, layout, segment_below(layout, top)) {
        walls_add_passage(layout, &walls, segment_at(layout, segment)->end[UP], twins > 1);
        last = segment;
    }
    ends[DOWN] = terminus_find(layout, last, DOWN, fitting != NULL, &walls);

    struct leg leg = {top, terminus_point(&ends[UP]), terminus_point(&ends[DOWN]), .has_twins = twins > 1};
    leg.bows =
        twins > 1 && last == top && !edge_at(layout, edge)->leg[1] && (ends[UP].is_crowded || ends[DOWN].is_crowded);
    if (leg.bows) {
        leg.bow = bow_point(layout, segment_at(layout, top), pull_taut(arena, ends, walls.gates));
        force_through(&walls, leg.bow);
    }

    struct course course = {0};
    add_stub(arena, &course.corners, &ends[UP], UP);
    if (fitting)
        fitting->corners(layout, leg, &course.corners);
    else
        follow_walls(layout, ends, &walls, &course);
    add_stub(arena, &course.corners, &ends[DOWN], DOWN);
    return course;
}

/* ---- What depends on a vertex ---- */

static void add_face(const struct layout *layout, int32_t vertex, int way, struct int_set *edges) {
    FOR_EACH_SEGMENT (segment, layout, vertex, way)
        if (segment_at(layout, segment)->edge)
            int_set_add(edges, segment_at(layout, segment)->edge);
}

/* Or was, before it got one edge more. */
static bool is_spread(const struct layout *layout, int32_t vertex, int way) {
    int32_t count = 0;
    FOR_EACH_SEGMENT (segment, layout, vertex, way)
        if (++count > MOST_SPREAD + 1)
            return false;
    return true;
}

void corridor_add_dependants(const struct layout *layout, int32_t id, struct int_set *edges) {
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        int32_t at = id;
        for (int32_t step = 0; step < MOST_NEIGHBOURS && (at = beside(vertex_at(layout, at), hand)); step++) {
            const struct vertex *vertex = vertex_at(layout, at);
            for (int way = UP; way <= DOWN; way++)
                if (!fills_band(layout, vertex) || is_spread(layout, at, way) || is_side(vertex))
                    add_face(layout, at, way, edges);
            if (closes_band(layout, vertex))
                break;
        }
    }
    for (int way = UP; way <= DOWN; way++) {
        if (!is_spread(layout, id, way))
            continue;
        add_face(layout, id, way, edges);
        FOR_EACH_SEGMENT (segment, layout, id, way) {
            int32_t far = segment_at(layout, segment)->end[way];
            if (is_spread(layout, far, !way))
                add_face(layout, far, !way, edges);
        }
    }
}
