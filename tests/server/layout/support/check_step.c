/* What a change may do to the drawing before it. */
#include <math.h>
#include <string.h>

#include "server/layout/model/state.h"
#include "tests/server/layout/support/survey.h"

static bool starts_afresh(const struct scene *scene) {
    const struct options *a = &scene->options_before, *b = &scene->options;
    bool was_empty = true;
    for (int i = 1; i < scene->count; i++)
        was_empty &= !scene->before[i].handle;
    return was_empty || a->arrangement != b->arrangement || a->direction != b->direction ||
           a->cycle_breaking != b->cycle_breaking || a->layering != b->layering ||
           a->max_layer_nodes != b->max_layer_nodes || a->max_width != b->max_width ||
           a->aspect_ratio != b->aspect_ratio || a->ordering != b->ordering || a->placement != b->placement ||
           a->spline_fitting != b->spline_fitting || a->packing != b->packing || a->forks != b->forks;
}

/* False unless it was a plain node before, and still is. */
static bool sight_before(const struct scene *scene, int node, struct sight *sight) {
    const struct entity *was = &scene->before[node], *is = &scene->now[node];
    struct node_drawing drawn;
    if (was->handle != is->handle || !is_plain(was) || !is_plain(is) ||
        !layout_node(scene->layout, was->handle, AS_COMMITTED, &drawn))
        return false;
    sight->figure = figure_at((struct point){drawn.box.x, drawn.box.y}, drawn.box.width, drawn.box.height);
    sight->layer = drawn.layer;
    sight->region = ((const struct node *)table_committed(&scene->layout->tables[TABLE_NODES], was->handle))->region;
    return true;
}

static bool takes_new_place(const struct scene *scene, const struct entity *pin) {
    const struct entity *was = &scene->before[entity_number(scene, pin)];
    return pin->constraint.has_place &&
           (was->handle != pin->handle || !was->constraint.has_place ||
            was->constraint.place.x != pin->constraint.place.x || was->constraint.place.y != pin->constraint.place.y);
}

static bool is_sent_somewhere(const struct scene *scene, int node) {
    FOR_EACH_ENTITY (constraint, scene, ENTITY_CONSTRAINT)
        if (constraint->named[0] == node && takes_new_place(scene, constraint))
            return true;
    return false;
}

/* A node that changes its size may keep its corner or its centre. */
static bool stayed(struct figure a, struct figure b) {
    return (a.low[0] == b.low[0] && a.low[1] == b.low[1]) ||
           hypot(figure_middle(a, 0) - figure_middle(b, 0), figure_middle(a, 1) - figure_middle(b, 1)) < 0.0099;
}

static void check_hold(const struct survey *survey, const struct entity *constraint, bool afresh) {
    const struct sight *now = &survey->sights[constraint->named[0]];
    struct sight was;
    int across = survey_at(survey, &survey->scene->now[constraint->named[0]]).across;
    if (takes_new_place(survey->scene, constraint) &&
        now->figure.low[across] != spot_of(constraint->constraint.place).at[across])
        verdict_add(survey->verdict, "pin missed its place: %s", constraint->name);
    if (afresh || !sight_before(survey->scene, constraint->named[0], &was))
        return;
    if (constraint->constraint.type == CONSTRAINT_PIN && !is_sent_somewhere(survey->scene, constraint->named[0]) &&
        !stayed(was.figure, now->figure))
        verdict_add(survey->verdict, "pin moved: %s", constraint->name);
    if (constraint->constraint.type == CONSTRAINT_MOVEMENT && constraint->constraint.value == 1 &&
        was.layer != now->layer)
        verdict_add(survey->verdict, "left its layer: %s", constraint->name);
}

/* Whether nothing in the scene, or in this change, can force nodes past each other. */
static bool is_unforced(const struct scene *scene) {
    for (int i = 1; i < scene->count; i++) {
        const struct entity *is = &scene->now[i], *was = &scene->before[i];
        bool binds = is->kind == ENTITY_CONSTRAINT &&
                     (is->constraint.type == CONSTRAINT_PIN || is->constraint.type == CONSTRAINT_ORDER);
        if ((is->handle && binds) || is->node.has_hint ||
            (is->written && (!is_plain(is) || !is_plain(was) || (was->handle && is->node.parent != was->node.parent))))
            return false;
    }
    return true;
}

