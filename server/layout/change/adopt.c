#include "server/layout/change/adopt.h"

#include <inttypes.h>
#include <stdlib.h>

#include "server/layout/geometry/bounds.h"
#include "server/layout/geometry/drawn.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/pins.h"
#include "server/layout/model/records.h"
#include "server/layout/order/crossings.h"
#include "server/layout/place/bands.h"
#include "server/layout/route/orthogonal.h"
#include "server/layout/rows/adopt.h"
#include "server/layout/rows/rows.h"
#include "server/layout/saved/differences.h"

/* A layer that nothing touches counts as so many bend points against their limit. */
enum { EMPTY_LAYER_COST = 16 };

static void expect_fit(struct layout *layout, bool holds) {
    expect_stored(layout, holds, "its records and drawing do not fit");
}

static void adopt_node(struct layout *layout, handle id) {
    struct node *node = node_edit(layout, id);
    const struct node *parent = node_at(layout, node->parent);
    expect_fit(layout,
               is_container(node) ? node->layer[UP] <= node->layer[DOWN] : node->layer[UP] == node->layer[DOWN]);
    expect_fit(layout, parent->kind != KIND_GROUP ||
                           (parent->layer[UP] <= node->layer[UP] && node->layer[DOWN] <= parent->layer[DOWN]));
    node->has_layer = true;
}

static void adopt_edge(struct layout *layout, handle id) {
    const struct edge drawn = *edge_at(layout, id);
    const struct node *upper = node_at(layout, drawn.end[drawn.sense != SENSE_FORWARD]),
                      *lower = node_at(layout, drawn.end[drawn.sense == SENSE_FORWARD]);
    expect_fit(layout, table_array(&layout->tables[TABLE_ROUTES], id) && edge_length(&drawn) >= 0);
    expect_fit(layout,
               drawn.sense == SENSE_NONE || (!is_loop(&drawn) && upper->kind != KIND_LANE && lower->kind != KIND_LANE &&
                                             lower->layer[UP] - upper->layer[DOWN] >= edge_length(&drawn)));
    /* So that it joins the list of turned edges. */
    edge_edit(layout, id)->turned = false;
    edge_set_sense(layout, id, (enum sense)drawn.sense, drawn.turned);
    edge_edit(layout, id)->stretch = drawn.stretch;
    edge_edit(layout, id)->linked = drawn.linked;
    totals_edit(layout)->mended += drawn.mended;
}

/* Each layer from the first to the last takes memory, though a few bytes can name any two. */
static void check_span(struct layout *layout) {
    int64_t span[2] = {INT32_MAX, INT32_MIN}, limit = layout->environment.max_bend_points, bridged = 0;
    FOR_EACH_OF (id, home_in_order(layout, TABLE_NODES)) {
        span[UP] = least(span[UP], node_at(layout, id)->layer[UP]);
        span[DOWN] = most(span[DOWN], node_at(layout, id)->layer[DOWN]);
        bridged += node_at(layout, id)->layer[DOWN] - node_at(layout, id)->layer[UP];
    }
    FOR_EACH_OF (id, home_in_order(layout, TABLE_EDGES)) {
        const handle *ends = edge_at(layout, id)->end;
        bridged += abs(node_at(layout, ends[SOURCE])->layer[UP] - node_at(layout, ends[TARGET])->layer[UP]);
    }
    int64_t touched = least(bridged, limit) + totals_at(layout)->pools[TABLE_NODES].alive;
    if (span[DOWN] - span[UP] > touched + limit / EMPTY_LAYER_COST)
        fail(layout, LAYOUT_LIMIT, "the drawing spans more layers than the limit of %" PRId64 " bend points allows",
             limit);
}

static void adopt_rows(struct layout *layout) {
    int_vector rows = {0};
    rows_adopt_nodes(layout);
    for (int32_t row = totals_at(layout)->first_row; has_vertices(layout) && row <= totals_at(layout)->last_row;
         row = row_beyond(layout, row, DOWN))
        PUSH(&layout->arena, rows, row);
    bands_interpolate(layout);
    rows_adopt_routes(layout);
    if (is_orthogonal(layout)) {
        struct int_set edges = int_set_new(&layout->change_arena);
        orthogonal_update_channels(layout, rows, &edges);
        /* Tracks widen their channels. */
        bands_interpolate(layout);
    }
    FOR_EACH_IN (row, rows)
        row_edit(layout, row)->placed = true;
    crossings_update(layout);
}

static void adopt_layered(struct layout *layout) {
    FOR_EACH_OF (id, home_in_order(layout, TABLE_NODES))
        adopt_node(layout, id);
    FOR_EACH_OF (id, home_in_order(layout, TABLE_EDGES))
        adopt_edge(layout, id);
    check_span(layout);
    index_rebuild(layout);
    pins_find_span(layout, true);
    adopt_rows(layout);
}

static void adopt_free(struct layout *layout) {
    FOR_EACH_OF (id, home_in_order(layout, TABLE_EDGES)) {
        const struct edge *edge = edge_at(layout, id);
        int32_t count = drawn_route(layout, id).count;
        expect_fit(layout, count >= 2 && (!is_curved(layout) || count % 3 == 1) && !edge->sense && !edge->turned &&
                               !edge->mended);
    }
    index_rebuild(layout);
}

static void list_free_handles(struct layout *layout, enum table_id pool) {
    for (int32_t id = 1; id <= highest(layout, pool); id++)
        if (*(const int32_t *)table_read(&layout->tables[pool], id) <= 0)
            PUSH(&layout->change_arena, layout->change.freed[pool], id);
}

void adopt_drawing(struct layout *layout) {
    layout->change.cleared = true;
    (is_freely_arranged(layout) ? adopt_free : adopt_layered)(layout);
    bounds_update(layout);

    for (enum table_id pool = TABLE_NODES; pool <= TABLE_CONSTRAINTS; pool++)
        list_free_handles(layout, pool);
    list_free_handles(layout, TABLE_REGIONS);
    pool_recycle(layout);
    layout_commit(layout);
}

enum layout_status layered_adopt(struct layout *layout) {
    GUARD(layout);
    adopt_drawing(layout);
    return LAYOUT_OK;
}
