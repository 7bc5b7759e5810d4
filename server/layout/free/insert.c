#include "server/layout/free/insert.h"

#include <stdlib.h>

#include "server/layout/free/across.h"
#include "server/layout/free/along.h"
#include "server/layout/free/in_rows.h"
#include "server/layout/free/move.h"
#include "server/layout/free/pools.h"
#include "server/layout/free/room.h"
#include "server/layout/free/subgraph.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/given.h"
#include "server/layout/model/records.h"

/* Loose parts line up across the flow until the drawing is so many times as wide as long; then they start a new line.
 */
enum { WIDEST_DRAWING = 2 };

struct insertion {
    struct arranger *arranger;
    const struct proposal *proposal;
    struct block *blocks; /* by rising layer */
    int32_t count;
    int32_t *block_of;   /* parallel to the proposal's waiting nodes */
    struct area *bounds; /* of all that has a place, if `has_bounds` */
    bool *has_bounds;
};

/* ---- Blocks ---- */

static struct area box_with_given_size(const struct layout *layout, handle id, struct area box) {
    struct node_geometry given = node_given(layout, id);
    for (int axis = AXIS_X; axis <= AXIS_Y && is_container(node_at(layout, id)); axis++)
        if (given.size[axis] == GIVEN)
            range_on(&box, axis)[1] = border_of(box, axis, 0) + extent_on(area_of_box(given.box), axis);
    return box;
}

static void add_to_block(struct insertion *insertion, int32_t number, handle top) {
    struct layout *layout = insertion->arranger->layout;
    struct block *block = &insertion->blocks[number];
    struct area box = box_with_given_size(layout, top, proposed(insertion->proposal, top)->box);
    block->box = block->nodes.count ? area_joined(block->box, box) : box;
    block->top = block->top ? block->top : top;
    block->parent = node_at(layout, top)->parent;
    FOR_EACH_OF (id, subtree_of(layout, top)) {
        PUSH(&layout->arena, block->nodes, id);
        insertion->block_of[int_set_find(&insertion->proposal->nodes, id)] = number;
    }
}

static void cut_blocks(struct insertion *insertion, const struct subgraph *subgraph) {
    struct layout *layout = insertion->arranger->layout;
    struct heading flow = heading_of(subgraph->options.direction);
    keyed_vector tops = {0};
    bool is_one = !subgraph->old.count;
    FOR_EACH_IN (id, subgraph->waiting) {
        handle parent = node_at(layout, id)->parent;
        if (parent && !is_placed(insertion->arranger, parent))
            continue;
        PUSH(&layout->arena, tops,
             (struct keyed){
                 (int64_t)proposed(insertion->proposal, id)->layer[UP] * INT32_MAX + node_at(layout, id)->serial, id});
        is_one &= parent == node_at(layout, tops.items[0].item)->parent;
    }
    sort_keyed(&layout->arena, tops.items, tops.count);

    insertion->count = is_one ? 1 : tops.count;
    insertion->blocks = TAKE(&layout->arena, struct block, insertion->count);
    insertion->block_of = TAKE(&layout->arena, int32_t, subgraph->waiting.count);
    for (int32_t i = 0; i < insertion->count; i++)
        insertion->blocks[i] =
            (struct block){insertion->proposal, .flow = flow, .gap = subgraph->options.layer_spacing,
                           .spacing = subgraph->options.node_spacing, .is_alone = insertion->count == 1};
    for (int32_t i = 0; i < tops.count; i++)
        add_to_block(insertion, is_one ? 0 : i, tops.items[i].item);
}

static enum standing standing_of(const struct insertion *insertion, handle inner, handle edge) {
    const struct layout *layout = insertion->arranger->layout;
    const struct proposed_node *own = proposed(insertion->proposal, inner),
                               *other = proposed(insertion->proposal, edge_other_end(layout, edge, inner));
    if (edge_at(layout, edge)->weak || !other)
        return STANDS_BESIDE;
    if (other->layer[DOWN] < own->layer[UP])
        return STANDS_BEFORE;
    return other->layer[UP] > own->layer[DOWN] ? STANDS_AFTER : STANDS_BESIDE;
}