static bool changes_only_spacing(const struct scene *scene) {
    const struct options *a = &scene->options_before, *b = &scene->options;
    for (int i = 1; i < scene->count; i++)
        if (scene->now[i].written)
            return false;
    return !scene->redoes && !scene->chosen_count &&
           (a->routing != b->routing || a->node_spacing != b->node_spacing || a->layer_spacing != b->layer_spacing ||
            a->edge_spacing != b->edge_spacing);
}

static void check_order_kept(const struct survey *survey, const struct entity *a, bool layers_too) {
    const struct scene *scene = survey->scene;
    const struct sight *is_a = sight_of(survey, a);
    struct sight was_a, was_b;
    if (!sight_before(scene, entity_number(scene, a), &was_a))
        return;
    if (layers_too && was_a.layer != is_a->layer)
        verdict_add(survey->verdict, "spacing changed a layer: %s", a->name);
    FOR_EACH_ENTITY (b, scene, ENTITY_NODE) {
        const struct sight *is_b = sight_of(survey, b);
        int axis = survey_at(survey, a).across;
        if (is_a->layer == was_a.layer && is_a->layer == is_b->layer &&
            sight_before(scene, entity_number(scene, b), &was_b) && was_a.layer == was_b.layer &&
            was_a.region == was_b.region && is_a->region == is_b->region &&
            figure_middle(was_a.figure, axis) < figure_middle(was_b.figure, axis) &&
            figure_middle(is_a->figure, axis) > figure_middle(is_b->figure, axis))
            verdict_add(survey->verdict, "order not kept: %s and %s", a->name, b->name);
    }
}

static bool is_listed(const struct layout *layout, const struct entity *entity) {
    int32_t count = 0, found = 0;
    const handle *list = (entity->kind == ENTITY_NODE ? layout_changed_nodes : layout_changed_edges)(layout, &count);
    for (int32_t i = 0; i < count; i++)
        found += list[i] == entity->handle;
    return found == 1;
}

static bool same_point(struct point a, struct point b) {
    return a.x == b.x && a.y == b.y;
}

void check_listed(const struct survey *survey) {
    const struct layout *layout = survey->scene->layout;
    FOR_EACH_ENTITY (node, survey->scene, ENTITY_NODE) {
        struct node_drawing was, is;
        layout_node(layout, node->handle, AS_COMMITTED, &was);
        layout_node(layout, node->handle, AS_NOW, &is);
        bool same =
            !memcmp(&was.box, &is.box, sizeof is.box) && was.layer == is.layer && same_point(was.label, is.label);
        if (!same && !is_listed(layout, node))
            verdict_add(survey->verdict, "changed but not listed: %s", node->name);
    }
    FOR_EACH_ENTITY (edge, survey->scene, ENTITY_EDGE) {
        struct edge_drawing was, is = sight_of(survey, edge)->route;
        layout_edge(layout, edge->handle, AS_COMMITTED, &was);
        bool same = was.point_count == is.point_count && was.reversed == is.reversed &&
                    same_point(was.label, is.label) &&
                    !memcmp(was.points, is.points, (size_t)is.point_count * sizeof *is.points);
        if (!same && !is_listed(layout, edge))
            verdict_add(survey->verdict, "changed but not listed: %s", edge->name);
    }
}

void check_step(const struct survey *survey) {
    const struct scene *scene = survey->scene;
    bool afresh = starts_afresh(scene), respaced = changes_only_spacing(scene);
    double stability = scene->redoes ? scene->redo_stability : scene->options.stability;
    check_listed(survey);
    if (scene->reverts)
        return;
    FOR_EACH_ENTITY (constraint, scene, ENTITY_CONSTRAINT)
        check_hold(survey, constraint, afresh);
    if (!afresh && (respaced || stability == 1) && !scene->chosen_count && is_unforced(scene))
        FOR_EACH_ENTITY (node, scene, ENTITY_NODE)
            check_order_kept(survey, node, respaced);
}
