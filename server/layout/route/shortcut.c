#include "server/layout/route/shortcut.h"

#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/route/draft.h"
#include "server/layout/route/scenery.h"
#include "server/layout/rows/sizes.h"

/* Prices are lengths. A pixel off the middle of a side costs so many. */
static const int64_t BEND_PRICE = 200 * PIXEL, CROSSING_PRICE = 500 * PIXEL, BORDER_PRICE = 40 * PIXEL;
static const int64_t BLOCKED = INT64_MAX / 4;
enum { OFF_MIDDLE_FACTOR = 2 };
/* The shortest piece leaves room for an arrowhead. */
static const coord CLEARANCE = 6 * PIXEL, SHORTEST_PIECE = 12 * PIXEL, EXIT_PITCH = 16 * PIXEL;
/* These bound the work for one edge. */
enum { MIDDLE_PIECES = 8, EXITS_A_SIDE = 5, LABEL_PLACES = 24, MOST_VERTICES = 600, MOST_OBSTACLES = 400 };

/* Where a route may meet a node, and which way it leaves there. */
struct exit {
    struct point at, heading;
    int64_t price;
};
typedef VECTOR(struct exit) exit_vector;

struct search {
    struct layout *layout;
    const struct edge *edge;
    struct scenery scenery;
    struct area allowed;
    point_vector old;
    bool may_join; /* the trunk of the edges that share an end with it */
    int64_t price; /* of the best so far */
    struct draft best;
};

/* Of a group around one of its ends. */
static bool crosses_a_title(const struct layout *layout, const struct edge *edge, struct edge_drawing drawing) {
    for (int end = SOURCE; end <= TARGET; end++) {
        for (handle id = node_at(layout, edge->end[end])->parent; id; id = node_at(layout, id)->parent) {
            struct area title;
            bool has_title = group_title(layout, node_at(layout, id), &title);
            for (int32_t i = 1; has_title && i < drawing.point_count; i++)
                if (areas_overlap(title, area_between(from_screen(layout, drawing.points[i - 1]),
                                                      from_screen(layout, drawing.points[i]))))
                    return true;
        }
    }
    return false;
}

/* The most bends that a better route can have, or below 0 if none is worth looking for. */
static int32_t bends_to_try(const struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    struct edge_drawing drawing;
    layout_edge(layout, id, AS_NOW, &drawing);
    int32_t bends = drawing.point_count - 2;
    bool is_ordinary = !edge->weak && !edge->leg[1] && !edge_is_unguarded(layout, edge);
    if (is_loop(edge))
        return -1;
    if (crosses_a_title(layout, edge, drawing))
        return (int32_t)least(SHORTCUT_BENDS, bends);
    /* One bend is as simple as an ordinary edge gets, unless its ends stand in line, which placement would have seen.
     */
    return bends > is_ordinary ? (int32_t)least(SHORTCUT_BENDS, bends - 1) : -1;
}

static struct point heading_of(struct point from, struct point to) {
    return (struct point){compare(to.x, from.x), compare(to.y, from.y)};
}

static coord length_of(struct point from, struct point to) {
    return llabs(to.x - from.x) + llabs(to.y - from.y);
}

/* ---- Prices ---- */

static bool touches_any(area_vector lines, struct area box) {
    for (int32_t i = 0; i < lines.count; i++)
        if (areas_overlap(lines.items[i], box))
            return true;
    return false;
}

static int64_t price_among(area_vector lines, struct area piece, int64_t crossing, bool may_join, bool is_old) {
    int64_t price = 0;
    for (int32_t i = 0; i < lines.count; i++) {
        const struct area *line = &lines.items[i];
        if (!is_old && lines_run_together(piece, *line, CLEARANCE) &&
            !(may_join && lines_run_together(piece, *line, 1)))
            return BLOCKED;
        price += areas_overlap(piece, *line) ? crossing : 0;
    }
    return price;
}

/* A route may touch only what it ends on. */
static bool comes_close(const struct search *search, point_vector way, int32_t piece) {
    const struct scenery *scenery = &search->scenery;
    for (int32_t i = 0; i < scenery->solids.count; i++) {
        const struct solid *solid = &scenery->solids.items[i];
        struct solid wide = {area_grown(solid->area, CLEARANCE), solid->shape};
        bool ends_there =
            (piece == 0 && line_enters_solid(wide, way.items[0], way.items[0])) ||
            (piece == way.count - 2 && line_enters_solid(wide, way.items[piece + 1], way.items[piece + 1]));
        if (line_enters_solid(ends_there ? *solid : wide, way.items[piece], way.items[piece + 1]))
            return true;
    }
    return false;
}

