#include "server/layout/change/pass.h"

#include "server/layout/layers/cycles.h"
#include "server/layout/layers/layers.h"
#include "server/layout/named/methods.h"
#include "server/layout/order/order.h"
#include "server/layout/place/bands.h"
#include "server/layout/place/crowding.h"
#include "server/layout/place/depths.h"
#include "server/layout/place/place.h"
#include "server/layout/route/route.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"
#include "server/layout/rows/vertices.h"

static void mark_all(struct layout *layout, enum table_id pool, enum mark which) {
    for (int32_t id = 1; id <= highest(layout, pool); id++)
        if (head_at(layout, pool, id)->serial > 0 && !is_apart(layout, pool, id))
            mark(layout, which, id);
}

/* Widens what the edit marked to the pass's scope. */
static void mark_scope(struct layout *layout) {
    if (from_scratch(layout)) {
        layout->change.cleared = true;
        rows_clear(layout);
        mark_all(layout, TABLE_NODES, NODES_REGROUPED);
    }
    bool respaced = is_respaced(layout);
    if (from_scratch(layout) || respaced) {
        mark_all(layout, TABLE_NODES, NODES_RESHAPED);
        mark_all(layout, TABLE_EDGES, EDGES_TO_CHAIN);
    }
    if (respaced || is_thorough(layout))
        mark_all(layout, TABLE_VERTICES, VERTICES_TO_PLACE);
    for (int32_t row = totals_at(layout)->first_row; respaced && row <= totals_at(layout)->last_row; row++)
        if (row_at(layout, row)->tracks)
            row_edit(layout, row)->tracks = 0;
}

/* False if pins leave a node no room in its layer, so that it is evicted. The edges that have other tracks by then are
 * kept in `rerouted`. */
static bool run_phases(struct layout *layout, struct layering *layering, struct int_set *rerouted) {
    int64_t started = now_us(layout);
    cycles_update(layering, chosen_cycle_breaking(layout));
    end_phase(layout, PHASE_CYCLES, &started);

    layers_update(layering, chosen_layering(layout));
    struct int_set rechained = vertices_update(layout, AS_VECTOR(layering->moved));
    sizes_measure_nodes(layout);
    end_phase(layout, PHASE_LAYERS, &started);

    order_update(layout, &rechained, chosen_ordering(layout));
    end_phase(layout, PHASE_ORDER, &started);

    int_vector containers = sizes_measure_containers(layout);
    bool fits = place_update(layout, AS_VECTOR(layering->moved), chosen_placement(layout), &layering->evictions);
    if (fits)
        depths_update(layout);
    end_phase(layout, PHASE_PLACE, &started);
    if (!fits)
        return false;

    struct redraw redraw = route_plan(layout, containers);
    struct squeeze squeeze;
    int_set_add_all(&redraw.edges, AS_VECTOR(*rerouted));
    if (!bands_update(layout, only_removes(layout) ? NULL : &squeeze)) {
        *rerouted = redraw.edges;
        crowding_relieve_layers(layout, &layering->evictions, &squeeze);
        return false;
    }
    route_update(layout, &redraw, chosen_fitting(layout));
    end_phase(layout, PHASE_ROUTE, &started);
    return true;
}

void pass_run(struct layout *layout) {
    struct layering layering = layering_begin(layout);
    struct int_set rerouted = int_set_new(&layout->change_arena);
    do
        mark_scope(layout);
    while (!run_phases(layout, &layering, &rerouted));
}
