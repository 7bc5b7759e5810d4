#include "server/layout/place/place.h"

#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/place/align.h"
#include "server/layout/place/centre.h"
#include "server/layout/place/crowding.h"
#include "server/layout/place/easing.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* Nodes so many edges from the edit may move to straighten it, up to so many vertices in all. */
enum { NEAR_HOPS = 2, NEAR_VERTICES = 60 };
/* How often the window grows for a gain, rather than from need. */
enum { GAINFUL_ROUNDS = 2 };
enum { MOST_RELIEFS = 64 };
/* The simplex method is worse than linear. Past these sizes, in vertices, long edges are kept upright, and then the
 * drawing is placed a strip of rows at a time. */
enum { MERGE_FROM = 400, LARGEST_WHOLE = 2500, STRIP = 1600 };
/* A tree loses most by strips, since each branch must fit as a whole, and is quickest to solve. */
enum { LARGEST_WHOLE_TREE = 25000 };
/* A wider step in an orthogonal edge looks meant. Each window with a narrower one is solved twice. */
static const coord WIDEST_JOG = 30 * PIXEL;

/* The functions that take it give false once a node has been evicted. */
struct placer {
    struct layout *layout;
    struct int_set window;
    struct crowding crowding;
};

static void admit(struct layout *layout, struct int_set *window, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (!int_set_add(window, id) || !is_side(vertex))
        return;
    for (int32_t side = node_at(layout, vertex->owner)->vertex[UP][vertex->kind == VERTEX_RIGHT_SIDE]; side;
         side = side_beyond(layout, side, DOWN))
        int_set_add(window, side);
}

/* A long edge that is pushed in one row moves along in the rows around it. */
static void admit_with_strand(struct layout *layout, struct int_set *window, int32_t id, int32_t reach) {
    admit(layout, window, id);
    for (int way = UP; way <= DOWN; way++) {
        for (int32_t at = id, left = reach; left && is_passage(vertex_at(layout, at)); left--) {
            at = segment_at(layout, vertex_at(layout, at)->segments[way].first)->end[way];
            if (!is_passage(vertex_at(layout, at)) || !int_set_add(window, at))
                break;
        }
    }
}

/* Takes in the pushed vertex and those behind it, as far as a push is likely to carry. */
static void grow_from(struct layout *layout, struct int_set *window, struct pressure pressure, int32_t count) {
    coord slack = 0, enough = (coord)count * 25 * PIXEL;
    for (int32_t at = pressure.vertex, next; at && count-- && slack < enough; at = next) {
        const struct vertex *vertex = vertex_at(layout, at);
        admit_with_strand(layout, window, at, 16);
        next = beside(vertex, pressure.hand);
        if (next) {
            const struct vertex *left = pressure.hand ? vertex : vertex_at(layout, next),
                                *right = pressure.hand ? vertex_at(layout, next) : vertex;
            slack += most(0, right->x - left->x - least_distance(layout, left, right));
        }
    }
}

static void apply_alignment(struct layout *layout, const struct int_set *window, const struct alignment *alignment) {
    for (int32_t i = 0; i < window->count; i++) {
        vertex_move(layout, window->items[i], alignment->x[i]);
        visit_vertex(layout, window->items[i]);
    }
}

static bool window_has_jog(const struct layout *layout, const struct int_set *window) {
    FOR_EACH_IN (id, *window) {
        for (int way = UP; way <= DOWN && !is_side(vertex_at(layout, id)); way++) {
            FOR_EACH_SEGMENT (at, layout, id, way) {
                const struct segment *segment = segment_at(layout, at);
                int32_t other = aligned_vertex(layout, segment, way);
                coord width = vertex_at(layout, other)->x + segment->offset[way] - vertex_at(layout, id)->x -
                              segment->offset[!way];
                if (other && width && llabs(width) < WIDEST_JOG)
                    return true;
            }
        }
    }
    return false;
}

/* Width alone may leave a node a little off each of its edges, though a small jog has as many bends as a large one.
 * Solving again with snapping gives up the wide segments for those that are nearly straight. */
static void remove_jogs(struct layout *layout, const struct int_set *window, struct alignment alignment) {
    alignment.snaps = true;
    align_window(layout, window, &alignment);
    if (alignment.settled)
        apply_alignment(layout, window, &alignment);
}

