#include "server/layout/layers/pinned_span.h"

#include <stdlib.h>
#include <string.h>

#include "server/layout/layers/cycles.h"
#include "server/layout/layers/hints.h"
#include "server/layout/layers/require.h"
#include "server/layout/model/frame.h"
#include "server/layout/model/pins.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

/* After so many layers between pins have failed a node, it goes beyond them all. */
enum { TRIES_WITHIN = 2 };

static coord half_height(const struct layout *layout, handle id) {
    return (turned_size(layout, node_at(layout, id)->width, node_at(layout, id)->height).y + 1) / 2;
}

/* How many of the pinned layers lie above that y, or at it. */
static int32_t pins_above(pinned_layers pins, coord y) {
    int32_t range[2] = {0, pins.count};
    while (range[UP] < range[DOWN]) {
        int32_t middle = (range[UP] + range[DOWN]) / 2;
        if (pins.items[middle].y <= y)
            range[UP] = middle + 1;
        else
            range[DOWN] = middle;
    }
    return range[UP];
}

/* ---- Pins with new places ---- */

static coord half_of(const struct layout *layout, const struct pinned_layer *pinned) {
    return most(row_at(layout, 2 * pinned->layer)->core, half_height(layout, constraint_node(layout, pinned->pin, 0)));
}

/* From a pinned layer towards `wanted`, as far as the layers on the way fit before the node's place; at least one. */
static int32_t furthest_from(const struct layout *layout, const struct pinned_layer *pinned, handle node,
                             int32_t wanted) {
    int way = node_hinted_y(layout, node) > pinned->y;
    coord spacing = options_at(layout)->layer_spacing;
    coord room = llabs(node_hinted_y(layout, node) - pinned->y) - half_of(layout, pinned) - spacing;
    int32_t layer = pinned->layer + sign_of(way);
    for (; sign_of(way) * (wanted - layer) > 0; layer += sign_of(way)) {
        room -= 2 * row_at(layout, 2 * layer)->core + spacing;
        if (room < most(half_height(layout, node), row_at(layout, 2 * (layer + sign_of(way)))->core))
            break;
    }
    return layer;
}

/* The layer of a pin that stands level with it; or else the nearest to `wanted` between the pins above and below it. */
static int32_t layer_among(const struct layout *layout, pinned_layers pins, handle node, int32_t wanted) {
    coord y = node_hinted_y(layout, node);
    int32_t above = pins_above(pins, y);
    const struct pinned_layer *around[] = {above ? &pins.items[above - 1] : NULL,
                                           above < pins.count ? &pins.items[above] : NULL};
    const struct pinned_layer *nearest =
        around[!around[UP] || (around[DOWN] && around[DOWN]->y - y < y - around[UP]->y)];
    if (!nearest)
        return wanted;
    if (llabs(nearest->y - y) < half_of(layout, nearest) + half_height(layout, node) ||
        (around[UP] && around[DOWN] && around[DOWN]->layer - around[UP]->layer < 2))
        return nearest->layer;
    for (int way = UP; way <= DOWN; way++)
        if (around[way])
            wanted = furthest_from(layout, around[way], node, wanted);
    return around[UP] ? (int32_t)most(wanted, around[UP]->layer + 1) : wanted;
}

static void add_pinned_layer(struct layout *layout, pinned_layers *pins, handle node) {
    struct pinned_layer added = {node_at(layout, node)->layer[UP], node_hinted_y(layout, node), node_pin(layout, node),
                                 true};
    int32_t at = pins_above(*pins, added.y);
    if ((at && pins->items[at - 1].layer >= added.layer) || (at < pins->count && pins->items[at].layer <= added.layer))
        return;
    PUSH(&layout->arena, *pins, added);
    memmove(pins->items + at + 1, pins->items + at, (size_t)(pins->count - 1 - at) * sizeof added);
    pins->items[at] = added;
}

