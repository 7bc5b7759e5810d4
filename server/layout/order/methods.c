#include "server/layout/order/methods.h"

#include "server/layout/order/search.h"

void order_by_method(struct layout *layout, struct board *board) {
    (void)layout;
    order_by_search(board);
}
