/* A priority queue in a vector: the greatest key comes first, and of equal keys the least item. */
#ifndef SERVER_LAYOUT_BASE_HEAP_H
#define SERVER_LAYOUT_BASE_HEAP_H

#include "server/layout/base/sort.h"

void keyed_heap_push(struct arena *arena, keyed_vector *heap, struct keyed entry);
struct keyed keyed_heap_pop(keyed_vector *heap);

#endif
