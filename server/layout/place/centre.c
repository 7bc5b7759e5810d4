#include "server/layout/place/centre.h"

#include "server/layout/model/records.h"
#include "server/layout/place/align.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

enum { ROUNDS = 3 };

static bool is_free(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (is_side(vertex) || !marked(layout, VERTICES_FRESH, id))
        return false;
    if (vertex->kind != VERTEX_NODE)
        return true;
    /* It may be keeping room for a flat edge's label. */
    if (first_flat_edge(layout, id, LEFT) || first_flat_edge(layout, id, RIGHT))
        return false;
    return !node_pin(layout, vertex->owner) &&
           (from_scratch(layout) || (!node_at(layout, vertex->owner)->has_layer && !node_hint(layout, vertex->owner)));
}

/* The next vertex that way in a straight chain, or 0. */
static int32_t chained(const struct layout *layout, int32_t id, int way) {
    const struct list *own = &vertex_at(layout, id)->segments[way];
    if (!own->first || own->first != own->last)
        return 0;
    const struct segment *segment = segment_at(layout, own->first);
    const struct vertex *other = vertex_at(layout, segment->end[way]);
    bool straight = other->x + segment->offset[way] == vertex_at(layout, id)->x + segment->offset[!way];
    return straight && other->segments[!way].first == other->segments[!way].last && is_free(layout, segment->end[way])
               ? segment->end[way]
               : 0;
}

struct pulls {
    keyed_vector at; /* the shift that would straighten each segment */
    int64_t total;
    bool to_container;
};

static void add_pulls(struct layout *layout, int32_t id, int way, struct pulls *pulls) {
    FOR_EACH_SEGMENT (at, layout, id, way) {
        const struct segment *segment = segment_at(layout, at);
        int32_t other = aligned_vertex(layout, segment, way);
        coord own = vertex_at(layout, id)->x + segment->offset[!way];
        coord x = other ? vertex_at(layout, other)->x + segment->offset[way]
                        : area_centre(node_core(layout, vertex_at(layout, segment->end[way])->owner)).x;
        PUSH(&layout->arena, pulls->at, (struct keyed){x - own, at});
        pulls->total += segment_price(layout, at);
        pulls->to_container |= !other;
    }
}

/* The shifts between which the pulls balance. */
static void find_balance(struct layout *layout, struct pulls *pulls, coord range[2]) {
    sort_keyed(&layout->arena, pulls->at.items, pulls->at.count);
    int64_t passed = 0;
    int32_t i = 0;
    while (2 * (passed += segment_price(layout, pulls->at.items[i].item)) < pulls->total)
        i++;
    range[LEFT] = pulls->at.items[i].key;
    range[RIGHT] = pulls->at.items[2 * passed == pulls->total ? i + 1 : i].key;
}

static coord room_for(const struct layout *layout, int_vector chain, coord shift) {
    int hand = shift > 0;
    FOR_EACH_IN (id, chain) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (!beside(vertex, hand))
            continue;
        const struct vertex *other = vertex_at(layout, beside(vertex, hand));
        coord room = hand == RIGHT ? other->x - vertex->x - least_distance(layout, vertex, other)
                                   : vertex->x - other->x - least_distance(layout, other, vertex);
        shift = clamp(shift, -room, room);
    }
    return shift;
}

/* Of a node that stands over the middle of its children. */
static bool is_outermost_child(const struct layout *layout, int32_t id) {
    const struct list *own = &vertex_at(layout, id)->segments[UP];
    if (!own->first || own->first != own->last)
        return false;
    const struct list *siblings = &vertex_at(layout, segment_at(layout, own->first)->end[UP])->segments[DOWN];
    return siblings->first != siblings->last;
}

static void centre_chain(struct layout *layout, int32_t top) {
    int_vector chain = {0};
    struct pulls pulls = {0};
    int32_t bottom = top;
    for (int32_t id = top; id; id = chained(layout, id, DOWN))
        PUSH(&layout->arena, chain, bottom = id);
    add_pulls(layout, top, UP, &pulls);
    int32_t above = pulls.at.count;
    add_pulls(layout, bottom, DOWN, &pulls);
    bool is_fork = above < pulls.at.count - 1 || is_outermost_child(layout, top);
    if (!pulls.at.items)
        return;
    coord range[2];
    find_balance(layout, &pulls, range);
    /* An orthogonal route wants one of its ends straight, and only the apex of a flat edge in the middle. */
    bool wants_middle = vertex_at(layout, top)->kind == VERTEX_APEX ||
                        (!is_orthogonal(layout) && (pulls.to_container || (pulls.at.count == 2 && !is_fork)));
    if (!wants_middle && !(pulls.to_container && range[LEFT] == range[RIGHT]))
        return;
    coord shift = room_for(layout, chain, (range[LEFT] + range[RIGHT]) / 2);
    FOR_EACH_IN (id, chain)
        vertex_move(layout, id, vertex_at(layout, id)->x + shift);
}

void centre_vertices(struct layout *layout, int_vector vertices) {
    for (int round = 0; round < ROUNDS; round++) {
        for (int32_t i = 0; i < vertices.count; i++) {
            int32_t id = vertices.items[round % 2 ? i : vertices.count - 1 - i];
            if (!is_free(layout, id) ||
                (is_passage(vertex_at(layout, id)) && !is_orthogonal(layout) && !totals_at(layout)->containers) ||
                chained(layout, id, UP))
                continue;
            struct arena_mark start = arena_mark(&layout->arena);
            centre_chain(layout, id);
            arena_release(&layout->arena, start);
        }
    }
}
