#include "server/layout/free/along.h"

#include <stdlib.h>

#include "server/layout/free/push.h"
#include "server/layout/model/records.h"

/* Gaps shrink to so many tenths of the usual before anything is pushed, and stretch to so many to share the room
 * evenly.
 */
enum { TIGHTEST = 6, WIDEST = 25 };
/* Of an edge that runs against the flow. Higher pushes more nodes to turn it forward. */
static const price BACKWARD_PRICE = 6000 * PIXEL;
enum { MOST_SIBLINGS = 12 };

/* What the block must clear to be after or before the node: the outermost group around it that the block is not in. */
static handle outermost_stranger(const struct layout *layout, const struct block *block, handle id) {
    for (handle parent; (parent = node_at(layout, id)->parent) && node_at(layout, parent)->kind == KIND_GROUP &&
                        !node_within(layout, block->parent, parent);)
        id = parent;
    return id;
}

/* The earliest back that the ties before it allow with that gap, or INT64_MIN. */
static coord earliest(const struct layout *layout, const struct block *block, coord gap) {
    coord back = INT64_MIN;
    for (const struct tie *tie = block->ties.items; tie < block->ties.items + block->ties.count; tie++)
        if (tie->standing == STANDS_BEFORE)
            back = most(back, front_of(drawn_box(layout, outermost_stranger(layout, block, tie->other)), block->flow) +
                                  edge_gap(layout, tie->edge, block->flow.axis, gap));
    return back;
}

/* Walks the ties after the block and then its horizon: the node, and the latest back that it allows. False past the
 * last. */
static bool next_horizon(const struct layout *layout, const struct block *block, int32_t *place, coord gap,
                         handle *node, coord *latest) {
    coord length = extent_on(block->box, block->flow.axis);
    for (; *place < block->ties.count; ++*place) {
        const struct tie *tie = &block->ties.items[*place];
        if (tie->standing != STANDS_AFTER)
            continue;
        *node = outermost_stranger(layout, block, tie->other);
        *latest = back_of(drawn_box(layout, *node), block->flow) - edge_gap(layout, tie->edge, block->flow.axis, gap) -
                  length;
        ++*place;
        return true;
    }
    if ((*place)++ > block->ties.count || !block->horizon.node)
        return false;
    *node = outermost_stranger(layout, block, block->horizon.node);
    *latest =
        back_of(drawn_box(layout, *node), block->flow) - block->horizon.gaps * gap - block->horizon.lengths - length;
    return true;
}

/* The latest back that those allow, or INT64_MAX. What lies before `floor` is past saving, and does not count. */
static coord latest(const struct layout *layout, const struct block *block, coord gap, coord floor) {
    coord back = INT64_MAX, limit;
    handle node;
    for (int32_t place = 0; next_horizon(layout, block, &place, gap, &node, &limit);)
        if (front_of(drawn_box(layout, node), block->flow) >= floor)
            back = least(back, limit);
    return back;
}

static void open_gap(struct arranger *arranger, const struct block *block, handle after, coord lacking) {
    struct layout *layout = arranger->layout;
    struct demand demands[2] = {{.heading = block->flow}, {.heading = opposite(block->flow)}};
    coord back = earliest(layout, block, block->gap);
    PUSH(&layout->arena, demands[0].shoves, (struct shove){after, false, lacking});
    PUSH(&layout->arena, demands[1].anchors, after);
    for (const struct tie *tie = block->ties.items; tie < block->ties.items + block->ties.count; tie++) {
        if (tie->standing != STANDS_BEFORE)
            continue;
        handle before = outermost_stranger(layout, block, tie->other);
        coord slack = back - front_of(drawn_box(layout, before), block->flow) -
                      edge_gap(layout, tie->edge, block->flow.axis, block->gap);
        PUSH(&layout->arena, demands[0].anchors, before);
        PUSH(&layout->arena, demands[1].shoves, (struct shove){before, false, lacking - slack});
    }
    bool is_behind = front_of(drawn_box(layout, after), block->flow) < back - block->gap;
    struct push push;
    if (push_find(arranger, demands, 2, is_behind ? BACKWARD_PRICE : ANY_PRICE, &push))
        push_apply(arranger, &push);
}

