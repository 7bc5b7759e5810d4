#include "server/layout/place/shove.h"

#include "server/layout/base/heap.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

struct shove {
    int hand;
    keyed_vector heap; /* of vertices, by how far they are pushed */
    struct int_set pushed;
    int64_t steps;
    bool is_blocked;
};

static void offer(struct layout *layout, struct shove *shove, int32_t id, coord distance) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (is_side(vertex))
        id = node_at(layout, vertex->owner)->vertex[UP][vertex->kind == VERTEX_RIGHT_SIDE];
    if (distance > 0 && !int_set_has(&shove->pushed, id))
        keyed_heap_push(&layout->arena, &shove->heap, (struct keyed){distance, id});
}

static void advance(struct layout *layout, struct shove *shove) {
    struct keyed push = keyed_heap_pop(&shove->heap);
    const struct vertex *first = vertex_at(layout, push.item);
    if (!int_set_add(&shove->pushed, push.item))
        return;
    shove->is_blocked = first->kind == VERTEX_NODE && node_pin(layout, first->owner);
    for (int32_t id = push.item; id; id = is_side(first) ? side_beyond(layout, id, DOWN) : 0, shove->steps++) {
        int32_t next = beside(vertex_at(layout, id), shove->hand);
        const struct vertex *left = vertex_at(layout, shove->hand ? id : next),
                            *right = vertex_at(layout, shove->hand ? next : id);
        if (next)
            offer(layout, shove, next, push.key - most(0, right->x - left->x - least_distance(layout, left, right)));
    }
}

int_vector shove_find(struct layout *layout, const struct alignment *alignment) {
    struct shove shoves[2];
    for (int hand = LEFT; hand <= RIGHT; hand++)
        shoves[hand] = (struct shove){hand, .pushed = int_set_new(&layout->arena)};
    for (int32_t i = 0; i < alignment->pressures.count; i++) {
        struct pressure pressure = alignment->pressures.items[i];
        if (pressure.must_yield)
            offer(layout, &shoves[pressure.hand], pressure.vertex,
                  alignment->shortfall[LEFT] + alignment->shortfall[RIGHT]);
    }
    for (int hand = LEFT; hand <= RIGHT; hand++)
        shoves[hand].is_blocked = !shoves[hand].heap.count;

    while (!shoves[LEFT].is_blocked || !shoves[RIGHT].is_blocked) {
        int hand = shoves[LEFT].is_blocked || (!shoves[RIGHT].is_blocked && shoves[RIGHT].steps <= shoves[LEFT].steps);
        if (!shoves[hand].heap.count)
            return AS_VECTOR(shoves[hand].pushed);
        advance(layout, &shoves[hand]);
    }
    return (int_vector){0};
}