/* Solves the window , growing it while its rim binds. */
static bool settle(struct placer *placer, struct alignment wanted) {
    struct layout *layout = placer->layout;
    struct int_set *window = &placer->window;
    for (int32_t round = 0, reliefs = 0;; round++) {
        struct arena_mark start = arena_mark(&layout->arena);
        struct alignment alignment = wanted;
        int32_t size = window->count;
        align_window(layout, window, &alignment);
        bool done = alignment.settled && (round >= GAINFUL_ROUNDS || !alignment.pressures.count);
        if (done)
            apply_alignment(layout, window, &alignment);
        if (done && is_orthogonal(layout) && window_has_jog(layout, window))
            remove_jogs(layout, window, wanted);
        for (int32_t i = 0; !done && i < alignment.pressures.count; i++)
            if (alignment.pressures.items[i].must_yield || round < GAINFUL_ROUNDS)
                grow_from(layout, window, alignment.pressures.items[i], 4 << (unsigned)least(round, 16));
        if (!done && size == window->count) {
            int32_t known = layout->marks[VERTICES_TO_PLACE].count;
            if (!crowding_relieve(layout, &placer->crowding, alignment.jammed, ++reliefs == MOST_RELIEFS))
                return false;
            for (; known < layout->marks[VERTICES_TO_PLACE].count; known++)
                admit(layout, window, layout->marks[VERTICES_TO_PLACE].items[known]);
        }
        wanted.merges_bends = false;
        arena_release(&layout->arena, start);
        if (done)
            return true;
    }
}

/* ---- An edit ---- */

static bool is_hub(const struct layout *layout, int32_t id) {
    return vertex_busier_than(layout, id, HUB_SEGMENTS);
}

static void admit_groups_around(struct layout *layout, struct int_set *window, handle node) {
    for (handle id = node; id; id = node_at(layout, id)->parent)
        for (int hand = LEFT; hand <= RIGHT && node_at(layout, id)->kind == KIND_GROUP; hand++)
            admit(layout, window, node_at(layout, id)->vertex[UP][hand]);
}

static void admit_neighbours(struct layout *layout, struct int_set *window, int32_t id, int32_t limit) {
    for (int way = UP; way <= DOWN; way++) {
        FOR_EACH_SEGMENT (first, layout, id, way) {
            for (int32_t at = segment_at(layout, first)->end[way]; window->count < limit;
                 at = segment_at(layout, vertex_at(layout, at)->segments[way].first)->end[way])
                if (is_side(vertex_at(layout, at)) || is_hub(layout, at) || !int_set_add(window, at) ||
                    !is_passage(vertex_at(layout, at)))
                    break;
        }
    }
}

static void widen(struct layout *layout, struct int_set *window, int32_t seed_count) {
    int32_t limit = window->count + NEAR_VERTICES;
    for (int32_t hop = 0, from = 0, to = seed_count; hop < NEAR_HOPS; hop++, from = to, to = window->count)
        for (int32_t i = from; i < to && window->count < limit; i++)
            if (!is_side(vertex_at(layout, window->items[i])))
                admit_neighbours(layout, window, window->items[i], limit);
}

/* Whether what stood hard against the inside of a lane's side has gone or shrunk, so that the lane may narrow. */
static bool has_lost_its_prop(const struct layout *layout, const struct vertex *side) {
    int inside = side->kind == VERTEX_LEFT_SIDE;
    const struct vertex *was = table_committed(&layout->tables[TABLE_VERTICES], beside(side, inside)),
                        *now = vertex_at(layout, beside(side, inside));
    if (llabs(was->x - side->x) > side->reach[inside] + was->reach[!inside])
        return false;
    return is_side(was) || now->serial <= 0 || now->key != was->key || now->reach[!inside] < was->reach[!inside];
}

/* A hub or a lane's side that only has a new neighbour joins when the rim binds, since it is dear to take in. */
static bool needs_placing(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (vertex->serial <= 0)
        return false;
    const struct vertex *old = table_committed(&layout->tables[TABLE_VERTICES], id);
    if (vertex->key != old->key || vertex->reach[LEFT] != old->reach[LEFT] ||
        vertex->reach[RIGHT] != old->reach[RIGHT] || marked(layout, VERTICES_FRESH, id) || is_respaced(layout) ||
        is_thorough(layout))
        return true;
    const struct node *owner = is_side(vertex) ? node_at(layout, vertex->owner) : NULL;
    if (owner && owner->kind == KIND_LANE && !layout->change.lanes_changed && vertex->row != 2 * owner->layer[UP])
        return has_lost_its_prop(layout, old);
    return owner || !is_hub(layout, id) || (vertex->kind == VERTEX_NODE && node_hint(layout, vertex->owner));
}

