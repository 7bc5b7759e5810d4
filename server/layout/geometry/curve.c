/* Each corner of the way is a knot with a tangent, and has an arm along that to either side. The piece between two
 * knots follows their arms and the line between the arms' tips. A piece that leaves the room gets a shorter arm, which
 * also turns that knot's tangent its way, so that the curvature stays level across the knot. */
#include "server/layout/geometry/curve.h"

/* An arm's share of its piece, where the piece turns at both ends or only at one. Longer arms make rounder curves,
 * which turn further in all. */
static const double SHARED_ARM = 0.27, LONE_ARM = 0.36;
/* The same of the piece's headway along the flow. */
static const double SHARED_HEADWAY = 0.42, LONE_HEADWAY = 0.7;
/* An arm's tip lies no further than this from the way, so that a long edge does not balloon. */
static const double WIDEST_SWING = 28 * PIXEL, PACKED_SWING = 4 * PIXEL;
/* Nor is a curve wider than this worth its room. At a shared end, the arm is shorter still. */
static const double WIDEST_RADIUS = 400 * PIXEL;
static const double LAST_ARM = 20 * PIXEL;
/* A shorter arm looks like a kink. The way's clearance has room for this one. */
static const double SHORTEST_ARM = 1.5 * PIXEL, SHORTEST_HANDLE = 0.6 * PIXEL, SHRINKAGE = 0.65;
/* A curve of this radius looks calm. Where one Bezier would be tighter, two arcs and a line are drawn. */
static const double CALM_RADIUS = 70 * PIXEL;
/* The straight bit at the end of a polyline has room for an arrowhead. */
static const double END_PIECE = 14 * PIXEL;
/* Corners closer than this are one. */
static const double CLOSEST_KNOTS = 2.5 * PIXEL;
enum { MOST_LINES = 24 };

struct knot {
    struct point at;
    struct vector heading; /* along the way */
    double arm[2];         /* the longest still allowed before it, and after it */
};

struct piece {
    struct point points[10];
    int32_t count;
    double arm[2], swing[2]; /* by end: as drawn, and how far its tip lies from the way */
};

struct fitter {
    struct knot *knots;
    int32_t last;
    const struct curve_end *ends;
    const struct room *room;
};

/* The allowed direction that is nearest to `wanted`. False if that is `wanted` itself. */
static bool turn_into(struct curve_end end, struct vector *wanted) {
    if (vector_dot(*wanted, end.heading) >= end.least_cosine - 1e-9)
        return false;
    double sine = copysign(sqrt(1 - end.least_cosine * end.least_cosine), vector_cross(end.heading, *wanted));
    *wanted = vector_sum(vector_scaled(end.heading, end.least_cosine),
                         vector_scaled((struct vector){-end.heading.y, end.heading.x}, sine));
    return true;
}

point_vector way_straightened(point_vector way, const struct room *room) {
    struct point *points = way.items;
    int32_t kept = 1;
    for (int32_t i = 1; i + 1 < way.count; i++) {
        bool is_close = point_distance(points[kept - 1], points[i]) < CLOSEST_KNOTS ||
                        point_distance(points[i], points[way.count - 1]) < CLOSEST_KNOTS;
        if (!is_close && !room->is_free(room->context, points[kept - 1], points[i + 1]))
            points[kept++] = points[i];
    }
    points[kept] = points[way.count - 1];
    way.count = kept + 1;
    return way;
}

/* ---- Polylines ---- */

static bool find_end_corner(point_vector way, int end, struct curve_end allowed, const struct room *room,
                            struct point *corner) {
    struct point at = way.items[end ? way.count - 1 : 0], next = way.items[end ? way.count - 2 : 1];
    struct vector chord = vector_between(at, next), heading = vector_unit(chord);
    if (!turn_into(allowed, &heading))
        return false;

    double length = lesser(END_PIECE, SHARED_HEADWAY * vector_length(chord));
    double pace = fabs(vector_dot(heading, room->flow));
    if (pace > 0)
        length = lesser(length, SHARED_HEADWAY * fabs(vector_dot(chord, room->flow)) / pace);
    *corner = point_along(at, heading, length);
    return length >= CLOSEST_KNOTS && room->is_free(room->context, end ? next : at, *corner) &&
           room->is_free(room->context, *corner, end ? at : next);
}

