#include "server/layout/layers/pinned_span.h"

#include "server/layout/layers/cycles.h"
#include "server/layout/layers/require.h"
#include "server/layout/model/frame.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

/* The layers from the first pinned one to the last. */
struct pinned_span {
    int32_t first, count;
    coord *half; /* of the tallest node that stays */
    handle *pin;
};

static coord half_height(const struct layout *layout, handle id) {
    return (turned_size(layout, node_at(layout, id)->width, node_at(layout, id)->height).y + 1) / 2;
}

/* What stays in its layer and does not grow keeps the room that it has. */
static bool may_not_fit(const struct layering *layering, handle id) {
    const struct layout *layout = layering->layout;
    const struct node *node = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
    return int_set_has(&layering->moved, id) || is_respaced(layout) || node->width > old->width ||
           node->height > old->height;
}

static struct pinned_span find_span(struct layout *layout) {
    keyed_vector pins = {0};
    FOR_EACH_CONSTRAINT (constraint, layout, CONSTRAINT_PIN) {
        handle node = constraint_node(layout, constraint, 0);
        int32_t layer = node_at(layout, node)->layer[UP];
        if (node_pin(layout, node) && row_at(layout, 2 * layer)->placed)
            PUSH(&layout->arena, pins, (struct keyed){layer, constraint});
    }
    sort_keyed(&layout->arena, pins.items, pins.count);
    if (!pins.count)
        return (struct pinned_span){0};
    struct pinned_span span = {(int32_t)pins.items[0].key,
                               (int32_t)(pins.items[pins.count - 1].key - pins.items[0].key) + 1, NULL, NULL};
    span.half = TAKE(&layout->arena, coord, span.count);
    span.pin = TAKE(&layout->arena, handle, span.count);
    for (int32_t i = 0; i < pins.count; i++)
        span.pin[pins.items[i].key - span.first] = pins.items[i].item;
    for (int32_t i = 0; i < span.count; i++)
        span.half[i] = row_at(layout, 2 * (span.first + i))->core;
    return span;
}

/* The same, without the nodes that are leaving or shrinking. It costs a walk along each layer. */
static void measure_exactly(const struct layering *layering, struct pinned_span *span) {
    const struct layout *layout = layering->layout;
    for (int32_t i = 0; i < span->count; i++) {
        span->half[i] = 0;
        FOR_EACH_VERTEX (id, layout, 2 * (span->first + i)) {
            const struct vertex *vertex = vertex_at(layout, id);
            if (vertex->kind == VERTEX_NODE && !may_not_fit(layering, vertex->owner))
                span->half[i] = most(span->half[i], half_height(layout, vertex->owner));
        }
    }
}

/* Whether the layers between the pins at `from` and the next pin that way fit. */
static bool stretch_fits(struct layout *layout, const struct pinned_span *span, int32_t from, int way, bool blames) {
    coord needed = 0;
    int32_t to = from;
    do {
        to += sign_of(way);
        if (to < 0 || to >= span->count)
            return true;
        needed += span->half[to - sign_of(way)] + options_at(layout)->layer_spacing + span->half[to];
    } while (!span->pin[to]);
    coord room = row_at(layout, 2 * (span->first + to))->y - row_at(layout, 2 * (span->first + from))->y;
    if (needed > sign_of(way) * room && blames) {
        blame(layout, span->pin[from]);
        blame(layout, span->pin[to]);
    }
    return needed <= sign_of(way) * room;
}

/* Takes the room for the node if that layer has it. */
static bool take_room(struct layout *layout, struct pinned_span *span, handle node, int32_t layer, bool blames) {
    int32_t at = layer - span->first, above = at;
    if (at < 0 || at >= span->count || half_height(layout, node) <= span->half[at])
        return true;
    coord before = span->half[at];
    span->half[at] = half_height(layout, node);
    while (!span->pin[above])
        above--;
    bool fits =
        stretch_fits(layout, span, above, DOWN, blames) && (above != at || stretch_fits(layout, span, at, UP, blames));
    if (!fits)
        span->half[at] = before;
    return fits;
}

bool was_evicted_from(const struct layering *layering, handle node, int32_t layer) {
    const keyed_vector *evictions = &layering->evictions.nodes;
    for (int32_t i = 0; i < evictions->count; i++)
        if (evictions->items[i].item == node && evictions->items[i].key == layer)
            return true;
    return false;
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

static void move_on(struct layering *layering, struct pinned_span *span, handle node) {
    struct layout *layout = layering->layout;
    int32_t present = node_at(layout, node)->layer[UP];
    int32_t furthest = span->count + layering->evictions.nodes.count + 1;
    int_set_remove(&layering->held, node);
    /* First the layers that disturb no edge, then any. */
    for (int32_t i = 0; i < 4 * furthest && !node_layer_lock(layout, node); i++) {
        int32_t distance = i / 2 % furthest + 1, layer = present + sign_of(i % 2 == 0) * distance;
        if (!was_evicted_from(layering, node, layer) && (i >= 2 * furthest || edges_allow(layout, node, layer)) &&
            take_room(layout, span, node, layer, false) && insist_on_layer(layering, node, layer)) {
            layout->change.conflict.count = 0;
            return;
        }
    }
    if (node_layer_lock(layout, node))
        blame(layout, node_layer_lock(layout, node));
    FOR_EACH_IN (pin, layering->evictions.pins)
        blame(layout, pin);
    fail(layout, LAYOUT_CONFLICT, "pins leave no room for a node that constraints keep between them");
}

static int bond_of(const struct layout *layout, handle node) {
    return node_layer_lock(layout, node) ? 2 : node_at(layout, node)->mentions.first != 0;
}

static int_vector newcomers(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct int_set all = int_set_new(&layout->arena);
    const int_vector candidates[] = {AS_VECTOR(layout->marks[NODES_RESHAPED]), AS_VECTOR(layering->moved)};
    /* Those that cannot leave take their room first. */
    for (int bond = 2; bond >= 0; bond--)
        for (int set = 0; set < 2; set++)
            FOR_EACH_IN (id, candidates[set])
                if (is_plain_node(layout, id) && may_not_fit(layering, id) && bond_of(layout, id) == bond)
                    int_set_add(&all, id);
    return AS_VECTOR(all);
}

/* The first node that has no room, or NO_HANDLE. */
static handle find_misfit(struct layering *layering, struct pinned_span *span, bool blames) {
    struct layout *layout = layering->layout;
    FOR_EACH_OF (id, newcomers(layering)) {
        int32_t layer = node_at(layout, id)->layer[UP];
        if (was_evicted_from(layering, id, layer) || !take_room(layout, span, id, layer, blames))
            return id;
    }
    return NO_HANDLE;
}

void pinned_span_make_room(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct pinned_span span = find_span(layout);
    if ((span.count < 2 && !layering->evictions.nodes.count) || !find_misfit(layering, &span, false))
        return;
    /* A node that was moved on is held, and moves again only if one that came before it took its room. */
    for (int32_t tries = 4 * home_count(layout, TABLE_NODES); tries > 0; tries--) {
        measure_exactly(layering, &span);
        handle misfit = find_misfit(layering, &span, true);
        if (!misfit)
            return;
        move_on(layering, &span, misfit);
        cycles_decide(layering);
    }
    find_misfit(layering, &span, true);
    fail(layout, LAYOUT_CONFLICT, "pins leave no room for the nodes between them");
}
