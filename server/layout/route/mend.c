#include "server/layout/route/mend.h"

#include <math.h>
#include <string.h>

#include "server/layout/route/draft.h"
#include "server/layout/route/maze.h"
#include "server/layout/route/twins.h"
#include "server/layout/rows/sizes.h"

/* Each try takes in another corner on either side, and may go this much further out. */
static const coord FIRST_REACH = 24 * PIXEL;
static const coord CLEARANCE = 6 * PIXEL, CORNER_CLEARANCE = 3 * PIXEL, LEAST_RADIUS = 2 * PIXEL;
/* These bound the work for one edge. Among more obstacles than this, one fault more is not seen. */
enum { TRIES = 4, BOWS = 6, MOST_REPAIRS = 24, MOST_OBSTACLES = 600, NO_CORNER = -1 };

struct mender {
    struct layout *layout;
    handle edge;
    struct draft draft;
    struct area allowed;
    struct area ends[2]; /* where each may lie */
    int32_t anchor;      /* the corner beside its label, which stays */
};

static struct point corner_at(const struct mender *mender, int32_t index) {
    return mender->draft.corners.items[index].at;
}

static struct area hull_of(point_vector points) {
    struct area hull = area_between(points.items[0], points.items[0]);
    for (int32_t i = 1; i < points.count; i++)
        hull = area_joined(hull, area_between(points.items[i], points.items[i]));
    return hull;
}

static point_vector corners_between(const struct mender *mender, int32_t first, int32_t last) {
    int32_t count = last - first + 1;
    point_vector points = {TAKE(&mender->layout->arena, struct point, count), count, count};
    for (int32_t i = 0; i < count; i++)
        points.items[i] = corner_at(mender, first + i);
    return points;
}

/* An end without a port may lie anywhere on its side of a box. */
static struct area room_for_end(const struct layout *layout, const struct edge *edge, int end, struct point at) {
    if (node_at(layout, edge->end[end])->shape != SHAPE_BOX || edge->port[end] >= 0)
        return area_between(at, at);
    struct area core = node_core(layout, edge->end[end]);
    struct area room = area_grown(core, -CORNER_CLEARANCE);
    if (at.x == core.x[LEFT] || at.x == core.x[RIGHT])
        return (struct area){{at.x, at.x}, {least(at.y, room.y[UP]), most(at.y, room.y[DOWN])}};
    return (struct area){{least(at.x, room.x[LEFT]), most(at.x, room.x[RIGHT])}, {at.y, at.y}};
}

/* Without what covers all the room for an end, since no route avoids that. */
static struct scenery survey(const struct mender *mender, struct area area) {
    struct scenery scenery = scenery_around(mender->layout, mender->edge, area);
    const struct edge *edge = edge_at(mender->layout, mender->edge);
    int32_t kept = 0;
    if (has_label(edge))
        PUSH(&mender->layout->arena, scenery.solids,
             (struct solid){area_grown(written_label(mender->layout, edge), -PIXEL), SHAPE_BOX});
    for (int32_t i = 0; i < scenery.solids.count; i++) {
        struct solid solid = scenery.solids.items[i];
        bool covers = false;
        for (int end = SOURCE; end <= TARGET; end++) {
            struct point low = {mender->ends[end].x[LEFT], mender->ends[end].y[UP]},
                         high = {mender->ends[end].x[RIGHT], mender->ends[end].y[DOWN]};
            covers |= line_enters_solid(solid, low, low) && line_enters_solid(solid, high, high);
        }
        if (!covers)
            scenery.solids.items[kept++] = solid;
    }
    scenery.solids.count = kept;
    return scenery;
}