static void find_ties(const struct insertion *insertion, struct block *block) {
    struct layout *layout = insertion->arranger->layout;
    FOR_EACH_IN (id, block->nodes) {
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));) {
            handle other = edge_other_end(layout, edge, id);
            if (is_placed(insertion->arranger, other) && proposed(insertion->proposal, other) &&
                !are_related(layout, id, other))
                PUSH(&layout->arena, block->ties, (struct tie){edge, id, other, standing_of(insertion, id, edge)});
        }
    }
}

/* Of two, the one that leaves the block less room. */
static struct horizon nearer(const struct layout *layout, const struct block *block, struct horizon a,
                             struct horizon b) {
    if (!a.node || !b.node)
        return a.node ? a : b;
    coord a_limit = back_of(drawn_box(layout, a.node), block->flow) - a.lengths - a.gaps * block->gap,
          b_limit = back_of(drawn_box(layout, b.node), block->flow) - b.lengths - b.gaps * block->gap;
    return a_limit <= b_limit ? a : b;
}

/* From the last block to the first, so that the first opens the gap for all. */
static void find_horizons(struct insertion *insertion) {
    struct layout *layout = insertion->arranger->layout;
    struct horizon *with_own = TAKE(&layout->arena, struct horizon, insertion->count);
    for (int32_t i = insertion->count; i--;) {
        struct block *block = &insertion->blocks[i];
        FOR_EACH_IN (id, block->nodes) {
            for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));) {
                handle other = edge_other_end(layout, edge, id);
                if (standing_of(insertion, id, edge) != STANDS_AFTER)
                    continue;
                if (is_placed(insertion->arranger, other)) {
                    with_own[i] = nearer(layout, block, with_own[i], (struct horizon){other, 0, 1});
                    continue;
                }
                int32_t next = insertion->block_of[int_set_find(&insertion->proposal->nodes, other)];
                struct horizon beyond = next > i ? with_own[next] : (struct horizon){0};
                beyond.lengths += extent_on(insertion->blocks[next].box, block->flow.axis) +
                                  edge_gap(layout, edge, block->flow.axis, block->gap) - block->gap;
                beyond.gaps++;
                block->horizon = nearer(layout, block, block->horizon, beyond);
            }
        }
        with_own[i] = nearer(layout, block, with_own[i], block->horizon);
    }
}

/* ---- Where a block would best be ---- */

static struct area box_at(const struct block *block, coord back, coord low) {
    struct area box = area_moved(block->box, step_of(block->flow, back - back_of(block->box, block->flow)));
    return area_moved(box, step_of((struct heading){!block->flow.axis, 1}, low - border_of(box, !block->flow.axis, 0)));
}

/* The youngest node before it that is loose in the drawing, or NO_HANDLE. */
static handle loose_predecessor(const struct arranger *arranger, handle id) {
    const struct node *node = node_at(arranger->layout, id - 1);
    return id > 1 && is_placed(arranger, id - 1) && !node->parent &&
                   !layout_next_edge(arranger->layout, id - 1, NO_HANDLE)
               ? id - 1
               : NO_HANDLE;
}

/* For one that nothing ties: where it was, or at the start of its parent, or beside the drawing. */
static struct area loose_box(const struct insertion *insertion, const struct block *block) {
    const struct layout *layout = insertion->arranger->layout;
    handle first = block->top;
    const struct node *old = node_before(layout, first);
    struct heading flow = block->flow, across = {!flow.axis, 1};
    if (old && old->parent == block->parent && node_given(layout, first).place != HANDED_BACK)
        return area_moved(block->box, step_between(corner_of(proposed(block->proposal, first)->box),
                                                   corner_of(area_of_box(old->drawn))));
    if (block->parent) {
        struct area inside = drawn_box(layout, block->parent);
        return box_at(block, back_of(inside, flow) + inner_margin(layout, block->parent, opposite(flow), KIND_NODE),
                      back_of(inside, across) + inner_margin(layout, block->parent, opposite(across), KIND_NODE));
    }
    if (!*insertion->has_bounds)
        return block->box;

