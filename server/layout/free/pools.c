#include "server/layout/free/pools.h"

#include "server/layout/free/move.h"
#include "server/layout/model/given.h"
#include "server/layout/model/records.h"

/* Lanes further apart than this say nothing about the gap that their author wants. */
static const coord WIDEST_POOL_GAP = 80 * PIXEL;

struct stack {
    struct arranger *arranger;
    struct int_set *settled; /* lanes whose boxes are decided: given, or stretched by their own lanes */
    handle pool;
    struct area box; /* the pool's */
    int axis;        /* along which the lanes follow each other */
    int_vector lanes;
    bool reorders;
    move_vector boxes; /* parallel to the lanes */
};

static bool is_newcomer(const struct arranger *arranger, handle id) {
    const struct node *lane = node_at(arranger->layout, id), *old = node_before(arranger->layout, id);
    return !is_placed(arranger, id) ||
           (old && node_given(arranger->layout, id).place != GIVEN &&
            (old->parent != lane->parent || old->index != lane->index || old->kind != KIND_LANE));
}

/* By where they stand; but where one comes or gets another index, by that first. */
static void list_lanes(struct stack *stack) {
    struct layout *layout = stack->arranger->layout;
    keyed_vector lanes = {0};
    FOR_EACH_MEMBER (id, layout, node_at(layout, stack->pool)->members) {
        if (node_at(layout, id)->kind != KIND_LANE)
            continue;
        bool has_place = is_placed(stack->arranger, id) &&
                         (!node_before(layout, id) || node_before(layout, id)->parent == stack->pool ||
                          !is_newcomer(stack->arranger, id));
        PUSH(&layout->arena, lanes,
             (struct keyed){has_place ? middle_on(drawn_box(layout, id), stack->axis) : INT64_MAX, id});
        stack->reorders |= is_newcomer(stack->arranger, id) && layout->change.stability < 1;
    }
    sort_keyed(&layout->arena, lanes.items, lanes.count);
    for (int32_t i = 0; i < lanes.count; i++) {
        PUSH(&layout->arena, stack->lanes, lanes.items[i].item);
        handle *at = stack->lanes.items + i;
        for (; stack->reorders && at > stack->lanes.items &&
               node_at(layout, at[-1])->index > node_at(layout, lanes.items[i].item)->index;
             at--)
            at[0] = at[-1];
        *at = lanes.items[i].item;
    }
}

/* As its old lanes stand, since the direction may have changed since; else across the flow. */
static int stacking_axis(const struct layout *layout, handle pool) {
    const struct node *first = NULL;
    FOR_EACH_MEMBER (id, layout, node_at(layout, pool)->members) {
        const struct node *old = node_before(layout, id);
        if (!old || old->kind != KIND_LANE || old->parent != pool)
            continue;
        if (first)
            return abreast(area_of_box(first->drawn), area_of_box(old->drawn), AXIS_Y, -PIXEL) ? AXIS_X : AXIS_Y;
        first = old;
    }
    return !heading_of(options_at(layout)->direction).axis;
}

/* Between the pool's start and that of its lanes. */
static coord header_of(const struct stack *stack) {
    const struct layout *layout = stack->arranger->layout;
    const struct node *pool = node_before(layout, stack->pool);
    FOR_EACH_IN (id, stack->lanes) {
        const struct node *old = node_before(layout, id);
        if (pool && old && old->parent == stack->pool && pool->header == node_at(layout, stack->pool)->header)
            return border_of(area_of_box(old->drawn), !stack->axis, 0) -
                   border_of(area_of_box(pool->drawn), !stack->axis, 0);
    }
    return node_at(layout, stack->pool)->header;
}

/* A settled lane says how long all are, unless the pool is settled too. */
static struct area level_lanes(struct stack *stack) {
    const struct layout *layout = stack->arranger->layout;
    struct heading start = {!stack->axis, 0};
    struct area level = area_advanced(stack->box, start, -header_of(stack));
    FOR_EACH_IN (id, stack->lanes) {
        if (!int_set_has(stack->settled, id))
            continue;
        level = drawn_box(layout, id);
        for (int way = 0; way < 2 && !int_set_has(stack->settled, stack->pool); way++)
            range_on(&stack->box, start.axis)[way] =
                border_of(area_advanced(level, start, header_of(stack)), start.axis, way);
        break;
    }
    return level;
}

