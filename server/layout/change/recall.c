#include "server/layout/change/recall.h"

#include "server/layout/geometry/drawn.h"
#include "server/layout/model/records.h"

static const struct node *committed_node(const struct layout *layout, handle id) {
    return table_committed(&layout->tables[TABLE_NODES], id);
}

static bool is_revealed(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    return node->serial > 0 && node->recalled && node->has_layer && is_hidden(committed_node(layout, id));
}

/* The collapsed group that stood for it before this change. */
static handle was_shown_as(const struct layout *layout, handle id) {
    while (is_hidden(committed_node(layout, id)))
        id = committed_node(layout, id)->parent;
    return id;
}

static bool is_pinned(const struct layout *layout, handle id) {
    FOR_EACH_MENTION (mention, layout, id)
        if (constraint_at(layout, mention_at(layout, mention)->constraint)->type == CONSTRAINT_PIN)
            return true;
    return false;
}

/* Their first layer becomes the group's, and their middle across the flow its middle. */
static void bring_to_group(struct layout *layout, handle group, const struct keyed *nodes, int32_t count) {
    const struct node *was = committed_node(layout, group);
    struct area hull = drawn_box(layout, nodes[0].item);
    int32_t layers[2] = {INT32_MAX, INT32_MIN};
    bool pinned = false;
    for (int32_t i = 0; i < count; i++) {
        const struct node *node = node_at(layout, nodes[i].item);
        hull = area_joined(hull, drawn_box(layout, nodes[i].item));
        layers[UP] = (int32_t)least(layers[UP], node->layer[UP]);
        layers[DOWN] = (int32_t)most(layers[DOWN], node->layer[DOWN]);
        pinned |= is_pinned(layout, nodes[i].item);
    }
    struct point from = area_centre(hull), to = pinned ? from : area_centre(drawn_box(layout, group));
    int32_t steps = pinned ? 0 : was->layer[UP] - layers[UP];
    for (int32_t i = 0; i < count; i++) {
        struct node *node = node_edit(layout, nodes[i].item);
        node->drawn.x += to.x - from.x;
        node->drawn.y += to.y - from.y;
        for (int end = UP; end <= DOWN; end++)
            node->layer[end] += steps;
    }
    for (int end = UP; end <= DOWN && node_at(layout, group)->kind == KIND_GROUP; end++)
        node_edit(layout, group)->layer[end] = layers[end] + steps;
}

void recall_revealed(struct layout *layout) {
    keyed_vector nodes = {0};
    FOR_EACH_IN (id, layout->marks[NODES_REGROUPED])
        if (is_revealed(layout, id))
            PUSH(&layout->arena, nodes, (struct keyed){was_shown_as(layout, id), id});
    sort_keyed(&layout->arena, nodes.items, nodes.count);
    for (int32_t from = 0, to = 0; from < nodes.count; from = to) {
        while (to < nodes.count && nodes.items[to].key == nodes.items[from].key)
            to++;
        bring_to_group(layout, (handle)nodes.items[from].key, nodes.items + from, to - from);
    }
}

void recall_end(struct layout *layout) {
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written)
        if (node_at(layout, id)->recalled)
            node_edit(layout, id)->recalled = false;
}
