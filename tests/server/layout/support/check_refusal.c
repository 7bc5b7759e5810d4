/* A change is refused only for what cannot be drawn, and the refusal names the constraints. */
#include <stdlib.h>
#include <string.h>

#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/survey.h"

static bool is_blamed(const struct scene *scene, const struct entity *constraint) {
    const struct layout_failure *failure = layout_failure(scene->layout);
    for (int32_t i = 0; i < failure->constraint_count; i++)
        if (failure->constraints[i] == constraint->handle)
            return true;
    return false;
}

static bool has_fittings(const struct entity *node) {
    return !is_plain(node) || node->node.port_count || node->node.label_width;
}

/* Whether it can ask for room at one certain place. All else can go elsewhere. */
static bool asks_for_room(const struct scene *scene, const struct entity *entity) {
    const struct edge_spec *edge = &entity->edge;
    const struct entity *was = &scene->before[entity_number(scene, entity)];
    if (entity->kind == ENTITY_EDGE)
        return has_fittings(&scene->now[edge->source]) || has_fittings(&scene->now[edge->target]) ||
               (entity->handle && (edge->label_width || edge->source == edge->target));
    if (entity->kind == ENTITY_CONSTRAINT)
        return entity->handle && (entity->constraint.has_place || entity->constraint.type > CONSTRAINT_PIN);
    return entity->handle && (was->handle || entity->node.parent || entity->node.kind == KIND_LANE);
}

/* The layers that the nodes of some records had before the change. A new node may stand in any. */
struct extent {
    int32_t first, last;
};

static void take_in(const struct scene *scene, struct extent *extent, int number) {
    const struct entity *node = &scene->before[number];
    struct node_drawing drawn;
    bool is_known = is_plain(node) && !node->node.parent && !scene->now[number].node.parent &&
                    layout_node(scene->layout, node->handle, AS_COMMITTED, &drawn);
    if (!is_known || scene->now[number].node.has_hint)
        *extent = (struct extent){INT32_MIN, INT32_MAX};
    else
        *extent = (struct extent){drawn.layer < extent->first ? drawn.layer : extent->first,
                                  drawn.layer > extent->last ? drawn.layer : extent->last};
}

/* Whether the change asks for room in those layers. A new edge or constraint may push nodes into any. */
static bool reaches(const struct scene *scene, const struct entity *entity, struct extent pinned) {
    const struct entity *was = &scene->before[entity_number(scene, entity)];
    struct extent own = {INT32_MAX, INT32_MIN};
    if (entity->kind == ENTITY_CONSTRAINT || was->handle != entity->handle ||
        (entity->kind == ENTITY_EDGE &&
         (was->edge.source != entity->edge.source || was->edge.target != entity->edge.target ||
          was->edge.min_length != entity->edge.min_length || was->edge.weak != entity->edge.weak)))
        return true;
    take_in(scene, &own, entity->kind == ENTITY_EDGE ? entity->edge.source : entity_number(scene, entity));
    take_in(scene, &own, entity->kind == ENTITY_EDGE ? entity->edge.target : entity_number(scene, entity));
    return own.first <= pinned.last && own.last >= pinned.first;
}

/* Locks alone conflict only over room, which takes two pins, and something that the change put between them. */
static bool locks_enclose_the_change(const struct scene *scene) {
    struct extent pinned = {INT32_MAX, INT32_MIN};
    int pins = 0;
    FOR_EACH_ENTITY (constraint, scene, ENTITY_CONSTRAINT) {
        if (is_blamed(scene, constraint) && constraint->constraint.type == CONSTRAINT_PIN) {
            take_in(scene, &pinned, constraint->named[0]);
            pins++;
        }
    }
    bool writes = false;
    for (int i = 1; i < scene->count && pins > 1; i++) {
        if (scene->now[i].written && reaches(scene, &scene->now[i], pinned))
            return true;
        writes |= scene->now[i].written;
    }
    return pins > 1 &&
           (!writes || memcmp(&scene->options, &scene->options_before, offsetof(struct options, stability)) != 0);
}