/* Each lane starts where the one before ends. A gap goes to the lane before it, so that nothing need move. */
static void lay_lane(struct stack *stack, handle id, struct area level, coord *cursor) {
    struct layout *layout = stack->arranger->layout;
    struct move *previous = stack->boxes.count ? &stack->boxes.items[stack->boxes.count - 1] : NULL;
    bool is_settled = int_set_has(stack->settled, id), waits = !is_placed(stack->arranger, id);
    struct area old = drawn_box(layout, id), box = is_settled ? old : level;
    coord *range = range_on(&box, stack->axis), start = border_of(old, stack->axis, 0),
          breadth = extent_on(old, stack->axis);
    if (waits)
        breadth = node_given(layout, id).size[stack->axis] == GIVEN
                      ? extent_on(area_of_box(node_given(layout, id).box), stack->axis)
                      : along_axis(least_container_size(layout, id), stack->axis);
    bool stays = is_settled || (!waits && !stack->reorders && start >= *cursor);
    if (!is_settled) {
        range[0] = stays ? start : *cursor;
        range[1] = range[0] + breadth;
    }
    if (previous && !int_set_has(stack->settled, previous->node) && range[0] > border_of(previous->box, stack->axis, 0))
        range_on(&previous->box, stack->axis)[1] = range[0];
    else if (!is_settled)
        range[0] = *cursor;
    else if (!previous && !int_set_has(stack->settled, stack->pool))
        range_on(&stack->box, stack->axis)[0] = range[0];
    *cursor = range[1];
    PUSH(&layout->arena, stack->boxes, (struct move){id, box});
}

static void close_stack(struct stack *stack, coord cursor) {
    const struct layout *layout = stack->arranger->layout;
    struct move *last = &stack->boxes.items[stack->boxes.count - 1];
    coord *end = &range_on(&stack->box, stack->axis)[1];
    bool pool_gives = !int_set_has(stack->settled, stack->pool), lane_gives = !int_set_has(stack->settled, last->node);
    if (cursor < *end && !node_is_full_pool(node_at(layout, stack->pool)))
        return;
    if (pool_gives && (cursor > *end || !lane_gives))
        *end = cursor;
    else if (lane_gives && *end > border_of(last->box, stack->axis, 0))
        range_on(&last->box, stack->axis)[1] = *end;
}

/* A lane that has had to shift takes its members along. */
static void add_lane_moves(struct stack *stack, struct move lane, move_vector *moves) {
    struct arranger *arranger = stack->arranger;
    struct layout *layout = arranger->layout;
    struct area old = drawn_box(layout, lane.node);
    if (is_placed(arranger, lane.node) && same_area(old, lane.box))
        return;
    PUSH(&layout->arena, *moves, lane);
    struct point step = step_between(corner_of(old), corner_of(lane.box));
    if (!is_newcomer(arranger, lane.node))
        *part_on(&step, !stack->axis) = 0;
    if (!stack->reorders && along_axis(step, stack->axis) < 0)
        *part_on(&step, stack->axis) = 0;
    if (!is_placed(arranger, lane.node) || same_place(step, (struct point){0, 0}))
        return;
    FOR_EACH_OF (id, subtree_of(layout, lane.node))
        if (id != lane.node && is_placed(arranger, id) && may_move(arranger, id, stack->axis))
            PUSH(&layout->arena, *moves, (struct move){id, area_moved(drawn_box(layout, id), step)});
}

static void fill_pool(struct arranger *arranger, struct int_set *settled, handle pool, struct int_set *pools) {
    struct layout *layout = arranger->layout;
    struct stack stack = {arranger, settled, pool, drawn_box(layout, pool), .axis = stacking_axis(layout, pool)};
    list_lanes(&stack);
    struct area level = level_lanes(&stack);
    coord cursor = border_of(stack.box, stack.axis, 0);
    FOR_EACH_IN (id, stack.lanes)
        lay_lane(&stack, id, level, &cursor);
    if (stack.boxes.count)
        close_stack(&stack, cursor);

    move_vector moves = {0};
    for (int32_t i = 0; i < stack.boxes.count; i++)
        add_lane_moves(&stack, stack.boxes.items[i], &moves);
    if (!same_area(stack.box, drawn_box(layout, pool))) {
        PUSH(&layout->arena, moves, (struct move){pool, stack.box});
        int_set_add(settled, pool);
        int_set_add(pools, node_at(layout, pool)->parent);
    }
    for (int32_t i = 0; i < moves.count; i++) {
        handle id = moves.items[i].node;
        int_set_add(&arranger->intruders, id);
        if (node_at(layout, id)->parent == pool && node_at(layout, id)->lane_count) {
            int_set_add(settled, id);
            int_set_add(pools, id);
        }
    }
    FOR_EACH_MEMBER (id, layout, node_at(layout, pool)->members)
        if (moves.count && node_at(layout, id)->kind != KIND_LANE)
            int_set_add(&arranger->intruders, id);
    moves_apply(arranger, moves, AS_NOW);
}