static bool place_nearby(struct placer *placer, int_vector moved) {
    struct layout *layout = placer->layout;
    struct int_set *window = &placer->window;
    keyed_vector seeds = {0};
    FOR_EACH_IN (id, layout->marks[NODES_TOUCHED])
        if (is_plain_node(layout, id))
            mark(layout, VERTICES_TO_PLACE, node_at(layout, id)->vertex[UP][LEFT]);
    FOR_EACH_IN (id, layout->marks[VERTICES_TO_PLACE])
        if (needs_placing(layout, id))
            PUSH(&layout->arena, seeds, (struct keyed){vertex_at(layout, id)->row, id});
    sort_keyed(&layout->arena, seeds.items, seeds.count);
    /* Whole rows go together, since a row's new vertices have no room until all are placed. */
    for (int32_t from = 0, to = 0; from < seeds.count; from = to) {
        int_set_clear(window);
        for (; to < seeds.count && (to - from < STRIP / 2 || totals_at(layout)->containers ||
                                    seeds.items[to].key == seeds.items[to - 1].key);
             to++)
            admit(layout, window, seeds.items[to].item);
        int32_t seed_count = window->count;
        widen(layout, window, seed_count);
        const int_vector changed[] = {AS_VECTOR(layout->marks[NODES_TOUCHED]), moved};
        for (int set = 0; set < 2 && totals_at(layout)->containers; set++)
            FOR_EACH_IN (id, changed[set])
                if (node_at(layout, id)->serial > 0)
                    admit_groups_around(layout, window, id);
        if (!settle(placer, (struct alignment){.near_count = window->count, .heeded = {INT32_MIN, INT32_MAX}}))
            return false;
    }
    int_vector placed = {TAKE(&layout->arena, int32_t, seeds.count), seeds.count, seeds.count};
    for (int32_t i = 0; i < seeds.count; i++)
        placed.items[i] = seeds.items[i].item;
    centre_vertices(layout, placed);
    if (!is_orthogonal(layout))
        ease_passages(layout, AS_VECTOR(*window));
    return true;
}

/* ---- From scratch ---- */

static void pack_row(struct layout *layout, int32_t row) {
    coord x = 0;
    FOR_EACH_VERTEX (id, layout, row) {
        struct vertex *vertex = vertex_edit(layout, id);
        x += vertex->beside.previous ? least_distance(layout, vertex_at(layout, vertex->beside.previous), vertex) : 0;
        vertex->x = x;
    }
    FOR_EACH_VERTEX (id, layout, row)
        vertex_edit(layout, id)->x -= x / 2;
}

/* Bend points that follow another mostly merge with it, and so do not count. */
static int32_t row_variables(const struct layout *layout, int32_t row) {
    int32_t count = 0;
    FOR_EACH_VERTEX (id, layout, row) {
        const struct vertex *vertex = vertex_at(layout, id);
        count += !is_passage(vertex) ||
                 !is_passage(vertex_at(layout, segment_at(layout, vertex->segments[UP].first)->end[UP]));
    }
    return count;
}

static coord row_width(const struct layout *layout, int32_t row) {
    const struct list *vertices = &row_at(layout, row)->vertices;
    return vertices->first ? vertex_at(layout, vertices->last)->x - vertex_at(layout, vertices->first)->x : 0;
}

/* Places the rows between those two, heeding only the rows in `heeded`. */
static bool place_strip(struct placer *placer, const int32_t rows[2], const int32_t heeded[2]) {
    struct layout *layout = placer->layout;
    struct int_set *window = &placer->window;
    int_set_clear(window);
    for (int32_t row = rows[UP]; row <= rows[DOWN]; row++)
        FOR_EACH_VERTEX (id, layout, row)
            int_set_add(window, id);
    bool is_large = totals_at(layout)->pools[TABLE_VERTICES].alive > MERGE_FROM;
    return settle(placer, (struct alignment){.heeded = {heeded[UP], heeded[DOWN]}, .merges_bends = is_large});
}

