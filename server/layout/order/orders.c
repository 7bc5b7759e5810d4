#include "server/layout/order/orders.h"

#include <math.h>

#include "server/layout/model/frame.h"
#include "server/layout/model/records.h"
#include "server/layout/order/nesting.h"

static bool is_hard_order(const struct constraint *constraint) {
    return constraint->serial > 0 && constraint->type == CONSTRAINT_ORDER && constraint->value >= 1;
}

static _Noreturn void refuse_cycle(struct layout *layout, const struct forster_problem *problem) {
    FOR_EACH_IN (pair, problem->cycle)
        blame(layout, problem->pairs.items[pair].constraint[0]);
    fail(layout, LAYOUT_CONFLICT, "these order constraints form a cycle");
}

void orders_refuse_cycles(struct layout *layout) {
    struct int_set nodes = int_set_new(&layout->arena);
    struct forster_problem problem = {0};
    FOR_EACH_IN (constraint, layout->marks[CONSTRAINTS_NEW])
        if (is_hard_order(constraint_at(layout, constraint)))
            int_set_add(&nodes, constraint_node(layout, constraint, 0));
    FOR_EACH_IN (node, nodes) {
        FOR_EACH_MENTION (mention, layout, node) {
            handle constraint = mention_at(layout, mention)->constraint, after = constraint_node(layout, constraint, 1);
            if (!is_hard_order(constraint_at(layout, constraint)) || after == node)
                continue;
            int_set_add(&nodes, after);
            PUSH(&layout->arena, problem.pairs,
                 (struct precedence){int_set_find(&nodes, node), int_set_find(&nodes, after), {constraint}, false});
        }
    }
    if (!nodes.count)
        return;
    problem.count = nodes.count;
    problem.barycenters = TAKE(&layout->arena, int64_t, nodes.count);
    if (!forster_sort(&layout->arena, &problem, TAKE(&layout->arena, int32_t, nodes.count)))
        refuse_cycle(layout, &problem);
}

void orders_refuse(struct layout *layout, int_vector constraints) {
    FOR_EACH_IN (constraint, constraints)
        blame(layout, constraint);
    if (constraints.count)
        fail(layout, LAYOUT_CONFLICT, "these constraints ask for an order that groups, lanes or pins rule out");
}

void orders_add(struct board *board, struct slot_order order) {
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        order.next[hand] = board->slots[order.slot[hand]].first_order;
        board->slots[order.slot[hand]].first_order = board->orders.count;
    }
    PUSH(board->arena, board->orders, order);
}

/* Even the weakest outweighs the charges for moving, so that it yields to crossings alone; at 0.5 one is enough. */
static int32_t order_price(double strength) {
    return strength >= 1 ? FORBIDDEN
                         : (int32_t)fmin(FORBIDDEN / 256.0, CROSSING * (0.6 + 0.3 * strength / (1 - strength)));
}

static bool share_a_layer(const struct node *a, const struct node *b) {
    return a->layer[UP] <= b->layer[DOWN] && b->layer[UP] <= a->layer[DOWN];
}

/* What moves within the window keeps its side of all that is outside. */
static bool is_in_window(const struct board *board, int32_t slot) {
    const struct board_row *row = slot == NO_SLOT ? NULL : &board->rows[board->slots[slot].row];
    return row && slot >= row->first + row->low && slot < row->first + row->high;
}

static void read_constraints(const struct layout *layout, struct board *board, handle node) {
    FOR_EACH_MENTION (mention, layout, node) {
        handle id = mention_at(layout, mention)->constraint, after = constraint_node(layout, id, 1);
        const struct constraint *constraint = constraint_at(layout, id);
        const struct node *ends[] = {node_at(layout, node), node_at(layout, after)};
        if (constraint->type != CONSTRAINT_ORDER || after == node || constraint->value <= 0 ||
            !share_a_layer(ends[0], ends[1]))
            continue;
        bool sorts = constraint->value >= 1 || from_scratch(layout) || marked(layout, CONSTRAINTS_NEW, id);
        if (is_container(ends[0])) {
            struct precedence pair = {
                nesting_group(board, node), nesting_group(board, after), {id}, constraint->value < 1};
            if (pair.after != NO_SLOT && sorts)
                PUSH(board->arena, board->group_orders, pair);
            continue;
        }
        int32_t slots[] = {board_slot(board, ends[0]->vertex[UP][LEFT]), board_slot(board, ends[1]->vertex[UP][LEFT])};
        if (is_in_window(board, slots[1]))
            orders_add(board,
                       (struct slot_order){{slots[0], slots[1]}, {0}, order_price(constraint->value), {id}, sorts});
    }
}

