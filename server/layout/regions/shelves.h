/* Packs rectangles in their order, in rows from left to right. Low ones stand on top of each other beside a tall one.
 */
#ifndef SERVER_LAYOUT_REGIONS_SHELVES_H
#define SERVER_LAYOUT_REGIONS_SHELVES_H

#include "server/layout/model/frame.h"

struct shelving {
    struct point gap;
    double ratio; /* the width over the height that the whole should have, or 0 for one row */
};

/* Gives each area its place, from 0, 0. */
void shelves_pack(struct area *areas, int32_t count, struct shelving shelving);

#endif
