/* Making room for the labels that the server places. */
#ifndef SERVER_LAYOUT_FREE_LABEL_ROOM_H
#define SERVER_LAYOUT_FREE_LABEL_ROOM_H

#include "server/layout/free/arranger.h"

/* Parts the ends of each edge whose label is new or has grown, and would not fit between them. */
void label_room_between_ends(struct arranger *arranger);
/* Each of the crowded labels takes the place where it lies: nodes are pushed off it, and other edges are left to the
 * router. False if that changes nothing. */
bool label_room_where_crowded(struct arranger *arranger);

#endif
