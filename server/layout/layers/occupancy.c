#include "server/layout/layers/occupancy.h"

#include "server/layout/layers/arcs.h"

enum { NOWHERE = INT32_MIN, FAR_OFF = 1 << 29 };

/* A layer starts with the nodes whose vertices stand in it. */
static struct load *entry_of(struct occupancy *occupancy, int32_t layer) {
    struct layering *layering = occupancy->layering;
    struct layout *layout = layering->layout;
    if (int_set_add(&occupancy->layers, layer)) {
        struct load load = {0, 0};
        FOR_EACH_VERTEX (id, layout, 2 * layer)
            if (vertex_at(layout, id)->kind == VERTEX_NODE)
                load_add(&load, node_load(layout, vertex_at(layout, id)->owner), 1);
        PUSH(&layout->arena, occupancy->loads, load);
    }
    return &occupancy->loads.items[int_set_find(&occupancy->layers, layer)];
}

static void count_anew(struct occupancy *occupancy, int32_t place) {
    struct layering *layering = occupancy->layering;
    struct layout *layout = layering->layout;
    const handle *relayered = layering->moved.items;
    while (occupancy->counted_in.count <= place) {
        const struct node *node = node_at(layout, relayered[occupancy->counted_in.count]);
        PUSH(&layout->arena, occupancy->counted_in, node->vertex[UP][LEFT] ? node->vertex_layer[UP] : NOWHERE);
    }
    const struct node *node = node_at(layout, relayered[place]);
    int32_t *counted_in = &occupancy->counted_in.items[place];
    if (node->serial <= 0 || is_container(node) || *counted_in == node->layer[UP])
        return;
    if (*counted_in != NOWHERE)
        load_add(entry_of(occupancy, *counted_in), node_load(layout, relayered[place]), -1);
    *counted_in = node->layer[UP];
    load_add(entry_of(occupancy, *counted_in), node_load(layout, relayered[place]), 1);
}

void occupancy_update(struct occupancy *occupancy) {
    for (int32_t i = 0; is_bounded(occupancy->bound) && i < occupancy->layering->moved.count; i++)
        count_anew(occupancy, i);
}

struct occupancy occupancy_take(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct occupancy occupancy = {layering, layer_bound(layout), .layers = int_set_new(&layout->arena)};

    occupancy_update(&occupancy);
    return occupancy;
}

struct load occupancy_load(struct occupancy *occupancy, int32_t layer) {
    return is_bounded(occupancy->bound) ? *entry_of(occupancy, layer) : (struct load){0, 0};
}

struct leeway leeway_of(struct layout *layout, handle node) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct leeway leeway = {{-FAR_OFF, FAR_OFF}, 0};
    arc_vector arcs = {0};
    for (int way = UP; way <= DOWN; way++) {
        arcs_from(layout, 2 * node, way, &arcs);
        for (int32_t i = 0; i < arcs.count; i++) {
            struct arc arc = arcs.items[i];
            int32_t limit = variable_layer(layout, arc.variable) - sign_of(way) * arc.length;
            if (arc.variable != 2 * node && sign_of(way) * (limit - leeway.limit[way]) < 0)
                leeway.limit[way] = limit;
            leeway.pull += arc.edge ? (int64_t)sign_of(way) * edge_at(layout, arc.edge)->weight : 0;
        }
    }
    arena_release(&layout->arena, start);
    return leeway;
}

static bool has_room_for(struct occupancy *occupancy, handle node, int32_t layer) {
    struct load load = occupancy_load(occupancy, layer);
    if (layer == node_at(occupancy->layering->layout, node)->layer[UP])
        return !load_exceeds(load, occupancy->bound);
    return load_has_room(load, node_load(occupancy->layering->layout, node), occupancy->bound);
}

bool occupancy_move_near(struct occupancy *occupancy, handle node, struct leeway leeway, int32_t wanted) {
    struct layering *layering = occupancy->layering;
    for (int32_t i = 0; wanted - i / 2 >= leeway.limit[UP] || wanted + i / 2 <= leeway.limit[DOWN]; i++) {
        int32_t layer = wanted + sign_of(i % 2 == 0) * (i / 2);
        if (layer < leeway.limit[UP] || layer > leeway.limit[DOWN] || !has_room_for(occupancy, node, layer))
            continue;
        variable_set(layering, 2 * node, layer);
        if (is_bounded(occupancy->bound) && int_set_has(&layering->moved, node))
            count_anew(occupancy, int_set_find(&layering->moved, node));
        return true;
    }
    return false;
}
