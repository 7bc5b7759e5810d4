#include "server/layout/place/straighten.h"

#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* A wider step is not worth the length and area that taking it out adds. */
static const coord WIDEST_STEP = 120 * PIXEL;
enum { MOST_SHIFTED = 100 };

/* From its upper end to its lower one. */
static coord step_of(const struct layout *layout, const struct segment *segment) {
    return vertex_at(layout, segment->end[DOWN])->x + segment->offset[DOWN] - vertex_at(layout, segment->end[UP])->x -
           segment->offset[UP];
}

/* Adds what must shift with the block's vertices: all that runs straight on from them, and all in their way. False if
 * that takes in `fixed`, or something else that must stay. */
static bool close_block(const struct layout *layout, struct int_set *block, coord shift, int32_t fixed) {
    int hand = shift > 0;
    FOR_EACH_IN (id, *block) {
        const struct vertex *vertex = vertex_at(layout, id), *next = vertex_at(layout, beside(vertex, hand));
        if (id == fixed || is_side(vertex) || block->count > MOST_SHIFTED ||
            (vertex->kind == VERTEX_NODE && node_pin(layout, vertex->owner)))
            return false;
        coord needed = hand == RIGHT ? least_distance(layout, vertex, next) : least_distance(layout, next, vertex);
        if (beside(vertex, hand) && llabs(next->x - vertex->x) - needed < llabs(shift))
            int_set_add(block, beside(vertex, hand));
        for (int way = UP; way <= DOWN; way++)
            FOR_EACH_SEGMENT (at, layout, id, way)
                if (!step_of(layout, segment_at(layout, at)))
                    int_set_add(block, segment_at(layout, at)->end[way]);
    }
    return true;
}

/* By shifting the smaller of the blocks at its ends. */
static void straighten(struct layout *layout, const struct segment *segment) {
    struct int_set blocks[2];
    bool can_shift[2];
    coord step = step_of(layout, segment);
    for (int end = UP; end <= DOWN; end++) {
        blocks[end] = int_set_new(&layout->arena);
        int_set_add(&blocks[end], segment->end[end]);
        can_shift[end] = step && close_block(layout, &blocks[end], -sign_of(end) * step, segment->end[!end]);
    }
    int end = !can_shift[UP] || (can_shift[DOWN] && blocks[DOWN].count < blocks[UP].count);
    for (int32_t i = 0; can_shift[end] && i < blocks[end].count; i++)
        vertex_move(layout, blocks[end].items[i], vertex_at(layout, blocks[end].items[i])->x - sign_of(end) * step);
}

void straighten_wires(struct layout *layout, int_vector vertices) {
    keyed_vector steps = {0};
    FOR_EACH_IN (id, vertices) {
        FOR_EACH_SEGMENT (at, layout, id, DOWN) {
            const struct segment *segment = segment_at(layout, at);
            const struct edge *edge = edge_at(layout, segment->edge);
            coord width = llabs(step_of(layout, segment));
            if (segment->edge && edge->port[SOURCE] >= 0 && edge->port[TARGET] >= 0 && !edge->leg[1] && width &&
                width <= WIDEST_STEP)
                PUSH(&layout->arena, steps, (struct keyed){width, at});
        }
    }
    sort_keyed(&layout->arena, steps.items, steps.count);
    struct arena_mark start = arena_mark(&layout->arena);
    for (int32_t i = 0; i < steps.count; i++) {
        straighten(layout, segment_at(layout, steps.items[i].item));
        arena_release(&layout->arena, start);
    }
}
