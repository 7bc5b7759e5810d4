#include "server/layout/layers/hints.h"

#include "server/layout/layers/cycles.h"
#include "server/layout/layers/require.h"
#include "server/layout/model/frame.h"
#include "server/layout/model/pins.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

static coord half_height(const struct layout *layout, handle id) {
    return turned_size(layout, node_at(layout, id)->width, node_at(layout, id)->height).y / 2;
}

int32_t hinted_layer(const struct layout *layout, handle id) {
    const struct totals *totals = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    if (!totals->pools[TABLE_VERTICES].alive)
        totals = totals_at(layout);
    coord y = node_hinted_y(layout, id);
    int32_t span[2] = {(totals->first_row + 1) >> 1, totals->last_row >> 1};
    for (int end = UP; end <= DOWN; end++) {
        const struct row *row = row_at(layout, 2 * span[end]);
        coord pitch = row->core + options_at(layout)->layer_spacing + half_height(layout, id);
        if (row->placed && sign_of(end) * (y - row->y) > pitch / 2)
            return span[end] + sign_of(end);
    }
    while (span[UP] < span[DOWN]) {
        int32_t middle = (span[UP] + span[DOWN]) >> 1;
        if (2 * y <= row_at(layout, 2 * middle)->y + row_at(layout, 2 * middle + 2)->y)
            span[DOWN] = middle;
        else
            span[UP] = middle + 1;
    }
    return span[UP];
}

static void start_in(struct layering *layering, handle id, int32_t layer) {
    variable_set(layering, 2 * id, layer);
    int_set_add(&layering->moved, id);
}

/* Nodes that overlap along the flow share a layer. */
static void adopt_sketch(struct layering *layering) {
    struct layout *layout = layering->layout;
    keyed_vector nodes = {0};
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        if (is_plain_node(layout, id))
            PUSH(&layout->arena, nodes, (struct keyed){node_hinted_y(layout, id), id});
    sort_keyed(&layout->arena, nodes.items, nodes.count);
    int32_t layer = -1;
    coord bottom = 0;
    for (int32_t i = 0; i < nodes.count; i++) {
        coord y = nodes.items[i].key, half = half_height(layout, nodes.items[i].item);
        bool starts_layer = i == 0 || (y - half >= bottom && y > nodes.items[i - 1].key);
        bottom = starts_layer ? y + half : least(bottom, y + half);
        layer += starts_layer;
        start_in(layering, nodes.items[i].item, layer);
    }
}

void hints_seed_new_nodes(struct layering *layering) {
    struct layout *layout = layering->layout;
    if (layering->evictions.nodes.count)
        return;
    if (layout->change.scope == SCOPE_SKETCH) {
        adopt_sketch(layering);
        return;
    }
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        if (is_plain_node(layout, id) && !node_at(layout, id)->has_layer)
            start_in(layering, id, hinted_layer(layout, id));
}

void hints_move_dropped_nodes(struct layering *layering) {
    struct layout *layout = layering->layout;
    arc_vector arcs = {0};
    FOR_EACH_IN (id, layout->marks[NODES_HINTED]) {
        if (!is_plain_node(layout, id) || variable_locked(layering, 2 * id))
            continue;
        int32_t present = node_at(layout, id)->layer[UP];
        int32_t wanted = layout->change.scope == SCOPE_SKETCH ? present : hinted_layer(layout, id);
        int way = wanted > present;
        arcs_from(layout, 2 * id, way, &arcs);
        for (int32_t i = 0; i < arcs.count; i++) {
            int32_t limit = variable_layer(layout, arcs.items[i].variable) - sign_of(way) * arcs.items[i].length;
            /* Its group grows with it. */
            if ((arcs.items[i].edge || arcs.items[i].constraint) && arcs.items[i].variable != 2 * id)
                wanted = (int32_t)(way == DOWN ? least(wanted, limit) : most(wanted, limit));
        }
        /* Through its group it may push other nodes, but it turns no edge. */
        while (wanted != present && !push_to_layer(layering, id, wanted))
            wanted += sign_of(wanted < present);
        int_set_add(&layering->held, id);
    }
    cycles_decide(layering);
}
