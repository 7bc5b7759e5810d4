#include "server/layout/order/nesting.h"

#include <string.h>

#include "server/layout/model/records.h"
#include "server/layout/order/stretch.h"

int32_t nesting_group(const struct board *board, handle container) {
    return int_set_find(&board->containers, container);
}

static void add_group(struct layout *layout, struct board *board, handle id) {
    if (!int_set_add(&board->containers, id))
        return;
    const struct node *node = node_at(layout, id);
    struct group group = {.node = id, .has_lanes = id ? node->lane_count > 0 : totals_at(layout)->lanes.first != 0};
    if (id) {
        group.is_lane = node->kind == KIND_LANE;
        group.full = node_is_full_pool(node);
        group.value = node_centre_x(layout, node);
    }
    PUSH(board->arena, board->groups, group);
}

/* Rises with the number. */
static int64_t sortable(double number) {
    int64_t bits;
    number += 0.0;
    memcpy(&bits, &number, sizeof bits);
    return bits < 0 ? -(bits & INT64_MAX) : bits;
}

static void add_with_parents(const struct layout *layout, struct int_set *containers, handle id) {
    while (id && int_set_add(containers, id))
        id = node_at(layout, id)->parent;
}

static void add_lanes(struct layout *layout, struct board *board, int_vector containers) {
    keyed_vector lanes = {0};
    FOR_EACH_IN (id, containers)
        if (node_at(layout, id)->kind == KIND_LANE)
            PUSH(board->arena, lanes, (struct keyed){node_at(layout, id)->serial, id});
    sort_keyed(board->arena, lanes.items, lanes.count);
    for (int32_t i = 0; i < lanes.count; i++)
        lanes.items[i].key = sortable(node_at(layout, lanes.items[i].item)->index);
    sort_keyed(board->arena, lanes.items, lanes.count);
    for (int32_t i = 0; i < lanes.count; i++)
        add_group(layout, board, lanes.items[i].item);
}

/* Lanes come first, and siblings in their order, which is their rank for good. */
static void list_groups(struct layout *layout, struct board *board) {
    struct int_set containers = int_set_new(board->arena);
    for (int32_t i = 0; i < board->slot_count; i++) {
        const struct vertex *vertex = vertex_at(layout, board->slots[i].vertex);
        if (is_side(vertex))
            add_with_parents(layout, &containers, vertex->owner);
        else if (vertex->kind == VERTEX_NODE)
            add_with_parents(layout, &containers, node_at(layout, vertex->owner)->parent);
    }
    add_lanes(layout, board, AS_VECTOR(containers));
    FOR_EACH_IN (id, containers)
        add_group(layout, board, id);
    for (int32_t i = 0; i < board->slot_count; i++)
        if (board->slots[i].role >= ROLE_LEFT_SIDE)
            board->slots[i].group = nesting_group(board, vertex_at(layout, board->slots[i].vertex)->owner);
    for (int32_t i = 1; i < board->groups.count; i++) {
        struct group *group = &board->groups.items[i];
        group->parent = nesting_group(board, node_at(layout, group->node)->parent);
        struct group *parent = &board->groups.items[group->parent];
        parent->first_lane = parent->first_lane || !group->is_lane ? parent->first_lane : i;
        for (handle id = group->node; id; id = node_at(layout, id)->parent)
            group->depth++;
    }
}

/* Nothing stands directly in a full pool. */
static int32_t open_group(const struct board *board, int32_t group) {
    while (group != NO_SLOT && board->groups.items[group].full && board->groups.items[group].first_lane)
        group = board->groups.items[group].first_lane;
    return group;
}

static int32_t passage_context(const struct layout *layout, struct board *board, int32_t id, int32_t standing) {
    struct slot *slot = &board->slots[id];
    handle natural = passage_container(layout, vertex_at(layout, slot->vertex));
    bool moves_in = natural && node_within(layout, natural, board->groups.items[standing].node) &&
                    marked(layout, VERTICES_FRESH, node_at(layout, natural)->vertex[UP][LEFT]);
    slot->group = open_group(board, nesting_group(board, natural));
    return slot->fresh || moves_in ? slot->group : open_group(board, standing);
}

static void read_row(struct layout *layout, struct board *board, int32_t row) {
    struct board_row *own = &board->rows[row];
    if (own->low == own->high)
        return;
    const struct vertex *last = vertex_at(layout, board->slots[own->first + own->high - 1].vertex),
                        *beyond = vertex_at(layout, last->beside.next);
    own->base = nesting_group(board, stretch_base(layout, board->slots[own->first + own->low].vertex));
    own->lane_follows = beyond->kind == VERTEX_LEFT_SIDE && node_at(layout, beyond->owner)->kind == KIND_LANE;

    int_vector open = {0};
    PUSH(board->arena, open, own->base);
    for (int32_t i = board->rows[row].first; i < board->rows[row].first + board->rows[row].count; i++) {
        const struct slot *slot = &board->slots[i];
        const struct vertex *vertex = vertex_at(layout, slot->vertex);
        if (slot->fixed)
            continue;
        if (vertex->kind == VERTEX_NODE || is_side(vertex))
            board->now.context[i] = nesting_group(board, node_at(layout, vertex->owner)->parent);
        else
            board->now.context[i] = passage_context(layout, board, i, open.items[open.count - 1]);
        if (slot->role == ROLE_LEFT_SIDE && !slot->fresh)
            PUSH(board->arena, open, slot->group);
        else if (slot->role == ROLE_RIGHT_SIDE && !slot->fresh)
            open.count--;
    }
}

