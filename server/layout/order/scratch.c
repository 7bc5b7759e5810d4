#include "server/layout/order/scratch.h"

#include "server/layout/model/records.h"
#include "server/layout/order/build.h"
#include "server/layout/order/nesting.h"
#include "server/layout/order/orders.h"
#include "server/layout/order/window.h"
#include "server/layout/rows/rows.h"

/* What edges and order constraints connect to the vertex. */
static struct int_set part_of(struct layout *layout, int32_t first) {
    struct int_set part = int_set_new(&layout->arena);
    int_set_add(&part, first);
    FOR_EACH_IN (id, part) {
        for (int way = UP; way <= DOWN; way++)
            FOR_EACH_SEGMENT (segment, layout, id, way)
                int_set_add(&part, segment_at(layout, segment)->end[way]);
        if (vertex_at(layout, id)->kind != VERTEX_NODE)
            continue;
        FOR_EACH_MENTION (mention, layout, vertex_at(layout, id)->owner) {
            handle constraint = mention_at(layout, mention)->constraint;
            for (int i = 0; i < 2 && constraint_at(layout, constraint)->type == CONSTRAINT_ORDER; i++)
                int_set_add(&part, node_at(layout, constraint_node(layout, constraint, i))->vertex[UP][LEFT]);
        }
    }
    return part;
}

/* Gives each vertex of the part around `first`, or with 0 of all parts, its place in the row as `rank`, from 1. */
static void order_part(struct layout *layout, ordering_method *method, int32_t first, int32_t *rank, int32_t *ranked) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct int_set part = first ? part_of(layout, first) : window_of_all(layout);
    struct board board = board_build(layout, &part);
    bool overruled;
    if (board.orders.count || board.group_orders.count)
        orders_refuse(layout, nesting_rank(&board, TAKE(board.arena, int64_t, board.slot_count), &overruled));
    method(layout, &board);
    for (int32_t i = 0; i < board.slot_count; i++)
        rank[board.slots[board.now.order[i]].vertex] = ++*ranked;
    arena_release(&layout->arena, start);
}

void order_from_scratch(struct layout *layout, ordering_method *method) {
    const struct totals *totals = totals_at(layout);
    int32_t *rank = TAKE(&layout->arena, int32_t, highest(layout, TABLE_VERTICES) + 1), ranked = 0;
    /* Containers and pins tie parts together that no edge does. */
    if (totals->containers || (layout->change.pins_hold && totals->constraints[CONSTRAINT_PIN].first))
        order_part(layout, method, 0, rank, &ranked);
    FOR_EACH_OF (node, home_in_order(layout, TABLE_NODES))
        if (!rank[node_at(layout, node)->vertex[UP][LEFT]])
            order_part(layout, method, node_at(layout, node)->vertex[UP][LEFT], rank, &ranked);
    int32_t *by_rank = TAKE(&layout->arena, int32_t, ranked + 1), *by_row = TAKE(&layout->arena, int32_t, ranked);
    int32_t *next = TAKE(&layout->arena, int32_t, totals->last_row - totals->first_row + 2);
    for (int32_t vertex = 1; vertex <= highest(layout, TABLE_VERTICES); vertex++)
        by_rank[rank[vertex]] = vertex;
    for (int32_t row = totals->first_row; row <= totals->last_row; row++)
        next[row - totals->first_row + 1] = next[row - totals->first_row] + row_at(layout, row)->vertex_count;
    for (int32_t i = 1; i <= ranked; i++)
        by_row[next[vertex_at(layout, by_rank[i])->row - totals->first_row]++] = by_rank[i];
    for (int32_t row = totals->first_row; row <= totals->last_row; row++) {
        int32_t count = row_at(layout, row)->vertex_count;
        row_relink(layout, row, by_row + next[row - totals->first_row] - count, count);
    }
}
