#include "server/layout/place/settle.h"

#include <stdlib.h>

#include "server/layout/place/shove.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* How often the window grows for a gain, rather than from need. */
enum { GAINFUL_ROUNDS = 2 };
/* And how often after that by a search. */
enum { SEARCHING_ROUNDS = 5 };
/* In rows: how far along its edge a pushed vertex takes others into the window. */
enum { STRAND_REACH = 16 };
/* In layers. A longer side gives way only from need, since it is dear to take in. */
enum { LONGEST_GAINFUL_SIDE = 40 };
enum { MOST_RELIEFS = 64 };
/* A wider step in an orthogonal edge looks meant. Each window with a narrower one is solved twice. */
static const coord WIDEST_JOG = 30 * PIXEL;

void window_admit(struct layout *layout, struct int_set *window, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (!int_set_add(window, id) || !is_side(vertex))
        return;
    for (int32_t side = node_at(layout, vertex->owner)->vertex[UP][vertex->kind == VERTEX_RIGHT_SIDE]; side;
         side = side_beyond(layout, side, DOWN))
        int_set_add(window, side);
}

/* A long edge that is pushed in one row moves along in the rows around it. */
static void admit_with_strand(struct layout *layout, struct int_set *window, int32_t id, int32_t reach) {
    window_admit(layout, window, id);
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
        admit_with_strand(layout, window, at, STRAND_REACH);
        next = beside(vertex, pressure.hand);
        if (next) {
            const struct vertex *left = pressure.hand ? vertex : vertex_at(layout, next),
                                *right = pressure.hand ? vertex_at(layout, next) : vertex;
            slack += most(0, right->x - left->x - least_distance(layout, left, right));
        }
    }
}

/* With what runs straight on from it, which would else be bent. */
static void admit_pushed(struct layout *layout, struct int_set *window, int32_t id) {
    admit_with_strand(layout, window, id, STRAND_REACH);
    for (int way = UP; way <= DOWN && is_orthogonal(layout) && !is_side(vertex_at(layout, id)); way++) {
        for (int32_t at = id, left = STRAND_REACH; at && left; left--) {
            int32_t segment = vertex_at(layout, at)->segments[way].first;
            at = segment ? segment_at(layout, segment)->end[way] : 0;
            if (!at || is_side(vertex_at(layout, at)) || vertex_at(layout, at)->x != vertex_at(layout, id)->x ||
                !int_set_add(window, at))
                break;
        }
    }
}

static bool is_long_side(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    const struct node *owner = is_side(vertex) ? node_at(layout, vertex->owner) : NULL;
    return owner && owner->layer[DOWN] - owner->layer[UP] > LONGEST_GAINFUL_SIDE;
}

/* First a little to all sides, then by what a search says must move. Should that fail, it doubles. */
static void grow(struct layout *layout, struct int_set *window, const struct alignment *alignment, int32_t round) {
    int32_t size = window->count;
    bool searches = round >= GAINFUL_ROUNDS && round < GAINFUL_ROUNDS + SEARCHING_ROUNDS;
    FOR_EACH_OF (id, searches ? shove_find(layout, alignment) : (int_vector){0})
        admit_pushed(layout, window, id);
    if (window->count > size)
        return;
    for (int32_t i = 0; i < alignment->pressures.count; i++) {
        struct pressure pressure = alignment->pressures.items[i];
        if (pressure.must_yield || (round < GAINFUL_ROUNDS && !is_long_side(layout, pressure.vertex)))
            grow_from(layout, window, pressure, 4 << (unsigned)least(round, 16));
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
    if (!is_orthogonal(layout) || !window_has_jog(layout, window))
        return;
    align_window(layout, window, &alignment);
    if (alignment.settled)
        apply_alignment(layout, window, &alignment);
}

void settle_within(struct layout *layout, const struct int_set *window, struct alignment wanted) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct alignment alignment = wanted;
    align_window(layout, window, &alignment);
    if (alignment.settled) {
        apply_alignment(layout, window, &alignment);
        if (!wanted.is_rough)
            remove_jogs(layout, window, wanted);
    }
    arena_release(&layout->arena, start);
}

bool settle(struct placer *placer, struct alignment wanted) {
    struct layout *layout = placer->layout;
    struct int_set *window = &placer->window;
    for (int32_t round = 0, reliefs = 0;; round++) {
        struct arena_mark start = arena_mark(&layout->arena);
        struct alignment alignment = wanted;
        int32_t size = window->count;
        alignment.budget = placer->budget;
        align_window(layout, window, &alignment);
        placer->budget -= alignment.steps;
        if (placer->budget <= 0)
            return false;
        if (!alignment.settled || round < GAINFUL_ROUNDS)
            grow(layout, window, &alignment, round);
        bool done = alignment.settled && size == window->count;
        if (done) {
            apply_alignment(layout, window, &alignment);
            remove_jogs(layout, window, wanted);
        }
        if (!done && size == window->count) {
            int32_t known = layout->marks[VERTICES_TO_PLACE].count;
            if (!crowding_relieve(layout, &placer->crowding, alignment.jammed, ++reliefs == MOST_RELIEFS))
                return false;
            for (; known < layout->marks[VERTICES_TO_PLACE].count; known++)
                window_admit(layout, window, layout->marks[VERTICES_TO_PLACE].items[known]);
        }
        wanted.merges_bends = false;
        arena_release(&layout->arena, start);
        if (done)
            return true;
    }
}
