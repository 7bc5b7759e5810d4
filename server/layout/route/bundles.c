#include "server/layout/route/bundles.h"

#include "server/layout/geometry/drawn.h"
#include "server/layout/model/records.h"
#include "server/layout/route/anchors.h"
#include "server/layout/route/draft.h"
#include "server/layout/rows/rows.h"

/* An edge that is tangled in more places lies in a crowd, where fitting it again costs much and shows little. */
enum { MOST_CROSSED = 3 };
static const double ARROWHEAD_HANDLE = 8 * PIXEL;
/* Vertices in a row that are searched for the next edge, and the most lines that stand for one Bezier. */
enum { MOST_PASSED = 3, MOST_LINES = 12 };

/* ---- The edge beside a segment ---- */

static int64_t far_key(const struct layout *layout, int32_t segment, int way) {
    return vertex_at(layout, segment_at(layout, segment)->end[way])->key;
}

/* Of the vertex's segments that way, the nearest whose far end lies to that hand of `key`. */
static int32_t first_beyond(const struct layout *layout, int32_t vertex, int way, int64_t key, int hand) {
    int32_t best = 0, count = 0;
    FOR_EACH_SEGMENT (id, layout, vertex, way) {
        if (++count > MOST_SPREAD)
            return 0;
        int64_t own = far_key(layout, id, way);
        if (compare(own, key) == sign_of(hand) && (!best || compare(far_key(layout, best, way), own) == sign_of(hand)))
            best = id;
    }
    return best;
}

static bool is_plain(const struct edge *edge) {
    return edge->serial > 0 && edge->leg[0] && !edge->leg[1] && !edge->mended;
}

/* The edge that is next to the segment at that end and does not cross it, or NO_HANDLE. */
static handle edge_beside(const struct layout *layout, int32_t segment, int end, int hand) {
    int32_t at = segment_at(layout, segment)->end[end];
    int64_t key = far_key(layout, segment, !end);
    int32_t found = first_beyond(layout, at, !end, key, hand);
    for (int passed = 0; !found && passed < MOST_PASSED && (at = beside(vertex_at(layout, at), hand)); passed++)
        found = is_side(vertex_at(layout, at)) ? 0 : first_beyond(layout, at, !end, key - sign_of(hand), hand);
    handle edge = found ? segment_at(layout, found)->edge : NO_HANDLE;
    return edge && is_plain(edge_at(layout, edge)) ? edge : NO_HANDLE;
}

/* ---- Curves as lines ---- */

struct spline {
    point_vector points;
    bool rises, is_on_screen;
};

static struct spline stored_spline(const struct layout *layout, handle edge) {
    return (struct spline){drawn_route(layout, edge), edge_at(layout, edge)->reversed, true};
}

/* In the frame, and counted from the top. */
static struct point point_of(const struct layout *layout, const struct spline *spline, int32_t index) {
    struct point point = spline->points.items[spline->rises ? spline->points.count - 1 - index : index];
    return spline->is_on_screen ? from_screen(layout, point) : point;
}

static int32_t first_joint_above(const struct layout *layout, const struct spline *spline, coord y) {
    int32_t low = 0;
    for (int32_t high = spline->points.count / 3; low + 1 < high;) {
        int32_t middle = (low + high) / 2;
        *(point_of(layout, spline, 3 * middle).y <= y ? &low : &high) = middle;
    }
    return 3 * low;
}

/* Lines along the Beziers that pass between those heights, without any part that runs upwards. */
static point_vector trace(struct layout *layout, const struct spline *spline, const coord y[2]) {
    point_vector lines = {0};
    for (int32_t joint = first_joint_above(layout, spline, y[UP]); joint + 3 < spline->points.count; joint += 3) {
        struct point control[4];
        for (int i = 0; i < 4; i++)
            control[i] = point_of(layout, spline, joint + i);
        int64_t count = least(MOST_LINES, 2 * bezier_line_count(control) - 1);
        for (int64_t i = lines.count > 0; i <= count; i++) {
            struct point at = bezier_point(control, (double)i / (double)count);
            if (!lines.count || at.y > lines.items[lines.count - 1].y)
                PUSH(&layout->arena, lines, at);
        }
        if (control[3].y >= y[DOWN])
            break;
    }
    return lines;
}

/* Whether any of the points between those heights lies on that hand of the lines. */
static bool strays(point_vector points, point_vector lines, const coord y[2], int hand) {
    int32_t next = 1;
    for (const struct point *at = points.items; at < points.items + points.count && at->y <= y[DOWN]; at++) {
        while (next < lines.count && lines.items[next].y < at->y)
            next++;
        if (next >= lines.count || at->y < most(y[UP], lines.items[0].y))
            continue;
        struct point from = lines.items[next - 1];
        double aside = vector_cross(vector_between(from, *at), vector_between(from, lines.items[next]));
        if (sign_of(hand) * aside > 0)
            return true;
    }
    return false;
}

