#include "server/layout/route/labels.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/geometry/index.h"

/* Between a label and what it names, and at least between it and anything else where there is room. */
static const coord GAP = 4 * PIXEL;
/* An end label clears the arrowhead, and in a crowd it stands off rather than be struck through. */
static const coord END_GAP = 6 * PIXEL, FARTHEST_END_GAP = 60 * PIXEL;
/* Places along a route are so far apart, or further on a long one. */
static const coord STRIDE = 8 * PIXEL;
/* In the place of a gap: the edge runs through the middle of its label. */
static const coord ON_THE_LINE = -1;
static const coord TITLE_INSET = 8 * PIXEL;
enum { MOST_STRIDES = 24, END_STRIDES = 8, PORT_STRIDES = 12, TITLE_STRIDES = 64 };

/* Prices, in places further down the list of those to try. An edge through a label can go another way; a node cannot.
 */
enum {
    COVERS = 10000000,
    FAULT = 100000,
    ON_BORDER = 60,
    NEAR_STRANGER = 120,
    BEYOND_STRANGER = 600,
    TIGHT = 10,
    OWN_NODE_COUNTS = 8
};

/* The label that is being placed: it is not in its own way. */
struct text {
    struct layout *layout;
    enum layout_record kind;
    handle owner;
    int32_t which;
    bool of_routes; /* they are in its way */
    bool is_whole;  /* nothing else of the owner is in its way either */
};

/* ---- What a place costs ---- */

static int64_t price_of_solid(struct area label, struct area solid) {
    if (!areas_overlap(area_grown(label, GAP / 2), solid))
        return 0;
    struct area shared = area_shared(label, solid);
    coord depth = least(shared.x[RIGHT] - shared.x[LEFT], shared.y[DOWN] - shared.y[UP]);
    return areas_overlap(label, solid) ? COVERS + depth : TIGHT;
}

static int64_t price_of_node(const struct text *text, handle id, struct area label) {
    const struct layout *layout = text->layout;
    bool is_own = text->kind == LAYOUT_NODE && text->owner == id;
    struct area box = drawn_box(layout, id), other;
    int64_t price = is_container(node_at(layout, id)) ? 0 : price_of_solid(label, box);
    const handle *ends = edge_at(layout, text->kind == LAYOUT_EDGE ? text->owner : NO_HANDLE)->end;
    /* Any other node may yet be pushed off the label. */
    if (price >= COVERS && (is_own || ends[SOURCE] == id || ends[TARGET] == id))
        price += (int64_t)OWN_NODE_COUNTS * COVERS;
    for (int side = 0; side < 4 && is_container(node_at(layout, id)); side++)
        price += areas_overlap(area_border(box, side / 2, side % 2), label) ? ON_BORDER : 0;
    for (int32_t i = OWN_LABEL, count = drawn_port_count(layout, id); i < count; i++) {
        enum side side;
        price += i == OWN_LABEL ? 0 : price_of_solid(label, drawn_port(layout, id, i, &side));
        if (!(is_own && i == text->which) && drawn_node_label(layout, id, i, &other))
            price += price_of_solid(label, other);
    }
    return is_own && text->is_whole ? 0 : price;
}

static int64_t price_of_stretch(const struct text *text, struct piece piece, struct area label) {
    struct layout *layout = text->layout;
    point_vector route = drawn_route(layout, piece.record);
    bool is_own = text->kind == LAYOUT_EDGE && text->owner == piece.record;
    if (piece.last >= route.count || !text->of_routes)
        return 0;
    route = route_flatten(&layout->arena, (point_vector){route.items + piece.first, piece.last - piece.first + 1, 0},
                          is_curved(layout));
    int64_t price = 0;
    double shares[2];
    for (int32_t i = 1; i < route.count; i++) {
        if (!line_clip(area_grown(label, 2 * GAP), route.items[i - 1], route.items[i], shares))
            continue;
        /* An edge may be drawn through its own label, as people do. */
        if (line_clip(label, route.items[i - 1], route.items[i], shares))
            return is_own && text->which == MIDDLE_LABEL ? FAULT / 100 : FAULT + PIXEL;
        /* Beside another edge it could be that one's. */
        price = is_own ? 0 : text->kind == LAYOUT_EDGE ? NEAR_STRANGER : TIGHT;
    }
    return price;
}