    struct area bounds = *insertion->bounds;
    handle previous =
        node_at(layout, first)->kind == KIND_LANE ? NO_HANDLE : loose_predecessor(insertion->arranger, first);
    bool is_wide = extent_on(bounds, across.axis) >
                   WIDEST_DRAWING * extent_on(bounds, flow.axis) + 8 * extent_on(block->box, across.axis);
    if (!previous)
        return box_at(block, back_of(bounds, flow), front_of(bounds, across) + block->spacing);
    struct area last = drawn_box(layout, previous),
                box = box_at(block, back_of(last, flow), front_of(last, across) + block->spacing);
    if (is_wide && front_of(box, across) > front_of(bounds, across))
        return box_at(block, front_of(bounds, flow) + block->gap, back_of(bounds, across));
    return box;
}

/* As far from the neighbour that the proposal has it most nearly in line with as it is there. */
static coord proposed_low(const struct layout *layout, const struct block *block) {
    int axis = !block->flow.axis;
    coord nearest = INT64_MAX, low = 0;
    for (const struct tie *tie = block->ties.items; tie < block->ties.items + block->ties.count; tie++) {
        coord other = middle_on(proposed(block->proposal, tie->other)->box, axis);
        coord away = llabs(middle_on(proposed(block->proposal, tie->inner)->box, axis) - other);
        if (away < nearest)
            low = border_of(block->box, axis, 0) + middle_on(drawn_box(layout, tie->other), axis) - other;
        nearest = least(nearest, away);
    }
    return low;
}

static struct area wanted_box(const struct insertion *insertion, const struct block *block) {
    const struct layout *layout = insertion->arranger->layout;
    struct area loose = loose_box(insertion, block);
    struct heading across = {!block->flow.axis, 1};
    if (node_at(layout, block->top)->kind == KIND_LANE)
        return loose;
    coord back = along_settle(insertion->arranger, block, back_of(loose, block->flow));
    coord low = block->ties.count ? proposed_low(layout, block) : back_of(loose, across);
    if (!block->ties.count && block->horizon.node)
        low = back_of(block->box, across) + middle_on(drawn_box(layout, block->horizon.node), across.axis) -
              middle_on(proposed(block->proposal, block->horizon.node)->box, across.axis);
    if (!block->parent)
        return box_at(block, back, low);

    /* A parent grows to take it in, but does not reach out to it from afar. */
    struct area inside = drawn_box(layout, block->parent);
    coord length = extent_on(block->box, block->flow.axis), breadth = extent_on(block->box, across.axis);
    if (node_at(layout, block->parent)->kind == KIND_GROUP)
        back = clamp(back, back_of(inside, block->flow) - length - block->gap,
                     front_of(inside, block->flow) + 2 * block->gap);
    return box_at(block, back, clamp(low, back_of(inside, across) - breadth, front_of(inside, across)));
}

/* ---- Putting it there ---- */

static void take_inner_routes(const struct insertion *insertion, const struct block *block, struct point step) {
    struct arranger *arranger = insertion->arranger;
    struct layout *layout = arranger->layout;
    struct int_set inner = int_set_new(&layout->arena);
    int_set_add_all(&inner, block->nodes);
    FOR_EACH_IN (id, block->nodes) {
        FOR_EACH_EDGE (edge, layout, id, SOURCE) {
            int32_t place = int_set_find(&insertion->proposal->edges, edge);
            handle target = edge_at(layout, edge)->end[TARGET];
            if (place < 0 || block->nodes.count == 1 || !int_set_has(&inner, target) ||
                !int_set_has(&arranger->unrouted, edge) ||
                !same_size(drawn_box(layout, id), proposed(block->proposal, id)->box) ||
                !same_size(drawn_box(layout, target), proposed(block->proposal, target)->box))
                continue;
            take_proposed_route(arranger, block->proposal, edge, step);
        }
    }
}

