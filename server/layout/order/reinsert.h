/* Takes a slot off the board with its strands, and puts it back where they cost least.
 *
 * Each strand finds its shortest path through the gaps of the rows that it passes, to every gap that the slot could
 * take. The present place is among those tried, so the cost never rises. A passage can be reinserted too, which
 * reroutes its edge. */
#ifndef SERVER_LAYOUT_ORDER_REINSERT_H
#define SERVER_LAYOUT_ORDER_REINSERT_H

#include "server/layout/order/board.h"

struct undo_entry {
    int32_t slot, position, x, context;
};

struct mover {
    struct board *board;
    int32_t band;        /* how many gaps either way a passage may move */
    int32_t anchor_band; /* and the slot itself */
    bool wanders;        /* among equal gaps it takes any, not the nearest */
    bool charges;        /* for flips and for leaving home */
    bool records;        /* moves go to `undo` */
    VECTOR(struct undo_entry) undo;
    /* Working memory, made once. */
    struct hop *hops;
    struct strand *strands;
    int32_t *costs, *column, *gap_x, *shifted;
    int64_t *totals;
    struct keyed *arrivals;
    int32_t hop_count, strand_count, hop_capacity;
};

struct mover mover_new(struct board *board, int32_t band, int32_t anchor_band);
/* False for sides, fixed slots, and hubs with more strands than are worth moving together. */
bool mover_can_move(const struct mover *mover, int32_t slot);
/* Whether any slot changed its position. Strands to lifted slots stay lifted. */
bool mover_reinsert(struct mover *mover, int32_t slot);
void mover_lift(struct mover *mover, int32_t slot);
/* What a slot on the board adds to the cost: its strands' crossings and length, and its own charges. */
int64_t mover_cost(struct mover *mover, int32_t slot, int64_t *crossings);
/* The weight of what crosses one piece. */
int64_t piece_crossings(struct board *board, int32_t piece);
/* Takes back the recorded moves. */
void mover_undo(struct mover *mover);
/* The slot at the far end of the strand that starts with this tie. */
int32_t strand_end(const struct board *board, const struct tie *tie, int way);

#endif
