#include "tests/server/layout/support/scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/server/layout/support/memory.h"

struct scene *scene_new(const struct layout_environment *environment) {
    struct scene *scene = zeroed(1, sizeof *scene);
    scene->layout = layout_new(environment ? environment : &SCENE_ENVIRONMENT);
    scene->options = DEFAULT_OPTIONS;
    scene->options.packing = PACKING_ROW;
    scene->options_before = scene->options;
    if (scene->layout && layout_set_options(scene->layout, &scene->options) == LAYOUT_OK)
        layout_commit(scene->layout);
    scene_entity(scene, "");
    return scene;
}

void scene_free(struct scene *scene) {
    layout_free(scene->layout);
    free(scene->now);
    free(scene->before);
    free(scene->by_name);
    free(scene);
}

/* Holds the entity's number plus 1. */
static int *name_slot(const struct scene *scene, const char *name) {
    uint64_t hash = 0;
    for (const char *at = name; *at; at++)
        hash = hash * 1000003U + (unsigned char)*at;
    size_t size = 2 * (size_t)scene->capacity, slot = (hash * 0x9E3779B97F4A7C15U >> 32U) % size;
    while (scene->by_name[slot] && strcmp(scene->now[scene->by_name[slot] - 1].name, name) != 0)
        slot = (slot + 1) % size;
    return &scene->by_name[slot];
}

static void grow(struct scene *scene) {
    scene->capacity = 2 * scene->capacity + 16;
    scene->now = resized(scene->now, (size_t)scene->capacity, sizeof *scene->now);
    scene->before = resized(scene->before, (size_t)scene->capacity, sizeof *scene->before);
    free(scene->by_name);
    scene->by_name = zeroed(2 * (size_t)scene->capacity, sizeof *scene->by_name);
    for (int i = 0; i < scene->count; i++)
        *name_slot(scene, scene->now[i].name) = i + 1;
}

int scene_entity(struct scene *scene, const char *name) {
    if (scene->count == scene->capacity)
        grow(scene);
    int *slot = name_slot(scene, name);
    if (!*slot) {
        struct entity fresh = {0};
        (void)snprintf(fresh.name, sizeof fresh.name, "%s", name);
        scene->now[scene->count] = scene->before[scene->count] = fresh;
        *slot = ++scene->count;
    }
    return *slot - 1;
}

const struct entity *scene_find(const struct scene *scene, const char *name) {
    int slot = *name_slot(scene, name);
    return slot && scene->now[slot - 1].handle ? &scene->now[slot - 1] : NULL;
}

bool scene_within(const struct scene *scene, int inner, int outer) {
    while (inner && inner != outer)
        inner = scene->now[inner].node.parent;
    return inner == outer;
}

void scene_mistake(struct scene *scene, const char *what, const char *name) {
    if (!scene->status) {
        (void)snprintf(scene->mistake, sizeof scene->mistake, "%s: %s", what, name);
        scene->status = LAYOUT_UNSUPPORTED;
    }
}

static enum layout_status put_node(struct scene *scene, struct entity *entity) {
    struct node_spec spec = entity->node;
    spec.parent = scene->now[spec.parent].handle;
    spec.ports = entity->ports;
    if (spec.kind == KIND_NODE)
        spec.padding = spec.header = 0;
    enum layout_status status = layout_put_node(scene->layout, &entity->handle, &spec);
    return status ? status : layout_give_node(scene->layout, entity->handle, &entity->given.node);
}

static enum layout_status put_edge(struct scene *scene, struct entity *entity) {
    struct edge_spec spec = entity->edge;
    spec.source = scene->now[spec.source].handle;
    spec.target = scene->now[spec.target].handle;
    struct edge_geometry given = entity->given.edge;
    given.points.bytes = (const char *)entity->given.points;
    enum layout_status status = layout_put_edge(scene->layout, &entity->handle, &spec);
    return status ? status : layout_give_edge(scene->layout, entity->handle, &given);
}

static enum layout_status put_constraint(struct scene *scene, struct entity *entity) {
    struct constraint_spec spec = entity->constraint;
    handle nodes[SCENE_NAMED];
    for (int i = 0; i < spec.node_count; i++)
        nodes[i] = scene->now[entity->named[i]].handle;
    spec.nodes = nodes;
    return layout_put_constraint(scene->layout, &entity->handle, &spec);
}

void scene_put(struct scene *scene, int number) {
    static enum layout_status (*const put[])(struct scene *, struct entity *) = {put_node, put_edge, put_constraint};
    struct entity *entity = &scene->now[number];
    if (scene->status)
        return;
    if (!entity->handle)
        entity->serial = ++scene->serial;
    entity->written = true;
    scene->status = put[entity->kind](scene, entity);
}

