/* A copy of some rows, or of a window in each, as compact arrays on which ordering tries things out.
 *
 * A slot is a vertex and a piece is a segment. An anchor is a node or an apex; a strand is the run of pieces and
 * passages from one anchor to the next. Vertices just outside the window come along as fixed slots. */
#ifndef SERVER_LAYOUT_ORDER_BOARD_H
#define SERVER_LAYOUT_ORDER_BOARD_H

#include "server/layout/model/state.h"
#include "server/layout/order/forster.h"

/* Costs are in thousandths of a crossing. */
enum { CROSSING = 1000, SIDE_CROSSING = 400, STRAYING = 60, FORBIDDEN = 1 << 28, NO_SLOT = -1 };

enum role { ROLE_ANCHOR, ROLE_PASSAGE, ROLE_LEFT_SIDE, ROLE_RIGHT_SIDE };

struct slot {
    int32_t vertex, row;
    int32_t first_tie[3]; /* its ties UP run from [0] to [1], and those DOWN from [1] to [2] */
    int32_t serial;       /* a node's; else 0 */
    int32_t group;        /* a side's own; the one that a passage belongs in */
    int32_t first_order;  /* of the board's orders that name it, or NO_SLOT */
    int32_t reach[2];     /* in pixels, with its share of the spacing */
    int32_t home;         /* the x that it is charged for leaving */
    int32_t home_price;   /* in sixteenths, a pixel */
    int32_t old_row, old_x, flip_price;
    uint8_t role;
    bool fixed, fresh, ported;
    bool follows_sibling; /* a new leaf, whose home is after its last sibling rather than below its parent */
};

/* A piece as seen from one of its ends. */
struct tie {
    int32_t slot, piece;
};

struct piece {
    int32_t end[2];
    int32_t offset[2];
    int32_t weight, segment;
};

struct board_row {
    int32_t first, count; /* its slots' numbers, and its part of `order` */
    int32_t low, high;    /* the positions within the window */
    int32_t first_piece;  /* of the channel below */
    int32_t base;         /* the group in which the window lies */
    bool lane_follows;    /* the window ends just before one */
};

/* Group 0 is the drawing itself. */
struct group {
    handle node;
    int32_t parent, depth, first_lane;
    int32_t rank; /* siblings stand by rising rank in every row */
    int64_t value;
    bool is_lane, has_lanes, full;
};

/* One slot stands before another in its row. */
struct slot_order {
    int32_t slot[2], next[2];
    int32_t price; /* FORBIDDEN if it is hard */
    handle constraint[2];
    bool sorts; /* sorting obeys it, if it can */
};

/* All that ordering changes, so that it can be saved and tried on several threads. */
struct arrangement {
    int32_t *order;                  /* slots, row after row */
    int32_t *position, *x, *context; /* by slot */
    int32_t *weight;                 /* by piece: 0 while it is lifted off the board */
    bool *lifted;                    /* by slot */
};

struct board {
    const struct layout *layout;
    struct arena *arena;
    struct int_set vertices, containers; /* parallel to the slots, and to the groups */
    struct slot *slots;
    struct tie *ties;
    struct piece *pieces;
    struct board_row *rows;
    int32_t slot_count, piece_count, row_count, widest;
    VECTOR(struct group) groups;
    VECTOR(struct slot_order) orders;
    VECTOR(struct precedence) group_orders;
    struct arrangement now;
    int32_t length_price; /* in sixteenths, a pixel across; 0 while slots have no x */
    uint64_t random;
    int64_t steps;
};

/* The slot of a vertex, or NO_SLOT. */
static inline int32_t board_slot(const struct board *board, int32_t vertex) {
    return int_set_find(&board->vertices, vertex);
}

struct arrangement arrangement_new(const struct board *board);
void arrangement_copy(const struct board *board, struct arrangement *to, const struct arrangement *from);
/* A number below `count`, from the board's seed. */
int32_t board_random(struct board *board, int32_t count);

/* The weighted crossings in the channel below a row, by the accumulator tree of Barth, Juenger and Mutzel. */
int64_t board_channel_cost(struct board *board, int32_t row);
/* Those of every channel, with the price of each broken order. */
int64_t board_cost(struct board *board);

static inline int32_t *row_slots(const struct board *board, int32_t row) {
    return board->now.order + board->rows[row].first;
}

static inline int32_t tie_count(const struct slot *slot, int way) {
    return slot->first_tie[way + 1] - slot->first_tie[way];
}

/* Whether a strand runs on through it. */
static inline bool slot_is_passed(const struct slot *slot) {
    return slot->role == ROLE_PASSAGE && !slot->fixed;
}

/* For a passage that stands in that group rather than its own, where an orthogonal edge needs two more bends. */
static inline int32_t straying_cost(const struct slot *slot, int32_t context) {
    return slot_is_passed(slot) && context != slot->group ? STRAYING : 0;
}

#define FOR_EACH_TIE(name, board, slot, way)                                                                           \
    for (const struct tie *(name) = (board)->ties + (board)->slots[slot].first_tie[way],                               \
                          *name##_end = (board)->ties + (board)->slots[slot].first_tie[(way) + 1];                     \
         (name) < name##_end; (name)++)

#endif
