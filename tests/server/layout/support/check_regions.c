/* What holds between regions, and for sliding ports. */
#include "tests/server/layout/support/survey.h"

/* In pixels. */
#define ROUNDING 0.05
#define AT_BORDER 2.0

const struct entity *directed_around(const struct scene *scene, const struct entity *node) {
    do
        node = &scene->now[node->node.parent];
    while (node != scene->now && !(node->node.kind == KIND_GROUP && node->node.frame.has_direction));
    return node;
}

static void check_frame(const struct survey *survey, const struct entity *node) {
    const struct entity *group = directed_around(survey->scene, node);
    int wanted = group == survey->scene->now ? (int)survey->scene->options.direction : group->node.frame.direction;
    if ((int)survey_at(survey, node).options.direction != wanted)
        verdict_add(survey->verdict, "flows the wrong way: %s", node->name);
    struct figure figure = sight_of(survey, node)->figure;
    if (!is_plain(node) && (figure_size(figure, 0) < pixels(node->node.frame.min_width) - ROUNDING ||
                            figure_size(figure, 1) < pixels(node->node.frame.min_height) - ROUNDING))
        verdict_add(survey->verdict, "below its least size: %s", node->name);
}

static void check_parts_apart(const struct survey *survey, const struct entity *node) {
    const struct sight *own = sight_of(survey, node);
    struct figure room = figure_grown(own->figure, pixels(survey->scene->options.node_spacing) - ROUNDING);
    FOR_EACH_ENTITY (other, survey->scene, ENTITY_NODE)
        if (!node->node.parent && !other->node.parent && sight_of(survey, other)->region != own->region &&
            figures_overlap(room, sight_of(survey, other)->figure))
            verdict_add(survey->verdict, "parts too close: %s and %s", node->name, other->name);
}

static void check_slides(const struct survey *survey, const struct entity *node) {
    for (int i = 0; i < node->node.port_count; i++)
        for (int k = 0; k < i; k++)
            if (node->ports[i].sliding && node->ports[k].sliding && node->ports[i].side == node->ports[k].side &&
                node->ports[i].offset < node->ports[k].offset)
                verdict_add(survey->verdict, "ports out of order: %s", node->name);
}

static void check_stays_in_box(const struct survey *survey, const struct entity *edge) {
    const struct scene *scene = survey->scene;
    FOR_EACH_ENTITY (box, scene, ENTITY_NODE) {
        int number = entity_number(scene, box);
        if (sight_of(survey, box)->is_box && edge->edge.source != edge->edge.target &&
            scene_within(scene, edge->edge.source, number) && scene_within(scene, edge->edge.target, number) &&
            !figure_holds(figure_grown(sight_of(survey, box)->figure, AT_BORDER), sight_of(survey, edge)->trail.hull))
            verdict_add(survey->verdict, "leaves its group: %s", edge->name);
    }
}

void check_regions(const struct survey *survey) {
    FOR_EACH_ENTITY (node, survey->scene, ENTITY_NODE) {
        check_frame(survey, node);
        check_parts_apart(survey, node);
        check_slides(survey, node);
    }
    FOR_EACH_ENTITY (edge, survey->scene, ENTITY_EDGE)
        check_stays_in_box(survey, edge);
}
