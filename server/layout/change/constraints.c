#include "server/layout/change/constraints.h"

#include "server/layout/change/apart.h"
#include "server/layout/model/records.h"

/* In the order given, the resting ones too. */
static int_vector named_nodes(struct layout *layout, handle id) {
    const struct constraint *constraint = constraint_at(layout, id);
    int_vector nodes = {TAKE(&layout->arena, handle, constraint->node_count), constraint->node_count,
                        constraint->node_count};
    for (int rests = 0; rests < 2; rests++)
        for (int32_t at = (rests ? constraint->resting : constraint->mentions).first; at;
             at = mention_at(layout, at)->in_constraint.next)
            nodes.items[mention_at(layout, at)->place] = mention_at(layout, at)->node;
    return nodes;
}

static bool constraint_is(struct layout *layout, handle id, const struct constraint_spec *spec) {
    const struct constraint *constraint = constraint_at(layout, id);
    struct arena_mark start = arena_mark(&layout->arena);
    int_vector nodes = named_nodes(layout, id);
    bool same = nodes.count == spec->node_count;
    for (int32_t i = 0; same && i < nodes.count; i++)
        same = nodes.items[i] == spec->nodes[i];
    arena_release(&layout->arena, start);
    return same && constraint->type == (int32_t)spec->type && constraint->value == spec->value &&
           constraint->has_place == spec->has_place &&
           (!spec->has_place || (constraint->place.x == spec->place.x && constraint->place.y == spec->place.y));
}

static void remove_mentions(struct layout *layout, handle id) {
    struct constraint *constraint = constraint_edit(layout, id);
    for (int rests = 0; rests < 2; rests++) {
        struct list *mentions = rests ? &constraint->resting : &constraint->mentions;
        for (int32_t mention; (mention = mentions->first);) {
            handle node = mention_at(layout, mention)->node;
            struct node *named = node_edit(layout, node);
            list_remove(layout, TABLE_MENTIONS, offsetof(struct mention, in_constraint), mentions, mention);
            list_remove(layout, TABLE_MENTIONS, offsetof(struct mention, in_node),
                        rests ? &named->resting : &named->mentions, mention);
            pool_give_back(layout, TABLE_MENTIONS, mention);
            mark(layout, NODES_TOUCHED, node);
        }
    }
    constraint_set_region(layout, id, HIDDEN);
    layout->change.constraint_gone |= constraint->type != CONSTRAINT_ORDER;
}

static void add_mention(struct layout *layout, handle id, handle node, bool rests) {
    int32_t at = pool_take(layout, TABLE_MENTIONS);
    struct constraint *constraint = constraint_edit(layout, id);
    struct node *named = node_edit(layout, node);
    struct list *in_constraint = rests ? &constraint->resting : &constraint->mentions,
                *in_node = rests ? &named->resting : &named->mentions;
    struct mention *mention = mention_edit(layout, at);
    mention->constraint = id;
    mention->node = node;
    mention->place = constraint->node_count++;
    list_insert(layout, TABLE_MENTIONS, offsetof(struct mention, in_constraint), in_constraint, in_constraint->last,
                at);
    list_insert(layout, TABLE_MENTIONS, offsetof(struct mention, in_node), in_node, in_node->last, at);
}

/* An order needs both its nodes, and cannot be between a collapsed group and an open one. */
static bool rests_wholly(const struct layout *layout, handle id, const handle *nodes) {
    if (constraint_at(layout, id)->type != CONSTRAINT_ORDER)
        return false;
    const struct node *before = node_at(layout, nodes[0]), *after = node_at(layout, nodes[1]);
    return is_hidden(before) || is_hidden(after) || before->kind != after->kind;
}

static void add_mentions(struct layout *layout, handle id, const handle *nodes, int32_t count) {
    int32_t type = constraint_at(layout, id)->type;
    /* Asking a node to stay is no reason to look for a better place for it. */
    bool only_holds = type == CONSTRAINT_MOVEMENT || type == CONSTRAINT_PIN, rests = rests_wholly(layout, id, nodes);
    constraint_edit(layout, id)->node_count = 0;
    for (int32_t i = 0; i < count; i++) {
        add_mention(layout, id, nodes[i], rests || is_hidden(node_at(layout, nodes[i])));
        if (!only_holds)
            mark(layout, NODES_TOUCHED, nodes[i]);
    }
    if (constraint_at(layout, id)->mentions.first)
        constraint_set_region(layout, id, HOME);
    mark(layout, CONSTRAINTS_NEW, id);
}

void constraints_follow_node(struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    struct arena_mark start = arena_mark(&layout->arena);
    int_vector constraints = {0};
    for (int rests = 0; rests < 2; rests++)
        for (int32_t at = (rests ? node->resting : node->mentions).first; at; at = mention_at(layout, at)->in_node.next)
            PUSH(&layout->arena, constraints, mention_at(layout, at)->constraint);
    FOR_EACH_IN (constraint, constraints) {
        int_vector nodes = named_nodes(layout, constraint);
        remove_mentions(layout, constraint);
        add_mentions(layout, constraint, nodes.items, nodes.count);
    }
    arena_release(&layout->arena, start);
}

enum layout_status layout_put_constraint(struct layout *layout, handle *which, const struct constraint_spec *spec) {
    GUARD(layout);
    layout->change.puts++;
    if (*which == NO_HANDLE) {
        *which = pool_take(layout, TABLE_CONSTRAINTS);
        constraint_edit(layout, *which)->region = HIDDEN;
        totals_edit(layout)->pools[TABLE_CONSTRAINTS].apart++;
    } else if (constraint_is(layout, *which, spec)) {
        return LAYOUT_OK;
    } else {
        remove_mentions(layout, *which);
    }
    struct constraint *constraint = constraint_edit(layout, *which);
    layout->change.updates |= spec->type < CONSTRAINT_SAME_LAYER;
    constraint->type = (int32_t)spec->type;
    constraint->value = spec->value;
    constraint->has_place = spec->has_place;
    constraint->place = spec->has_place ? spec->place : (struct point){0};
    add_mentions(layout, *which, spec->nodes, spec->node_count);
    return LAYOUT_OK;
}

enum layout_status layout_remove_constraint(struct layout *layout, handle constraint) {
    GUARD(layout);
    layout->change.puts++;
    remove_mentions(layout, constraint);
    pool_give_back(layout, TABLE_CONSTRAINTS, constraint);
    return LAYOUT_OK;
}
