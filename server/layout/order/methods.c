#include "server/layout/order/methods.h"

#include "server/layout/order/search.h"
#include "server/layout/order/transpose.h"

typedef void ordering_method(struct layout *layout, struct board *board);
ordering_method order_by_median, order_by_barycenter, order_stochastically;

static void order_automatically(struct layout *layout, struct board *board) {
    (void)layout;
    order_by_search(board);
}

static ordering_method *const methods[] = {
    [ORDERING_AUTO] = order_automatically,
    [ORDERING_MEDIAN] = order_by_median,
    [ORDERING_BARYCENTER] = order_by_barycenter,
    [ORDERING_STOCHASTIC] = order_stochastically,
};

void order_by_method(struct layout *layout, struct board *board) {
    methods[options_at(layout)->ordering](layout, board);
    if (totals_at(layout)->layer_room)
        board_transpose(board, TIES_BALANCE);
}
