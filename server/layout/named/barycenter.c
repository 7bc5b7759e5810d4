/* Layer-by-layer barycenter sweeps with Forster's constraints (Mai 2009, tables 7, 8 and 17).
 * Gives: the best order seen before a sweep down and a sweep up have both gained nothing. */
#include "server/layout/named/published.h"
#include "server/layout/order/sweeps.h"

void order_by_barycenter(struct layout *layout, struct board *board) {
    (void)layout;
    board_start(board, false);
    board_sweep_until_still(board, DOWN, 2);
}
