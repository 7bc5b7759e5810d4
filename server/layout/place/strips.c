#include "server/layout/place/strips.h"

#include <stdlib.h>

#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* The simplex method is worse than linear. Past these sizes, in vertices, long edges are kept upright, and then the
 * drawing is placed a strip of rows at a time. */
enum { MERGE_FROM = 400, LARGEST_WHOLE = 2500 };
/* A tree loses most by strips, since each branch must fit as a whole, and is quickest to solve. */
enum { LARGEST_WHOLE_TREE = 25000 };
/* The solver's budget. A mesh needs a few hundred steps a vertex, and the spare ones take about half a second. */
enum { STEPS_A_VERTEX = 1200, SPARE_STEPS = 150000000 };
/* In rows, and in vertices. Larger tiles straighten longer runs, and take more steps a vertex. */
enum { TILE_ROWS = 16, TILE = 500 };

/* ---- Strips ---- */

static void pack_row(struct layout *layout, int32_t row) {
    coord x = 0;
    FOR_EACH_VERTEX (id, layout, row) {
        struct vertex *vertex = vertex_edit(layout, id);
        x += vertex->beside.previous ? least_distance(layout, vertex_at(layout, vertex->beside.previous), vertex) : 0;
        vertex->x = x;
    }
    FOR_EACH_VERTEX (id, layout, row)
        vertex_edit(layout, id)->x -= x / 2;
}

/* Bend points that follow another mostly merge with it, and so do not count. */
static int32_t row_variables(const struct layout *layout, int32_t row) {
    int32_t count = 0;
    FOR_EACH_VERTEX (id, layout, row) {
        const struct vertex *vertex = vertex_at(layout, id);
        count += !is_passage(vertex) ||
                 !is_passage(vertex_at(layout, segment_at(layout, vertex->segments[UP].first)->end[UP]));
    }
    return count;
}

static coord row_width(const struct layout *layout, int32_t row) {
    const struct list *vertices = &row_at(layout, row)->vertices;
    return vertices->first ? vertex_at(layout, vertices->last)->x - vertex_at(layout, vertices->first)->x : 0;
}

/* Places the rows between those two, heeding only the rows in `heeded`. */
static bool place_strip(struct placer *placer, const int32_t rows[2], const int32_t heeded[2]) {
    struct layout *layout = placer->layout;
    struct int_set *window = &placer->window;
    int_set_clear(window);
    for (int32_t row = rows[UP]; row <= rows[DOWN]; row++)
        FOR_EACH_VERTEX (id, layout, row)
            int_set_add(window, id);
    placer->budget += (int64_t)STEPS_A_VERTEX * window->count;
    bool is_large = totals_at(layout)->pools[TABLE_VERTICES].alive > MERGE_FROM;
    return settle(placer, (struct alignment){.heeded = {heeded[UP], heeded[DOWN]}, .merges_bends = is_large});
}

/* Widens `placed` that way by one strip. It takes in the last rows of the one before, which knew nothing of these. */
static bool add_strip(struct placer *placer, int32_t placed[2], int way) {
    struct layout *layout = placer->layout;
    const int32_t ends[2] = {totals_at(layout)->first_row, totals_at(layout)->last_row};
    int32_t rows[2] = {placed[way], placed[way]};
    for (int32_t count = 0; rows[!way] != placed[!way] && (count += row_variables(layout, rows[!way])) < STRIP / 4;)
        rows[!way] -= sign_of(way);
    for (int32_t count = 0; rows[way] != ends[way] && (count < STRIP * 3 / 4 || abs(rows[way] - placed[way]) < 4);)
        count += row_variables(layout, rows[way] += sign_of(way));
    placed[way] = rows[way];
    return place_strip(placer, rows, placed);
}