/* ---- One edge among its neighbours ---- */

struct neighbourhood {
    fence_vector fences;
    int_vector edges; /* parallel */
};

static void add_fences(struct layout *layout, int32_t id, int hand, struct neighbourhood *found) {
    const struct segment *segment = segment_at(layout, id);
    handle edges[] = {edge_beside(layout, id, UP, hand), edge_beside(layout, id, DOWN, hand)};
    for (int end = UP; end <= DOWN; end++) {
        if (!edges[end] || (end == DOWN && edges[DOWN] == edges[UP]))
            continue;
        struct spline spline = stored_spline(layout, edges[end]);
        struct fence fence = {.hand = hand};
        for (int way = UP; way <= DOWN; way++)
            fence.y[way] = row_at(layout, vertex_at(layout, segment->end[way])->row)->y;
        fence.line = trace(layout, &spline, fence.y);
        PUSH(&layout->arena, found->fences, fence);
        PUSH(&layout->arena, found->edges, edges[end]);
    }
}

static struct neighbourhood neighbourhood_of(struct layout *layout, handle edge) {
    struct neighbourhood found = {0};
    FOR_EACH_IN_LEG (segment, layout, edge_at(layout, edge)->leg[0])
        for (int hand = LEFT; hand <= RIGHT; hand++)
            add_fences(layout, segment, hand, &found);
    return found;
}

/* Gives their number, and adds their edges to `crossed` if there is one. */
static int32_t count_crossed(struct layout *layout, struct spline spline, const struct neighbourhood *around,
                             struct int_set *crossed) {
    int32_t count = 0;
    point_vector own = {0};
    for (int32_t i = 0; i < around->fences.count; i++) {
        const struct fence *fence = &around->fences.items[i];
        if (!i || fence[-1].y[UP] != fence->y[UP])
            own = trace(layout, &spline, fence->y);
        if (!strays(own, fence->line, fence->y, fence->hand) && !strays(fence->line, own, fence->y, !fence->hand))
            continue;
        count++;
        if (crossed)
            int_set_add(crossed, around->edges.items[i]);
    }
    return count;
}

/* An edge that turns later than this before its tip lays its arrowhead along the side. */
static double room_for_arrowhead(point_vector curve) {
    return lesser(ARROWHEAD_HANDLE, point_distance(curve.items[curve.count - 2], curve.items[curve.count - 1]));
}

/* Gives whether it has a new route. */
static bool give_way(struct layout *layout, handle id, const struct neighbourhood *around, int32_t crossed) {
    double arrowhead = room_for_arrowhead(drawn_route(layout, id));
    bool has_changed = false;
    for (int hugs = 0; hugs < 2 && crossed; hugs++) {
        struct draft draft = draft_among(layout, id, (struct company){around->fences, hugs});
        struct spline spline = {draft.curve, edge_at(layout, id)->reversed, false};
        int32_t count = count_crossed(layout, spline, around, NULL);
        if (count >= crossed || room_for_arrowhead(draft.curve) < arrowhead)
            continue;
        draft_write(layout, id, draft);
        crossed = count;
        has_changed = true;
    }
    return has_changed;
}

/* A straight edge has nothing to give, and one that it meets is found from that side. */
static bool can_give_way(const struct layout *layout, handle id) {
    point_vector route = drawn_route(layout, id);
    return is_plain(edge_at(layout, id)) &&
           (route.count > 4 || (route.count == 4 && bezier_line_count(route.items) > 1));
}

void bundles_untangle(struct layout *layout, struct int_set *edges) {
    struct int_set queue = int_set_new(&layout->change_arena);
    int_set_add_all(&queue, living_in_order(layout, TABLE_EDGES, AS_VECTOR(*edges)));
    int32_t own = queue.count;
    for (int32_t i = 0; i < queue.count; i++) {
        handle id = queue.items[i];
        if (!can_give_way(layout, id))
            continue;
        struct arena_mark start = arena_mark(&layout->arena);
        struct neighbourhood around = neighbourhood_of(layout, id);
        int32_t crossed = count_crossed(layout, stored_spline(layout, id), &around, i < own ? &queue : NULL);
        if (crossed && crossed <= MOST_CROSSED && give_way(layout, id, &around, crossed))
            int_set_add(edges, id);
        arena_release(&layout->arena, start);
    }
}
