#include "server/layout/solve/spacing.h"

/* With the gaps taken out, the places need only rise. The last item of each pool holds its mean and its weight. */
void space_out(struct spaced *items, int32_t count, double low, double high) {
    for (int32_t i = 0; i < count; i++) {
        struct spaced *pool = &items[i];
        pool->offset = i ? items[i - 1].offset + pool->gap : 0;
        pool->place -= pool->offset;
        pool->pool_start = i;
        while (pool->pool_start && items[pool->pool_start - 1].place > pool->place) {
            const struct spaced *before = &items[pool->pool_start - 1];
            pool->weight += before->weight;
            pool->place += (before->place - pool->place) * before->weight / pool->weight;
            pool->pool_start = before->pool_start;
        }
    }

    high -= count ? items[count - 1].offset : 0;
    for (int32_t i = count - 1; i >= 0;) {
        double place = items[i].place > high ? high : items[i].place;
        place = place < low ? low : place;
        for (int32_t start = items[i].pool_start; i >= start; i--)
            items[i].place = place + items[i].offset;
    }
}