/* From the widest row outwards, since that row has least freedom and the others can follow it. */
bool place_in_strips(struct placer *placer) {
    struct layout *layout = placer->layout;
    const int32_t ends[2] = {totals_at(layout)->first_row, totals_at(layout)->last_row};
    int32_t variables = 0, widest = ends[UP];
    placer->budget = rows_are_dense(layout) ? 0 : SPARE_STEPS;
    if (!placer->budget)
        return false;
    for (int32_t row = ends[UP]; row <= ends[DOWN]; row++) {
        pack_row(layout, row);
        variables += row_variables(layout, row);
        widest = row_width(layout, row) > row_width(layout, widest) ? row : widest;
    }
    const struct pool *pools = totals_at(layout)->pools;
    bool is_treelike = 5 * (int64_t)pools[TABLE_EDGES].alive < 6 * (int64_t)pools[TABLE_NODES].alive;
    if (variables <= (is_treelike ? LARGEST_WHOLE_TREE : LARGEST_WHOLE) || totals_at(layout)->containers)
        return place_strip(placer, ends, ends);
    int32_t placed[2] = {widest, widest};
    for (int way = UP; way <= DOWN; way++)
        while (placed[way] != ends[way])
            if (!add_strip(placer, placed, way))
                return false;
    return ends[UP] != ends[DOWN] || place_strip(placer, ends, ends);
}

/* ---- Tiles ---- */

/* A side that passes through a tile cannot move with it. */
static bool fits_a_tile(const struct layout *layout, const struct vertex *vertex) {
    const struct node *owner = is_side(vertex) ? node_at(layout, vertex->owner) : NULL;
    return !owner || (owner->kind == KIND_GROUP && 2 * (owner->layer[DOWN] - owner->layer[UP]) <= TILE_ROWS);
}

/* The tiles of the rows from `first` on. The first of them has `lead` vertices. */
static void straighten_band(struct layout *layout, int32_t first, int32_t lead) {
    struct arena_mark start = arena_mark(&layout->arena);
    keyed_vector across = {0};
    for (int32_t row = first; row < first + TILE_ROWS; row++)
        FOR_EACH_VERTEX (id, layout, row)
            if (fits_a_tile(layout, vertex_at(layout, id)))
                PUSH(&layout->arena, across, (struct keyed){vertex_at(layout, id)->x, id});
    sort_keyed(&layout->arena, across.items, across.count);

    struct int_set tile = int_set_new(&layout->arena);
    for (int32_t at = 0, end = lead; at < across.count; end += TILE) {
        int_set_clear(&tile);
        for (; at < least(end, across.count); at++)
            window_admit(layout, &tile, across.items[at].item);
        settle_within(layout, &tile, (struct alignment){.heeded = {INT32_MIN, INT32_MAX}});
    }
    arena_release(&layout->arena, start);
}

static void settle_all(struct layout *layout, bool only_sides, struct alignment wanted) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct int_set window = int_set_new(&layout->arena);
    for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++)
        FOR_EACH_VERTEX (id, layout, row)
            if (!only_sides || !fits_a_tile(layout, vertex_at(layout, id)))
                int_set_add(&window, id);
    if (window.count)
        settle_within(layout, &window, wanted);
    arena_release(&layout->arena, start);
}

void place_in_tiles(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    const struct alignment exact = {.heeded = {INT32_MIN, INT32_MAX}};
    struct alignment rough = exact;
    rough.is_rough = rough.merges_bends = true;
    for (int32_t row = totals->first_row; row <= totals->last_row; row++)
        pack_row(layout, row);
    settle_all(layout, false, rough);
    if (totals->containers)
        settle_all(layout, true, exact);

    if (rows_are_dense(layout))
        return;
    /* The second round's tiles straddle the seams of the first's. */
    for (int round = 0; round < 2; round++)
        for (int32_t row = totals->first_row - round * TILE_ROWS / 2; row <= totals->last_row; row += TILE_ROWS)
            straighten_band(layout, row, TILE / (round + 1));
    settle_all(layout, true, exact);
}
