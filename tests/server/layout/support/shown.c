#include "tests/server/layout/support/shown.h"

#include <stdlib.h>
#include <string.h>

#include "tests/server/layout/support/memory.h"

static bool is_collapsed(const struct entity *node) {
    return node->node.collapsed && node->node.kind == KIND_GROUP;
}

static int shown_as(const struct entity *entities, int node) {
    int shown = node;
    for (int above = node; above; above = entities[above].node.parent)
        shown = is_collapsed(&entities[above]) ? above : shown;
    return shown;
}

static void show_node(const struct layout *layout, enum layout_moment moment, struct entity *node) {
    for (int i = 0; i < node->node.port_count; i++)
        if (node->ports[i].sliding)
            node->ports[i].offset = layout_port_offset(layout, node->handle, i, moment);
    if (!is_collapsed(node))
        return;
    node->node.kind = KIND_NODE;
    node->node.shape = SHAPE_BOX;
    node->node.label_width = node->node.label_height = 0;
}

static void lift_edge(const struct entity *given, struct entity *edge) {
    int source = shown_as(given, edge->edge.source), target = shown_as(given, edge->edge.target);
    bool lifted[] = {source != edge->edge.source, target != edge->edge.target};
    edge->handle = source == target && (lifted[0] || lifted[1]) ? NO_HANDLE : edge->handle;
    edge->edge.source = source;
    edge->edge.target = target;
    edge->edge.source_port = lifted[0] ? -1 : edge->edge.source_port;
    edge->edge.target_port = lifted[1] ? -1 : edge->edge.target_port;
}

static void rest_constraint(const struct entity *given, struct entity *entity) {
    int count = 0;
    for (int i = 0; i < entity->constraint.node_count; i++)
        if (shown_as(given, entity->named[i]) == entity->named[i])
            entity->named[count++] = entity->named[i];
    entity->constraint.node_count = count;
    bool is_order = entity->constraint.type == CONSTRAINT_ORDER;
    if (count <= is_order ||
        (is_order && is_collapsed(&given[entity->named[0]]) != is_collapsed(&given[entity->named[1]])))
        entity->handle = NO_HANDLE;
}

static struct entity *show(const struct scene *scene, const struct entity *given, enum layout_moment moment) {
    struct entity *shown =
        memcpy(zeroed((size_t)scene->count, sizeof *shown), given, (size_t)scene->count * sizeof *shown);
    for (int i = 1; i < scene->count; i++) {
        if (!shown[i].handle)
            continue;
        if (shown[i].kind == ENTITY_EDGE)
            lift_edge(given, &shown[i]);
        else if (shown[i].kind == ENTITY_CONSTRAINT)
            rest_constraint(given, &shown[i]);
        else if (shown_as(given, i) != i)
            shown[i].handle = NO_HANDLE;
        else
            show_node(scene->layout, moment, &shown[i]);
    }
    return shown;
}

struct scene scene_as_shown(const struct scene *scene) {
    struct scene shown = *scene;
    shown.now = show(scene, scene->now, AS_NOW);
    shown.before = show(scene, scene->before, AS_COMMITTED);
    return shown;
}

void shown_free(struct scene *shown) {
    free(shown->now);
    free(shown->before);
}