static int64_t price_of_piece(const struct text *text, struct piece piece, struct area label) {
    const struct edge *edge = edge_at(text->layout, piece.record);
    if (text->is_whole && (edge->end[SOURCE] == text->owner || edge->end[TARGET] == text->owner))
        return 0;
    if (piece.last)
        return price_of_stretch(text, piece, label);
    bool is_own = text->kind == LAYOUT_EDGE && text->owner == piece.record;
    int64_t price = 0;
    struct area other;
    for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
        if (!(is_own && (int32_t)which == text->which) && drawn_edge_label(text->layout, piece.record, which, &other))
            price += price_of_solid(label, other);
    return price;
}

static int64_t price_of_place(const struct text *text, struct area label) {
    struct layout *layout = text->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    piece_vector nodes = {0}, edges = {0};
    int64_t price = 0;
    index_pieces_in(layout, LAYOUT_NODE, AS_NOW, area_grown(label, GAP), INT32_MAX, &nodes);
    for (int32_t i = 0; i < nodes.count; i++)
        price += price_of_node(text, nodes.items[i].record, label);
    index_pieces_in(layout, LAYOUT_EDGE, AS_NOW, area_grown(label, 2 * GAP), INT32_MAX, &edges);
    for (int32_t i = 0; i < edges.count; i++)
        price += price_of_piece(text, edges.items[i], label);
    arena_release(&layout->arena, start);
    return price;
}

/* Lanes share their borders, so many soft prices can add up; they never make a fault. */
static bool is_faultless(int64_t price) {
    return price < FAULT;
}

bool label_is_clear_at_edge(struct layout *layout, handle edge, enum edge_label which) {
    struct area label;
    return !drawn_edge_label(layout, edge, which, &label) ||
           is_faultless(price_of_place(&(struct text){layout, LAYOUT_EDGE, edge, (int32_t)which, true, false}, label));
}

bool label_is_clear_at_node(struct layout *layout, handle node, int32_t which) {
    struct area label;
    return !drawn_node_label(layout, node, which, &label) ||
           is_faultless(price_of_place(&(struct text){layout, LAYOUT_NODE, node, which, true, false}, label));
}

bool area_is_clear(struct layout *layout, struct area area, handle but, bool of_routes) {
    return is_faultless(price_of_place(&(struct text){layout, LAYOUT_NODE, but, OWN_LABEL, of_routes, true}, area));
}

/* ---- Choosing among places, which are offered from the most to the least wanted ---- */

struct choice {
    struct text text;
    struct point size;
    int64_t rank, price;
    struct point corner;
    struct point beside; /* the point of its route at which an edge's label is being offered */
};

static bool is_open(const struct choice *choice) {
    return choice->rank < choice->price;
}

/* A label that stands off from its edge, beyond another one, reads as that one's. */
static int64_t price_of_tie(const struct text *text, struct point from, struct area label) {
    struct layout *layout = text->layout;
    struct point to = area_nearest(label, from);
    if (point_distance(from, to) <= 2 * (double)GAP)
        return 0;
    struct arena_mark start = arena_mark(&layout->arena);
    struct solid tie = {area_grown(area_between(point_between(from, to, 0.25), to), 1), SHAPE_BOX};
    int64_t price = 0;
    FOR_EACH_OF (id, index_edges_in(layout, tie.area))
        price += id != text->owner && route_enters_solid(tie, drawn_route(layout, id), is_curved(layout))
                     ? BEYOND_STRANGER
                     : 0;
    arena_release(&layout->arena, start);
    return price;
}

static void offer(struct choice *choice, struct point centre) {
    struct point corner = {centre.x - choice->size.x / 2, centre.y - choice->size.y / 2};
    if (!is_open(choice))
        return;
    struct area label = area_at(corner, choice->size.x, choice->size.y);
    int64_t price = choice->rank++ + price_of_place(&choice->text, label);
    if (choice->text.kind == LAYOUT_EDGE && price < choice->price)
        price += price_of_tie(&choice->text, choice->beside, label);
    if (price < choice->price) {
        choice->price = price;
        choice->corner = corner;
    }
}

static struct choice choice_for(struct text text, struct area label) {
    return (struct choice){text, {label.x[RIGHT] - label.x[LEFT], label.y[DOWN] - label.y[UP]}, .price = INT64_MAX};
}

/* ---- Beside a route ---- */

static double length_of(point_vector way) {
    double length = 0;
    for (int32_t i = 1; i < way.count; i++)
        length += point_distance(way.items[i - 1], way.items[i]);
    return length;
}

