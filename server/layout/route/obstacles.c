#include "server/layout/route/obstacles.h"

#include <math.h>

#include "server/layout/geometry/index.h"
#include "server/layout/model/captions.h"
#include "server/layout/model/records.h"

/* A node's clearance leaves room for an arrowhead, whatever the spacing. */
static const coord NODE_CLEARANCE = 12 * PIXEL, TEXT_CLEARANCE = 4 * PIXEL, PORT_CLEARANCE = 6 * PIXEL;
static const coord LEAST_SPACING = 4 * PIXEL, MOST_SPACING = 24 * PIXEL;
/* Parallel edges that never get further apart look like one. */
static const coord TOLD_APART = 7 * PIXEL / 2;
/* Among more parallel edges, one that hides another is not missed. */
enum { MOST_TWINS = 64 };
/* Among more pieces of edges nobody can follow one, and checking each against all would take time with their square. */
enum { THICKET = 600 };

static void add_blocker(struct obstacles *obstacles, struct blocker blocker) {
    if (areas_touch(area_grown(blocker.solid.area, blocker.clearance), obstacles->window))
        PUSH(&obstacles->layout->arena, obstacles->blockers, blocker);
}

static void add_text(struct obstacles *obstacles, struct area area) {
    add_blocker(obstacles, (struct blocker){{area, SHAPE_BOX}, BLOCKER_TEXT, NO_HANDLE, TEXT_CLEARANCE});
}

static void add_line(struct obstacles *obstacles, struct line line) {
    if (areas_touch(area_grown(area_between(line.from, line.to), obstacles->spacing), obstacles->window))
        PUSH(&obstacles->layout->arena, obstacles->lines, line);
}

/* ---- Nodes ---- */

static enum line_kind border_kind(const struct obstacles *obstacles, handle id) {
    const struct layout *layout = obstacles->layout;
    const struct edge *edge = edge_at(layout, obstacles->edge);
    int held = node_within(layout, edge->end[SOURCE], id) + node_within(layout, edge->end[TARGET], id);
    if (edge->end[SOURCE] == id || edge->end[TARGET] == id)
        return node_at(layout, id)->kind == KIND_GROUP ? LINE_FENCE : LINE_BORDER;
    if (node_at(layout, id)->kind == KIND_GROUP)
        return held == 1 ? LINE_BORDER : LINE_FENCE;
    return held == 2 && !node_at(layout, id)->parent ? LINE_FENCE : LINE_BORDER;
}

static void add_borders(struct obstacles *obstacles, handle id) {
    struct area box = drawn_box(obstacles->layout, id);
    enum line_kind kind = border_kind(obstacles, id);
    for (int side = 0; side < 4; side++) {
        struct area border = area_border(box, side / 2, side % 2);
        add_line(obstacles,
                 (struct line){{border.x[LEFT], border.y[UP]}, {border.x[RIGHT], border.y[DOWN]}, kind, false});
    }
}

/* The user may put a port on the one that the edge ends at. No route can avoid that. */
static bool covers_an_end(const struct obstacles *obstacles, handle node, int32_t port, struct area area) {
    const struct edge *edge = edge_at(obstacles->layout, obstacles->edge);
    enum side side;
    for (int end = SOURCE; end <= TARGET; end++)
        if (edge->port[end] >= 0 && (edge->end[end] != node || edge->port[end] != port) &&
            areas_overlap(area, drawn_port(obstacles->layout, edge->end[end], edge->port[end], &side)))
            return true;
    return false;
}

static void add_node(struct obstacles *obstacles, handle id) {
    const struct layout *layout = obstacles->layout;
    struct area label;
    if (is_container(node_at(layout, id)))
        add_borders(obstacles, id);
    else
        add_blocker(obstacles, (struct blocker){drawn_body(layout, id), BLOCKER_BODY, id, obstacles->clearance});
    if (drawn_node_label(layout, id, OWN_LABEL, &label))
        add_text(obstacles, label);
    for (int32_t port = 0, count = drawn_port_count(layout, id); port < count; port++) {
        enum side side;
        struct area area = drawn_port(layout, id, port, &side);
        if (area.x[RIGHT] > area.x[LEFT] && area.y[DOWN] > area.y[UP] && !covers_an_end(obstacles, id, port, area))
            add_blocker(obstacles, (struct blocker){{area, SHAPE_BOX}, BLOCKER_PORT, id, PORT_CLEARANCE});
        if (drawn_node_label(layout, id, port, &label))
            add_text(obstacles, label);
    }
}

/* ---- Edges ---- */

