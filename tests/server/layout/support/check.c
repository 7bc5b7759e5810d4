#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/layout/regions/tree.h"
#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/shown.h"
#include "tests/server/layout/support/survey.h"

void verdict_add(struct verdict *verdict, const char *format, ...) {
    if (verdict->text[0])
        return;
    va_list values;
    va_start(values, format);
    (void)vsnprintf(verdict->text, sizeof verdict->text, format, values);
    va_end(values);
}

struct figure port_figure(const struct survey *survey, int node, int port) {
    const struct port_spec *spec = &survey->scene->now[node].ports[port];
    struct figure owner = survey->sights[node].figure, figure = {0};
    int runs = spec->side >= SIDE_LEFT;
    double off_middle = 2 * spec->offset - 1, outward = 1;
    if (owner.shape == SHAPE_ELLIPSE)
        outward = sqrt(1 - off_middle * off_middle);
    else if (owner.shape == SHAPE_DIAMOND)
        outward = 1 - fabs(off_middle);
    if (spec->side == SIDE_TOP || spec->side == SIDE_LEFT)
        outward = -outward;
    for (int axis = 0; axis < 2; axis++) {
        double middle =
            figure_middle(owner, axis) + (axis == runs ? off_middle : outward) * figure_size(owner, axis) / 2;
        double half = pixels(axis ? spec->height : spec->width) / 2;
        figure.low[axis] = middle - half;
        figure.high[axis] = middle + half;
    }
    return figure;
}

static void add_solid(struct survey *survey, struct solid solid) {
    survey->solids[survey->solid_count++] = solid;
}

static void survey_caption(struct survey *survey, const struct entity *owner, int which, struct point size,
                           struct figure named) {
    enum { FARTHEST_CAPTION = 100 };
    struct point corner;
    if (size.x <= 0 || size.y <= 0)
        return;
    if (!layout_caption(survey->scene->layout, owner->kind == ENTITY_NODE ? LAYOUT_NODE : LAYOUT_EDGE, owner->handle,
                        which, AS_NOW, &corner)) {
        verdict_add(survey->verdict, "caption not placed: %s", owner->name);
        return;
    }
    add_solid(survey, (struct solid){figure_at(corner, size.x, size.y), owner, SOLID_CAPTION});
    if (!figures_overlap(figure_grown(named, FARTHEST_CAPTION), figure_at(corner, size.x, size.y)))
        verdict_add(survey->verdict, "caption far away: %s", owner->name);
}

static void survey_title(struct survey *survey, const struct entity *group, struct node_drawing drawn) {
    const struct node_spec *spec = &group->node;
    if (spec->kind != KIND_GROUP || spec->label_width <= 0 || spec->label_height <= 0 ||
        spec->label_height > spec->header)
        return;
    struct figure title = figure_at(drawn.label, drawn.title.x, drawn.title.y);
    struct figure header = figure_at((struct point){drawn.box.x, drawn.box.y}, drawn.box.width, spec->header);
    if (drawn.title.x != spec->label_width || !figure_holds(header, title))
        verdict_add(survey->verdict, "title outside its header: %s", group->name);
    add_solid(survey, (struct solid){title, group, SOLID_TITLE});
}

static void survey_node(struct survey *survey, const struct entity *entity) {
    int number = entity_number(survey->scene, entity);
    const struct node_spec *spec = &entity->node;
    struct sight *sight = &survey->sights[number];
    struct node_drawing drawn;
    if (!layout_node(survey->scene->layout, entity->handle, AS_NOW, &drawn))
        verdict_add(survey->verdict, "not drawn: %s", entity->name);
    sight->figure = figure_at((struct point){drawn.box.x, drawn.box.y}, drawn.box.width, drawn.box.height);
    sight->layer = drawn.layer;
    sight->region = node_at(survey->scene->layout, entity->handle)->region;
    sight->is_box = node_at(survey->scene->layout, entity->handle)->inside;
    sight->has_label = is_plain(entity) && spec->label_width > 0 && spec->label_height > 0;
    sight->label = figure_at(drawn.label, spec->label_width, spec->label_height);
    if (is_plain(entity)) {
        sight->figure.shape = spec->shape;
        add_solid(survey, (struct solid){sight->figure, entity, SOLID_NODE});
        if (drawn.box.width != spec->width || drawn.box.height != spec->height)
            verdict_add(survey->verdict, "size not kept: %s", entity->name);
    }
    if (sight->has_label)
        add_solid(survey, (struct solid){sight->label, entity, SOLID_LABEL});
    for (int port = 0; port < spec->port_count; port++)
        if (entity->ports[port].width > 0 && entity->ports[port].height > 0)
            add_solid(survey, (struct solid){port_figure(survey, number, port), entity, SOLID_PORT});
    for (int port = 0; port < spec->port_count; port++)
        survey_caption(survey, entity, port, entity->ports[port].label, port_figure(survey, number, port));
    survey_title(survey, entity, drawn);
}