void nesting_read(struct layout *layout, struct board *board) {
    board->containers = int_set_new(board->arena);
    add_group(layout, board, NO_HANDLE);
    if (!totals_at(layout)->containers)
        return;
    list_groups(layout, board);
    for (int32_t row = 0; row < board->row_count; row++)
        read_row(layout, board, row);
}

void nesting_lift(const struct board *board, int32_t items[2]) {
    const struct group *groups = board->groups.items;
    int32_t around[2] = {board->now.context[items[0]], board->now.context[items[1]]};
    while (around[0] != around[1]) {
        int deeper = groups[around[1]].depth > groups[around[0]].depth;
        items[deeper] = board->slot_count + around[deeper];
        around[deeper] = groups[around[deeper]].parent;
    }
}

struct ranking {
    struct forster_problem problem;
    VECTOR(int64_t) values;
    int_vector parents;
    int32_t *number; /* by slot, from 1 */
};

static int32_t ranked_item(struct board *board, struct ranking *ranking, int32_t item, const int64_t *slot_values) {
    if (item >= board->slot_count)
        return item - board->slot_count;
    if (!ranking->number[item]) {
        ranking->number[item] = ranking->values.count;
        PUSH(board->arena, ranking->values, slot_values[item]);
        PUSH(board->arena, ranking->parents, board->now.context[item]);
    }
    return ranking->number[item];
}

/* Lanes stand in their order, and all else in their parent after them. */
static void add_lane_pairs(struct board *board, struct ranking *ranking) {
    int32_t *last_lane = TAKE(board->arena, int32_t, board->groups.count);
    for (int32_t i = 1; i < ranking->values.count; i++) {
        int32_t *last = &last_lane[ranking->parents.items[i]];
        if (*last)
            PUSH(board->arena, ranking->problem.pairs, (struct precedence){.before = *last, .after = i});
        if (i < board->groups.count && board->groups.items[i].is_lane) {
            ranking->values.items[i] = INT64_MIN / 4 + i;
            *last = i;
        }
    }
}

int_vector nesting_rank(struct board *board, const int64_t *slot_values, bool *overruled) {
    struct ranking ranking = {.number = TAKE(board->arena, int32_t, board->slot_count)};
    for (int32_t i = 0; i < board->groups.count; i++) {
        PUSH(board->arena, ranking.values, board->groups.items[i].value);
        PUSH(board->arena, ranking.parents, board->groups.items[i].parent);
    }
    for (int32_t i = 0; i < board->orders.count; i++) {
        const struct slot_order *order = &board->orders.items[i];
        int32_t items[2] = {order->slot[LEFT], order->slot[RIGHT]};
        if (order->price < FORBIDDEN)
            continue;
        nesting_lift(board, items);
        struct precedence pair = {.constraint = {order->constraint[0], order->constraint[1]}};
        pair.before = ranked_item(board, &ranking, items[0], slot_values);
        pair.after = ranked_item(board, &ranking, items[1], slot_values);
        PUSH(board->arena, ranking.problem.pairs, pair);
    }
    for (int32_t i = 0; i < board->group_orders.count; i++)
        PUSH(board->arena, ranking.problem.pairs, board->group_orders.items[i]);
    add_lane_pairs(board, &ranking);
    ranking.problem.barycenters = ranking.values.items;
    ranking.problem.count = ranking.values.count;
    int32_t *sorted = TAKE(board->arena, int32_t, ranking.values.count);
    int_vector constraints = {0};
    if (!forster_sort(board->arena, &ranking.problem, sorted)) {
        FOR_EACH_IN (pair, ranking.problem.cycle)
            for (int i = 0; i < 2; i++)
                if (ranking.problem.pairs.items[pair].constraint[i])
                    PUSH(board->arena, constraints, ranking.problem.pairs.items[pair].constraint[i]);
        return constraints;
    }
    *overruled = false;
    int64_t reached = INT64_MIN;
    for (int32_t i = 0; i < ranking.values.count; i++) {
        if (sorted[i] >= board->groups.count)
            continue;
        board->groups.items[sorted[i]].rank = i;
        *overruled |= ranking.values.items[sorted[i]] < reached;
        reached = ranking.values.items[sorted[i]];
    }
    return constraints;
}

int32_t nesting_gap_context(const struct board *board, int32_t row, int32_t gap) {
    const int32_t *slots = row_slots(board, row);
    int32_t context = board->rows[row].base;
    if (gap > board->rows[row].low) {
        const struct slot *left = &board->slots[slots[gap - 1]];
        context = left->role == ROLE_LEFT_SIDE ? left->group : board->now.context[slots[gap - 1]];
    }
    const struct group *group = &board->groups.items[context];
    if (!group->has_lanes)
        return context;
    const struct slot *right = gap < board->rows[row].high ? &board->slots[slots[gap]] : NULL;
    bool before_lane = right ? right->role == ROLE_LEFT_SIDE && board->groups.items[right->group].is_lane
                             : board->rows[row].lane_follows;
    return group->full || before_lane ? NO_SLOT : context;
}