/* Any edges share a port. Messages keep to themselves, and parallel edges and labelled ends keep apart. */
static bool may_share(const struct layout *layout, const handle ids[2], int end) {
    const struct edge *own = edge_at(layout, ids[0]), *other = edge_at(layout, ids[1]);
    if (!is_orthogonal(layout) || own->end[end] != other->end[end] || own->port[end] != other->port[end])
        return false;
    if (own->port[end] < 0 &&
        (options_at(layout)->keeps_edges_apart || caption_at(layout, LAYOUT_EDGE, ids[0], end, AS_NOW) ||
         caption_at(layout, LAYOUT_EDGE, ids[1], end, AS_NOW)))
        return false;
    return own->port[end] >= 0 ||
           (own->weak == other->weak && !are_twins(own, other) && !is_loop(own) && !is_loop(other));
}

/* `far_end` is the number of the point after the piece that is one, or 0. */
static void add_stretch(struct obstacles *obstacles, point_vector way, enum line_kind kind, int32_t far_end) {
    for (int32_t i = 1; i < way.count; i++)
        add_line(obstacles, (struct line){way.items[i - 1], way.items[i], kind, i == far_end});
}

/* The point half way along, and in *piece the number of the point after it. */
static struct point middle_of(point_vector way, int32_t *piece) {
    double left = 0;
    for (int32_t i = 1; i < way.count; i++)
        left += point_distance(way.items[i - 1], way.items[i]) / 2;
    for (*piece = 1;; ++*piece) {
        double length = point_distance(way.items[*piece - 1], way.items[*piece]);
        if (left <= length || *piece + 1 == way.count)
            return point_between(way.items[*piece - 1], way.items[*piece], fmin(1, left / fmax(1, length)));
        left -= length;
    }
}

static void add_twin(struct obstacles *obstacles, handle id) {
    struct layout *layout = obstacles->layout;
    const handle both[2] = {obstacles->edge, id};
    point_vector way = route_flatten(&layout->arena, drawn_route(layout, id), is_curved(layout));
    int32_t piece;
    struct point middle = middle_of(way, &piece);
    enum line_kind kinds[2] = {may_share(layout, both, SOURCE) ? LINE_FORK : LINE_ROUTE,
                               may_share(layout, both, TARGET) ? LINE_MERGE : LINE_ROUTE};
    add_stretch(obstacles, (point_vector){way.items, piece, piece}, kinds[SOURCE], 0);
    add_line(obstacles, (struct line){way.items[piece - 1], middle, kinds[SOURCE], false});
    add_line(obstacles, (struct line){middle, way.items[piece], kinds[TARGET], false});
    add_stretch(obstacles, (point_vector){way.items + piece, way.count - piece, 0}, kinds[TARGET], 0);
    if (obstacles->twins.count == MOST_TWINS)
        return;
    PUSH(&layout->arena, obstacles->twins, way);
    struct area around = area_grown(area_between(middle, middle), TOLD_APART + PIXEL);
    add_blocker(obstacles, (struct blocker){{around, SHAPE_BOX}, BLOCKER_TWIN, NO_HANDLE, obstacles->spacing / 2});
}

static void add_piece(struct obstacles *obstacles, struct piece piece, bool is_first) {
    struct layout *layout = obstacles->layout;
    const struct edge *own = edge_at(layout, obstacles->edge), *other = edge_at(layout, piece.record);
    const handle both[2] = {obstacles->edge, piece.record};
    point_vector route = drawn_route(layout, piece.record);
    struct area label;
    for (enum edge_label which = 0; is_first && which < EDGE_LABEL_COUNT; which++)
        if (drawn_edge_label(layout, piece.record, which, &label))
            add_text(obstacles, label);
    if (are_twins(own, other)) {
        if (is_first && route.count > 1)
            add_twin(obstacles, piece.record);
    } else if (obstacles->has_routes && piece.last && piece.last < route.count) {
        point_vector stretch = {route.items + piece.first, piece.last - piece.first + 1, 0};
        enum line_kind kind = may_share(layout, both, SOURCE)   ? LINE_FORK
                              : may_share(layout, both, TARGET) ? LINE_MERGE
                                                                : LINE_ROUTE;
        int32_t far_end = (kind == LINE_FORK ? route.count - 1 : 1) - piece.first;
        add_stretch(obstacles, route_flatten(&layout->arena, stretch, is_curved(layout)), kind,
                    route.count > 2 ? far_end : 0);
    }
}