point_vector way_meeting_ends(struct arena *arena, point_vector way, const struct curve_end ends[2],
                              const struct room *room) {
    for (int end = 1; end >= 0; end--) {
        struct point corner;
        if (!find_end_corner(way, end, ends[end], room, &corner))
            continue;
        PUSH(arena, way, corner);
        int32_t place = end ? way.count - 2 : 1;
        for (int32_t i = way.count - 1; i > place; i--)
            way.items[i] = way.items[i - 1];
        way.items[place] = corner;
    }
    return way;
}

/* ---- One piece ---- */

/* The tangent lies nearer to the side with the shorter arm. */
static void aim_knot(const struct fitter *fitter, int32_t index) {
    struct knot *knot = &fitter->knots[index];
    if (index == 0 || index == fitter->last)
        return;
    knot->heading = vector_unit(vector_sum(vector_scaled(heading_between(knot[-1].at, knot->at), knot->arm[1]),
                                           vector_scaled(heading_between(knot->at, knot[1].at), knot->arm[0])));
}

/* What a piece is drawn from. An end that need not turn has no arm. */
struct frame {
    struct point at[2];
    struct vector chord, inwards[2];
    double length, arm[2];
    bool ends_way[2];
};

static void measure_arm(const struct fitter *fitter, struct frame *frame, int end, double longest, bool is_lone) {
    struct vector heading = frame->inwards[end], flow = fitter->room->flow;
    double arm = lesser(longest, (is_lone ? LONE_ARM : SHARED_ARM) * frame->length);
    double swing = fabs(vector_cross(heading, frame->chord)) / frame->length, pace = fabs(vector_dot(heading, flow));
    double widest = fitter->room->is_packed && !frame->ends_way[end] ? PACKED_SWING : WIDEST_SWING;
    if (arm * swing > widest)
        arm = widest / swing;
    arm = lesser(arm, greater(LAST_ARM, WIDEST_RADIUS * swing / 2));
    double headway = (is_lone ? LONE_HEADWAY : SHARED_HEADWAY) * fabs(vector_dot(frame->chord, flow));
    if (arm * pace > headway)
        arm = headway / pace;
    frame->arm[end] = greater(arm, lesser(SHORTEST_ARM, SHARED_ARM * frame->length));
}

static struct point tip_of(const struct frame *frame, int end) {
    return point_along(frame->at[end], frame->inwards[end], frame->arm[end]);
}

/* An end of the way heads for the other arm's tip if it may. Gives whether it must turn instead. */
static bool aim_end(const struct fitter *fitter, struct frame *frame, int end) {
    frame->inwards[end] = heading_between(frame->at[end], tip_of(frame, !end));
    return turn_into(fitter->ends[end], &frame->inwards[end]);
}

static struct frame frame_of(const struct fitter *fitter, int32_t index) {
    const struct knot *knots = fitter->knots + index;
    struct frame frame = {{knots[0].at, knots[1].at},
                          vector_between(knots[0].at, knots[1].at),
                          {knots[0].heading, vector_scaled(knots[1].heading, -1)},
                          greater(1, point_distance(knots[0].at, knots[1].at)),
                          .ends_way = {index == 0, index + 1 == fitter->last}};
    bool turns[2] = {!frame.ends_way[0], !frame.ends_way[1]};
    /* An arm at one end can make the other turn too. */
    for (int round = 0, turning = -1; round < 3 && turning != turns[0] + turns[1]; round++) {
        turning = turns[0] + turns[1];
        for (int end = 0; end < 2; end++)
            if (turns[end])
                measure_arm(fitter, &frame, end, knots[end].arm[!end], turning == 1);
        for (int end = 0; end < 2; end++)
            turns[end] = turns[end] || aim_end(fitter, &frame, end);
    }
    return frame;
}

static void add_point(struct piece *piece, struct point point) {
    piece->points[piece->count++] = point;
}

