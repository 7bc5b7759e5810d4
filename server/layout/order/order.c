#include "server/layout/order/order.h"

#include <math.h>

#include "server/layout/model/pins.h"
#include "server/layout/model/records.h"
#include "server/layout/order/build.h"
#include "server/layout/order/flat_chains.h"
#include "server/layout/order/influx.h"
#include "server/layout/order/nesting.h"
#include "server/layout/order/orders.h"
#include "server/layout/order/rebuild.h"
#include "server/layout/order/siblings.h"
#include "server/layout/order/sort_row.h"
#include "server/layout/order/window.h"
#include "server/layout/rows/rows.h"

/* The charges at the default stability, where a crossing costs 1000: for a pair of old nodes that change sides, and in
 * sixteenths for each pixel that an old node moves, and that an edge runs across. */
enum { FLIP_PRICE = 160, TRAVEL_PRICE = 8, LENGTH_PRICE = 12 };
/* The effort for an edit that adds crossings, and for one that only removes something: how many anchors around it may
 * move, and how many branches are tried in each round. More leaves fewer crossings, and takes longer. */
enum { NEAR_ANCHORS = 16, TRIALS = 40, FEW_ANCHORS = 6, FEW_TRIALS = 6, ROUNDS = 3 };
/* The most nodes in a branch, the gaps that a passage may move, and the steps for the first seeds and for each. */
enum { BRANCH = 16, BAND = 16, STEPS_A_FIRST_SEED = 60000, STEPS_A_SEED = 6000 };
/* While tidying, placement will follow the order, so lengths count for little, and larger branches are tried. */
enum { TIDYING_LENGTH_PRICE = 2, TIDYING_BRANCH = 32, TIDYING_ROUNDS = 8 };
/* Below so many crossings in the whole drawing, the effort is so many times greater. */
enum { FEW_CROSSINGS = 12, EXTRA_EFFORT = 4 };
/* Below this stability, every edit is a chance to undo older crossings near it. */
static const double RESTLESS = 0.25;
/* Most edits find their place in the close window. The wide one finds more to repair, and costs more. */
static const struct window_size CLOSE_WINDOW = {1, 6}, WIDE_WINDOW = {3, 10};

enum extent { EXTENT_NONE, EXTENT_CLOSE, EXTENT_WIDE, EXTENT_ALL };

static void add_sides(const struct layout *layout, struct int_set *seeds, const struct node *node) {
    for (int32_t side = node->vertex[UP][LEFT]; side; side = side_beyond(layout, side, DOWN))
        int_set_add(seeds, side);
}

static void add_seeds(const struct layout *layout, struct int_set *seeds) {
    int_set_add_all(seeds, AS_VECTOR(layout->marks[VERTICES_FRESH]));
    FOR_EACH_IN (id, layout->marks[NODES_TOUCHED]) {
        const struct node *node = node_at(layout, id);
        if (node->serial <= 0)
            continue;
        if (is_container(node) && (marked(layout, NODES_REGROUPED, id) || marked(layout, NODES_RELEASED, id)))
            add_sides(layout, seeds, node);
        else if (!is_container(node))
            int_set_add(seeds, node->vertex[UP][LEFT]);
    }
}

/* A new leaf's place is after the last leaf of its parent, so that siblings stand in the order added. Where the parent
 * cannot follow to their middle, one that comes alone goes first if they lean the other way. */