static void add_all(struct obstacles *obstacles, piece_vector nodes, piece_vector edges) {
    index_sort_pieces(obstacles->layout, LAYOUT_NODE, nodes);
    index_sort_pieces(obstacles->layout, LAYOUT_EDGE, edges);
    for (int32_t i = 0; i < nodes.count; i++)
        add_node(obstacles, nodes.items[i].record);
    for (int32_t i = 0; i < edges.count; i++)
        if (edges.items[i].record != obstacles->edge)
            add_piece(obstacles, edges.items[i], !i || edges.items[i - 1].record != edges.items[i].record);
}

static struct obstacles no_obstacles(struct layout *layout, handle edge, struct area window, bool has_routes) {
    coord spacing = clamp(options_at(layout)->edge_spacing, LEAST_SPACING, MOST_SPACING);
    return (struct obstacles){
        layout, edge, window, .clearance = NODE_CLEARANCE, .spacing = spacing, .has_routes = has_routes};
}

bool obstacles_read(struct layout *layout, handle edge, struct area window, int32_t limit,
                    struct obstacles *obstacles) {
    *obstacles = no_obstacles(layout, edge, window, true);
    struct area near = area_grown(window, most(obstacles->spacing, NODE_CLEARANCE));
    piece_vector nodes = {0}, edges = {0};
    if (!index_pieces_in(layout, LAYOUT_NODE, AS_NOW, near, limit, &nodes) ||
        !index_pieces_in(layout, LAYOUT_EDGE, AS_NOW, near, limit - nodes.count, &edges))
        return false;
    add_all(obstacles, nodes, edges);
    return true;
}

struct obstacles obstacles_touching(struct layout *layout, handle edge, struct area window) {
    struct obstacles obstacles = no_obstacles(layout, edge, window, is_orthogonal(layout));
    piece_vector nodes = {0}, edges = {0};
    index_pieces_in(layout, LAYOUT_NODE, AS_NOW, area_grown(window, TOLD_APART), INT32_MAX, &nodes);
    if (!index_pieces_in(layout, LAYOUT_EDGE, AS_NOW, area_grown(window, TOLD_APART), THICKET, &edges))
        edges.count = 0;
    add_all(&obstacles, nodes, edges);
    return obstacles;
}

/* ---- Faults ---- */

bool obstacles_block(const struct obstacles *obstacles, struct point from, struct point to) {
    struct area hull = area_between(from, to);
    for (int32_t i = 0; i < obstacles->blockers.count; i++) {
        const struct blocker *blocker = &obstacles->blockers.items[i];
        if (blocker->kind != BLOCKER_TWIN && areas_overlap(blocker->solid.area, hull) &&
            line_enters_solid((struct solid){area_grown(blocker->solid.area, -2 * GRAZE), blocker->solid.shape}, from,
                              to))
            return true;
    }
    return false;
}

static bool lies_on_a_route(const struct obstacles *obstacles, struct point from, struct point to) {
    for (int32_t i = 0; i < obstacles->lines.count; i++) {
        const struct line *line = &obstacles->lines.items[i];
        if (line->kind == LINE_ROUTE &&
            lines_run_together(area_between(from, to), area_between(line->from, line->to), ONE_LINE))
            return true;
    }
    return false;
}

static bool passes_near(point_vector way, struct point at) {
    for (int32_t i = 1; i < way.count; i++)
        if (point_distance(at, point_nearest_on(way.items[i - 1], way.items[i], at)) < (double)TOLD_APART)
            return true;
    return false;
}

static bool runs_along(point_vector way, point_vector other) {
    for (int32_t i = 0; i < 2 * way.count - 1; i++)
        if (!passes_near(other, point_between(way.items[i / 2], way.items[(i + 1) / 2], 0.5)))
            return false;
    return true;
}

static bool ends_alike(point_vector way, point_vector other) {
    return passes_near(way, other.items[0]) && passes_near(way, other.items[other.count - 1]);
}

bool obstacles_pass(const struct obstacles *obstacles, point_vector way) {
    for (int32_t i = 1; i < way.count; i++)
        if (obstacles_block(obstacles, way.items[i - 1], way.items[i]) ||
            (is_orthogonal(obstacles->layout) && lies_on_a_route(obstacles, way.items[i - 1], way.items[i])))
            return false;
    return true;
}

bool obstacles_hide_twin(const struct obstacles *obstacles, point_vector way) {
    for (int32_t i = 0; i < obstacles->twins.count; i++) {
        point_vector twin = obstacles->twins.items[i];
        if (ends_alike(way, twin) && (runs_along(way, twin) || runs_along(twin, way)))
            return true;
    }
    return false;
}
