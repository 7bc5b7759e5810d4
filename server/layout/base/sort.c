#include "server/layout/base/sort.h"

#include <string.h>

enum { RUN = 16 };

static void insertion_sort(struct keyed *items, int32_t count) {
    for (int32_t i = 1; i < count; i++) {
        struct keyed item = items[i];
        int32_t at = i;
        for (; at > 0 && items[at - 1].key > item.key; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

static void merge(struct keyed *items, int32_t middle, int32_t count, struct keyed *spare) {
    if (items[middle - 1].key <= items[middle].key)
        return;
    memcpy(spare, items, (size_t)middle * sizeof *items);
    for (int32_t left = 0, right = middle, out = 0; left < middle; out++)
        items[out] = right < count && items[right].key < spare[left].key ? items[right++] : spare[left++];
}

void sort_keyed(struct arena *arena, struct keyed *items, int32_t count) {
    for (int32_t start = 0; start < count; start += RUN)
        insertion_sort(items + start, count - start < RUN ? count - start : RUN);
    if (count <= RUN)
        return;
    struct arena_mark start = arena_mark(arena);
    struct keyed *spare = TAKE(arena, struct keyed, count);
    for (int32_t width = RUN; width < count; width *= 2)
        for (int32_t at = 0; at + width < count; at += 2 * width)
            merge(items + at, width, count - at < 2 * width ? count - at : 2 * width, spare);
    arena_release(arena, start);
}