static void follow_sibling(struct board *board, int32_t id, bool parent_stays) {
    struct slot *slot = &board->slots[id];
    if (slot->first_tie[2] - slot->first_tie[0] != 1)
        return;
    int way = tie_count(slot, DOWN);
    struct tie parent = board->ties[slot->first_tie[0]];
    int32_t outermost[2] = {NO_SLOT, NO_SLOT}, fresh = 0;
    if (board->slots[parent.slot].role != ROLE_ANCHOR || board->slots[parent.slot].ported)
        return;
    FOR_EACH_TIE (tie, board, parent.slot, !way) {
        const struct slot *sibling = &board->slots[tie->slot];
        fresh += sibling->fresh;
        for (int hand = LEFT; hand <= RIGHT && !sibling->fresh && sibling->serial; hand++)
            if (outermost[hand] == NO_SLOT ||
                sign_of(hand) * (board->now.position[tie->slot] - board->now.position[outermost[hand]]) > 0)
                outermost[hand] = tie->slot;
    }
    if (outermost[RIGHT] == NO_SLOT)
        return;

    const int32_t *x = board->now.x;
    int32_t lean = x[outermost[LEFT]] + x[outermost[RIGHT]] - 2 * x[parent.slot];
    int hand = parent_stays && fresh == 1 && lean > slot->reach[LEFT] + slot->reach[RIGHT] ? LEFT : RIGHT;
    slot->follows_sibling = true;
    slot->home = x[outermost[hand]] + sign_of(hand) * (board->slots[outermost[hand]].reach[hand] + slot->reach[!hand]);
    slot->home_price = LENGTH_PRICE;
}

static void charge_node(const struct layout *layout, struct board *board, int32_t id) {
    struct slot *slot = &board->slots[id];
    handle owner = vertex_at(layout, slot->vertex)->owner;
    const struct node *node = node_at(layout, owner), *old = table_committed(&layout->tables[TABLE_NODES], owner);
    slot->fixed |= node_hint(layout, owner) || (!slot->fresh && flat_chain_holds(layout, slot->vertex));
    if (node_hint(layout, owner))
        return;
    if (!node->has_layer) {
        follow_sibling(board, id, layout->change.stability >= 1 && !is_orthogonal(layout));
    } else if (!marked(layout, NODES_RELEASED, owner)) {
        double inertia = node_inertia(layout, owner);
        slot->home = slot->old_x = (int32_t)clamp(node_home_x(layout, owner) / PIXEL, -(1 << 29), 1 << 29);
        slot->old_row = old->layer[UP];
        slot->home_price = (int32_t)lround(TRAVEL_PRICE * fmin(inertia, 8));
        slot->flip_price =
            layout->change.stability >= 1 || is_respaced(layout) ? FORBIDDEN : (int32_t)lround(FLIP_PRICE * inertia);
    }
}

static bool is_held(const struct layout *layout, const struct slot *slot) {
    handle owner = vertex_at(layout, slot->vertex)->owner;
    return !slot->fresh && !(slot->serial && (marked(layout, NODES_RELEASED, owner) || node_hint(layout, owner) ||
                                              marked(layout, NODES_REGROUPED, owner)));
}

/* Only a new node needs a barycenter: for all else, where it stands is the best guess, and moving has a price. */
static int64_t barycenter_of(const struct layout *layout, const struct board *board, int32_t id) {
    const struct slot *slot = &board->slots[id];
    const struct vertex *vertex = vertex_at(layout, slot->vertex);
    if (slot->serial && node_hint(layout, vertex->owner))
        return node_home_x(layout, vertex->owner);
    return slot->follows_sibling ? slot->home * PIXEL - slot->reach[LEFT] * PIXEL : vertex->x;
}

static bool needs_sorting(const struct layout *layout, const struct board *board, int32_t row, bool *held) {
    bool needed = layout->change.lanes_changed || board->groups.count > 1;
    for (int32_t i = board->rows[row].low; i < board->rows[row].high; i++) {
        int32_t slot = board->rows[row].first + i;
        held[slot] = is_held(layout, &board->slots[slot]);
        needed |= !held[slot];
    }
    return needed;
}