/* On both sides of the point that lies so far along the way: above or to the right first. */
static void offer_beside(struct choice *choice, point_vector way, double distance, coord gap) {
    int32_t i = 1;
    for (; i + 1 < way.count && distance > point_distance(way.items[i - 1], way.items[i]); i++)
        distance -= point_distance(way.items[i - 1], way.items[i]);
    struct point from = way.items[i - 1], to = way.items[i];
    double length = fmax(1, point_distance(from, to));
    struct point at = point_between(from, to, fmin(1, fmax(0, distance / length)));
    double normal[2] = {(double)(to.y - from.y) / length, (double)(from.x - to.x) / length};
    coord out[2];
    choice->beside = at;
    for (int axis = 0; axis < 2; axis++) {
        /* At a slanted piece it is the label's corner that lies by the point, so that it is near a curve too. */
        double half = (double)along(choice->size, axis) / 2;
        bool faces_point = fabs(normal[axis]) < fabs(normal[!axis]) && fabs(normal[axis]) * half < (double)gap / 2;
        out[axis] = llround((double)gap * normal[axis] + (faces_point ? 0 : copysign(half, normal[axis])));
    }
    int first = normal[0] - normal[1] < 0 ? -1 : 1;
    for (int side = first; abs(side) == 1; side -= 2 * first)
        offer(choice, gap == ON_THE_LINE ? at : (struct point){at.x + side * out[0], at.y + side * out[1]});
}

/* From the middle outwards. That of an orthogonal route is the middle of its longest piece, away from the bends. */
static void offer_along(struct choice *choice, point_vector way, coord gap) {
    double length = length_of(way), middle = length / 2, longest = 0, passed = 0;
    for (int32_t i = 1; i < way.count && is_orthogonal(choice->text.layout); i++) {
        double piece = point_distance(way.items[i - 1], way.items[i]);
        middle = piece > longest ? passed + piece / 2 : middle;
        longest = fmax(longest, piece);
        passed += piece;
    }
    double stride = fmax((double)STRIDE / 2, fmax(middle, length - middle) / MOST_STRIDES);
    for (int i = 0; i <= 2 * MOST_STRIDES && is_open(choice); i++) {
        int strides = sign_of(i % 2) * ((i + 1) / 2);
        if (fabs(middle + strides * stride - length / 2) <= length / 2)
            offer_beside(choice, way, middle + strides * stride, gap);
    }
}

static void offer_at_end(struct choice *choice, point_vector way, int end, coord gap) {
    const struct point *tip = way.items + (end ? way.count - 1 : 0), *next = tip - sign_of(end);
    bool is_upright = llabs(next->y - tip->y) > llabs(next->x - tip->x);
    double length = length_of(way), first = (double)GAP + (double)along(choice->size, is_upright) / 2;
    for (int i = 0; i <= END_STRIDES && is_open(choice); i++) {
        double distance = fmin(length, first + (double)(i * STRIDE) / 2 * (1 + i / 8.0));
        offer_beside(choice, way, end ? length - distance : distance, gap);
        choice->rank += TIGHT / 2;
    }
}

bool label_place_at_edge(struct layout *layout, handle edge, enum edge_label which) {
    struct area label;
    if (!edge_label_size(layout, edge, which, &label) || drawn_route(layout, edge).count < 2)
        return true;
    struct arena_mark start = arena_mark(&layout->arena);
    point_vector way = route_flatten(&layout->arena, drawn_route(layout, edge), is_curved(layout));
    struct choice choice = choice_for((struct text){layout, LAYOUT_EDGE, edge, (int32_t)which, true, false}, label);
    const coord gaps[] = {which == MIDDLE_LABEL ? GAP : END_GAP, 5 * GAP / 2, GAP / 4};
    for (int i = 0; i < 3 && is_open(&choice); i++) {
        if (which == MIDDLE_LABEL)
            offer_along(&choice, way, gaps[i]);
        else
            offer_at_end(&choice, way, which == TARGET_LABEL, gaps[i]);
    }
    if (which == MIDDLE_LABEL)
        offer_along(&choice, way, ON_THE_LINE);
    for (coord gap = 5 * GAP; which != MIDDLE_LABEL && gap <= FARTHEST_END_GAP && !is_faultless(choice.price);
         gap += 3 * GAP)
        offer_at_end(&choice, way, which == TARGET_LABEL, gap);
    arena_release(&layout->arena, start);
    drawn_set_edge_label(layout, edge, which, choice.corner);
    index_put_edge(layout, edge);
    return is_faultless(choice.price);
}

bool labels_place(struct layout *layout, handle edge) {
    bool are_clear = true;
    for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
        are_clear &= label_place_at_edge(layout, edge, which);
    return are_clear;
}