static void add_line(struct piece *piece, struct point to) {
    struct point from = piece->points[piece->count - 1];
    add_point(piece, point_between(from, to, 1.0 / 3));
    add_point(piece, point_between(from, to, 2.0 / 3));
    add_point(piece, to);
}

/* As near to a circle as a Bezier gets, if both ends are equally far from the corner. */
static void add_arc(struct piece *piece, struct point corner, struct point to) {
    struct point from = piece->points[piece->count - 1];
    double cosine = vector_dot(heading_between(from, corner), heading_between(corner, to));
    double half = sqrt(greater(0.1, (1 + cosine) / 2)), share = 4 * half / (3 * (1 + half));
    add_point(piece, point_between(from, corner, share));
    add_point(piece, point_between(to, corner, share));
    add_point(piece, to);
}

static void draw_arcs(const struct frame *frame, struct piece *piece) {
    struct point tips[] = {tip_of(frame, 0), tip_of(frame, 1)};
    double between = greater(1, point_distance(tips[0], tips[1])), both = frame->arm[0] + frame->arm[1];
    /* A line too short to have a direction of its own is shared out among the arcs. */
    bool has_line = between > both + 4 * PIXEL;
    double scale = has_line ? 1 / between : 1 / both;
    if (frame->arm[0] > 0)
        add_arc(piece, tips[0], point_between(tips[0], tips[1], frame->arm[0] * scale));
    if (has_line)
        add_line(piece, point_between(tips[1], tips[0], frame->arm[1] * scale));
    if (frame->arm[1] > 0)
        add_arc(piece, tips[1], frame->at[1]);
}

/* False, and nothing is drawn, if that would be tight at an end, and tighter than an arc. */
static bool draw_one_curve(const struct frame *frame, struct piece *piece) {
    struct point controls[2];
    double reach[2];
    for (int end = 0; end < 2; end++) {
        reach[end] = frame->arm[end] * (frame->arm[!end] > 0 ? 4.0 / 3 : 1);
        controls[end] = point_along(frame->at[end], frame->inwards[end], reach[end]);
    }
    for (int end = 0; end < 2; end++)
        if (frame->arm[end] == 0)
            controls[end] = point_between(frame->at[end], controls[!end], 0.5);

    for (int end = 0; end < 2; end++) {
        struct vector heading = frame->inwards[end], on = heading_between(tip_of(frame, end), tip_of(frame, !end));
        double aside = fabs(vector_cross(heading, vector_between(controls[end], controls[!end])));
        double arc_radius = frame->arm[end] * (1 + vector_dot(heading, on)) / (1e-9 + fabs(vector_cross(heading, on)));
        if (1.5 * reach[end] * reach[end] < aside * lesser(CALM_RADIUS, 0.85 * arc_radius))
            return false;
    }
    add_point(piece, controls[0]);
    add_point(piece, controls[1]);
    add_point(piece, frame->at[1]);
    return true;
}

static void draw_piece(const struct fitter *fitter, int32_t index, struct piece *piece) {
    struct frame frame = frame_of(fitter, index);
    piece->count = 0;
    add_point(piece, frame.at[0]);
    for (int end = 0; end < 2; end++) {
        piece->arm[end] = frame.arm[end];
        piece->swing[end] = frame.arm[end] * fabs(vector_cross(frame.inwards[end], frame.chord)) / frame.length;
    }
    if (frame.arm[0] == 0 && frame.arm[1] == 0)
        add_line(piece, frame.at[1]);
    else if (!draw_one_curve(&frame, piece))
        draw_arcs(&frame, piece);
}

/* ---- Fitting ---- */

static double bend_at(const struct point *control) {
    return vector_length(vector_sum(vector_between(control[1], control[0]), vector_between(control[1], control[2])));
}

int32_t bezier_line_count(const struct point control[4]) {
    return 1 + (int32_t)sqrt(lesser(1e6, greater(bend_at(control), bend_at(control + 1)) / PIXEL));
}

/* Whether the curve leaves the room, and then about where. */
static bool leaves_room(const struct room *room, const struct point control[4], struct point *where) {
    int64_t lines = least(MOST_LINES, bezier_line_count(control));
    struct point from = control[0];
    for (int64_t i = 1; i <= lines; i++) {
        struct point to = i == lines ? control[3] : bezier_point(control, (double)i / (double)lines);
        if (!room->is_free(room->context, from, to)) {
            *where = point_between(from, to, 0.5);
            return true;
        }
        from = to;
    }
    return false;
}

