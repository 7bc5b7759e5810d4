/* What a change may do to a free drawing. */
#include <math.h>
#include <string.h>

#include "tests/server/layout/support/survey.h"

static bool same_corner(struct box a, struct box b) {
    return a.x == b.x && a.y == b.y;
}

static bool same_point(struct point a, struct point b) {
    return a.x == b.x && a.y == b.y;
}

static bool same_route(struct edge_drawing a, const struct point *points, int32_t count) {
    return a.point_count == count && memcmp(a.points, points, (size_t)count * sizeof *points) == 0;
}

static bool is_pin(const struct entity *entity) {
    return entity->handle && entity->kind == ENTITY_CONSTRAINT && entity->constraint.type == CONSTRAINT_PIN;
}

static bool is_pinned_anew(const struct scene *scene, int node) {
    FOR_EACH_ENTITY (pin, scene, ENTITY_CONSTRAINT)
        if (pin->named[0] == node && pin->written && pin->constraint.has_place)
            return true;
    return false;
}

static void check_given(const struct survey *survey) {
    const struct scene *scene = survey->scene;
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE) {
        const struct node_geometry *given = &node->given.node;
        struct node_drawing drawn;
        layout_node(scene->layout, node->handle, AS_NOW, &drawn);
        if (given->place == GIVEN && !is_pinned_anew(scene, entity_number(scene, node)) &&
            !same_corner(given->box, drawn.box))
            verdict_add(survey->verdict, "place not kept: %s", node->name);
        if (given->size[0] == GIVEN && !is_plain(node) &&
            (given->box.width != drawn.box.width || given->box.height != drawn.box.height))
            verdict_add(survey->verdict, "frame not kept: %s", node->name);
        if (given->label == GIVEN && sight_of(survey, node)->has_label && !same_point(given->label_corner, drawn.label))
            verdict_add(survey->verdict, "label not kept: %s", node->name);
        if (drawn.has_layer)
            verdict_add(survey->verdict, "has a layer: %s", node->name);
    }
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE) {
        const struct edge_geometry *given = &edge->given.edge;
        const struct sight *sight = sight_of(survey, edge);
        if (given->route == GIVEN &&
            !same_route(sight->route, edge->given.points, (int32_t)(given->points.size / sizeof(struct point))))
            verdict_add(survey->verdict, "route not kept: %s", edge->name);
        if (given->label == GIVEN && sight->has_label && !same_point(given->label_corner, sight->route.label))
            verdict_add(survey->verdict, "label not kept: %s", edge->name);
    }
}

static bool is_chosen(const struct scene *scene, const struct entity *node) {
    for (int i = 0; i < scene->chosen_count; i++)
        if (scene->chosen[i] == node->handle)
            return true;
    return scene->redoes;
}

/* Whether the change asks for another place for it, or for a container around it. */
static bool is_sent(const struct scene *scene, int number, bool by_containers) {
    if (is_pinned_anew(scene, number))
        return true;
    for (int at = number; at; at = by_containers ? scene->now[at].node.parent : 0) {
        const struct entity *node = &scene->now[at];
        if (node->node.has_hint || node->given.node.place == GIVEN ||
            (by_containers && (node->given.node.place == HANDED_BACK || is_chosen(scene, node))))
            return true;
    }
    return false;
}

static bool has_moved(const struct scene *scene, int number) {
    const struct entity *node = &scene->now[number];
    struct node_drawing was, is;
    return node->serial == scene->before[number].serial && is_plain(node) && is_plain(&scene->before[number]) &&
           layout_node(scene->layout, node->handle, AS_COMMITTED, &was) && !was.hidden &&
           layout_node(scene->layout, node->handle, AS_NOW, &is) && !same_corner(was.box, is.box);
}

/* Whether all that it does is to remove records, and to change options other than the routing. */
static bool needs_no_room(const struct scene *scene) {
    for (int i = 1; i < scene->count; i++)
        if (scene->now[i].handle && scene->now[i].written)
            return false;
    return !scene->redoes && !scene->chosen_count && scene->options.routing == scene->options_before.routing;
}