/* Forster's step. Gives false if groups change their order, which a window cannot hold. */
static bool sort_rows(struct layout *layout, struct board *board, const struct int_set *window, bool is_whole) {
    struct row_keys keys = {TAKE(board->arena, int64_t, board->slot_count), NULL};
    bool *held = TAKE(board->arena, bool, board->slot_count), overruled = false;
    keys.held = held;
    for (int32_t i = 0; i < board->slot_count; i++) {
        if (board->slots[i].serial && int_set_has(window, board->slots[i].vertex))
            charge_node(layout, board, i);
        keys.barycenters[i] = barycenter_of(layout, board, i);
    }
    if (board->groups.count > 1 || board->orders.count)
        orders_refuse(layout, nesting_rank(board, keys.barycenters, &overruled));
    if (overruled && !is_whole)
        return false;
    for (int32_t row = 0; row < board->row_count; row++)
        if (needs_sorting(layout, board, row, held))
            board_sort_row(board, row, keys);
    return true;
}

/* The anchors that the edit touched, fresh ones first, and one passage of each strand that it made. */
static int_vector seeds_on(const struct layout *layout, struct mover *mover, const struct int_set *vertices) {
    struct board *board = mover->board;
    int_vector seeds = {0};
    for (int round = 0; round < 3; round++) {
        for (int32_t i = 0; i < board->slot_count; i++) {
            const struct slot *slot = &board->slots[i];
            if (!mover_can_move(mover, i) ||
                round != (slot->role == ROLE_PASSAGE ? 1
                          : slot->fresh              ? 0
                                                     : 2) ||
                !(is_thorough(layout) || int_set_has(vertices, slot->vertex)))
                continue;
            if (round != 1 || !slot_is_passed(&board->slots[board->ties[slot->first_tie[UP]].slot]))
                PUSH(board->arena, seeds, i);
        }
    }
    return seeds;
}

/* The seeds, then the anchors around them, breadth first. */
static int_vector anchors_near(struct mover *mover, int_vector seeds, int32_t limit) {
    struct board *board = mover->board;
    bool *seen = TAKE(board->arena, bool, board->slot_count);
    int_vector near = {0};
    FOR_EACH_IN (seed, seeds) {
        seen[seed] = true;
        PUSH(board->arena, near, seed);
    }
    FOR_EACH_IN (slot, near) {
        for (int way = UP; way <= DOWN && near.count < limit; way++) {
            FOR_EACH_TIE (tie, board, slot, way) {
                int32_t end = strand_end(board, tie, way);
                if (!seen[end] && mover_can_move(mover, end))
                    PUSH(board->arena, near, end);
                seen[end] = true;
            }
        }
    }
    return near;
}

/* Reinserts the slot if that lowers the cost, since the shortest paths only estimate lengths. */
static bool improve_slot(struct mover *mover, int32_t slot, bool only_if_crossed) {
    int64_t crossings, before = mover_cost(mover, slot, &crossings);
    if (only_if_crossed && !crossings && mover->board->slots[slot].first_order == NO_SLOT)
        return false;
    mover->records = true;
    bool moved = mover_reinsert(mover, slot);
    bool pays = mover->board->slots[slot].fresh || mover->board->slots[slot].first_order != NO_SLOT ||
                (moved && mover_cost(mover, slot, &crossings) < before);
    if (!pays)
        mover_undo(mover);
    mover->undo.count = 0;
    mover->records = false;
    return moved && pays;
}

static int_vector crossed_among(struct mover *mover, int_vector slots) {
    int_vector crossed = {0};
    FOR_EACH_IN (slot, slots) {
        int64_t crossings;
        mover_cost(mover, slot, &crossings);
        if (crossings && mover->board->slots[slot].role == ROLE_ANCHOR)
            PUSH(mover->board->arena, crossed, slot);
    }
    return crossed;
}

/* Whether the edit's own edges cross anything. */
static bool adds_crossings(const struct layout *layout, struct board *board) {
    for (int32_t piece = 0; piece < board->piece_count; piece++)
        if (board->pieces[piece].weight == CROSSING &&
            marked(layout, SEGMENTS_REORDERED, board->pieces[piece].segment) && piece_crossings(board, piece))
            return true;
    return false;
}

static bool is_restless(const struct layout *layout) {
    return layout->change.scope == SCOPE_NEARBY && layout->change.stability < RESTLESS;
}