/* Whether the line passes through something or lies on an edge, and then where. */
static bool clashes(const struct scenery *scenery, struct point from, struct point to, struct area *trouble) {
    for (int32_t i = 0; i < scenery->solids.count; i++) {
        *trouble = scenery->solids.items[i].area;
        if (line_enters_solid(scenery->solids.items[i], from, to))
            return true;
    }
    for (int32_t i = 0; i < scenery->lines.count; i++) {
        *trouble = area_shared(area_grown(scenery->lines.items[i], ONE_LINE), area_between(from, to));
        if (lines_run_together(area_between(from, to), scenery->lines.items[i], ONE_LINE))
            return true;
    }
    return false;
}

static bool route_clashes(const struct mender *mender, point_vector route) {
    struct scenery scenery = survey(mender, hull_of(route));
    struct area trouble;
    if (is_curved(mender->layout))
        return scenery_blocks(scenery, route, true);
    for (int32_t i = 1; i < route.count; i++)
        if (clashes(&scenery, route.items[i - 1], route.items[i], &trouble))
            return true;
    return false;
}

/* Puts the way in place of the corners from `first` to `last`. */
static void splice(struct mender *mender, int32_t first, int32_t last, point_vector way) {
    struct arena *arena = &mender->layout->arena;
    corner_vector old = mender->draft.corners, corners = {0};
    for (int32_t i = 0; i < first; i++)
        PUSH(arena, corners, old.items[i]);
    for (int32_t i = 0; i < way.count; i++)
        add_corner(arena, &corners, way.items[i]);
    for (int32_t i = last + 1; i < old.count; i++)
        PUSH(arena, corners, old.items[i]);
    mender->anchor += mender->anchor >= last ? corners.count - old.count : 0;
    mender->draft.corners = corners;
}

static void anchor_label(struct mender *mender, struct area label) {
    struct point anchor = {0, 0};
    double nearest = INFINITY;
    int32_t piece = 0;
    for (int32_t i = 0; i + 1 < mender->draft.corners.count; i++) {
        struct point foot = point_nearest_on(corner_at(mender, i), corner_at(mender, i + 1), area_centre(label));
        double distance = point_distance(foot, (struct point){clamp(foot.x, label.x[LEFT], label.x[RIGHT]),
                                                              clamp(foot.y, label.y[UP], label.y[DOWN])});
        if (distance < nearest) {
            nearest = distance;
            anchor = foot;
            piece = i;
        }
    }
    splice(mender, piece + 1, piece, (point_vector){&anchor, 1, 1});
    mender->anchor = piece + 1;
}

/* A slanted line is given up only near the trouble. */
static point_vector cut_near(struct arena *arena, point_vector way, struct area near) {
    double shares[2];
    point_vector cut = {TAKE(arena, struct point, way.count), way.count, way.count};
    memcpy(cut.items, way.items, (size_t)way.count * sizeof *way.items);
    int32_t last = way.count - 1;
    if (line_clip(near, way.items[0], way.items[1], shares))
        cut.items[0] = point_between(way.items[0], way.items[1], shares[0]);
    if (line_clip(near, way.items[last - 1], way.items[last], shares))
        cut.items[last] = point_between(way.items[last - 1], way.items[last], shares[1]);
    return cut;
}

static bool is_short_cut(const struct scenery *scenery, struct point from, struct point to) {
    for (int32_t i = 0; i < scenery->solids.count; i++) {
        const struct solid *solid = &scenery->solids.items[i];
        struct solid wide = {area_grown(solid->area, CLEARANCE / 3), solid->shape};
        bool touched = line_enters_solid(wide, from, from) || line_enters_solid(wide, to, to);
        if (line_enters_solid(touched ? *solid : wide, from, to))
            return false;
    }
    return true;
}

