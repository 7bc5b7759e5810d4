#include "server/layout/place/centre.h"

#include "server/layout/model/records.h"
#include "server/layout/place/align.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

enum { ROUNDS = 3 };
enum { EASING_ROUNDS = 6 };
static const coord SLANT_ROOM = 24 * PIXEL;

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

static void centre_chain(struct layout *layout, int32_t top) {
    int_vector chain = {0};
    struct pulls pulls = {0};
    int32_t bottom = top;
    for (int32_t id = top; id; id = chained(layout, id, DOWN))
        PUSH(&layout->arena, chain, bottom = id);
    add_pulls(layout, top, UP, &pulls);
    add_pulls(layout, bottom, DOWN, &pulls);
    if (!pulls.at.items)
        return;
    coord range[2];
    find_balance(layout, &pulls, range);
    /* An orthogonal route wants one of its ends straight, and only the apex of a flat edge in the middle. */
    bool wants_middle = !is_orthogonal(layout) || vertex_at(layout, top)->kind == VERTEX_APEX;
    if (!wants_middle && !(pulls.to_container && range[LEFT] == range[RIGHT]))
        return;
    coord shift = room_for(layout, chain, (range[LEFT] + range[RIGHT]) / 2);
    FOR_EACH_IN (id, chain)
        vertex_move(layout, id, vertex_at(layout, id)->x + shift);
}

/* Routes share out the room half way between bend points, so those must lie near where the routes want to run. */
static void ease_bend(struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    coord sum = 0;
    for (int way = UP; way <= DOWN; way++) {
        const struct segment *segment = segment_at(layout, vertex->segments[way].first);
        if (is_side(vertex_at(layout, segment->end[way])))
            return;
        sum += vertex_at(layout, segment->end[way])->x + segment->offset[way];
    }
    coord shift = sum / 2 - vertex->x;
    int hand = shift > 0;
    /* Slanting edges need more room side by side than upright ones, or they turn into stairs. */
    bool beside_edge = beside(vertex, hand) && is_passage(vertex_at(layout, beside(vertex, hand)));
    coord kept = beside_edge ? sign_of(hand) * SLANT_ROOM : 0;
    shift = room_for(layout, (int_vector){&id, 1, 1}, shift + kept) - kept;
    if (sign_of(hand) * shift > 0)
        vertex_move(layout, id, vertex->x + shift);
}

static void ease_bends(struct layout *layout, int_vector vertices) {
    int_vector bends = {0};
    FOR_EACH_IN (id, vertices)
        if (vertex_at(layout, id)->kind == VERTEX_BEND && is_free(layout, id))
            PUSH(&layout->arena, bends, id);
    for (int round = 0; round < EASING_ROUNDS; round++)
        for (int32_t i = 0; i < bends.count; i++)
            ease_bend(layout, bends.items[round % 2 ? i : bends.count - 1 - i]);
}

void centre_vertices(struct layout *layout, int_vector vertices) {
    for (int round = 0; round < ROUNDS; round++) {
        for (int32_t i = 0; i < vertices.count; i++) {
            int32_t id = vertices.items[round % 2 ? i : vertices.count - 1 - i];
            if (!is_free(layout, id) || chained(layout, id, UP))
                continue;
            struct arena_mark start = arena_mark(&layout->arena);
            centre_chain(layout, id);
            arena_release(&layout->arena, start);
        }
    }
    if (!is_orthogonal(layout))
        ease_bends(layout, vertices);
}
