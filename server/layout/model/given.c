#include "server/layout/model/given.h"

#include <string.h>

struct node_geometry node_given(const struct layout *layout, handle node) {
    int32_t place = int_set_find(&layout->change.givens.nodes, node);
    return place < 0 ? (struct node_geometry){0} : layout->change.givens.of_nodes.items[place];
}

struct edge_geometry edge_given(const struct layout *layout, handle edge) {
    int32_t place = int_set_find(&layout->change.givens.edges, edge);
    return place < 0 ? (struct edge_geometry){0} : layout->change.givens.of_edges.items[place];
}

/* The record counts as written, so that the update looks at it. */
struct node_geometry *node_geometry_to_give(struct layout *layout, handle node) {
    struct givens *givens = &layout->change.givens;
    givens->nodes.arena = &layout->change_arena;
    node_edit(layout, node);
    if (int_set_add(&givens->nodes, node))
        PUSH(&layout->change_arena, givens->of_nodes, (struct node_geometry){0});
    return &givens->of_nodes.items[int_set_find(&givens->nodes, node)];
}

struct edge_geometry *edge_geometry_to_give(struct layout *layout, handle edge) {
    struct givens *givens = &layout->change.givens;
    givens->edges.arena = &layout->change_arena;
    edge_edit(layout, edge);
    if (int_set_add(&givens->edges, edge))
        PUSH(&layout->change_arena, givens->of_edges, (struct edge_geometry){0});
    return &givens->of_edges.items[int_set_find(&givens->edges, edge)];
}

void node_give_place(struct layout *layout, handle node, struct point corner) {
    struct node_geometry *own = node_geometry_to_give(layout, node);
    own->place = GIVEN;
    own->box.x = corner.x;
    own->box.y = corner.y;
}

enum layout_status layout_give_node(struct layout *layout, handle node, const struct node_geometry *geometry) {
    GUARD(layout);
    struct node_geometry *own = node_geometry_to_give(layout, node), earlier = *own;
    *own = *geometry;
    if (!own->place) {
        own->place = earlier.place;
        own->box.x = earlier.box.x;
        own->box.y = earlier.box.y;
    }
    if (!own->size[0]) {
        own->size[0] = earlier.size[0];
        own->box.width = earlier.box.width;
    }
    if (!own->size[1]) {
        own->size[1] = earlier.size[1];
        own->box.height = earlier.box.height;
    }
    if (!own->label) {
        own->label = earlier.label;
        own->label_corner = earlier.label_corner;
    }
    return LAYOUT_OK;
}

enum layout_status layout_give_edge(struct layout *layout, handle edge, const struct edge_geometry *geometry) {
    GUARD(layout);
    struct edge_geometry *own = edge_geometry_to_give(layout, edge);
    if (geometry->route)
        own->route = geometry->route;
    if (geometry->route == GIVEN) {
        size_t size = geometry->points.size;
        own->points =
            (struct span){memcpy(TAKE(&layout->change_arena, char, size), geometry->points.bytes, size), size};
    }
    if (geometry->label) {
        own->label = geometry->label;
        own->label_corner = geometry->label_corner;
    }
    return LAYOUT_OK;
}

const struct point *caption_given(const struct layout *layout, enum layout_record kind, handle record, int32_t which) {
    const struct givens *givens = &layout->change.givens;
    int32_t place = int_set_find(&givens->captioned, 2 * record + (int32_t)kind);
    given_caption_vector captions = place < 0 ? (given_caption_vector){0} : givens->of_captioned.items[place];
    for (int32_t i = captions.count; i--;)
        if (captions.items[i].which == which)
            return &captions.items[i].corner;
    return NULL;
}

enum layout_status layout_give_caption(struct layout *layout, enum layout_record kind, handle record, int32_t which,
                                       struct point corner) {
    GUARD(layout);
    struct givens *givens = &layout->change.givens;
    int32_t key = 2 * record + (int32_t)kind;
    givens->captioned.arena = &layout->change_arena;
    table_write(&layout->arena, &layout->tables[kind == LAYOUT_NODE ? TABLE_NODES : TABLE_EDGES], record);
    if (int_set_add(&givens->captioned, key))
        PUSH(&layout->change_arena, givens->of_captioned, (given_caption_vector){0});
    given_caption_vector *captions = &givens->of_captioned.items[int_set_find(&givens->captioned, key)];
    PUSH(&layout->change_arena, *captions, (struct given_caption){which, corner});
    return LAYOUT_OK;
}