void labels_take_away(struct layout *layout, handle edge) {
    for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
        drawn_set_edge_label(layout, edge, which, NOWHERE);
    index_put_edge(layout, edge);
}

/* ---- Beside a node or a port ---- */

/* `way` is -1, 0 or 1 on each axis: before, level with, or after the area. */
static void offer_around(struct choice *choice, struct area area, struct point way, coord gap) {
    struct point centre = area_centre(area);
    centre.x += way.x * (area.x[RIGHT] - centre.x + gap + (choice->size.x + 1) / 2);
    centre.y += way.y * (area.y[DOWN] - centre.y + gap + (choice->size.y + 1) / 2);
    offer(choice, centre);
}

static void offer_at_body(struct choice *choice, struct area area) {
    static const struct point ways[] = {{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    for (coord gap = GAP; gap <= 5 * GAP; gap += 2 * GAP) {
        for (int i = 0; i < 8; i++)
            offer_around(choice, area, ways[i], gap);
        /* Next to an edge that leaves from the middle of a side. */
        for (int i = 0; i < 8; i++) {
            int axis = i < 4;
            coord wall = range_of(&area, axis)[i / 2 % 2 == 0];
            struct point door = point_at(axis, wall, along(area_centre(area), !axis));
            offer_around(choice, area_between(door, door), point_at(axis, -sign_of(i / 2 % 2), -sign_of(i % 2)), gap);
        }
    }
}

/* Outside the node: in front of the port, or beside an edge that leaves it; then further and further out. */
static void offer_at_port(struct choice *choice, handle node, int32_t number) {
    enum side side;
    struct area port = drawn_port(choice->text.layout, node, number, &side), box = drawn_box(choice->text.layout, node);
    int axis = is_face(side), sign = sign_of(way_of(side)), first = axis ? 1 : -1;
    coord wall = range_of(&box, axis)[way_of(side)], rim = range_of(&port, axis)[way_of(side)];
    for (int i = 0; i < PORT_STRIDES && is_open(choice); i++) {
        coord out = (sign * (wall - rim) > 0 ? wall : rim) + sign * i * most(STRIDE, along(choice->size, axis) / 2);
        struct point door = point_at(axis, out, along(area_centre(port), !axis));
        const int hands[] = {0, first, -first};
        for (int k = 0; k < 3; k++)
            offer_around(choice, area_between(door, door), point_at(axis, sign, hands[k]), 3 * GAP / 4);
        if (i == 0)
            offer_at_body(choice, port);
        choice->rank += TIGHT;
    }
}

/* At the left of the header, or else just after something that passes through it. */
static void offer_in_header(struct choice *choice, handle group) {
    struct layout *layout = choice->text.layout;
    struct area header = drawn_box(layout, group);
    header.y[DOWN] = header.y[UP] + node_at(layout, group)->header;
    coord slack = most(0, header.x[RIGHT] - header.x[LEFT] - choice->size.x), inset = least(TITLE_INSET, slack / 2);
    coord first = header.x[LEFT] + choice->size.x / 2 + inset, last = first + slack - 2 * inset;
    coord stride = most(STRIDE / 4, (last - first) / TITLE_STRIDES);
    for (coord x = first; x <= last && choice->price > ON_BORDER; x += stride) {
        choice->rank = (x - first) * TIGHT / (last - first + 1);
        offer(choice, (struct point){x, header.y[UP] + (header.y[DOWN] - header.y[UP]) / 2});
    }
    offer(choice, (struct point){last, header.y[UP] + (header.y[DOWN] - header.y[UP]) / 2});
}

bool label_place_at_node(struct layout *layout, handle node, int32_t which) {
    struct area label;
    if (which == OWN_LABEL && is_container(node_at(layout, node)) && !has_title(node_at(layout, node))) {
        drawn_set_node_label(layout, node, which, NOWHERE);
        index_put_node(layout, node);
    }
    if (!node_label_size(layout, node, which, &label))
        return true;
    struct choice choice = choice_for((struct text){layout, LAYOUT_NODE, node, which, true, false}, label);
    if (which != OWN_LABEL)
        offer_at_port(&choice, node, which);
    else if (is_container(node_at(layout, node)))
        offer_in_header(&choice, node);
    else
        offer_at_body(&choice, drawn_box(layout, node));
    drawn_set_node_label(layout, node, which, choice.corner);
    index_put_node(layout, node);
    return is_faultless(choice.price);
}