/* A bend on or just short of another edge would look like a junction. */
static bool turns_on_a_line(const struct search *search, struct point bend) {
    for (int32_t i = 0; i < search->scenery.lines.count; i++)
        if (areas_overlap(area_grown(search->scenery.lines.items[i], CLEARANCE), area_between(bend, bend)))
            return true;
    return false;
}

static int64_t price_of(const struct search *search, point_vector way, int64_t price, bool is_old) {
    const struct scenery *scenery = &search->scenery;
    price += (way.count - 2) * BEND_PRICE;
    for (int32_t i = 1; i < way.count; i++)
        price += length_of(way.items[i - 1], way.items[i]);
    for (int32_t i = 0; i + 1 < way.count && price < search->price; i++) {
        struct area piece = area_between(way.items[i], way.items[i + 1]);
        if (!is_old && (comes_close(search, way, i) || (i && turns_on_a_line(search, way.items[i]))))
            return BLOCKED;
        price += price_among(scenery->lines, piece, CROSSING_PRICE, false, is_old) +
                 price_among(scenery->joinable, piece, CROSSING_PRICE, search->may_join, is_old) +
                 price_among(scenery->borders, piece, BORDER_PRICE, false, is_old) +
                 (touches_any(scenery->titles, piece) ? CROSSING_PRICE : 0);
    }
    return price;
}

/* ---- The label ---- */

static bool label_fits(const struct search *search, point_vector way, struct area label) {
    const struct scenery *scenery = &search->scenery;
    struct area room = area_grown(label, LABEL_CLEARANCE - 1);
    if (label.y[UP] < search->allowed.y[UP] || label.y[DOWN] > search->allowed.y[DOWN] ||
        label.x[LEFT] < search->allowed.x[LEFT] || label.x[RIGHT] > search->allowed.x[RIGHT])
        return false;
    for (int32_t i = 0; i < scenery->solids.count; i++)
        if (areas_overlap(scenery->solids.items[i].area, room))
            return false;
    for (int32_t i = 1; i < way.count; i++)
        if (areas_overlap(area_between(way.items[i - 1], way.items[i]), label))
            return false;
    return !touches_any(scenery->lines, room) && !touches_any(scenery->joinable, room) &&
           !touches_any(scenery->borders, label) && !touches_any(scenery->titles, label);
}

static bool is_shared(const struct search *search, struct point at) {
    for (int32_t i = 0; i < search->scenery.joinable.count; i++)
        if (areas_overlap(area_grown(search->scenery.joinable.items[i], ONE_LINE), area_between(at, at)))
            return true;
    return false;
}

/* Beside any piece, from its middle outwards; but not where edges have joined, since it could be either's. */
static bool find_label_place(const struct search *search, point_vector way, struct point *centre) {
    struct point size = turned_size(search->layout, search->edge->label_width, search->edge->label_height);
    for (int32_t place = 0; place < 2 * LABEL_PLACES; place++) {
        int step = place / 2, side = sign_of(place % 2);
        for (int32_t i = 1; i < way.count; i++) {
            *centre =
                point_between(way.items[i - 1], way.items[i], 0.5 + sign_of(step % 2) * step / (2.0 * LABEL_PLACES));
            if (is_shared(search, *centre))
                continue;
            if (way.items[i - 1].x == way.items[i].x)
                centre->x -= side * ((size.x + 1) / 2 + LABEL_CLEARANCE);
            else
                centre->y += side * ((size.y + 1) / 2 + LABEL_CLEARANCE);
            if (label_fits(search, way, area_around(*centre, size)))
                return true;
        }
    }
    return false;
}

/* ---- Ways ---- */

static void consider(struct search *search, point_vector way, const struct exit ends[2]) {
    for (int end = SOURCE; end <= TARGET; end++) {
        struct point heading = heading_of(ends[end].at, way.items[end ? way.count - 2 : 1]);
        if (heading.x != ends[end].heading.x || heading.y != ends[end].heading.y)
            return;
    }
    for (int32_t i = 1; i < way.count; i++)
        if (length_of(way.items[i - 1], way.items[i]) < SHORTEST_PIECE)
            return;
    int64_t price = price_of(search, way, ends[SOURCE].price + ends[TARGET].price, false);
    struct point label = {0, 0};
    if (price >= search->price || (has_label(search->edge) && !find_label_place(search, way, &label)))
        return;
    search->price = price;
    search->best = (struct draft){.label_centre = label, .mended = true};
    for (int32_t i = 0; i < way.count; i++)
        add_corner(&search->layout->arena, &search->best.corners, way.items[i]);
}