/* The end whose arm is most to blame if the piece leaves the room; or -1 if it fits, or no arm can be shorter. */
static int end_to_shorten(const struct fitter *fitter, const struct piece *piece) {
    struct point where;
    bool can_shrink[] = {piece->arm[0] > SHORTEST_ARM, piece->arm[1] > SHORTEST_ARM}, leaves = false;
    for (int32_t i = 0; (can_shrink[0] || can_shrink[1]) && !leaves && i + 1 < piece->count; i += 3)
        leaves = leaves_room(fitter->room, piece->points + i, &where);
    if (!leaves)
        return -1;
    if (can_shrink[0] != can_shrink[1])
        return can_shrink[1];
    return piece->swing[1] * point_distance(where, piece->points[0]) >
           piece->swing[0] * point_distance(where, piece->points[piece->count - 1]);
}

static void start_knots(struct fitter *fitter, point_vector way) {
    for (int32_t i = 0; i <= fitter->last; i++)
        fitter->knots[i].at = way.items[i];
    for (int32_t i = 0; i < fitter->last; i++) {
        double share = i == 0 || i + 1 == fitter->last ? LONE_ARM : SHARED_ARM;
        fitter->knots[i].arm[1] = fitter->knots[i + 1].arm[0] = share * point_distance(way.items[i], way.items[i + 1]);
    }
    if (fitter->ends[0].is_shared)
        fitter->knots[0].arm[1] = lesser(fitter->knots[0].arm[1], LAST_ARM);
    if (fitter->ends[1].is_shared)
        fitter->knots[fitter->last].arm[0] = lesser(fitter->knots[fitter->last].arm[0], LAST_ARM);
    /* The tangents depend on the arms, and how long those may be on the tangents. */
    for (int32_t i = 1; i < fitter->last; i++)
        aim_knot(fitter, i);
    for (int32_t i = 0; i < fitter->last && fitter->last > 1; i++) {
        struct frame frame = frame_of(fitter, i);
        for (int end = 0; end < 2; end++) {
            double *arm = &fitter->knots[i + end].arm[!end];
            *arm = frame.arm[end] > 0 ? sqrt(*arm * frame.arm[end]) : *arm;
        }
    }
    for (int32_t i = 1; i < fitter->last; i++)
        aim_knot(fitter, i);
}

/* In a hairpin a control point comes so near to its joint that the tangent there would not show. */
static void lengthen_handles(point_vector points) {
    for (int32_t i = 1; i < points.count; i++) {
        struct point joint = points.items[(i + 1) / 3 * 3];
        double length = point_distance(joint, points.items[i]);
        if (length > 0 && length < SHORTEST_HANDLE && points.count > 4)
            points.items[i] = point_between(joint, points.items[i], SHORTEST_HANDLE / length);
    }
}

point_vector curve_fit(struct arena *arena, point_vector way, const struct curve_end ends[2], const struct room *room) {
    struct fitter fitter = {TAKE(arena, struct knot, way.count), way.count - 1, ends, room};
    struct piece *pieces = TAKE(arena, struct piece, fitter.last);
    start_knots(&fitter, way);

    for (int32_t i = 0; i < fitter.last;) {
        draw_piece(&fitter, i, &pieces[i]);
        int end = end_to_shorten(&fitter, &pieces[i]);
        if (end < 0) {
            i++;
            continue;
        }
        fitter.knots[i + end].arm[!end] = greater(SHORTEST_ARM, SHRINKAGE * pieces[i].arm[end]);
        aim_knot(&fitter, i + end);
        i -= end == 0 && i > 0;
    }

    point_vector points = {0};
    PUSH(arena, points, way.items[0]);
    for (int32_t i = 0; i < fitter.last; i++)
        for (int32_t j = 1; j < pieces[i].count; j++)
            PUSH(arena, points, pieces[i].points[j]);
    lengthen_handles(points);
    return points;
}
