#include "server/layout/free/across.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/free/follow.h"
#include "server/layout/free/room.h"
#include "server/layout/geometry/index.h"
#include "server/layout/geometry/vector.h"
#include "server/layout/model/records.h"

/* Against the length of its edges: a bend, a crossing, an edge that must go round a node, an edge or label that the
 * block stands on, a line that no neighbour stands on, and a hard order that is broken. */
static const price BEND_PRICE = 100 * PIXEL, CROSSING_PRICE = 300 * PIXEL, DETOUR_PRICE = 150 * PIXEL,
                   STANDING_PRICE = 320 * PIXEL, LABEL_PRICE = 80 * PIXEL, OFF_LINE_PRICE = 25 * PIXEL,
                   ORDER_PRICE = 5000 * PIXEL;
/* What a push counts for beside those. Lower gives shorter edges, and moves more nodes. */
static const double PUSH_SHARE = 0.5;
/* For each pixel off the proposed line: for one node, and for one of several, which keep room for each other. */
static const double LONE_STRAYING = 0.2, SHARED_STRAYING = 1.2;
/* So many lines are tried in the first window, which is so many blocks wide; then it is four times as wide. */
enum { MOST_LINES = 24, FIRST_REACH = 4, MOST_WINDOWS = 8, MOST_PIECES = 256, MOST_TIES = 16 };
static const coord ROUTE_CLEARANCE = 12 * PIXEL;

struct search {
    struct arranger *arranger;
    const struct block *block;
    struct area wanted;
    int axis;           /* across the flow */
    keyed_vector lines; /* where its middle could be, each with 1 if some node stands on that line */
};

static struct area box_on(const struct search *search, coord line) {
    return area_moved(search->wanted,
                      step_of((struct heading){search->axis, 1}, line - middle_on(search->wanted, search->axis)));
}

/* Where the tie's edge starts in the block, if that stands in the box, and where it ends. */
static void tie_ends(const struct search *search, const struct tie *tie, struct area box, struct point ends[2]) {
    const struct layout *layout = search->arranger->layout;
    const struct edge *edge = edge_at(layout, tie->edge);
    int inner = edge->end[SOURCE] == tie->inner ? SOURCE : TARGET;
    struct area own = area_moved(proposed(search->block->proposal, tie->inner)->box,
                                 step_between(corner_of(search->block->box), corner_of(box)));
    int32_t count;
    const struct port *ports = ports_in(table_array(&layout->tables[TABLE_PORTS], tie->inner), &count);
    if (edge->port[inner] >= 0)
        own = port_area(ports[edge->port[inner]], (enum shape)node_at(layout, tie->inner)->shape, own);
    ends[0] = area_centre(own);
    ends[1] = area_centre(end_solid(layout, tie->edge, !inner, AS_NOW).area);
}

/* ---- The lines ---- */

static void add_line(struct search *search, coord line, bool is_used) {
    PUSH(&search->arranger->layout->arena, search->lines, (struct keyed){line, is_used});
}

static void add_lines_beside(struct search *search, struct area obstacle, coord gap) {
    coord half = extent_on(search->wanted, search->axis) / 2;
    for (int way = 0; way < 2; way++)
        add_line(search, border_of(obstacle, search->axis, way) + sign_of(way) * (gap + half), false);
}

static void add_lines_in(struct search *search, coord reach) {
    struct layout *layout = search->arranger->layout;
    const struct block *block = search->block;
    struct area column = area_grown(search->wanted, block->spacing / 2), window;
    for (int way = 0; way < 2; way++)
        column = area_advanced(column, (struct heading){search->axis, way}, reach);
    window = area_advanced(area_advanced(column, block->flow, 3 * block->gap), opposite(block->flow), 3 * block->gap);
    FOR_EACH_OF (id, index_nodes_in(layout, window)) {
        if (!is_placed(search->arranger, id) || node_within(layout, block->parent, id))
            continue;
        if (!is_container(node_at(layout, id)))
            add_line(search, middle_on(drawn_box(layout, id), search->axis), true);
        if (areas_overlap(drawn_node_hull(layout, id), column))
            add_lines_beside(search, drawn_node_hull(layout, id), block->spacing);
    }
    piece_vector pieces = {0};
    index_pieces_in(layout, LAYOUT_EDGE, AS_NOW, column, MOST_PIECES, &pieces);
    for (const struct piece *piece = pieces.items; piece < pieces.items + pieces.count; piece++) {
        const struct point *points = drawn_route(layout, piece->record).items;
        for (int32_t i = piece->first; i < piece->last; i++) {
            double shares[2];
            if (line_clip(column, points[i], points[i + 1], shares))
                add_lines_beside(search,
                                 area_between(point_between(points[i], points[i + 1], shares[0]),
                                              point_between(points[i], points[i + 1], shares[1])),
                                 most(block->spacing, ROUTE_CLEARANCE));
        }
    }
}