static void open_gaps(struct arranger *arranger, const struct block *block) {
    const struct layout *layout = arranger->layout;
    coord tight = block->gap * TIGHTEST / 10, limit, tight_limit;
    handle node;
    for (int32_t place = 0, same = 0; next_horizon(layout, block, &place, block->gap, &node, &limit); same = place) {
        next_horizon(layout, block, &same, tight, &node, &tight_limit);
        if (tight_limit < earliest(layout, block, tight))
            open_gap(arranger, block, node, earliest(layout, block, block->gap) - limit);
    }
}

/* The back that puts it level with the nearest other successor of what comes before it, within the range. */
static coord level_with_sibling(const struct arranger *arranger, const struct block *block, coord back,
                                const coord range[2]) {
    const struct layout *layout = arranger->layout;
    coord best = INT64_MAX, half = extent_on(block->box, block->flow.axis) / 2;
    for (const struct tie *tie = block->ties.items; tie < block->ties.items + block->ties.count; tie++) {
        handle edge = node_at(layout, tie->other)->edges[SOURCE].last;
        for (int seen = 0; tie->standing == STANDS_BEFORE && edge && seen < MOST_SIBLINGS; seen++) {
            handle sibling = edge_at(layout, edge)->end[TARGET];
            coord level = centre_of(drawn_box(layout, sibling), block->flow) - half;
            if (is_placed(arranger, sibling) && level >= range[0] && level <= range[1] &&
                (best == INT64_MAX || llabs(level - back) < llabs(best - back)))
                best = level;
            edge = edge_at(layout, edge)->link[SOURCE].previous;
        }
    }
    return best == INT64_MAX ? back : best;
}

static coord after_predecessors(struct arranger *arranger, const struct block *block) {
    const struct layout *layout = arranger->layout;
    open_gaps(arranger, block);
    coord tight = block->gap * TIGHTEST / 10, wide = block->gap * WIDEST / 10,
          back = earliest(layout, block, block->gap);
    coord range[2] = {earliest(layout, block, tight), latest(layout, block, tight, back)};
    if (range[0] > range[1])
        return back;

    /* The widest gap that fits, which leaves the same gap before and after it. */
    coord gaps[2] = {tight, wide + 1};
    while (gaps[1] - gaps[0] > 1) {
        coord gap = (gaps[0] + gaps[1]) / 2;
        gaps[earliest(layout, block, gap) > latest(layout, block, gap, back)] = gap;
    }
    if (gaps[0] < wide)
        back = earliest(layout, block, gaps[0]) / PIXEL * PIXEL;
    range[1] = least(range[1], back + block->gap);
    return level_with_sibling(arranger, block, back, range);
}

/* same_layer, first_layer and last_layer have the last word. */
static coord obey_layers(const struct arranger *arranger, const struct block *block, coord back) {
    const struct layout *layout = arranger->layout;
    struct area bounds = area_of_box(layout_bounds(layout));
    coord length = extent_on(block->box, block->flow.axis);
    FOR_EACH_MENTION (mention, layout, block->top) {
        handle constraint = mention_at(layout, mention)->constraint;
        int32_t type = constraint_at(layout, constraint)->type;
        if (type < CONSTRAINT_SAME_LAYER)
            continue;
        FOR_EACH_NAMED (named, layout, constraint)
            if (is_placed(arranger, mention_at(layout, named)->node))
                return centre_of(drawn_box(layout, mention_at(layout, named)->node), block->flow) - length / 2;
        if (type == CONSTRAINT_FIRST_LAYER && !block->parent)
            back = least(back, back_of(bounds, block->flow));
        if (type == CONSTRAINT_LAST_LAYER && !block->parent)
            back = most(back, front_of(bounds, block->flow) - length);
    }
    return back;
}

coord along_settle(struct arranger *arranger, const struct block *block, coord otherwise) {
    const struct layout *layout = arranger->layout;
    coord back = INT64_MAX;
    if (earliest(layout, block, block->gap) > INT64_MIN)
        back = after_predecessors(arranger, block);
    else
        back = latest(layout, block, block->gap, INT64_MIN);
    if (back == INT64_MAX && block->ties.count) {
        const struct tie *tie = block->ties.items;
        back = centre_of(drawn_box(layout, tie->other), block->flow) -
               (centre_of(proposed(block->proposal, tie->inner)->box, block->flow) - back_of(block->box, block->flow));
    }
    return obey_layers(arranger, block, back == INT64_MAX ? otherwise : back);
}