static void put_block(const struct insertion *insertion, const struct block *block, struct area box) {
    struct arranger *arranger = insertion->arranger;
    struct layout *layout = arranger->layout;
    struct point step = step_between(corner_of(block->box), corner_of(box));
    move_vector moves = {0};
    FOR_EACH_IN (id, block->nodes) {
        PUSH(&layout->arena, moves,
             (struct move){id, area_moved(box_with_given_size(layout, id, proposed(block->proposal, id)->box), step)});
        int_set_add(&arranger->inserted, id);
        if (node_at(layout, id)->parent == block->parent)
            int_set_add(&arranger->intruders, id);
    }
    moves_apply(arranger, moves, AS_NOW);
    FOR_EACH_IN (id, block->nodes)
        take_proposed_label(arranger, block->proposal, id, step);
    take_inner_routes(insertion, block, step);
    *insertion->bounds = *insertion->has_bounds ? area_joined(*insertion->bounds, box) : box;
    *insertion->has_bounds = true;
}

static void insert_subgraph(struct insertion insertion, handle first, proposer *propose) {
    struct arranger *arranger = insertion.arranger;
    struct subgraph subgraph = subgraph_around(arranger, first);
    if (insert_in_rows(arranger, subgraph, propose)) {
        room_make(arranger);
        return;
    }
    struct proposal proposal = propose(arranger->layout, &subgraph);
    insertion.proposal = &proposal;
    cut_blocks(&insertion, &subgraph);
    find_horizons(&insertion);
    for (struct block *block = insertion.blocks; block < insertion.blocks + insertion.count; block++) {
        struct arena_mark start = arena_mark(&arranger->layout->arena);
        /* What it hangs on may have been lifted to make room, and takes its turn later. */
        if (block->parent && !is_placed(arranger, block->parent))
            return;
        if (block->horizon.node && !is_placed(arranger, block->horizon.node))
            block->horizon.node = NO_HANDLE;
        find_ties(&insertion, block);
        struct area beside;
        if (lane_beside_last(arranger, block->top, block->box, &beside)) {
            put_block(&insertion, block,
                      area_moved(block->box, step_between(corner_of(block->box), corner_of(beside))));
            lane_lengthen(arranger, block->top, beside);
        } else {
            put_block(&insertion, block, across_settle(arranger, block, wanted_box(&insertion, block)));
        }
        room_make(arranger);
        arena_release(&arranger->layout->arena, start);
    }
}

void insert_waiting(struct arranger *arranger, proposer *propose) {
    struct layout *layout = arranger->layout;
    const struct totals *before = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    struct area bounds = area_of_box(layout_bounds(layout));
    bool has_bounds = before->pools[TABLE_NODES].alive > 0;
    FOR_EACH_IN (id, arranger->moved) {
        bounds = has_bounds ? area_joined(bounds, drawn_box(layout, id)) : drawn_box(layout, id);
        has_bounds = true;
    }
    /* Only old nodes are lifted to make room, and each once. */
    while (arranger->waiting.count) {
        FOR_EACH_OF (id, living_in_order(layout, TABLE_NODES, AS_VECTOR(arranger->waiting))) {
            struct arena_mark start = arena_mark(&layout->arena);
            if (!is_placed(arranger, id))
                insert_subgraph((struct insertion){arranger, .bounds = &bounds, .has_bounds = &has_bounds}, id,
                                propose);
            arena_release(&layout->arena, start);
        }
    }
}
