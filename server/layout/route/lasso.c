#include "server/layout/route/lasso.h"

/* The last are for where a neighbour stands close, and each is half the size of the one before. */
enum { SIZES = 6, ROOMY_SIZES = 4 };

static point_vector lasso(const struct obstacles *obstacles, const struct doorway *doorway, const struct door *door,
                          int size, int hand) {
    coord unit = size < ROOMY_SIZES ? obstacles->clearance : obstacles->clearance >> (size - ROOMY_SIZES + 1);
    size = size < ROOMY_SIZES ? size : 0;
    coord near = unit - size * PIXEL * 2, wide = (size + 1) * unit, far = unit + wide;
    /* Each corner as how far out and how far aside. */
    const struct point square[] = {{far, 0}, {far, wide + ONE_LINE}, {near, wide + ONE_LINE}, {near, ONE_LINE}};
    const struct point round[] = {{far, -wide}, {far, wide}};
    bool is_square = is_orthogonal(obstacles->layout);
    struct arena *arena = &obstacles->layout->arena;
    point_vector corners = {0};
    PUSH(arena, corners, doorway_rim(doorway, door, door->best));
    for (int i = 0; i < (is_square ? 4 : 2); i++) {
        struct point at = is_square ? square[i] : round[i];
        PUSH(arena, corners, point_at(door->axis, door->wall + door->sign * at.x, door->best + hand * at.y));
    }
    PUSH(arena, corners, doorway_rim(doorway, door, door->best + (is_square ? hand * ONE_LINE : 0)));
    return corners;
}

struct way lasso_search(const struct obstacles *obstacles, const struct doorway *doorway) {
    struct way best = {.price = NO_PRICE};
    for (int i = 0; i < doorway->count * SIZES * 2; i++) {
        point_vector corners =
            lasso(obstacles, doorway, &doorway->doors[i / 2 / SIZES], i / 2 % SIZES, -sign_of(i % 2));
        int64_t price = price_of_way(obstacles, corners) + (obstacles_allow(obstacles, corners) ? 0 : FAULT_PRICE);
        price += most(0, i / 2 % SIZES - ROOMY_SIZES + 1) * FENCE_PRICE;
        if (price < best.price)
            best = (struct way){corners, price, false};
    }
    return best;
}
