/* Where nodes, labels, groups and lanes stand. */
#include <math.h>

#include "tests/server/layout/support/survey.h"

/* In pixels. */
#define ROUNDING 0.05
#define FARTHEST_NODE_LABEL 24.0
#define LOOSEST_BOUNDS 100.0

static void check_overlaps(const struct survey *survey) {
    for (const struct solid *a = survey->solids; a < survey->solids + survey->solid_count; a++) {
        for (const struct solid *b = survey->solids; b < a; b++) {
            /* The user says where a node's ports are, and lanes must touch. */
            bool given =
                a->kind <= SOLID_PORT && b->kind <= SOLID_PORT &&
                (a->owner == b->owner || (a->owner->node.kind == KIND_LANE && b->owner->node.kind == KIND_LANE));
            if (!given && figures_overlap(a->figure, b->figure))
                verdict_add(survey->verdict, "%s on %s: %s and %s", SOLID_NAMES[a->kind], SOLID_NAMES[b->kind],
                            a->owner->name, b->owner->name);
        }
    }
}

static double gap_between(struct figure a, struct figure b, int axis) {
    return fmax(a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]);
}

static void check_pair_spacing(const struct survey *survey, const struct entity *a, const struct entity *b) {
    const struct options *options = &survey->options;
    const struct sight *first = sight_of(survey, a), *second = sight_of(survey, b);
    int along = survey->along, layers = second->layer - first->layer;
    double ahead = survey->forward > 0 ? second->figure.low[along] - first->figure.high[along]
                                       : first->figure.low[along] - second->figure.high[along];
    if (layers == 0 &&
        gap_between(first->figure, second->figure, survey->across) < pixels(options->node_spacing) - ROUNDING)
        verdict_add(survey->verdict, "nodes too close: %s and %s", a->name, b->name);
    if (layers == 0 && gap_between(first->figure, second->figure, along) > ROUNDING)
        verdict_add(survey->verdict, "layer is no band: %s and %s", a->name, b->name);
    if (layers > 0 && ahead < layers * pixels(options->layer_spacing) - ROUNDING)
        verdict_add(survey->verdict, "layers too close: %s and %s", a->name, b->name);
}

static void check_spacing(const struct survey *survey, const struct entity *node) {
    const struct sight *sight = sight_of(survey, node);
    if (sight->has_label && !figures_overlap(figure_grown(sight->figure, FARTHEST_NODE_LABEL + 0.5), sight->label))
        verdict_add(survey->verdict, "label far from its node: %s", node->name);
    struct survey own = survey_at(survey, node);
    FOR_EACH_ENTITY (other, survey->scene, ENTITY_NODE)
        if (other != node && is_plain(other) && !scene_is_free(survey->scene) &&
            sight_of(survey, other)->region == sight->region)
            check_pair_spacing(&own, node, other);
}

static int header_axis(const struct survey *survey, const struct entity *container) {
    return container->node.kind == KIND_LANE ? survey->along : 1;
}

static void check_container(const struct survey *survey, const struct entity *container) {
    const struct scene *scene = survey->scene;
    int number = entity_number(scene, container);
    struct figure box = sight_of(survey, container)->figure,
                  inside = figure_grown(box, -pixels(container->node.padding));
    inside.low[header_axis(survey, container)] += pixels(container->node.header);
    if (figure_size(box, 0) <= 0 || figure_size(box, 1) <= 0)
        verdict_add(survey->verdict, "container without size: %s", container->name);
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE) {
        struct figure figure = sight_of(survey, node)->figure;
        int other = entity_number(scene, node);
        if (node->node.parent == number &&
            !figure_holds(node->node.kind == KIND_LANE || scene_is_free(scene) ? box : inside, figure))
            verdict_add(survey->verdict, "outside its parent: %s", node->name);
        if (figures_overlap(box, figure) && !scene_within(scene, other, number) && !scene_within(scene, number, other))
            verdict_add(survey->verdict, "inside a stranger: %s in %s", node->name, container->name);
    }
}

static bool lane_precedes(const struct entity *a, const struct entity *b) {
    return a->node.index != b->node.index ? a->node.index < b->node.index : a->serial < b->serial;
}

static bool differ(double a, double b) {
    return fabs(a - b) > ROUNDING;
}

static void check_lane_in_pool(const struct survey *survey, const struct entity *lane, double before, bool is_last) {
    const struct entity *pool = &survey->scene->now[lane->node.parent];
    struct figure own = sight_of(survey, lane)->figure, around = sight_of(survey, pool)->figure;
    int across = survey->across, along = survey->along;
    if (differ(own.low[across], fmax(before, around.low[across])) ||
        (is_last && differ(own.high[across], around.high[across])))
        verdict_add(survey->verdict, "lanes leave a gap in their pool: beside %s", lane->name);
    if (differ(own.low[along], around.low[along] + pixels(pool->node.header)) ||
        differ(own.high[along], around.high[along]))
        verdict_add(survey->verdict, "lane is not as long as its pool: %s", lane->name);
}

static void check_lane(const struct survey *survey, const struct entity *lane) {
    struct figure own = sight_of(survey, lane)->figure;
    int across = survey->across, along = survey->along;
    double before = -INFINITY;
    bool is_last = true;
    FOR_EACH_ENTITY (other, survey->scene, ENTITY_NODE) {
        if (other == lane || other->node.parent != lane->node.parent)
            continue;
        struct figure figure = sight_of(survey, other)->figure;
        bool is_lane = other->node.kind == KIND_LANE;
        if (is_lane && (differ(own.low[along], figure.low[along]) || differ(own.high[along], figure.high[along])))
            verdict_add(survey->verdict, "lanes not level: %s and %s", lane->name, other->name);
        if (is_lane && lane_precedes(other, lane)) {
            before = fmax(before, figure.high[across]);
            continue;
        }
        is_last = false;
        if (figure.low[across] < own.high[across] - ROUNDING)
            verdict_add(survey->verdict, "not after a lane: %s after %s", other->name, lane->name);
    }
    if (lane->node.parent)
        check_lane_in_pool(survey, lane, before, is_last);
}

static void check_bounds(const struct survey *survey) {
    struct box given = layout_bounds(survey->scene->layout);
    struct figure bounds = figure_at((struct point){given.x, given.y}, given.width, given.height);
    struct figure drawn = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, SHAPE_BOX};
    FOR_EACH_ENTITY (node, survey->scene, ENTITY_NODE)
        drawn = figures_joined(drawn, sight_of(survey, node)->figure);
    FOR_EACH_ENTITY (edge, survey->scene, ENTITY_EDGE)
        drawn = figures_joined(drawn, sight_of(survey, edge)->trail.hull);
    for (int i = 0; i < survey->solid_count; i++)
        drawn = figures_joined(drawn, survey->solids[i].figure);
    if (isinf(drawn.low[0]) ? given.width || given.height : !figure_holds(figure_grown(drawn, LOOSEST_BOUNDS), bounds))
        verdict_add(survey->verdict, "loose bounds: far beyond the drawing");
    if (!figure_holds(bounds, drawn))
        verdict_add(survey->verdict, "tight bounds: something lies outside");
}

void check_boxes(const struct survey *survey) {
    FOR_EACH_ENTITY (node, survey->scene, ENTITY_NODE) {
        (is_plain(node) ? check_spacing : check_container)(survey, node);
        if (node->node.kind == KIND_LANE && !scene_is_free(survey->scene))
            check_lane(survey, node);
    }
    check_overlaps(survey);
    check_bounds(survey);
}