/* In a drawing with hardly a crossing each one stands out, and is worth more effort. So is the rare tidying, and a
 * graph that asks for little but readability. */
static int32_t effort(const struct layout *layout) {
    return layout->change.tidies || is_restless(layout) || totals_at(layout)->crossings < FEW_CROSSINGS ? EXTRA_EFFORT
                                                                                                        : 1;
}

/* Gives false if the edit leaves crossings that only a wider window is worth searching for. */
static bool improve(const struct layout *layout, struct board *board, const struct int_set *seed_vertices,
                    enum extent extent) {
    struct mover mover = mover_new(board, BAND, 4 * BAND);
    int_vector seeds = seeds_on(layout, &mover, seed_vertices);
    int64_t budget = (int64_t)STEPS_A_FIRST_SEED * effort(layout) * least(seeds.count, 4) +
                     (int64_t)seeds.count * STEPS_A_SEED * (layout->change.tidies ? EXTRA_EFFORT : 1);
    FOR_EACH_IN (seed, seeds)
        improve_slot(&mover, seed, !board->slots[seed].fresh);
    /* Older crossings have had their turn. They get another only where the edit may have cleared the way. */
    bool in_earnest = is_thorough(layout) || layout->change.tidies || is_restless(layout) ||
                      layout->marks[CONSTRAINTS_NEW].count || adds_crossings(layout, board);
    if (in_earnest ? extent == EXTENT_CLOSE
                   : !layout->change.freed[TABLE_SEGMENTS].count && !layout->change.freed[TABLE_CONSTRAINTS].count)
        return !in_earnest;
    int_vector near =
        anchors_near(&mover, seeds, seeds.count + (in_earnest ? NEAR_ANCHORS * effort(layout) : FEW_ANCHORS));
    for (int round = 0; round < (layout->change.tidies ? TIDYING_ROUNDS : ROUNDS) && board->steps < budget; round++) {
        int_vector crossed = crossed_among(&mover, near);
        int32_t trials = crossed.count ? (in_earnest ? TRIALS + crossed.count : FEW_TRIALS) * effort(layout) : 0;
        bool gained = false;
        for (int32_t i = 0; i < crossed.count && board->steps < budget; i++)
            gained |= improve_slot(&mover, crossed.items[i], true);
        for (int32_t i = 0; i < trials && board->steps < budget; i++)
            gained |= rebuild_around(&mover, crossed.items[board_random(board, crossed.count)],
                                     layout->change.tidies ? TIDYING_BRANCH : BRANCH) > 0;
        if (!gained)
            break;
    }
    return true;
}

/* Marks the longest run of slots that are still in their old order; only the others need be linked anew. */
static void find_unmoved(struct board *board, const int32_t *slots, int32_t count, bool *unmoved) {
    int32_t *tails = TAKE(board->arena, int32_t, count), *before = TAKE(board->arena, int32_t, count), length = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t low = 0, high = length;
        if (board->slots[slots[i]].fresh)
            continue;
        while (low < high) {
            int32_t middle = (low + high) / 2;
            if (slots[tails[middle]] < slots[i])
                low = middle + 1;
            else
                high = middle;
        }
        before[i] = low ? tails[low - 1] : NO_SLOT;
        tails[low] = i;
        length += low == length;
    }
    for (int32_t i = length ? tails[length - 1] : NO_SLOT; i != NO_SLOT; i = before[i])
        unmoved[i] = true;
}

/* Placement starts from where the ordering expected the vertex to stand. */
static void take_estimate(struct layout *layout, const struct board *board, int32_t id) {
    const struct slot *slot = &board->slots[id];
    if (slot->role > ROLE_PASSAGE || slot->fixed)
        return;
    vertex_edit(layout, slot->vertex)->x = board->now.x[id] * PIXEL;
    mark(layout, VERTICES_FRESH, slot->vertex);
    mark(layout, VERTICES_TO_PLACE, slot->vertex);

    mark(layout, VERTICES_MOVED, slot->vertex);
}