static void survey_edge(struct survey *survey, const struct entity *entity) {
    struct sight *sight = &survey->sights[entity_number(survey->scene, entity)];
    bool curved = survey->scene->options.routing == ROUTING_SPLINE;
    if (!layout_edge(survey->scene->layout, entity->handle, AS_NOW, &sight->route) || sight->route.point_count < 2 ||
        (curved && sight->route.point_count % 3 != 1))
        verdict_add(survey->verdict, "no route: %s has %d points", entity->name, sight->route.point_count);
    sight->trail = trail_of(sight->route, curved);
    sight->has_label = entity->edge.label_width > 0 && entity->edge.label_height > 0;
    sight->label = figure_at(sight->route.label, entity->edge.label_width, entity->edge.label_height);
    if (sight->has_label)
        add_solid(survey, (struct solid){sight->label, entity, SOLID_LABEL});
    for (int end = 0; end < 2 && sight->route.point_count; end++)
        survey_caption(survey, entity, end, entity->edge.end_labels[end],
                       figure_at(sight->route.points[end ? sight->route.point_count - 1 : 0], 0, 0));
}

typedef void (*check)(const struct survey *survey);

static void check_tables(const struct survey *survey) {
    if (!scene_is_free(survey->scene))
        check_state(survey->scene->layout, survey->verdict);
    check_index(survey->scene->layout, survey->verdict);
}

struct survey survey_at(const struct survey *survey, const struct entity *node) {
    struct survey own = *survey;
    own.options = region_options(survey->scene->layout, sight_of(survey, node)->region);
    own.across = own.options.direction >= DIRECTION_LR;
    own.along = !own.across;
    own.forward = own.options.direction == DIRECTION_TB || own.options.direction == DIRECTION_LR ? 1 : -1;
    return own;
}

static struct verdict run_checks(const struct scene *given, const check *checks) {
    struct scene shown = scene_as_shown(given);
    const struct scene *scene = &shown;
    enum direction direction = scene->options.direction;
    struct verdict verdict = {""};
    struct survey survey = {scene,
                            &verdict,
                            zeroed((size_t)scene->count, sizeof(struct sight)),
                            zeroed((size_t)scene->count * (3 + 2 * SCENE_PORTS), sizeof(struct solid)),
                            .across = direction >= DIRECTION_LR,
                            .along = direction < DIRECTION_LR,
                            .forward = direction == DIRECTION_TB || direction == DIRECTION_LR ? 1 : -1};
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE)
        survey_node(&survey, node);
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE)
        survey_edge(&survey, edge);
    for (; *checks && !verdict.text[0]; checks++)
        (*checks)(&survey);
    for (int i = 0; i < scene->count; i++)
        free(survey.sights[i].trail.spots);
    free(survey.sights);
    free(survey.solids);
    shown_free(&shown);
    return verdict;
}

struct verdict scene_check_kept(const struct scene *scene) {
    return run_checks(scene, (check[]){check_tables, check_listed, check_kept, NULL});
}

struct verdict scene_check(const struct scene *scene) {
    if (scene_is_free(scene))
        return run_checks(scene, (check[]){check_tables, check_listed, check_kept, check_boxes, check_routes, NULL});
    return run_checks(scene,
                      (check[]){check_tables, check_flow, check_step, check_boxes, check_regions, check_routes, NULL});
}

struct verdict scene_check_routes(const struct scene *scene) {
    return run_checks(scene, (check[]){check_routes, NULL});
}