/* Widens `placed` that way by one strip. It takes in the last rows of the one before, which knew nothing of these. */
static bool add_strip(struct placer *placer, int32_t placed[2], int way) {
    struct layout *layout = placer->layout;
    const int32_t ends[2] = {totals_at(layout)->first_row, totals_at(layout)->last_row};
    int32_t rows[2] = {placed[way], placed[way]};
    for (int32_t count = 0; rows[!way] != placed[!way] && (count += row_variables(layout, rows[!way])) < STRIP / 4;)
        rows[!way] -= sign_of(way);
    for (int32_t count = 0; rows[way] != ends[way] && (count < STRIP * 3 / 4 || abs(rows[way] - placed[way]) < 4);)
        count += row_variables(layout, rows[way] += sign_of(way));
    placed[way] = rows[way];
    return place_strip(placer, rows, placed);
}

/* From the widest row outwards, since that row has least freedom and the others can follow it. */
static bool place_strips(struct placer *placer) {
    struct layout *layout = placer->layout;
    const int32_t ends[2] = {totals_at(layout)->first_row, totals_at(layout)->last_row};
    int32_t variables = 0, widest = ends[UP];
    for (int32_t row = ends[UP]; row <= ends[DOWN]; row++) {
        pack_row(layout, row);
        variables += row_variables(layout, row);
        widest = row_width(layout, row) > row_width(layout, widest) ? row : widest;
    }
    const struct pool *pools = totals_at(layout)->pools;
    bool is_treelike = 5 * (int64_t)pools[TABLE_EDGES].alive < 6 * (int64_t)pools[TABLE_NODES].alive;
    if (variables <= (is_treelike ? LARGEST_WHOLE_TREE : LARGEST_WHOLE) || totals_at(layout)->containers)
        return place_strip(placer, ends, ends);
    int32_t placed[2] = {widest, widest};
    for (int way = UP; way <= DOWN; way++)
        while (placed[way] != ends[way])
            if (!add_strip(placer, placed, way))
                return false;
    return ends[UP] != ends[DOWN] || place_strip(placer, ends, ends);
}

/* A named method knows no pins, so they go back to their places afterwards, and push aside what they must. */
static bool restore_pins(struct placer *placer) {
    struct layout *layout = placer->layout;
    struct int_set *window = &placer->window;

    FOR_EACH_CONSTRAINT (constraint, layout, CONSTRAINT_PIN)
        if (node_pin(layout, constraint_node(layout, constraint, 0)))
            admit(layout, window, node_at(layout, constraint_node(layout, constraint, 0))->vertex[UP][LEFT]);
    if (!window->count)
        return true;
    const struct vertex *first = vertex_at(layout, window->items[0]);
    coord shift = node_home_x(layout, first->owner) - first->x;
    for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++)
        FOR_EACH_VERTEX (id, layout, row)
            vertex_edit(layout, id)->x += shift;
    return settle(placer, (struct alignment){.heeded = {INT32_MIN, INT32_MAX}});
}

static bool place_all(struct placer *placer, placement_method *method) {
    struct layout *layout = placer->layout;
    const struct totals *totals = totals_at(layout);
    int_vector all = {TAKE(&layout->arena, int32_t, totals->pools[TABLE_VERTICES].alive), 0,
                      totals->pools[TABLE_VERTICES].alive};
    if (method)
        method(layout);
    if (!(method ? restore_pins(placer) : place_strips(placer)))
        return false;
    for (int32_t row = totals->first_row; row <= totals->last_row; row++)
        FOR_EACH_VERTEX (id, layout, row)
            all.items[all.count++] = id;
    if (!method)
        centre_vertices(layout, all);
    if (!method && !is_orthogonal(layout))
        ease_passages(layout, all);
    coord shift = INT64_MIN;
    FOR_EACH_IN (id, all) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (vertex->kind == VERTEX_NODE && node_pin(layout, vertex->owner))
            return true;
        shift = most(shift, vertex->reach[LEFT] - vertex->x);
    }
    handle origin = hinted_origin(layout);
    if (origin)
        shift = node_home_x(layout, origin) - vertex_at(layout, node_at(layout, origin)->vertex[UP][LEFT])->x;
    FOR_EACH_IN (id, all)
        vertex_edit(layout, id)->x += shift;
    return true;
}

bool place_update(struct layout *layout, int_vector moved, placement_method *method, struct evictions *evictions) {
    if (!has_vertices(layout))
        return true;
    /* Both grow while the solver's memory is taken and given back. */
    struct int_set empty = int_set_new(&layout->change_arena);
    struct placer placer = {layout, empty, {empty, evictions}};
    return from_scratch(layout) ? place_all(&placer, method) : place_nearby(&placer, moved);
}