static void write_row(struct layout *layout, struct board *board, const struct board_row *row) {
    const int32_t *slots = board->now.order + row->first + row->low;
    int32_t count = row->high - row->low;
    bool same = true;
    for (int32_t i = 0; i < count; i++) {
        const struct slot *slot = &board->slots[slots[i]];
        same &= slots[i] == row->first + row->low + i;
        if (slot->fresh)
            take_estimate(layout, board, slots[i]);
    }
    if (same)
        return;
    bool *unmoved = TAKE(board->arena, bool, count);
    int32_t previous = vertex_at(layout, board->slots[row->first + row->low].vertex)->beside.previous;
    find_unmoved(board, slots, count, unmoved);
    for (int32_t i = 0; i < count; i++)
        if (!unmoved[i])
            vertex_unlink(layout, board->slots[slots[i]].vertex);
    for (int32_t i = 0; i < count; i++) {
        const struct slot *slot = &board->slots[slots[i]];
        if (!unmoved[i]) {
            vertex_link(layout, slot->vertex, previous);
            take_estimate(layout, board, slots[i]);
        }
        previous = slot->vertex;
    }
}

/* Gives the extent that must be tried next, or EXTENT_NONE. */
static enum extent order_window(struct layout *layout, const struct int_set *seeds, enum extent extent) {
    struct window_size size = extent == EXTENT_CLOSE ? CLOSE_WINDOW : WIDE_WINDOW;
    size.layers *= extent == EXTENT_WIDE ? effort(layout) : 1;
    struct int_set window =
        extent == EXTENT_ALL ? window_of_all(layout) : window_around(layout, AS_VECTOR(*seeds), size);
    if (!window.count)
        return EXTENT_NONE;
    struct board board = board_build(layout, &window);
    board.length_price = layout->change.tidies ? TIDYING_LENGTH_PRICE : LENGTH_PRICE;
    board.random = (uint64_t)totals_at(layout)->revision;
    if (!sort_rows(layout, &board, &window, extent == EXTENT_ALL))
        return EXTENT_ALL;
    if (extent != EXTENT_WIDE)
        influx_arrange(&board);
    bool settled = improve(layout, &board, seeds, extent);
    siblings_follow_serials(&board);
    for (int32_t row = 0; row < board.row_count; row++)
        write_row(layout, &board, &board.rows[row]);
    return settled ? EXTENT_NONE : EXTENT_WIDE;
}

/* A new size or label, say, is no reason to reorder anything. */
static bool bears_on_order(const struct layout *layout) {
    static const enum mark causes[] = {SEGMENTS_REORDERED, VERTICES_FRESH, NODES_REGROUPED, NODES_HINTED,
                                       CONSTRAINTS_NEW};
    /* Another order could be wedged between pins by the sides of containers. */
    if (only_removes(layout) && totals_at(layout)->containers && totals_at(layout)->pinned.count > 1 &&
        !layout->marks[VERTICES_FRESH].count && !layout->change.lanes_changed)
        return false;
    bool any = layout->change.lanes_changed || is_thorough(layout) || layout->change.freed[TABLE_CONSTRAINTS].count ||
               layout->change.freed[TABLE_MENTIONS].count;
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++)
        any |= layout->marks[causes[i]].count > 0;
    return any;
}

void order_update(struct layout *layout, struct int_set *seeds, ordering_method *method) {
    orders_refuse_cycles(layout);
    if (!has_vertices(layout))
        return;
    if (from_scratch(layout)) {
        flat_chains_order_as_one(layout, method);
        return;
    }
    if (!bears_on_order(layout))
        return;
    add_seeds(layout, seeds);
    enum extent extent = layout->change.lanes_changed || is_thorough(layout) ? EXTENT_ALL
                         : layout->change.tidies                             ? EXTENT_WIDE
                                                                             : EXTENT_CLOSE;
    while (extent != EXTENT_NONE)
        extent = order_window(layout, seeds, extent);
    flat_chains_rejoin(layout, AS_VECTOR(*seeds));
}
