/* Making room for a node that is new, has moved or has grown.
 * Gives: it lies within its parent and overlaps nothing that it did not overlap before, unless pins or what this change
 * gives leave no way. What cannot be pushed aside is lifted, to be placed again. */
#ifndef SERVER_LAYOUT_FREE_ROOM_H
#define SERVER_LAYOUT_FREE_ROOM_H

#include "server/layout/free/push.h"

/* For each of the intruders. */
void room_make(struct arranger *arranger);
/* Pushes the node off the area, if that can be done while the anchors stay. */
void room_clear(struct arranger *arranger, struct area area, handle node, int_vector anchors);
/* About what that would cost for something in that parent, or ANY_PRICE if it is more than the limit or cannot be done.
 */
price room_price(struct arranger *arranger, struct area box, handle parent, price limit);

#endif