static void read_row(struct layout *layout, struct board *board, const struct board_row *row) {
    keyed_vector pinned = {0};
    for (int32_t slot = row->first + row->low; slot < row->first + row->high; slot++) {
        const struct vertex *vertex = vertex_at(layout, board->slots[slot].vertex);
        if (vertex->kind != VERTEX_NODE)
            continue;
        read_constraints(layout, board, vertex->owner);
        if (node_pin(layout, vertex->owner))
            PUSH(board->arena, pinned, (struct keyed){node_home_x(layout, vertex->owner), slot});
    }
    sort_keyed(board->arena, pinned.items, pinned.count);
    for (int32_t i = 0; i < pinned.count; i++) {
        board->slots[pinned.items[i].item].fixed = true;
        if (!i)
            continue;
        struct slot_order order = {{pinned.items[i - 1].item, pinned.items[i].item}, .price = FORBIDDEN, .sorts = true};
        for (int hand = LEFT; hand <= RIGHT; hand++)
            order.constraint[hand] = node_pin(layout, vertex_at(layout, board->slots[order.slot[hand]].vertex)->owner);
        orders_add(board, order);
    }
}

/* Of two sibling groups that share a layer and hold a pinned node each, the one with its pin further left is first. */
static void order_pinned_groups(struct layout *layout, struct board *board) {
    handle *pins = TAKE(board->arena, handle, board->groups.count);
    int_vector pinned = {0};
    FOR_EACH_CONSTRAINT (constraint, layout, CONSTRAINT_PIN) {
        handle node = constraint_node(layout, constraint, 0);
        for (handle id = node_at(layout, node)->parent; id && node_pin(layout, node);
             id = node_at(layout, id)->parent) {
            int32_t group = nesting_group(board, id);
            if (group != NO_SLOT && !pins[group] && !board->groups.items[group].is_lane) {
                pins[group] = constraint;
                PUSH(board->arena, pinned, group);
            }
        }
    }
    FOR_EACH_IN (a, pinned) {
        FOR_EACH_IN (b, pinned) {
            const struct group *groups = board->groups.items;
            if (groups[a].parent == groups[b].parent &&
                share_a_layer(node_at(layout, groups[a].node), node_at(layout, groups[b].node)) &&
                node_home_x(layout, constraint_node(layout, pins[a], 0)) <
                    node_home_x(layout, constraint_node(layout, pins[b], 0)))
                PUSH(board->arena, board->group_orders, (struct precedence){a, b, {pins[a], pins[b]}, false});
        }
    }
}

/* Else the groups stand as their pins ask already. */
static bool may_reorder_groups(const struct layout *layout, const struct board *board) {
    bool may = layout->change.scope != SCOPE_NEARBY || layout->marks[NODES_HINTED].count;
    for (int32_t i = 0; !may && i < board->slot_count; i++) {
        const struct slot *slot = &board->slots[i];
        handle owner = vertex_at(layout, slot->vertex)->owner;
        if (slot->role >= ROLE_LEFT_SIDE)
            may = !board->groups.items[slot->group].is_lane && (slot->fresh || marked(layout, NODES_REGROUPED, owner));
        else
            may = slot->serial && marked(layout, NODES_REGROUPED, owner) && node_pin(layout, owner);
    }
    return may;
}

void orders_read(struct layout *layout, struct board *board) {
    if (!totals_at(layout)->pools[TABLE_CONSTRAINTS].alive)
        return;
    for (int32_t row = 0; row < board->row_count; row++)
        read_row(layout, board, &board->rows[row]);
    for (int32_t i = 1; i < board->groups.count; i++)
        read_constraints(layout, board, board->groups.items[i].node);
    if (board->groups.count > 1 && may_reorder_groups(layout, board))
        order_pinned_groups(layout, board);
}
