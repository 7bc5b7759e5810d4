#include "server/layout/base/heap.h"

static bool comes_first(struct keyed a, struct keyed b) {
    return a.key > b.key || (a.key == b.key && a.item < b.item);
}

void keyed_heap_push(struct arena *arena, keyed_vector *heap, struct keyed entry) {
    arena_poll(arena);
    PUSH(arena, *heap, entry);
    int32_t at = heap->count - 1;
    for (; at && comes_first(entry, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = entry;
}

struct keyed keyed_heap_pop(keyed_vector *heap) {
    struct keyed *items = heap->items, first = items[0], last = items[--heap->count];
    int32_t at = 0;
    for (int32_t child; (child = 2 * at + 1) < heap->count; at = child) {
        child += child + 1 < heap->count && comes_first(items[child + 1], items[child]);
        if (!comes_first(items[child], last))
            break;
        items[at] = items[child];
    }
    items[at] = last;
    return first;
}