/* Joins the way to the corners that it was cut from, and drops those of its own that a slanted line can pass by. */
static point_vector pull_in(struct arena *arena, const struct maze *maze, point_vector whole, point_vector way) {
    point_vector all = {0}, taut = {0};
    if (memcmp(&whole.items[0], &maze->old_way.items[0], sizeof(struct point)) != 0)
        PUSH(arena, all, whole.items[0]);
    for (int32_t i = 0; i < way.count; i++)
        PUSH(arena, all, way.items[i]);
    if (memcmp(&whole.items[whole.count - 1], &maze->old_way.items[whole.count - 1], sizeof(struct point)) != 0)
        PUSH(arena, all, whole.items[whole.count - 1]);
    for (int32_t at = 0, next; at < all.count; at = next) {
        PUSH(arena, taut, all.items[at]);
        for (next = (int32_t)most(at + 1, all.count - 1);
             next > at + 1 && !is_short_cut(&maze->scenery, all.items[at], all.items[next]);)
            next--;
    }
    return taut;
}

/* Tries to replace the corners from `first` to `last`. */
static bool go_round(struct mender *mender, int32_t first, int32_t last, struct area trouble, coord reach) {
    struct arena *arena = &mender->layout->arena;
    bool squared = is_orthogonal(mender->layout);
    point_vector whole = corners_between(mender, first, last);
    struct maze maze = {.trouble = trouble, .clearance = CLEARANCE};
    maze.old_way = squared ? whole : cut_near(arena, whole, area_grown(trouble, reach / 2));
    maze.bounds = area_shared(area_grown(area_joined(hull_of(maze.old_way), trouble), reach), mender->allowed);
    maze.scenery = survey(mender, area_joined(maze.bounds, hull_of(whole)));
    for (int end = SOURCE; end <= TARGET; end++) {
        int32_t corner = end ? last : first, beyond = corner + sign_of(end);
        struct point at = maze.old_way.items[end ? whole.count - 1 : 0], old = corner_at(mender, corner);
        bool is_end = beyond < 0 || beyond == mender->draft.corners.count;
        maze.ends[end] = is_end && at.x == old.x && at.y == old.y ? mender->ends[end] : area_between(at, at);
        /* It must not double back on itself. */
        if (!is_end)
            PUSH(arena, maze.scenery.lines, area_between(old, corner_at(mender, beyond)));
    }
    if (maze.scenery.is_crowded || maze.scenery.solids.count + maze.scenery.lines.count > MOST_OBSTACLES)
        return false;
    point_vector way = maze_solve(arena, &maze);
    if (way.count)
        splice(mender, first, last, squared ? way : pull_in(arena, &maze, whole, way));
    return way.count;
}

/* For the piece that starts at that corner. An orthogonal one can move as a whole if those beside it may change. */
static bool repair(struct mender *mender, int32_t piece, struct area trouble) {
    int32_t limits[2] = {0, mender->draft.corners.count - 1};
    if (mender->anchor != NO_CORNER)
        limits[piece < mender->anchor] = mender->anchor;
    for (int try = 0; try < TRIES; try++) {
        int32_t more = try + is_orthogonal(mender->layout);
        if (go_round(mender, (int32_t)most(limits[0], piece - more), (int32_t)least(limits[1], piece + 1 + more),
                     trouble, FIRST_REACH << (unsigned)try))
            return true;
    }
    return false;
}

static struct scenery survey_draft(const struct mender *mender) {
    return survey(mender, hull_of(corners_between(mender, 0, mender->draft.corners.count - 1)));
}

static void repair_all(struct mender *mender) {
    struct scenery scenery = survey_draft(mender);
    for (int32_t piece = 0, repairs = 0; piece + 1 < mender->draft.corners.count && repairs < MOST_REPAIRS; piece++) {
        struct area trouble;
        if (!clashes(&scenery, corner_at(mender, piece), corner_at(mender, piece + 1), &trouble))
            continue;
        repairs++;
        if (repair(mender, piece, trouble)) {
            scenery = survey_draft(mender);
            piece = (int32_t)most(-1, piece - TRIES - 1);
        }
    }
}