static void add_own_lines(struct search *search) {
    const struct layout *layout = search->arranger->layout;
    const struct block *block = search->block;
    coord middle = middle_on(search->wanted, search->axis);
    add_line(search, middle, !block->is_alone);
    for (int32_t i = 0; i < block->ties.count && i < MOST_TIES; i++) {
        struct point ends[2];
        tie_ends(search, &block->ties.items[i], search->wanted, ends);
        add_line(search, middle + along_axis(step_between(ends[0], ends[1]), search->axis), true);
    }
    if (block->horizon.node)
        add_line(search, middle_on(drawn_box(layout, block->horizon.node), search->axis), true);
    if (!block->parent)
        return;
    struct area inside = drawn_box(layout, block->parent);
    add_line(search, middle_on(inside, search->axis), false);
    for (int way = 0; way < 2; way++) {
        coord margin = inner_margin(layout, block->parent, (struct heading){search->axis, way}, KIND_NODE);
        add_line(search,
                 border_of(inside, search->axis, way) -
                     sign_of(way) * (margin + (extent_on(search->wanted, search->axis) + 1) / 2),
                 false);
    }
}

/* Each once; the block's own first, and then the nearest that have not been tried. */
static keyed_vector lines_within(struct search *search, coord tried, coord reach) {
    struct arena *arena = &search->arranger->layout->arena;
    coord middle = middle_on(search->wanted, search->axis);
    search->lines.count = 0;
    if (!tried)
        add_own_lines(search);
    int32_t own = search->lines.count;
    add_lines_in(search, reach);

    keyed_vector nearest = {0}, lines = {0};
    for (int32_t i = 0; i < search->lines.count; i++) {
        coord away = search->lines.items[i].key - middle;
        if (i < own || llabs(away) >= tried)
            PUSH(arena, nearest,
                 (struct keyed){i < own ? -1 : 4 * llabs(away) + 2 * (away < 0) + !search->lines.items[i].item, i});
    }
    sort_keyed(arena, nearest.items, nearest.count);
    for (int32_t i = 0; i < nearest.count && (tried || lines.count < MOST_LINES); i++) {
        struct keyed line = search->lines.items[nearest.items[i].item];
        int32_t known = lines.count - 1;
        while (known >= 0 && lines.items[known].key != line.key)
            known = tried ? -1 : known - 1;
        if (known < 0)
            PUSH(arena, lines, line);
        else
            lines.items[known].item |= line.item;
    }
    return lines;
}

/* ---- Their prices ---- */

/* Of a straight piece of the tie's edge. Curves count as their control polygons. */
static price piece_price(const struct search *search, const struct tie *tie, struct point from, struct point to) {
    struct layout *layout = search->arranger->layout;
    struct area other = drawn_box(layout, tie->other);
    price sum = llround(point_distance(from, to));
    piece_vector edges = {0}, nodes = {0};
    index_pieces_in(layout, LAYOUT_EDGE, AS_NOW, area_between(from, to), MOST_PIECES, &edges);
    for (const struct piece *piece = edges.items; piece < edges.items + edges.count; piece++) {
        const struct point *points = drawn_route(layout, piece->record).items;
        const handle *ends = edge_at(layout, piece->record)->end;
        bool is_sibling = ends[SOURCE] == tie->other || ends[TARGET] == tie->other;
        for (int32_t i = piece->first; i < piece->last; i++)
            if (lines_cross(from, to, points[i], points[i + 1]) &&
                !(is_sibling && areas_overlap(area_grown(other, PIXEL), area_between(points[i], points[i + 1]))))
                sum += CROSSING_PRICE;
    }
    index_pieces_in(layout, LAYOUT_NODE, AS_NOW, area_between(from, to), MOST_PIECES, &nodes);
    for (const struct piece *piece = nodes.items; piece < nodes.items + nodes.count; piece++)
        if (piece->record != tie->other && is_plain_node(layout, piece->record) &&
            is_placed(search->arranger, piece->record) &&
            line_enters_solid(drawn_body(layout, piece->record), from, to))
            sum += DETOUR_PRICE;
    return sum;
}

