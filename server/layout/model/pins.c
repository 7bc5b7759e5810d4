#include "server/layout/model/pins.h"

#include "server/layout/model/frame.h"
#include "server/layout/model/records.h"

bool node_is_sent(const struct layout *layout, handle node) {
    const struct hint *hint = node_hint(layout, node);
    return hint && hint->exact;
}

bool node_stays_in_layer(const struct layout *layout, handle node) {
    return node_layer_lock(layout, node) && (!node_is_sent(layout, node) || node_keeps_layer(layout, node));
}

coord node_hinted_y(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    return frame_centre(layout, node_hint(layout, id)->corner, node->width, node->height).y;
}

pinned_layers pins_by_layer(struct layout *layout) {
    keyed_vector pins = {0};
    FOR_EACH_CONSTRAINT (pin, layout, CONSTRAINT_PIN) {
        handle node = constraint_node(layout, pin, 0);
        if (node_pin(layout, node))
            PUSH(&layout->arena, pins,
                 (struct keyed){2 * (int64_t)node_at(layout, node)->layer[UP] + node_is_sent(layout, node), pin});
    }
    sort_keyed(&layout->arena, pins.items, pins.count);

    pinned_layers layers = {0};
    for (int32_t i = 0; i < pins.count; i++) {
        handle pin = pins.items[i].item, node = constraint_node(layout, pin, 0);
        int32_t layer = node_at(layout, node)->layer[UP];
        bool is_sent = node_is_sent(layout, node);
        if (!layers.count || layers.items[layers.count - 1].layer != layer)
            PUSH(&layout->arena, layers,
                 (struct pinned_layer){layer, is_sent ? node_hinted_y(layout, node) : row_at(layout, 2 * layer)->y, pin,
                                       is_sent});
    }
    return layers;
}

static void take_in(const struct layout *layout, struct pinned *pinned, handle pin, bool all) {
    handle node = constraint_node(layout, pin, 0);
    if (!all && !node_pin(layout, node))
        return;
    int32_t layer = node_at(layout, node)->layer[UP];
    pinned->layer[UP] = pinned->count ? (int32_t)least(pinned->layer[UP], layer) : layer;
    pinned->layer[DOWN] = pinned->count ? (int32_t)most(pinned->layer[DOWN], layer) : layer;
    pinned->count++;
}

static bool is_pin(const struct constraint *constraint) {
    return constraint->serial > 0 && constraint->region == HOME && constraint->type == CONSTRAINT_PIN;
}

static bool old_pins_stand(const struct layout *layout) {
    const struct table *constraints = &layout->tables[TABLE_CONSTRAINTS];
    FOR_EACH_IN (id, constraints->written) {
        if (is_pin(table_committed(constraints, id)) &&
            (!is_pin(constraint_at(layout, id)) || marked(layout, CONSTRAINTS_NEW, id)))
            return false;
    }
    FOR_EACH_IN (node, layout->marks[NODES_HINTED])
        if (node_is_sent(layout, node))
            return false;
    return !layout->change.cleared && committed_options(layout)->arrangement == ARRANGEMENT_LAYERED;
}

void pins_find_span(struct layout *layout, bool all) {
    struct pinned pinned = {0};
    if (old_pins_stand(layout)) {
        pinned = ((const struct totals *)table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS))->pinned;
        FOR_EACH_IN (id, layout->marks[CONSTRAINTS_NEW])
            if (is_pin(constraint_at(layout, id)))
                take_in(layout, &pinned, id, all);
    } else {
        FOR_EACH_CONSTRAINT (id, layout, CONSTRAINT_PIN)
            take_in(layout, &pinned, id, all);
    }
    totals_edit(layout)->pinned = pinned;
}

bool only_removes(const struct layout *layout) {
    const struct totals *now = totals_at(layout), *old = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    bool removes = false;
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_CONSTRAINTS; pool++)
        removes |= now->pools[pool].alive < old->pools[pool].alive;
    return removes && now->serial == old->serial && !layout->change.updates && layout->change.scope == SCOPE_NEARBY &&
           !layout->marks[NODES_HINTED].count && !is_respaced(layout);
}