void pinned_span_send_nodes(struct layering *layering) {
    struct layout *layout = layering->layout;
    keyed_vector sent = {0};
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        if (is_plain_node(layout, id) && node_is_sent(layout, id) && node_pin(layout, id) &&
            !variable_locked(layering, 2 * id))
            PUSH(&layout->arena, sent, (struct keyed){node_hinted_y(layout, id), id});
    if (!sent.count)
        return;
    sort_keyed(&layout->arena, sent.items, sent.count);
    pinned_layers all = pins_by_layer(layout), pins = {0};
    for (int32_t i = 0; i < all.count; i++)
        if (!all.items[i].is_wish)
            PUSH(&layout->arena, pins, all.items[i]);

    /* Rows that nobody has seen yet mean nothing, so there it stays where its edges put it. */
    bool unseen = layout->change.cleared || layout->change.scope == SCOPE_SKETCH;
    for (int32_t i = 0; i < sent.count; i++) {
        handle id = sent.items[i].item;
        int32_t layer =
            layer_among(layout, pins, id, unseen ? node_at(layout, id)->layer[UP] : hinted_layer(layout, id));
        /* Where other constraints forbid that layer, the node goes as near as they allow. */
        while (!insist_on_layer(layering, id, layer))
            layer += sign_of(layer < node_at(layout, id)->layer[UP]);
        layout->change.conflict.count = 0;
        add_pinned_layer(layout, &pins, id);
    }
}

/* ---- Nodes between pins ---- */

/* The layers from the first pinned one to the last. */
struct room {
    int32_t first, count;
    coord *half;      /* of the tallest node in each */
    int32_t *stretch; /* how many pinned layers lie above each */
    pinned_layers pins;
    coord *spare; /* between each of those and the next */
};

/* What stays in its layer and does not grow keeps the room that it has. */
static bool is_newcomer(const struct layering *layering, handle id) {
    const struct layout *layout = layering->layout;
    const struct node *node = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
    return int_set_has(&layering->moved, id) || is_respaced(layout) || node->width > old->width ||
           node->height > old->height;
}

static struct room measure_room(const struct layering *layering) {
    struct layout *layout = layering->layout;
    struct room room = {.pins = pins_by_layer(layout)};
    const struct pinned_layer *pins = room.pins.items;
    room.first = room.pins.count ? pins[0].layer : 0;
    room.count = room.pins.count ? pins[room.pins.count - 1].layer - room.first + 1 : 0;
    room.half = TAKE(&layout->arena, coord, room.count);
    room.stretch = TAKE(&layout->arena, int32_t, room.count);
    room.spare = TAKE(&layout->arena, coord, room.pins.count);
    for (int32_t i = 0, passed = 0; i < room.count; i++) {
        FOR_EACH_VERTEX (id, layout, 2 * (room.first + i)) {
            const struct vertex *vertex = vertex_at(layout, id);
            if (vertex->kind == VERTEX_NODE && !is_newcomer(layering, vertex->owner))
                room.half[i] = most(room.half[i], half_height(layout, vertex->owner));
        }
        room.stretch[i] = passed;
        if (passed)
            room.spare[passed - 1] -= room.half[i - 1] + options_at(layout)->layer_spacing + room.half[i];
        if (pins[passed].layer == room.first + i && ++passed < room.pins.count)
            room.spare[passed - 1] = pins[passed].y - pins[passed - 1].y;
    }
    return room;
}

/* Takes the room for the node if that layer has it, or if the node must stay in any case. */
static bool take_room(const struct layout *layout, struct room *room, handle node, int32_t layer) {
    int32_t at = layer - room->first;
    coord growth = at < 0 || at >= room->count ? 0 : half_height(layout, node) - room->half[at];
    if (growth <= 0)
        return true;
    int32_t above = room->stretch[at] - 1, below = above + (room->pins.items[above + 1].layer == layer);
    coord *spare[] = {above >= 0 ? &room->spare[above] : NULL,
                      below + 1 < room->pins.count ? &room->spare[below] : NULL};
    for (int way = UP; way <= DOWN && !node_layer_lock(layout, node); way++)
        if (spare[way] && *spare[way] < (above == below ? 2 : 1) * growth)
            return false;
    for (int way = UP; way <= DOWN; way++)
        if (spare[way])
            *spare[way] -= growth;
    room->half[at] += growth;
    return true;
}

static bool edges_allow(struct layout *layout, handle node, int32_t layer) {
    arc_vector arcs = {0};
    int way = layer > node_at(layout, node)->layer[UP];
    arcs_from(layout, 2 * node, way, &arcs);
    for (int32_t i = 0; i < arcs.count; i++)
        if (sign_of(way) * (variable_layer(layout, arcs.items[i].variable) - layer) < arcs.items[i].length)
            return false;
    return true;
}

static bool share_a_column(const struct layout *layout, struct box a, struct box b) {
    return flows_sideways(layout) ? a.y < b.y + b.height && b.y < a.y + a.height
                                  : a.x < b.x + b.width && b.x < a.x + a.width;
}