static price tie_price(const struct search *search, const struct tie *tie, struct area box) {
    struct point ends[2];
    tie_ends(search, tie, box, ends);
    if (!is_orthogonal(search->arranger->layout) || ends[0].x == ends[1].x || ends[0].y == ends[1].y)
        return piece_price(search, tie, ends[0], ends[1]);
    price best = ANY_PRICE;
    for (int i = 0; i < 2; i++) {
        struct point corner = {ends[i].x, ends[!i].y};
        best = least(best, piece_price(search, tie, ends[0], corner) + piece_price(search, tie, corner, ends[1]));
    }
    /* Too near the other's line for one bend, it needs two. */
    bool jogs = abreast(box, drawn_box(search->arranger->layout, tie->other), search->axis, 0);
    return best + (jogs ? 3 : 1) * BEND_PRICE;
}

/* From a port that faces away from the block, the edge must go round its own node, across what leaves that. */
static price port_price(const struct search *search, const struct tie *tie, struct area box) {
    const struct layout *layout = search->arranger->layout;
    const struct edge *edge = edge_at(layout, tie->edge);
    int32_t port = edge->port[edge->end[SOURCE] == tie->other ? SOURCE : TARGET];
    if (port < 0)
        return 0;
    enum side side;
    struct area area = drawn_port(layout, tie->other, port, &side);
    struct heading facing = {is_face(side) ? AXIS_Y : AXIS_X, way_of(side)};
    return centre_of(box, facing) > front_of(area, facing) ? 0 : CROSSING_PRICE + 2 * BEND_PRICE;
}

static price standing_price(const struct search *search, struct area box) {
    struct layout *layout = search->arranger->layout;
    struct solid room = {area_grown(box, ROUTE_CLEARANCE / 2), SHAPE_BOX};
    struct area label;
    price sum = 0;
    FOR_EACH_OF (edge, index_edges_in(layout, room.area)) {
        sum += route_enters_solid(room, drawn_route(layout, edge), is_curved(layout)) ? STANDING_PRICE : 0;
        sum += drawn_edge_label(layout, edge, MIDDLE_LABEL, &label) && areas_overlap(label, box) ? LABEL_PRICE : 0;
    }
    FOR_EACH_OF (node, index_nodes_in(layout, box))
        if (is_placed(search->arranger, node) && drawn_node_label(layout, node, OWN_LABEL, &label) &&
            areas_overlap(label, box))
            sum += LABEL_PRICE;
    return sum;
}

static price order_price(const struct search *search, coord line) {
    const struct layout *layout = search->arranger->layout;
    handle id = search->block->top;
    double broken = 0;
    FOR_EACH_MENTION (mention, layout, id) {
        handle order = mention_at(layout, mention)->constraint;
        bool is_first = constraint_node(layout, order, 0) == id;
        handle other = constraint_node(layout, order, is_first);
        double strength = constraint_at(layout, order)->value;
        if (constraint_at(layout, order)->type == CONSTRAINT_ORDER && is_placed(search->arranger, other) &&
            abreast(search->wanted, drawn_box(layout, other), !search->axis, 0) &&
            sign_of(is_first) * (middle_on(drawn_box(layout, other), search->axis) - line) <= 0)
            broken += strength * strength * strength * strength;
    }
    return llround(broken * (double)ORDER_PRICE);
}

/* The waiting nodes after it must get from its line to their old successor's. */
static price horizon_price(const struct search *search, coord line) {
    handle horizon = search->block->horizon.node;
    coord aside = horizon ? llabs(middle_on(drawn_box(search->arranger->layout, horizon), search->axis) - line) : 0;
    return aside + (aside ? BEND_PRICE : 0);
}

/* All but the room. */
static price line_price(const struct search *search, struct keyed line) {
    struct layout *layout = search->arranger->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    const struct block *block = search->block;
    struct area box = box_on(search, line.key);
    double straying = block->is_alone && block->ties.count ? LONE_STRAYING : SHARED_STRAYING;
    price sum = llround(straying * (double)llabs(line.key - middle_on(search->wanted, search->axis))) +
                (line.item ? 0 : OFF_LINE_PRICE) + standing_price(search, box) + order_price(search, line.key) +
                horizon_price(search, line.key);
    for (int32_t i = 0; i < block->ties.count && i < MOST_TIES; i++)
        sum += tie_price(search, &block->ties.items[i], box) + port_price(search, &block->ties.items[i], box);
    arena_release(&layout->arena, start);
    return sum;
}