static bool only_takes_away(const struct scene *scene) {
    bool removes = false;
    for (int i = 1; i < scene->count; i++) {
        if (scene->now[i].written && scene->now[i].handle)
            return false;
        removes |= scene->now[i].written;
    }
    size_t unpadded = offsetof(struct options, keeps_edges_apart) + sizeof scene->options.keeps_edges_apart;
    return removes && !scene->redoes && memcmp(&scene->options, &scene->options_before, unpadded) == 0;
}

static bool is_ordinary(const struct scene *scene) {
    const struct options *a = &scene->options_before, *b = &scene->options;
    for (int i = 1; i < scene->count; i++)
        if (scene->now[i].written && asks_for_room(scene, &scene->now[i]))
            return false;
    return b->node_spacing <= a->node_spacing && b->layer_spacing <= a->layer_spacing &&
           b->edge_spacing <= a->edge_spacing && b->routing == a->routing;
}

/* Whether each blamed order leads on to another. */
static bool orders_close(const struct scene *scene) {
    FOR_EACH_ENTITY (constraint, scene, ENTITY_CONSTRAINT) {
        bool leads_on = !is_blamed(scene, constraint);
        FOR_EACH_ENTITY (next, scene, ENTITY_CONSTRAINT)
            leads_on |= is_blamed(scene, next) && next->named[0] == constraint->named[1];
        if (!leads_on)
            return false;
    }
    return true;
}

/* A bound fails only where constraints name more nodes than it lets into a layer, or may leave only one layer. */
static bool may_break_bound(const struct scene *scene) {
    int named = 0;
    bool has_first = false, has_last = false;
    FOR_EACH_ENTITY (constraint, scene, ENTITY_CONSTRAINT) {
        named += constraint->constraint.type == CONSTRAINT_ORDER ? 0 : constraint->constraint.node_count;
        has_first |= constraint->constraint.type == CONSTRAINT_FIRST_LAYER;
        has_last |= constraint->constraint.type == CONSTRAINT_LAST_LAYER;
    }
    return scene->options.max_layer_nodes && (named > scene->options.max_layer_nodes || (has_first && has_last));
}

static bool reaches_into_directed_group(const struct scene *scene) {
    FOR_EACH_ENTITY (constraint, scene, ENTITY_CONSTRAINT)
        for (int i = 1; i < constraint->constraint.node_count && is_blamed(scene, constraint); i++)
            if (directed_around(scene, &scene->now[constraint->named[i]]) !=
                directed_around(scene, &scene->now[constraint->named[0]]))
                return true;
    return false;
}

struct verdict scene_check_refusal(const struct scene *scene) {
    const struct layout_failure *failure = layout_failure(scene->layout);
    struct verdict verdict = {""};
    if (scene->status == LAYOUT_UNSUPPORTED && failure->option && may_break_bound(scene))
        return verdict;
    bool has_pins_out_of_line = failure->constraint_count == 1 && strstr(failure->message, "drawn apart");
    if (scene->status == LAYOUT_CONFLICT && (has_pins_out_of_line || reaches_into_directed_group(scene)))
        return verdict;
    int named = 0, locks = 0, orders = 0;
    bool contained = false;
    FOR_EACH_ENTITY (constraint, scene, ENTITY_CONSTRAINT) {
        if (!is_blamed(scene, constraint))
            continue;
        named++;
        locks += constraint->constraint.type <= CONSTRAINT_PIN;
        orders += constraint->constraint.type == CONSTRAINT_ORDER;
        contained |= scene->now[constraint->named[0]].node.parent || scene->now[constraint->named[1]].node.parent;
    }
    /* Short of orders, it takes two nodes that are held: one alone lets all else gather around it. */
    bool by_layers = locks > 1 && named > locks;
    bool explained = by_layers || locks_enclose_the_change(scene) ||
                     (orders && (contained || (orders == named && orders_close(scene))));
    if (scene->status != LAYOUT_CONFLICT || !named || named != failure->constraint_count)
        verdict_add(&verdict, "refused without constraints: %s", failure->message);
    else if (only_takes_away(scene))
        verdict_add(&verdict, "refused a removal: %s", failure->message);
    else if (!explained)
        verdict_add(&verdict, "refused for too little, %.40s: %d named", failure->message, named);
    else if (is_ordinary(scene) && !(orders && contained))
        verdict_add(&verdict, "refused an ordinary change, %.40s: %d named", failure->message, named);
    return verdict;
}
