#include "server/layout/order/influx.h"

#include "server/layout/model/records.h"
#include "server/layout/order/orders.h"
#include "server/layout/order/search.h"

/* An influx has at least so many new nodes, and one for every so many on the board. */
enum { LEAST_INFLUX = 24, NODES_A_NEW_ONE = 3 };

static bool is_new(const struct board *board, int32_t slot) {
    handle owner = vertex_at(board->layout, board->slots[slot].vertex)->owner;
    return !node_at(board->layout, owner)->has_layer && !node_hint(board->layout, owner);
}

static bool is_influx(const struct board *board) {
    int32_t nodes = 0, fresh = 0;
    for (int32_t slot = 0; slot < board->slot_count; slot++) {
        nodes += board->slots[slot].serial > 0;
        fresh += board->slots[slot].serial > 0 && is_new(board, slot);
    }
    return fresh >= LEAST_INFLUX && fresh * NODES_A_NEW_ONE >= nodes;
}

static void chain_old_nodes(struct board *board) {
    for (int32_t row = 0; row < board->row_count; row++) {
        for (int32_t at = board->rows[row].low, last = NO_SLOT; at < board->rows[row].high; at++) {
            int32_t slot = row_slots(board, row)[at];
            if (!board->slots[slot].serial || is_new(board, slot))
                continue;
            if (last != NO_SLOT)
                orders_add(board, (struct slot_order){{last, slot}, .price = FORBIDDEN, .sorts = true});
            last = slot;
        }
    }
}

/* On a copy of what the chain changes. It shares the arrangement. */
static void search_around_old_nodes(struct board *board) {
    struct board trial = *board;
    struct arrangement before = arrangement_new(board);
    int64_t cost = board_cost(board);
    arrangement_copy(board, &before, &board->now);
    trial.length_price = 0;
    trial.orders.capacity = trial.orders.count;
    trial.slots = TAKE(board->arena, struct slot, board->slot_count);
    for (int32_t slot = 0; slot < board->slot_count; slot++)
        trial.slots[slot] = board->slots[slot];
    chain_old_nodes(&trial);
    order_by_search(&trial);
    if (board_cost(board) > cost)
        arrangement_copy(board, &board->now, &before);
    for (int32_t slot = 0; slot < board->slot_count; slot++)
        board->now.x[slot] = before.x[slot];
}

static bool is_adrift(const struct board *board, int32_t id) {
    const struct slot *slot = &board->slots[id];
    return !slot->fixed && (slot->serial ? is_new(board, id) : slot->role <= ROLE_PASSAGE);
}

/* Side by side: from each slot that has a place of its own, or around the row's middle if none has. */
static void pack_row(struct board *board, int32_t row) {
    const int32_t *slots = row_slots(board, row);
    int32_t count = board->rows[row].count, start = 0, *x = board->now.x;
    while (start < count && is_adrift(board, slots[start]))
        start++;
    start = start < count ? start : count / 2;
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        for (int32_t at = start + sign_of(hand); at >= 0 && at < count; at += sign_of(hand)) {
            const struct slot *slot = &board->slots[slots[at]];
            int32_t inner = slots[at - sign_of(hand)];
            if (is_adrift(board, slots[at]))
                x[slots[at]] = (int32_t)clamp(
                    (int64_t)x[inner] + sign_of(hand) * (board->slots[inner].reach[hand] + slot->reach[!hand]),
                    -(1 << 29), 1 << 29);
        }
    }
}

void influx_arrange(struct board *board) {
    if (!is_influx(board))
        return;
    /* The search ranks groups anew, which the rows outside the board would not follow. */
    if (board->groups.count == 1)
        search_around_old_nodes(board);
    for (int32_t row = 0; row < board->row_count; row++)
        pack_row(board, row);
    for (int32_t slot = 0; slot < board->slot_count; slot++) {
        struct slot *own = &board->slots[slot];
        own->fresh |= own->role == ROLE_PASSAGE && !own->fixed;
        own->home_price = own->follows_sibling ? 0 : own->home_price;
        own->follows_sibling = false;
    }
}