/* The layers that the node can take without its groups growing over the pin of a stranger. */
static void find_limits(const struct layout *layout, handle node, int32_t limits[2]) {
    limits[UP] = INT32_MIN;
    limits[DOWN] = INT32_MAX;
    for (handle id = node_at(layout, node)->parent; node_at(layout, id)->kind == KIND_GROUP;
         id = node_at(layout, id)->parent) {
        const struct node *group = table_committed(&layout->tables[TABLE_NODES], id);
        FOR_EACH_CONSTRAINT (pin, layout, CONSTRAINT_PIN) {
            handle pinned = constraint_node(layout, pin, 0);
            int32_t layer = node_at(layout, pinned)->layer[UP];
            if (node_within(layout, pinned, id) ||
                !share_a_column(layout, group->drawn, node_at(layout, pinned)->drawn))
                continue;
            limits[UP] = layer < group->layer[UP] ? (int32_t)most(limits[UP], layer + 1) : limits[UP];
            limits[DOWN] = layer > group->layer[DOWN] ? (int32_t)least(limits[DOWN], layer - 1) : limits[DOWN];
        }
    }
}

/* False if constraints keep it where it is. */
static bool move_on(struct layering *layering, struct room *room, handle node) {
    struct layout *layout = layering->layout;
    int32_t present = node_at(layout, node)->layer[UP], evicted = evictions_of(&layering->evictions, node);
    int32_t furthest = room->count + evicted + TRIES_WITHIN, limits[2];
    int_set_remove(&layering->held, node);
    find_limits(layout, node, limits);
    /* First the layers that disturb no edge, then those that its groups can reach, then any. */
    for (int round = 0; round < 3; round++) {
        for (int32_t i = 0; i < 2 * furthest; i++) {
            int32_t layer = present + sign_of(i % 2 == 0) * (i / 2 + 1);
            if (was_evicted_from(&layering->evictions, node, layer) ||
                (evicted > TRIES_WITHIN && pins_confine(layout, layer - 1, layer + 1)) ||
                (round < 2 && (layer < limits[UP] || layer > limits[DOWN])) ||
                (round == 0 && !edges_allow(layout, node, layer)))
                continue;
            if (take_room(layout, room, node, layer) && insist_on_layer(layering, node, layer))
                return true;
        }
    }
    return false;
}

static int bond_of(const struct layout *layout, handle node) {
    return node_layer_lock(layout, node) ? 2 : node_at(layout, node)->mentions.first != 0;
}

/* Those that cannot leave come first. */
static struct int_set newcomers(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct int_set all = int_set_new(&layout->arena);
    const int_vector candidates[] = {AS_VECTOR(layout->marks[NODES_RESHAPED]), AS_VECTOR(layering->moved)};
    for (int bond = 2; bond >= 0; bond--)
        for (int set = 0; set < 2; set++)
            FOR_EACH_IN (id, candidates[set])
                if (is_plain_node(layout, id) && is_newcomer(layering, id) && bond_of(layout, id) == bond)
                    int_set_add(&all, id);
    return all;
}

static bool may_thicken_a_layer(const struct layout *layout, int_vector nodes) {
    FOR_EACH_IN (id, nodes) {
        int32_t layer = node_at(layout, id)->layer[UP];
        if (pins_confine(layout, layer, layer) && half_height(layout, id) > row_at(layout, 2 * layer)->core)
            return true;
    }
    return is_respaced(layout);
}

void pinned_span_make_room(struct layering *layering) {
    struct layout *layout = layering->layout;
    if (totals_at(layout)->pinned.count < 2 && !layering->evictions.nodes.count)
        return;
    struct int_set nodes = newcomers(layering);
    if (!layering->evictions.nodes.count && !may_thicken_a_layer(layout, AS_VECTOR(nodes)))
        return;

    struct room room = measure_room(layering);
    FOR_EACH_IN (id, nodes) {
        int32_t layer = node_at(layout, id)->layer[UP], known = layering->moved.count;
        if (!was_evicted_from(&layering->evictions, id, layer) && take_room(layout, &room, id, layer))
            continue;
        if (!node_layer_lock(layout, id) && move_on(layering, &room, id))
            layout->change.conflict.count = 0;
        cycles_decide(layering);
        for (; known < layering->moved.count; known++)
            if (is_plain_node(layout, layering->moved.items[known]))
                int_set_add(&nodes, layering->moved.items[known]);
    }
}