/* Free room first, so that its price bounds the search for pushes. */
static bool best_line(struct search *search, keyed_vector lines, coord *best) {
    struct arena *arena = &search->arranger->layout->arena;
    struct keyed *priced = TAKE(arena, struct keyed, lines.count);
    for (int32_t i = 0; i < lines.count; i++)
        priced[i] = (struct keyed){line_price(search, lines.items[i]), i};
    sort_keyed(arena, priced, lines.count);

    price lowest = ANY_PRICE;
    for (int pushes = 0; pushes < 2; pushes++) {
        for (int32_t i = 0; i < lines.count && priced[i].key < lowest; i++) {
            coord line = lines.items[priced[i].item].key;
            price limit =
                lowest == ANY_PRICE ? ANY_PRICE - 1 : llround((double)(lowest - priced[i].key) / PUSH_SHARE) - 1;
            price room = room_price(search->arranger, box_on(search, line), search->block->parent, pushes ? limit : 0);
            if (room == ANY_PRICE)
                continue;
            lowest = priced[i].key + llround(PUSH_SHARE * (double)room);
            *best = line;
        }
    }
    return lowest < ANY_PRICE;
}

/* In a parent that cannot grow there may be room only at another place along the flow. */
static bool search_along(struct search *search, coord *line) {
    const struct block *block = search->block;
    struct area first = search->wanted, inside = drawn_box(search->arranger->layout, block->parent);
    coord step =
        most(extent_on(first, block->flow.axis) / 2, extent_on(inside, block->flow.axis) / (4 * MOST_LINES)) + PIXEL;
    for (int i = 2; i < 8 * MOST_LINES; i++) {
        search->wanted = area_moved(first, step_of(block->flow, sign_of(i % 2 == 0) * (i / 2) * step));
        if (abreast(search->wanted, inside, block->flow.axis, extent_on(first, block->flow.axis) + 2 * block->gap) &&
            best_line(search, lines_within(search, 0, extent_on(inside, search->axis)), line))
            return true;
    }
    search->wanted = first;
    return false;
}

/* The one tie from before a block that also leads on to something, or NULL. */
static const struct tie *only_way_in(const struct block *block) {
    const struct tie *way_in = NULL;
    int32_t before = 0, after = 0;
    for (const struct tie *tie = block->ties.items; tie < block->ties.items + block->ties.count; tie++) {
        way_in = tie->standing == STANDS_BEFORE ? tie : way_in;
        before += tie->standing == STANDS_BEFORE;
        after += tie->standing == STANDS_AFTER;
    }
    return before == 1 && after ? way_in : NULL;
}

/* A step on a side branch may stand right beside its fork, as people draw it, which saves its edge a bend. */
static struct area beside_its_fork(struct search search, coord line) {
    const struct block *block = search.block;
    const struct layout *layout = search.arranger->layout;
    const struct tie *way_in = only_way_in(block);
    struct area box = box_on(&search, line);
    if (!is_orthogonal(layout) || !way_in)
        return box;
    struct area fork = drawn_box(layout, way_in->other);
    if (abreast(box, fork, search.axis, 0))
        return box;

    struct heading aside = {search.axis, line > middle_on(fork, search.axis)};
    price known = line_price(&search, (struct keyed){line, true});
    search.wanted = area_moved(box, step_of(block->flow, centre_of(fork, block->flow) - centre_of(box, block->flow)));
    coord lacking =
        front_of(fork, aside) + edge_gap(layout, way_in->edge, search.axis, block->gap) - back_of(box, aside);
    line += sign_of(aside.way) * most(0, lacking);
    bool is_better = line_price(&search, (struct keyed){line, true}) < known &&
                     room_price(search.arranger, box_on(&search, line), block->parent, 0) == 0;
    return is_better ? box_on(&search, line) : box;
}

struct area across_settle(struct arranger *arranger, const struct block *block, struct area box) {
    struct search search = {arranger, block, box, !block->flow.axis, {0}};
    coord line = middle_on(box, search.axis),
          reach = FIRST_REACH * (extent_on(box, search.axis) + block->spacing + PIXEL);
    bool found = false;
    for (coord windows = 0, tried = 0; !found && windows < MOST_WINDOWS;
         windows++, tried = most(1, reach / 8), reach *= 4)
        found = best_line(&search, lines_within(&search, tried, reach), &line);
    if (!found && block->parent)
        search_along(&search, &line);
    return beside_its_fork(search, line);
}