static void join(struct search *search, const struct exit ends[2], int32_t bends) {
    struct point from = ends[SOURCE].at, to = ends[TARGET].at;
    bool upright = ends[SOURCE].heading.y, parallel = upright == (ends[TARGET].heading.y != 0);
    if (bends == 0 && parallel && (upright ? from.x == to.x : from.y == to.y))
        consider(search, (point_vector){(struct point[]){from, to}, 2, 2}, ends);
    if (bends == 1 && !parallel)
        consider(search,
                 (point_vector){(struct point[]){from, {upright ? from.x : to.x, upright ? to.y : from.y}, to}, 3, 3},
                 ends);
    /* The middle piece lies half way, or where the old route has a corner. */
    for (int32_t i = 0; bends == 2 && parallel && i < least(search->old.count - 1, MIDDLE_PIECES); i++) {
        struct point by = i ? search->old.items[i] : point_between(from, to, 0.5);
        struct point way[] = {from,
                              {upright ? from.x : by.x, upright ? by.y : from.y},
                              {upright ? to.x : by.x, upright ? by.y : to.y},
                              to};
        consider(search, (point_vector){way, 4, 4}, ends);
    }
}

static void add_exit(const struct search *search, exit_vector *exits, struct exit exit) {
    if (areas_overlap(search->allowed, area_between(exit.at, exit.at)))
        PUSH(&search->layout->arena, *exits, exit);
}

/* On the two sides that face along one axis: about the node's own middle, and about that of the other end. */
static void add_side_exits(const struct search *search, int end, bool upright, exit_vector *exits) {
    const struct node *node = node_at(search->layout, search->edge->end[end]);
    struct area core = node_core(search->layout, search->edge->end[end]);
    struct point own = area_centre(core), other = area_centre(node_core(search->layout, search->edge->end[!end]));
    const coord *range = upright ? core.x : core.y;
    for (int i = 0; i < (node->shape == SHAPE_BOX ? 2 * EXITS_A_SIDE : 1); i++) {
        struct point about = i % 2 ? other : own;
        coord at = (upright ? about.x : about.y) + sign_of(i / 2 % 2) * ((i / 2 + 1) / 2) * EXIT_PITCH;
        int64_t price = is_container(node) ? i : OFF_MIDDLE_FACTOR * llabs(at - (upright ? own.x : own.y));
        for (int way = 0; way < 2 && at >= range[0] + CLEARANCE && at <= range[1] - CLEARANCE; way++) {
            /* From a container to what is in it, the way leads inwards. */
            int sign = sign_of(way != node_within(search->layout, search->edge->end[!end], search->edge->end[end]));
            add_exit(search, exits,
                     upright ? (struct exit){{at, core.y[way]}, {0, sign}, price}
                             : (struct exit){{core.x[way], at}, {sign, 0}, price});
        }
    }
}

static exit_vector exits_of(const struct search *search, int end) {
    const struct point *old = search->old.items + (end ? search->old.count - 1 : 0);
    exit_vector exits = {0};
    add_exit(search, &exits, (struct exit){*old, heading_of(*old, old[-sign_of(end)]), EXIT_PITCH});
    for (int upright = 0; upright < 2 && search->edge->port[end] < 0; upright++)
        add_side_exits(search, end, upright, &exits);
    return exits;
}

bool shortcut_try(struct layout *layout, handle id) {
    int32_t most_bends = bends_to_try(layout, id);
    if (most_bends < 0)
        return false;
    struct search search = {layout, edge_at(layout, id), .old = written_route(layout, id), .price = BLOCKED};
    const struct edge *edge = search.edge;
    if (!scenery_is_within(layout, area_between(search.old.items[0], search.old.items[search.old.count - 1]),
                           MOST_VERTICES))
        return false;
    int32_t twins;
    edge_twin_rank(layout, id, &twins);
    search.may_join = twins == 1 && !edge->weak && !edge->reversed;
    search.allowed = room_to_stray(draft_edge(layout, id));
    if (has_label(edge)) {
        coord width = turned_size(layout, edge->label_width, edge->label_height).x;
        search.allowed.x[LEFT] -= width;
        search.allowed.x[RIGHT] += width;
    }
    search.scenery = scenery_around(layout, id, search.allowed);
    if (search.scenery.is_crowded ||
        search.scenery.solids.count + search.scenery.lines.count + search.scenery.joinable.count > MOST_OBSTACLES)
        return false;
    search.price = price_of(&search, search.old, 0, true) - BEND_PRICE / 2;
    exit_vector exits[] = {exits_of(&search, SOURCE), exits_of(&search, TARGET)};
    for (int32_t bends = 0; bends <= most_bends; bends++)
        for (int32_t i = 0; i < exits[SOURCE].count; i++)
            for (int32_t j = 0; j < exits[TARGET].count; j++)
                join(&search, (struct exit[]){exits[SOURCE].items[i], exits[TARGET].items[j]}, bends);
    if (search.best.mended)
        draft_write(layout, id, search.best);
    return search.best.mended;
}
