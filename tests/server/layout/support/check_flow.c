/* The direction and length of edges, and the constraints that one drawing can be held to. */
#include <stdlib.h>

#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/survey.h"

/* A walk stands at a node's way in, or at its way out. They differ for a group, whose members lie between them. */
static int gate(const struct scene *scene, int node, bool out) {
    return 2 * node + (out && scene->now[node].node.kind == KIND_GROUP);
}

static bool step_to(bool *reached, int from, int to) {
    if (!reached[from] || reached[to])
        return false;
    reached[to] = true;
    return true;
}

static bool spread(const struct scene *scene, bool *reached) {
    bool grew = false;
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE)
        if (!edge->edge.weak)
            grew |= step_to(reached, gate(scene, edge->edge.source, true), gate(scene, edge->edge.target, false));
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE) {
        int own = entity_number(scene, node), parent = node->node.parent;
        grew |= step_to(reached, gate(scene, own, false), gate(scene, own, true));
        if (scene->now[parent].node.kind == KIND_GROUP) {
            grew |= step_to(reached, gate(scene, parent, false), gate(scene, own, false));
            grew |= step_to(reached, gate(scene, own, true), gate(scene, parent, true));
        }
    }
    return grew;
}

static bool lies_on_cycle(const struct scene *scene, const struct edge_spec *edge) {
    bool *reached = zeroed(2 * (size_t)scene->count, sizeof *reached);
    reached[gate(scene, edge->target, false)] = true;
    while (spread(scene, reached))
        continue;
    bool found = reached[gate(scene, edge->source, true)];
    free(reached);
    return found;
}

/* Seen from outside, a group with a direction is one node, and so closes cycles that its members do not. */
static bool has_directed_group(const struct scene *scene) {
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE)
        if (node->node.frame.has_direction)
            return true;
    return false;
}

static bool constraints_set_layers(const struct scene *scene) {
    FOR_EACH_ENTITY (entity, scene, ENTITY_CONSTRAINT)
        if (entity->constraint.type != CONSTRAINT_ORDER &&
            (entity->constraint.type != CONSTRAINT_MOVEMENT || entity->constraint.value == 1))
            return true;
    return false;
}

static void check_edge(const struct survey *survey, const struct entity *entity, bool constrained) {
    const struct scene *scene = survey->scene;
    const struct edge_spec *edge = &entity->edge;
    if (edge->source == edge->target || !is_plain(&scene->now[edge->source]) || !is_plain(&scene->now[edge->target]))
        return;
    if (survey->sights[edge->source].region != survey->sights[edge->target].region)
        return;
    int span = survey->sights[edge->target].layer - survey->sights[edge->source].layer;
    if (span && (span < 0) != sight_of(survey, entity)->route.reversed)
        verdict_add(survey->verdict, "wrong reversed flag: %s", entity->name);
    if (edge->weak || constrained)
        return;
    if (abs(span) < edge->min_length && scene->options.layering != LAYERING_FLATDAG)
        verdict_add(survey->verdict, "edge too short: %s", entity->name);
    if (span < 0 && !has_directed_group(scene) && !lies_on_cycle(scene, edge))
        verdict_add(survey->verdict, "reversed without a cycle: %s", entity->name);
}

static bool order_holds(const struct survey *whole, const struct entity *constraint) {
    const struct survey own = survey_at(whole, &whole->scene->now[constraint->named[0]]), *survey = &own;
    const struct sight *a = &survey->sights[constraint->named[0]], *b = &survey->sights[constraint->named[1]];
    int along = survey->along;
    bool side_by_side =
        is_plain(&survey->scene->now[constraint->named[0]])
            ? a->layer == b->layer
            : a->figure.low[along] < b->figure.high[along] && b->figure.low[along] < a->figure.high[along];
    return constraint->constraint.value < 1 || !side_by_side ||
           figure_middle(a->figure, survey->across) <= figure_middle(b->figure, survey->across);
}

static bool constraint_holds(const struct survey *survey, const struct entity *constraint) {
    enum constraint_type type = constraint->constraint.type;
    if (type < CONSTRAINT_SAME_LAYER)
        return type != CONSTRAINT_ORDER || order_holds(survey, constraint);
    int32_t layer = survey->sights[constraint->named[0]].layer;
    for (int i = 1; i < constraint->constraint.node_count; i++)
        if (survey->sights[constraint->named[i]].layer != layer)
            return false;
    FOR_EACH_ENTITY (node, survey->scene, ENTITY_NODE) {
        int32_t other = sight_of(survey, node)->layer;
        if (is_plain(node) && sight_of(survey, node)->region == survey->sights[constraint->named[0]].region &&
            ((type == CONSTRAINT_FIRST_LAYER && other < layer) || (type == CONSTRAINT_LAST_LAYER && other > layer)))
            return false;
    }
    return true;
}

/* Widths count without the spacing, a change of which keeps the layers. */
static void check_bounds(const struct survey *survey, const struct entity *node, bool constrained) {
    const struct options *options = &survey->scene->options;
    int32_t count = 0;
    coord width = 0;
    FOR_EACH_ENTITY (other, survey->scene, ENTITY_NODE) {
        if (is_plain(other) && sight_of(survey, other)->region == sight_of(survey, node)->region &&
            sight_of(survey, other)->layer == sight_of(survey, node)->layer) {
            count++;
            width += survey_at(survey, node).across ? other->node.height : other->node.width;
        }
    }
    if (options->max_layer_nodes && count > options->max_layer_nodes)
        verdict_add(survey->verdict, "too many in a layer: with %s", node->name);
    if (options->max_width && !constrained && count > 1 && width > options->max_width)
        verdict_add(survey->verdict, "layer too wide: with %s", node->name);
}

void check_flow(const struct survey *survey) {
    bool constrained = constraints_set_layers(survey->scene);
    FOR_EACH_ENTITY (edge, survey->scene, ENTITY_EDGE)
        check_edge(survey, edge, constrained);
    FOR_EACH_ENTITY (node, survey->scene, ENTITY_NODE)
        if (is_plain(node))
            check_bounds(survey, node, constrained);
    FOR_EACH_ENTITY (constraint, survey->scene, ENTITY_CONSTRAINT)
        if (!constraint_holds(survey, constraint))
            verdict_add(survey->verdict, "broken %.4s: %s", constraint->name, constraint->name);
}