static void remove_alone(struct scene *scene, int number) {
    static enum layout_status (*const take[])(struct layout *, handle) = {layout_remove_node, layout_remove_edge,
                                                                          layout_remove_constraint};
    struct entity *entity = &scene->now[number];
    if (!scene->status)
        scene->status = take[entity->kind](scene->layout, entity->handle);
    entity->handle = NO_HANDLE;
    entity->given = (struct geometry){0};
    entity->written = true;
}

static void leave_constraint(struct scene *scene, int number, int node) {
    struct entity *constraint = &scene->now[number];
    int kept = 0, count = constraint->constraint.node_count;
    for (int i = 0; i < count; i++)
        if (constraint->named[i] != node)
            constraint->named[kept++] = constraint->named[i];
    constraint->constraint.node_count = kept;
    if (kept < count && kept && constraint->constraint.type >= CONSTRAINT_SAME_LAYER)
        scene_put(scene, number);
    else if (kept < count)
        remove_alone(scene, number);
}

void scene_remove(struct scene *scene, int number) {
    if (!scene->now[number].handle)
        scene_mistake(scene, "not in the graph", scene->now[number].name);
    for (int i = 1; i < scene->count && scene->now[number].kind == ENTITY_NODE; i++) {
        struct entity *other = &scene->now[i];
        if (!other->handle)
            continue;
        if (other->kind == ENTITY_CONSTRAINT) {
            leave_constraint(scene, i, number);
        } else if (other->edge.source == number || other->edge.target == number) {
            remove_alone(scene, i);
        } else if (other->node.parent == number) {
            other->node.parent = scene->now[number].node.parent;
            scene_put(scene, i);
        }
    }
    remove_alone(scene, number);
}

static bool is_allowed_constraint(const struct scene *scene, const struct entity *constraint) {
    const struct node_spec *a = &scene->now[constraint->named[0]].node, *b = &scene->now[constraint->named[1]].node;
    if (constraint->constraint.type == CONSTRAINT_ORDER && a->kind == KIND_GROUP)
        return b->kind == KIND_GROUP && a->parent == b->parent;
    for (int i = 0; i < constraint->constraint.node_count; i++)
        if (scene->now[constraint->named[i]].node.kind != KIND_NODE)
            return false;
    return true;
}

/* What the daemon sees to before it calls the engine. */
static bool is_allowed(const struct scene *scene, const struct entity *entity) {
    if (entity->kind == ENTITY_CONSTRAINT)
        return is_allowed_constraint(scene, entity);
    if (entity->kind == ENTITY_EDGE)
        return entity->edge.source_port < scene->now[entity->edge.source].node.port_count &&
               entity->edge.target_port < scene->now[entity->edge.target].node.port_count;
    enum node_kind around = scene->now[entity->node.parent].node.kind;
    return !entity->node.parent || around == KIND_LANE || (around == KIND_GROUP && entity->node.kind != KIND_LANE);
}

enum layout_status scene_update(struct scene *scene) {
    for (int i = 1; i < scene->count; i++)
        if (scene->now[i].handle && !is_allowed(scene, &scene->now[i]))
            scene_mistake(scene, "not allowed", scene->now[i].name);
    if (!scene->status && scene->chosen_count)
        scene->status = layout_redo_nodes(scene->layout, scene->chosen, scene->chosen_count);
    else if (!scene->status)
        scene->status =
            scene->redoes ? layout_redo(scene->layout, scene->redo_stability) : layout_update(scene->layout);
    return scene->status;
}

static void end_change(struct scene *scene) {
    scene->redoes = scene->reverts = false;
    scene->chosen_count = 0;
    scene->status = LAYOUT_OK;
    scene->mistake[0] = '\0';
}

void scene_commit(struct scene *scene) {
    layout_commit(scene->layout);
    for (int i = 1; i < scene->count; i++) {
        if (scene->now[i].written) {
            scene->now[i].written = scene->now[i].node.has_hint = false;
            scene->now[i].given = (struct geometry){0};
            scene->before[i] = scene->now[i];
        }
    }
    scene->options_before = scene->options;
    end_change(scene);
}

void scene_rollback(struct scene *scene) {
    layout_rollback(scene->layout);
    memcpy(scene->now, scene->before, (size_t)scene->count * sizeof *scene->now);
    scene->options = scene->options_before;
    end_change(scene);
}

enum layout_status scene_apply(struct scene *scene, const char *text) {
    scene_write(scene, text);
    enum layout_status status = scene_update(scene);
    (status ? scene_rollback : scene_commit)(scene);
    return status;
}