static void check_routes_stay(const struct survey *survey) {
    FOR_EACH_ENTITY (edge, survey->scene, ENTITY_EDGE) {
        struct edge_drawing was;
        layout_edge(survey->scene->layout, edge->handle, AS_COMMITTED, &was);
        bool ends_at_lane = survey->scene->now[edge->edge.source].node.kind == KIND_LANE ||
                            survey->scene->now[edge->edge.target].node.kind == KIND_LANE;
        const struct edge_spec *before = &survey->scene->before[entity_number(survey->scene, edge)].edge;
        bool is_lifted = before->source != edge->edge.source || before->target != edge->edge.target;
        if (!ends_at_lane && !is_lifted && !same_route(sight_of(survey, edge)->route, was.points, was.point_count))
            verdict_add(survey->verdict, "route changed for nothing: %s", edge->name);
    }
}

void check_kept(const struct survey *survey) {
    const struct scene *scene = survey->scene;
    if (scene->reverts)
        return;
    check_given(survey);

    FOR_EACH_ENTITY (pin, scene, ENTITY_CONSTRAINT)
        if (is_pin(pin) && !is_sent(scene, pin->named[0], false) && has_moved(scene, pin->named[0]))
            verdict_add(survey->verdict, "pin moved: %s", pin->name);

    bool is_still = needs_no_room(scene);
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE) {
        int number = entity_number(scene, node);
        if (is_still && has_moved(scene, number))
            verdict_add(survey->verdict, "moved for nothing: %s", node->name);
        if (scene->options.stability >= 1 && has_moved(scene, number) && !is_sent(scene, number, true))
            verdict_add(survey->verdict, "moved at stability 1: %s", node->name);
    }
    if (is_still)
        check_routes_stay(survey);
}

static bool is_first_change(const struct scene *scene) {
    for (int i = 1; i < scene->count; i++)
        if (scene->before[i].handle)
            return false;
    return true;
}

struct verdict scene_check_free_refusal(const struct scene *scene) {
    const struct layout_failure *failure = layout_failure(scene->layout);
    struct verdict verdict = {""};
    FOR_EACH_ENTITY (pin, scene, ENTITY_CONSTRAINT)
        if (failure->constraint_count == 1 && failure->constraints[0] == pin->handle && is_pin(pin) &&
            is_sent(scene, pin->named[0], false))
            return verdict;
    if (scene->redoes || is_first_change(scene))
        return scene_check_refusal(scene);
    verdict_add(&verdict, "refused in a free graph: %s", failure->message);
    return verdict;
}

static bool has_lanes(const struct scene *scene, int pool) {
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE)
        if (pool && node->node.parent == pool && node->node.kind == KIND_LANE)
            return true;
    return false;
}

bool scene_allows_fault(const struct scene *scene, struct verdict fault) {
    bool holds = scene->options.stability >= 1;
    int placed = 0, changed = 0;
    for (int i = 1; i < scene->count; i++) {
        const struct entity *entity = &scene->now[i];
        const struct geometry *given = &entity->given;
        if (!entity->handle)
            continue;
        if (given->edge.route == GIVEN || given->edge.label == GIVEN || given->node.size[0] == GIVEN)
            return true;
        holds |= is_pin(entity) || (entity->kind == ENTITY_CONSTRAINT &&
                                    entity->constraint.type == CONSTRAINT_MOVEMENT && entity->constraint.value >= 1);
        /* It may be dropped on one of its parent's lanes, or they on it. */
        if (entity->kind == ENTITY_NODE && is_sent(scene, i, false) && has_lanes(scene, entity->node.parent))
            return true;
        placed += entity->kind == ENTITY_NODE && is_sent(scene, i, false);
        changed += entity->kind == ENTITY_NODE && entity->written &&
                   (scene->before[i].serial == entity->serial || entity->node.parent || entity->node.kind == KIND_LANE);
    }
    /* A label may find no room among nodes that must stay. */
    if ((placed || holds) && strstr(fault.text, "label"))
        return true;
    return placed > 1 || (placed && changed > 1) ||
           (holds && (placed || changed || scene->chosen_count || scene->redoes));
}