static void tighten_curves(struct mender *mender) {
    struct scenery scenery = survey_draft(mender);
    corner_vector corners = mender->draft.corners;
    for (int32_t i = 1; i + 1 < corners.count; i++) {
        struct corner *corner = &corners.items[i];
        for (corner->radius = most(corner->radius, TIGHT_RADIUS); corner->radius > LEAST_RADIUS;
             corner->radius = corner->radius * 7 / 10) {
            struct point ends[2];
            point_vector curve = {0};
            path_curve_ends(&corners, i, ends);
            PUSH(&mender->layout->arena, curve, ends[0]);
            path_add_curve(&mender->layout->arena, &curve, corner->at, ends);
            if (!scenery_blocks(scenery, curve, true))
                break;
        }
    }
}

static void write_mended(struct mender *mender) {
    draft_simplify(mender->layout, &mender->draft);
    if (is_curved(mender->layout))
        tighten_curves(mender);
    draft_write(mender->layout, mender->edge, mender->draft);
}

/* A way from one corner to the next whose middle third stands so far aside. */
static point_vector bow(struct mender *mender, int32_t piece, coord aside) {
    struct point from = corner_at(mender, piece), to = corner_at(mender, piece + 1);
    double scale = (double)aside / fmax(1, point_distance(from, to));
    struct point shift = {llround(scale * (double)(to.y - from.y)), llround(scale * (double)(from.x - to.x))};
    point_vector way = {0};
    PUSH(&mender->layout->arena, way, from);
    for (int i = 0; i < 4; i++) {
        struct point at = point_between(from, to, i < 2 ? 1.0 / 3 : 2.0 / 3);
        if (i == 1 || i == 2)
            PUSH(&mender->layout->arena, way, (struct point){at.x + shift.x, at.y + shift.y});
        else if (is_orthogonal(mender->layout))
            PUSH(&mender->layout->arena, way, at);
    }
    PUSH(&mender->layout->arena, way, to);
    return way;
}

/* Parts it from its twins in the longest piece that has room. */
static void bow_out(struct mender *mender) {
    struct layout *layout = mender->layout;
    struct draft straight = mender->draft;
    keyed_vector pieces = {0};
    for (int32_t i = 0; i + 1 < straight.corners.count; i++)
        PUSH(&layout->arena, pieces,
             (struct keyed){-llround(point_distance(corner_at(mender, i), corner_at(mender, i + 1))), i});
    sort_keyed(&layout->arena, pieces.items, pieces.count);
    for (int32_t i = 0; i < BOWS * least(pieces.count, TRIES); i++) {
        int32_t piece = pieces.items[i / BOWS].item;
        splice(mender, piece, piece + 1, bow(mender, piece, sign_of(i % 2) * (i % BOWS / 2 + 1) * CLEARANCE));
        write_mended(mender);
        if (!twins_coincide(layout, mender->edge) && !route_clashes(mender, written_route(layout, mender->edge)))
            return;
        mender->draft = straight;
    }
    write_mended(mender);
}

bool mend_edge(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    point_vector route = written_route(layout, id);
    struct mender mender = {layout, id, .anchor = NO_CORNER};
    for (int end = SOURCE; end <= TARGET; end++)
        mender.ends[end] = room_for_end(layout, edge, end, route.items[end ? route.count - 1 : 0]);
    if (!route_clashes(&mender, route) && !twins_coincide(layout, id))
        return false;
    mender.draft = draft_edge(layout, id);
    mender.draft.mended = true;
    mender.allowed = room_to_stray(mender.draft);
    /* Whole rows are searched for mended edges, so across the flow they can go anywhere. */
    mender.allowed.x[LEFT] = INT64_MIN / 2;
    mender.allowed.x[RIGHT] = INT64_MAX / 2;
    draft_simplify(layout, &mender.draft);
    if (has_label(edge))
        anchor_label(&mender, written_label(layout, edge));
    repair_all(&mender);
    write_mended(&mender);
    if (twins_coincide(layout, id))
        bow_out(&mender);
    return true;
}
