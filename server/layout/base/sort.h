/* A stable sort by integer key. qsort is neither stable nor quick on the short, nearly sorted runs that we have. */
#ifndef SERVER_LAYOUT_BASE_SORT_H
#define SERVER_LAYOUT_BASE_SORT_H

#include "server/layout/base/arena.h"

struct keyed {
    int64_t key;
    int32_t item;
};
typedef VECTOR(struct keyed) keyed_vector;

void sort_keyed(struct arena *arena, struct keyed *items, int32_t count);

#endif
