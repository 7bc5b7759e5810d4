#include "server/layout/place/place.h"

#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/place/centre.h"
#include "server/layout/place/easing.h"
#include "server/layout/place/straighten.h"
#include "server/layout/place/strips.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* Nodes so many edges from the edit may move to straighten it, up to so many vertices in all. */
enum { NEAR_HOPS = 2, NEAR_VERTICES = 60 };

/* ---- An edit ---- */

static bool is_hub(const struct layout *layout, int32_t id) {
    return vertex_busier_than(layout, id, HUB_SEGMENTS);
}

static void admit_groups_around(struct layout *layout, struct int_set *window, handle node) {
    for (handle id = node; id; id = node_at(layout, id)->parent)
        for (int hand = LEFT; hand <= RIGHT && node_at(layout, id)->kind == KIND_GROUP; hand++)
            window_admit(layout, window, node_at(layout, id)->vertex[UP][hand]);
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

static bool is_lane_or_nothing(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    return !id || (is_side(vertex) && node_at(layout, vertex->owner)->kind == KIND_LANE);
}

/* Whether a new vertex is in line with an old lane's side, between others of that kind. */
static bool only_prolongs_lane(const struct layout *layout, const struct vertex *vertex) {
    if (!is_side(vertex) || layout->change.lanes_changed || layout->change.cleared ||
        layout->change.scope != SCOPE_NEARBY || is_respaced(layout))
        return false;
    const struct node *lane = table_committed(&layout->tables[TABLE_NODES], vertex->owner);
    int32_t top = lane->vertex[UP][vertex->kind == VERTEX_RIGHT_SIDE];
    const struct vertex *was = table_committed(&layout->tables[TABLE_VERTICES], top);
    return lane->kind == KIND_LANE && was->x == vertex->x && was->reach[LEFT] == vertex->reach[LEFT] &&
           was->reach[RIGHT] == vertex->reach[RIGHT] && is_lane_or_nothing(layout, vertex->beside.previous) &&
           is_lane_or_nothing(layout, vertex->beside.next);
}

/* A hub or a lane's side that only has a new neighbour joins when the rim binds, since it is dear to take in. */
static bool needs_placing(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (vertex->serial <= 0)
        return false;
    const struct vertex *old = table_committed(&layout->tables[TABLE_VERTICES], id);
    if (old->serial <= 0 && only_prolongs_lane(layout, vertex))
        return false;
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
            window_admit(layout, window, seeds.items[to].item);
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

/* Tiles and named methods know no pins, so they go back to their places afterwards, and push aside what they must. */
static bool restore_pins(struct placer *placer) {
    struct layout *layout = placer->layout;
    struct int_set *window = &placer->window;
    int_set_clear(window);
    FOR_EACH_CONSTRAINT (constraint, layout, CONSTRAINT_PIN)
        if (node_pin(layout, constraint_node(layout, constraint, 0)))
            window_admit(layout, window, node_at(layout, constraint_node(layout, constraint, 0))->vertex[UP][LEFT]);
    if (!window->count)
        return true;
    const struct vertex *first = vertex_at(layout, window->items[0]);
    coord shift = node_home_x(layout, first->owner) - first->x;
    for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++)
        FOR_EACH_VERTEX (id, layout, row)
            vertex_edit(layout, id)->x += shift;
    return settle(placer, (struct alignment){.heeded = {INT32_MIN, INT32_MAX}});
}

static bool place_by(struct placer *placer, placement_method *method) {
    if (!method && place_in_strips(placer))
        return true;
    if (!method && placer->budget > 0)
        return false;
    placer->budget = INT64_MAX;
    (method ? method : place_in_tiles)(placer->layout);
    return restore_pins(placer);
}

static bool place_all(struct placer *placer, placement_method *method) {
    struct layout *layout = placer->layout;
    const struct totals *totals = totals_at(layout);
    int_vector all = {TAKE(&layout->arena, int32_t, totals->pools[TABLE_VERTICES].alive), 0,
                      totals->pools[TABLE_VERTICES].alive};
    if (!place_by(placer, method))
        return false;
    for (int32_t row = totals->first_row; row <= totals->last_row; row++)
        FOR_EACH_VERTEX (id, layout, row)
            all.items[all.count++] = id;
    bool is_refined = !method && !rows_are_dense(layout);
    if (is_refined)
        centre_vertices(layout, all);
    if (is_refined && !is_orthogonal(layout))
        ease_passages(layout, all);
    if (is_refined && is_orthogonal(layout))
        straighten_wires(layout, all);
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
    struct placer placer = {layout, empty, {empty, evictions}, INT64_MAX};
    return from_scratch(layout) ? place_all(&placer, method) : place_nearby(&placer, moved);
}