/* Adds the pools that the change to this node bears on. */
static void note_lane(const struct arranger *arranger, handle id, struct int_set *pools, struct int_set *settled) {
    const struct layout *layout = arranger->layout;
    const struct node *node = node_at(layout, id), *old = node_before(layout, id);
    if (old && old->kind == KIND_LANE && (node->kind != KIND_LANE || node->parent != old->parent))
        int_set_add(pools, old->parent);
    if (node->kind != KIND_LANE || !is_shown(layout, id))
        return;
    struct node_geometry given = node_given(layout, id);
    bool is_given = given.place == GIVEN || given.size[AXIS_X] == GIVEN || given.size[AXIS_Y] == GIVEN;
    bool is_resized = !old || !same_size(area_of_box(old->drawn), drawn_box(layout, id));
    bool fills_pool = is_newcomer(arranger, id) ||
                      (node->parent && (given.size[AXIS_X] == HANDED_BACK || given.size[AXIS_Y] == HANDED_BACK));
    if (is_placed(arranger, id) && (is_given || (old && is_resized && !fills_pool)))
        int_set_add(settled, id);
    if (is_given || is_resized || is_newcomer(arranger, id))
        int_set_add(pools, node->parent);
    if (is_resized || old->header != node->header)
        int_set_add(pools, id);
}

void pools_fill(struct arranger *arranger) {
    struct layout *layout = arranger->layout;
    struct int_set pools = int_set_new(&layout->arena), settled = pools;
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written)
        note_lane(arranger, id, &pools, &settled);
    /* A pool is settled before it makes another due, so this ends. */
    while (pools.count) {
        handle pool = pools.items[0];
        int_set_remove(&pools, pool);
        if (pool && is_placed(arranger, pool) && node_at(layout, pool)->lane_count)
            fill_pool(arranger, &settled, pool, &pools);
    }
}

/* ---- Lanes without a pool ---- */

bool lane_beside_last(const struct arranger *arranger, handle id, struct area size, struct area *box) {
    const struct layout *layout = arranger->layout;
    struct heading across = {!heading_of(options_at(layout)->direction).axis, 1};
    struct area last[2];
    int count = 0;
    if (!is_top_lane(node_at(layout, id)))
        return false;
    FOR_EACH_MEMBER (other, layout, totals_at(layout)->lanes) {
        struct area drawn = drawn_box(layout, other);
        if (!is_placed(arranger, other) || (count > 1 && front_of(drawn, across) <= front_of(last[1], across)))
            continue;
        bool is_last = !count++ || front_of(drawn, across) > front_of(last[0], across);
        last[1] = is_last && count > 1 ? last[0] : drawn;
        last[0] = is_last ? drawn : last[0];
    }
    if (!count)
        return false;

    coord gap = count > 1 ? clamp(back_of(last[0], across) - front_of(last[1], across), 0, WIDEST_POOL_GAP) : 0;
    coord *run = range_on(box, !across.axis), *breadth = range_on(box, across.axis);
    run[0] = border_of(last[0], !across.axis, 0);
    run[1] = run[0] + most(extent_on(last[0], !across.axis), extent_on(size, !across.axis));
    breadth[0] = front_of(last[0], across) + gap;
    breadth[1] = breadth[0] + extent_on(size, across.axis);
    return true;
}

void lane_lengthen(struct arranger *arranger, handle id, struct area box) {
    struct layout *layout = arranger->layout;
    struct heading along = {heading_of(options_at(layout)->direction).axis, 1};
    coord lacking = front_of(box, along) - front_of(drawn_box(layout, id), along);
    move_vector moves = {0};
    FOR_EACH_OF (lane, subtree_of(layout, id))
        if (node_at(layout, lane)->kind == KIND_LANE && node_given(layout, id).size[along.axis] != GIVEN)
            PUSH(&layout->arena, moves, (struct move){lane, area_advanced(drawn_box(layout, lane), along, lacking)});
    moves_apply(arranger, moves, AS_NOW);
}
