#include "server/layout/regions/assign.h"

#include "server/layout/change/apart.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/tree.h"

enum entrance { AS_NEW, AS_RECALLED, AS_DRAWN };

static void move_node(struct plan *plan, handle id, int32_t region, enum entrance entrance) {
    struct layout *layout = plan->layout;
    plan_task(plan, node_at(layout, id)->region);
    node_set_region(layout, id, region);
    struct node *node = node_edit(layout, id);
    node->has_layer = node->has_layer && entrance != AS_NEW;
    node->recalled = node->has_layer && (node->recalled || entrance == AS_RECALLED);
    if (!node->has_layer)
        node->layer[UP] = node->layer[DOWN] = node->resistance = 0;
    int_set_add(&plan->dirty[TABLE_NODES], id);
    if (node->inside)
        region_edit(layout, node->inside)->outer = region;
    if (plan->regroups)
        return;
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
        int_set_add(&plan->dirty[TABLE_EDGES], edge);
    FOR_EACH_MENTION (mention, layout, id)
        int_set_add(&plan->dirty[TABLE_CONSTRAINTS], mention_at(layout, mention)->constraint);
    if (node->inside)
        plan_touch_within(plan, id);
}

void assign_with_drawing(struct plan *plan, int_vector nodes, int32_t region) {
    FOR_EACH_IN (id, nodes)
        move_node(plan, id, region, plan->regroups ? AS_NEW : AS_DRAWN);
}

static enum direction drawn_direction(const struct layout *layout, int32_t region) {
    const struct region *old = region_at(layout, region);
    return old->owner ? (enum direction)old->direction : options_at(layout)->direction;
}

/* A node keeps its layer and its side where the box around it comes or goes, or where its part joins another. */
static enum entrance entrance_of(const struct plan *plan, handle id, int32_t to) {
    const struct layout *layout = plan->layout;
    const struct node *node = node_at(layout, id);
    if (plan->regroups || node->recalled || node_keeps_layer(layout, id))
        return plan->regroups ? AS_NEW : AS_RECALLED;
    const struct region *from = region_at(layout, node->region), *into = region_at(layout, to);
    bool box_goes = from->owner && node_at(layout, from->owner)->inside != node->region;
    bool box_comes = into->owner && committed_node(layout, into->owner)->inside != to;
    bool flows_alike = drawn_direction(layout, node->region) == region_options(layout, to).direction;
    return (box_goes || box_comes) && flows_alike ? AS_RECALLED : AS_NEW;
}

static int32_t region_for(const struct layout *layout, struct parts *parts, handle id) {
    for (handle above = node_at(layout, id)->parent; above; above = node_at(layout, above)->parent)
        if (node_at(layout, above)->inside)
            return node_at(layout, above)->inside;
    return parts_find(parts, id);
}

/* What was the inside of a box starts in the box's layer. */
static void join_layers_of_box(struct layout *layout, handle group, int_vector nodes) {
    int32_t first = INT32_MAX, last = INT32_MIN, layer = committed_node(layout, group)->layer[UP];
    FOR_EACH_IN (id, nodes) {
        first = (int32_t)least(first, node_at(layout, id)->layer[UP]);
        last = (int32_t)most(last, node_at(layout, id)->layer[DOWN]);
    }
    FOR_EACH_IN (id, nodes)
        for (int end = UP; end <= DOWN; end++)
            node_edit(layout, id)->layer[end] += layer - first;
    if (nodes.count && node_at(layout, group)->kind == KIND_GROUP)
        node_edit(layout, group)->layer[DOWN] = layer + last - first;
}

static void dissolve_boxes(struct plan *plan) {
    struct layout *layout = plan->layout;
    FOR_EACH_IN (id, plan->dirty[TABLE_NODES]) {
        int32_t inside = plan->is_sequel || plan->regroups ? 0 : committed_node(layout, id)->inside;
        if (inside && inside != node_at(layout, id)->inside)
            join_layers_of_box(layout, id, region_nodes(layout, inside));
    }
}

int32_t assign_home_elsewhere(struct plan *plan) {
    struct layout *layout = plan->layout;
    int32_t part = region_new(layout, NO_HANDLE);
    struct task *home = plan_task(plan, HOME), *task = plan_task(plan, part);
    *task = (struct task){part, .afresh = home->afresh, .anchored = home->anchored};
    *home = (struct task){.region = HOME};
    struct area room;
    room_set(layout, part, room_of(layout, HOME, &room) ? &room : NULL);
    region_edit(layout, part)->edition = region_at(layout, HOME)->edition;
    for (int32_t i = 0; i < plan->new_parts.count; i++)
        plan->new_parts.items[i] = plan->new_parts.items[i] == HOME ? part : plan->new_parts.items[i];
    region_edit(layout, part)->takes_aspect = !totals_at(layout)->parts.first || totals_at(layout)->parts.first == part;
    assign_with_drawing(plan, region_nodes(layout, HOME), part);
    return part;
}

struct move {
    handle node;
    int32_t region;
    enum entrance entrance;
};

void assign_strays(struct plan *plan, struct parts *parts) {
    struct layout *layout = plan->layout;
    VECTOR(struct move) moves = {0};
    bool home_has_box = false;
    /* All is decided before anything moves, while the old regions still nest. */
    FOR_EACH_IN (id, plan->strays) {
        const struct node *node = node_at(layout, id);
        int32_t region = region_for(layout, parts, id);
        home_has_box |= region == HOME && node->inside;
        if (region == node->region && !node->inside)
            continue;
        PUSH(&layout->change_arena, moves, (struct move){id, region, entrance_of(plan, id, region)});
        if (is_container(node) && !node->inside)
            FOR_EACH_MEMBER (member, layout, node->members)
                int_set_add(&plan->strays, member);
    }
    dissolve_boxes(plan);
    for (const struct move *move = moves.items; move < moves.items + moves.count; move++) {
        const struct node *node = node_at(layout, move->node);
        if (move->region != node->region)
            move_node(plan, move->node, move->region, move->entrance);
        else
            region_edit(layout, node->inside)->outer = move->region;
    }
    if (home_has_box)
        assign_home_elsewhere(plan);
}

static void assign_constraint(struct plan *plan, handle id) {
    struct layout *layout = plan->layout;
    int32_t region = node_at(layout, constraint_node(layout, id, 0))->region;
    FOR_EACH_NAMED (mention, layout, id) {
        if (node_at(layout, mention_at(layout, mention)->node)->region != region) {
            blame(layout, id);
            fail(layout, LAYOUT_CONFLICT, "a constraint cannot reach into a group that has a direction of its own");
        }
    }
    const struct constraint *constraint = constraint_at(layout, id);
    handle node = constraint_node(layout, id, 0);
    bool is_pin = constraint->type == CONSTRAINT_PIN;
    struct point place;
    if (is_pin && region == HOME && constraint->region != HOME && plan_pinned_place(plan, id, &place))
        node_set_hint(layout, node, (struct hint){place, true});
    constraint_set_region(layout, id, region);
    for (; is_pin && region != HOME; region = region_at(layout, region)->outer)
        region_edit(layout, region)->pin = id;
}

void assign_edges_and_constraints(struct plan *plan) {
    struct layout *layout = plan->layout;
    FOR_EACH_IN (id, plan->dirty[TABLE_EDGES])
        if (shows(layout, TABLE_EDGES, id))
            edge_set_region(layout, id, edge_region_of_ends(layout, edge_at(layout, id)));
    FOR_EACH_IN (id, plan->dirty[TABLE_CONSTRAINTS])
        if (shows(layout, TABLE_CONSTRAINTS, id))
            assign_constraint(plan, id);
}
