#include "server/layout/graph/records.h"

#include <math.h>
#include <string.h>

#include "server/layout/graph/frame.h"
#include "server/layout/graph/rows.h"

/* Learned resistance (Mai), in thousandths of the ordinary charge. A move adds one step, up to the cap, which keeps it
 * from ever being a lock; it fades to nothing over so many changes. */
enum { RESISTANCE_STEP = 300, RESISTANCE_CAP = 1000, RESISTANCE_LIFE = 8 };
/* The charges at stability 1, over those at 0.5. */
static const double STILLEST = 200;

static size_t edge_link(int end) {
    return offsetof(struct edge, link) + (size_t)end * sizeof(struct link);
}

/* ---- Nodes ---- */

static void touch_shape(struct layout *layout, handle node) {
    mark(layout, NODES_TOUCHED, node);
    mark(layout, NODES_RESHAPED, node);
}

static void set_membership(struct layout *layout, handle id, bool joins) {
    const struct node *node = node_at(layout, id);
    struct list *list = NULL;
    if (node->parent) {
        struct node *parent = node_edit(layout, node->parent);
        parent->member_count += joins ? 1 : -1;
        parent->lane_count += node->kind == KIND_LANE ? (joins ? 1 : -1) : 0;
        list = &parent->members;
        mark(layout, NODES_RESHAPED, node->parent);
        if (parent->kind == KIND_GROUP)
            mark(layout, NODES_TOUCHED, node->parent);
        else if (parent->lane_count && node->kind != KIND_LANE && parent->member_count - parent->lane_count == joins)
            layout->change.lanes_changed = true; /* the pool's unmarked band comes or goes */
    } else if (node->kind == KIND_LANE) {
        list = &totals_edit(layout)->lanes;
    }
    if (list && joins)
        list_insert(layout, TABLE_NODES, offsetof(struct node, sibling), list, list->last, id);
    else if (list)
        list_remove(layout, TABLE_NODES, offsetof(struct node, sibling), list, id);
    if (node->kind == KIND_LANE)
        layout->change.lanes_changed = true;
    if (is_container(node))
        totals_edit(layout)->containers += joins ? 1 : -1;
    if (!joins && node->parent && node_at(layout, node->parent)->kind == KIND_GROUP)
        layout->change.constraint_gone = true;
}

static void put_ports(struct layout *layout, handle id, const struct node_spec *spec) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct port *ports = TAKE(&layout->arena, struct port, spec->port_count);
    for (int32_t i = 0; i < spec->port_count; i++) {
        const struct port_spec *port = &spec->ports[i];
        ports[i] = (struct port){port->side, llround(port->offset * WHOLE_SIDE), port->width, port->height};
    }
    struct table *table = &layout->tables[TABLE_PORTS];
    table_set_array(&layout->arena, table, id, ports, spec->port_count * (int64_t)(sizeof *ports / sizeof(int64_t)));
    if (id_set_has(&table->written, id)) {
        node_edit(layout, id); /* the bounds follow the nodes that were written */
        touch_shape(layout, id);
    }
    arena_release(&layout->arena, start);
}

static void withdraw_edge(struct layout *layout, handle id);

/* Another kind has other vertices, and another parent other cycles, so the node's edges are decided anew. */
static void move_in_hierarchy(struct layout *layout, handle id, const struct node_spec *spec, bool is_new) {
    struct node *node = node_edit(layout, id);
    if (!is_new)
        set_membership(layout, id, false);
    if (!is_new && node->kind != (int32_t)spec->kind) {
        for (int end = SOURCE; end <= TARGET; end++)
            FOR_EACH_EDGE (edge, layout, id, end)
                withdraw_edge(layout, edge);
        FOR_EACH_MEMBER (member, layout, node->members) {
            mark(layout, NODES_REGROUPED, member);
            touch_shape(layout, member);
        }
        node_unseat(layout, id);
        node->layer[DOWN] = node->layer[UP];
        layout->change.constraint_gone = true;
    }
    node->kind = (int32_t)spec->kind;
    node->parent = spec->parent;
    set_membership(layout, id, true);
    mark(layout, NODES_REGROUPED, id);
    touch_shape(layout, id);
}

enum layout_status layout_put_node(struct layout *layout, handle *which, const struct node_spec *spec) {
    GUARD(layout);
    bool is_new = *which == NO_HANDLE, plain = spec->kind == KIND_NODE;
    if (is_new)
        *which = pool_take(layout, TABLE_NODES);
    struct node wanted = *node_at(layout, *which);
    if (is_new || wanted.kind != (int32_t)spec->kind || wanted.parent != spec->parent)
        move_in_hierarchy(layout, *which, spec, is_new);
    const struct node *node = node_at(layout, *which);
    wanted = *node;
    wanted.shape = plain ? (int32_t)spec->shape : SHAPE_BOX;
    wanted.width = plain ? spec->width : 0;
    wanted.height = plain ? spec->height : 0;
    wanted.label_width = spec->label_width;
    wanted.label_height = spec->label_height;
    wanted.padding = plain ? 0 : spec->padding;
    wanted.header = plain ? 0 : spec->header;
    wanted.index = spec->kind == KIND_LANE ? spec->index : 0;
    if (memcmp((const void *)&wanted, (const void *)node, offsetof(struct node, index)) != 0 ||
        wanted.index != node->index) {
        layout->change.lanes_changed |= spec->kind == KIND_LANE;
        *node_edit(layout, *which) = wanted;
        touch_shape(layout, *which);
    }
    put_ports(layout, *which, spec);
    if (spec->has_hint && plain)
        node_set_hint(layout, *which, (struct hint){spec->hint, false});
    return LAYOUT_OK;
}

enum layout_status layout_remove_node(struct layout *layout, handle node) {
    GUARD(layout);
    node_unseat(layout, node);
    set_membership(layout, node, false);
    table_set_array(&layout->arena, &layout->tables[TABLE_PORTS], node, table_zero_entry, 0);
    pool_give_back(layout, TABLE_NODES, node);
    return LAYOUT_OK;
}

bool node_within(const struct layout *layout, handle inner, handle outer) {
    while (inner && inner != outer)
        inner = node_at(layout, inner)->parent;
    return inner == outer;
}

bool node_is_full_pool(const struct node *node) {
    return node->lane_count && node->lane_count == node->member_count;
}

static void push_lanes(struct layout *layout, struct list siblings, int_vector *stack) {
    int32_t first = stack->count;
    FOR_EACH_MEMBER (id, layout, siblings) {
        const struct node *lane = node_at(layout, id);
        if (lane->kind != KIND_LANE)
            continue;
        PUSH(&layout->arena, *stack, id);
        int32_t at = stack->count - 1;
        for (; at > first; at--) {
            const struct node *other = node_at(layout, stack->items[at - 1]);
            if (other->index > lane->index || (other->index == lane->index && other->serial > lane->serial))
                break;
            stack->items[at] = stack->items[at - 1];
        }
        stack->items[at] = id;
    }
}

int_vector lanes_in_order(struct layout *layout) {
    int_vector lanes = {0}, stack = {0};
    push_lanes(layout, totals_at(layout)->lanes, &stack);
    while (stack.count) {
        handle id = stack.items[--stack.count];
        PUSH(&layout->arena, lanes, id);
        if (node_at(layout, id)->lane_count)
            push_lanes(layout, node_at(layout, id)->members, &stack);
    }
    return lanes;
}

int_vector containers_around(struct layout *layout, enum mark nodes) {
    keyed_vector found = {0};
    emptied(layout, SCRATCH_C);
    FOR_EACH_IN (start, layout->marks[nodes]) {
        handle id = is_container(node_at(layout, start)) ? start : node_at(layout, start)->parent;
        for (; id && mark(layout, SCRATCH_C, id); id = node_at(layout, id)->parent) {
            int64_t depth = 0;
            for (handle above = id; above; above = node_at(layout, above)->parent)
                depth++;
            PUSH(&layout->arena, found, (struct keyed){-depth, id});
        }
    }
    sort_keyed(&layout->arena, found.items, found.count);
    int_vector containers = {TAKE(&layout->arena, int32_t, found.count), found.count, found.count};
    for (int32_t i = 0; i < found.count; i++)
        containers.items[i] = found.items[i].item;
    return containers;
}

const struct hint *node_hint(const struct layout *layout, handle node) {
    int32_t place = id_set_find(&layout->marks[NODES_HINTED], node);
    return place < 0 ? NULL : &layout->change.hints.items[place];
}

coord node_home_x(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    const struct hint *hint = node_hint(layout, id);
    bool obeyed = hint && (hint->exact || !node_pin(layout, id));
    struct box box = obeyed ? (struct box){hint->corner.x, hint->corner.y, node->width, node->height} : node->drawn;
    return frame_centre(layout, (struct point){box.x, box.y}, box.width, box.height).x;
}

void node_set_hint(struct layout *layout, handle node, struct hint hint) {
    if (mark(layout, NODES_HINTED, node))
        PUSH(&layout->change_arena, layout->change.hints, hint);
    layout->change.hints.items[id_set_find(&layout->marks[NODES_HINTED], node)] = hint;
    mark(layout, NODES_TOUCHED, node);
}

static handle holding_rule(const struct layout *layout, handle node, bool pins_only) {
    if (!layout->change.pins_hold || !node_at(layout, node)->mentions.first)
        return NO_HANDLE;
    /* A node that is new in this change has no place to be held at, unless its pin names one. */
    const struct node *committed = table_committed(&layout->tables[TABLE_NODES], node);
    const struct hint *hint = node_hint(layout, node);
    if (committed->serial <= 0 && !(hint && hint->exact))
        return NO_HANDLE;
    FOR_EACH_MENTION (mention, layout, node) {
        handle id = mention_at(layout, mention)->rule;
        const struct rule *rule = rule_at(layout, id);
        if (rule->type == CONSTRAINT_PIN || (!pins_only && rule->type == CONSTRAINT_MOVEMENT && rule->value >= 1))
            return id;
    }
    return NO_HANDLE;
}

handle node_pin(const struct layout *layout, handle node) {
    return holding_rule(layout, node, true);
}

handle node_layer_lock(const struct layout *layout, handle node) {
    return holding_rule(layout, node, false);
}

static int32_t present_resistance(const struct layout *layout, const struct node *node) {
    int32_t age = totals_at(layout)->revision - node->moved_at;
    return age >= RESISTANCE_LIFE ? 0 : node->resistance * (RESISTANCE_LIFE - age) / RESISTANCE_LIFE;
}

void node_note_moved(struct layout *layout, handle id) {
    struct node *node = node_edit(layout, id);
    node->resistance = (int32_t)least(RESISTANCE_CAP, present_resistance(layout, node) + RESISTANCE_STEP);
    node->moved_at = totals_at(layout)->revision;
}

double stability_factor(const struct layout *layout) {
    double stability = layout->change.stability;
    return fmin(STILLEST, stability / fmax(1 - stability, 1e-9));
}

static double greatest_k(const struct layout *layout, handle node) {
    double k = 0;
    FOR_EACH_MENTION (mention, layout, node) {
        const struct rule *rule = rule_at(layout, mention_at(layout, mention)->rule);
        if (rule->type == CONSTRAINT_MOVEMENT)
            k = fmax(k, rule->value);
    }
    return k;
}

bool node_keeps_layer(const struct layout *layout, handle node) {
    return node_at(layout, node)->seated && greatest_k(layout, node) >= 1;
}

double node_inertia(const struct layout *layout, handle node) {
    double k = greatest_k(layout, node);
    /* k adds to the option rather than scaling it, so that it also counts at stability 0. */
    return stability_factor(layout) * (1 + present_resistance(layout, node_at(layout, node)) / 1000.0) +
           4 * k / (1.1 - k);
}

/* ---- Edges ---- */

void edge_set_sense(struct layout *layout, handle id, enum sense sense, bool turned) {
    struct edge *edge = edge_edit(layout, id);
    struct list *list = &totals_edit(layout)->turned;
    if (turned && !edge->turned)
        list_insert(layout, TABLE_EDGES, offsetof(struct edge, turn), list, list->last, id);
    else if (!turned && edge->turned)
        list_remove(layout, TABLE_EDGES, offsetof(struct edge, turn), list, id);
    edge->sense = (int32_t)sense;
    edge->turned = turned;
    edge->blocked &= turned;
    edge->stretch = edge->linked = 0;
}

static bool joins(const struct edge *edge, handle a, handle b) {
    return (edge->end[SOURCE] == a && edge->end[TARGET] == b) || (edge->end[SOURCE] == b && edge->end[TARGET] == a);
}

/* The end with fewer edges, found by walking both in step, so that a hub costs nothing. */
static handle quieter_end(const struct layout *layout, const struct edge *edge) {
    handle at[2] = {NO_HANDLE, NO_HANDLE};
    for (int end = SOURCE;; end = !end)
        if (!(at[end] = layout_next_edge(layout, edge->end[end], at[end])))
            return edge->end[end];
}

int32_t edge_twin_rank(const struct layout *layout, handle id, int32_t *count) {
    const struct edge *edge = edge_at(layout, id);
    handle node = quieter_end(layout, edge);
    int32_t rank = 0;
    *count = 0;
    for (handle other = NO_HANDLE; (other = layout_next_edge(layout, node, other));) {
        const struct edge *twin = edge_at(layout, other);
        if (joins(twin, edge->end[SOURCE], edge->end[TARGET])) {
            rank += twin->serial < edge->serial;
            ++*count;
        }
    }
    return rank;
}

/* Marks what depends on the edge being there. */
static void touch_around(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    for (int end = SOURCE; end <= TARGET; end++)
        touch_shape(layout, edge->end[end]);
    if (!node_at(layout, edge->end[SOURCE])->seated || !node_at(layout, edge->end[TARGET])->seated)
        return;
    handle node = quieter_end(layout, edge);
    for (handle other = NO_HANDLE; (other = layout_next_edge(layout, node, other));)
        if (joins(edge_at(layout, other), edge->end[SOURCE], edge->end[TARGET]))
            mark(layout, EDGES_TO_CHAIN, other);
}

/* Takes the edge out of the layering and the rows, and leaves it to be decided again. */
static void withdraw_edge(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    struct change *change = &layout->change;
    if (edge->witness) {
        int32_t a = node_at(layout, edge->end[SOURCE])->layer[DOWN], b = node_at(layout, edge->end[TARGET])->layer[UP];
        change->witness_span[UP] = (int32_t)least(least(a, b), change->witness_gone ? change->witness_span[UP] : a);
        change->witness_span[DOWN] = (int32_t)most(most(a, b), change->witness_gone ? change->witness_span[DOWN] : a);
        change->witness_gone = true;
    }
    edge_unchain(layout, id);
    edge_set_sense(layout, id, SENSE_NONE, false);
    edge_edit(layout, id)->witness = false;
    mark(layout, EDGES_UNDECIDED, id);
}

static void set_incidence(struct layout *layout, handle id, bool attaches) {
    const struct edge *edge = edge_at(layout, id);
    for (int end = SOURCE; end <= TARGET; end++) {
        struct list *list = &node_edit(layout, edge->end[end])->edges[end];
        if (attaches)
            list_insert(layout, TABLE_EDGES, edge_link(end), list, list->last, id);
        else
            list_remove(layout, TABLE_EDGES, edge_link(end), list, id);
    }
    if (is_loop(edge))
        node_edit(layout, edge->end[SOURCE])->loop_count += attaches ? 1 : -1;
}

enum layout_status layout_put_edge(struct layout *layout, handle *which, const struct edge_spec *spec) {
    GUARD(layout);
    bool is_new = *which == NO_HANDLE;
    if (is_new)
        *which = pool_take(layout, TABLE_EDGES);
    handle id = *which;
    const struct edge *old = edge_at(layout, id);
    int32_t weight = (int32_t)llround(fmin(spec->weight, 1e5) * 1000);
    bool rejoined = is_new || old->end[SOURCE] != spec->source || old->end[TARGET] != spec->target;
    bool relayered = rejoined || old->min_length != spec->min_length || old->weak != spec->weak;
    if (!relayered && old->weight == weight && old->port[SOURCE] == spec->source_port &&
        old->port[TARGET] == spec->target_port && old->label_width == spec->label_width &&
        old->label_height == spec->label_height)
        return LAYOUT_OK;
    if (rejoined && !is_new) {
        touch_around(layout, id);
        withdraw_edge(layout, id);
        set_incidence(layout, id, false);
    } else if (relayered) {
        withdraw_edge(layout, id);
    }
    struct edge *edge = edge_edit(layout, id);
    edge->end[SOURCE] = spec->source;
    edge->end[TARGET] = spec->target;
    edge->port[SOURCE] = spec->source_port;
    edge->port[TARGET] = spec->target_port;
    edge->weight = weight;
    edge->min_length = spec->min_length;
    edge->weak = spec->weak;
    edge->label_width = spec->label_width;
    edge->label_height = spec->label_height;
    if (rejoined)
        set_incidence(layout, id, true);
    touch_around(layout, id);
    mark(layout, EDGES_TO_CHAIN, id);
    return LAYOUT_OK;
}

enum layout_status layout_remove_edge(struct layout *layout, handle edge) {
    GUARD(layout);
    touch_around(layout, edge);
    withdraw_edge(layout, edge);
    set_incidence(layout, edge, false);
    table_set_array(&layout->arena, &layout->tables[TABLE_ROUTES], edge, table_zero_entry, 0);
    pool_give_back(layout, TABLE_EDGES, edge);
    return LAYOUT_OK;
}

handle layout_next_edge(const struct layout *layout, handle node, handle edge) {
    const struct list *edges = node_at(layout, node)->edges;
    int end = edge && edge_at(layout, edge)->end[SOURCE] != node;
    handle next = edge ? edge_at(layout, edge)->link[end].next : edges[SOURCE].first;
    if (end == SOURCE && next)
        return next;
    if (end == SOURCE)
        next = edges[TARGET].first;
    while (next && is_loop(edge_at(layout, next)))
        next = edge_at(layout, next)->link[TARGET].next;
    return next;
}

handle layout_next_member(const struct layout *layout, handle node, handle member) {
    return member ? node_at(layout, member)->sibling.next : node_at(layout, node)->members.first;
}

/* ---- Constraints ---- */

handle layout_any_constraint(const struct layout *layout, handle node) {
    int32_t mention = node_at(layout, node)->mentions.first;
    return mention ? mention_at(layout, mention)->rule : NO_HANDLE;
}

handle rule_node(const struct layout *layout, handle rule, int which) {
    const struct list *mentions = &rule_at(layout, rule)->mentions;
    return mention_at(layout, which ? mentions->last : mentions->first)->node;
}

static bool rule_is(const struct layout *layout, handle id, const struct constraint_spec *spec) {
    const struct rule *rule = rule_at(layout, id);
    int32_t count = 0;
    FOR_EACH_NAMED (mention, layout, id)
        if (count == spec->node_count || mention_at(layout, mention)->node != spec->nodes[count++])
            return false;
    return count == spec->node_count && rule->type == (int32_t)spec->type && rule->value == spec->value &&
           rule->has_place == spec->has_place &&
           (!spec->has_place || (rule->place.x == spec->place.x && rule->place.y == spec->place.y));
}

static void clear_rule(struct layout *layout, handle id) {
    struct rule *rule = rule_edit(layout, id);
    for (int32_t mention; (mention = rule->mentions.first);) {
        handle node = mention_at(layout, mention)->node;
        list_remove(layout, TABLE_MENTIONS, offsetof(struct mention, in_rule), &rule->mentions, mention);
        list_remove(layout, TABLE_MENTIONS, offsetof(struct mention, in_node), &node_edit(layout, node)->mentions,
                    mention);
        pool_give_back(layout, TABLE_MENTIONS, mention);
        mark(layout, NODES_TOUCHED, node);
    }
    list_remove(layout, TABLE_RULES, offsetof(struct rule, peer), &totals_edit(layout)->rules[rule->type], id);
    layout->change.constraint_gone |= rule->type != CONSTRAINT_ORDER;
}

static void add_mention(struct layout *layout, handle rule, handle node) {
    int32_t id = pool_take(layout, TABLE_MENTIONS);
    struct mention *mention = mention_edit(layout, id);
    struct list *in_rule = &rule_edit(layout, rule)->mentions, *in_node = &node_edit(layout, node)->mentions;
    mention->rule = rule;
    mention->node = node;
    list_insert(layout, TABLE_MENTIONS, offsetof(struct mention, in_rule), in_rule, in_rule->last, id);
    list_insert(layout, TABLE_MENTIONS, offsetof(struct mention, in_node), in_node, in_node->last, id);
}

enum layout_status layout_put_constraint(struct layout *layout, handle *which, const struct constraint_spec *spec) {
    GUARD(layout);
    if (*which == NO_HANDLE)
        *which = pool_take(layout, TABLE_RULES);
    else if (rule_is(layout, *which, spec))
        return LAYOUT_OK;
    else
        clear_rule(layout, *which);
    struct rule *rule = rule_edit(layout, *which);
    rule->type = (int32_t)spec->type;
    rule->value = spec->value;
    rule->has_place = spec->has_place;
    rule->place = spec->has_place ? spec->place : (struct point){0};
    struct list *peers = &totals_edit(layout)->rules[spec->type];
    list_insert(layout, TABLE_RULES, offsetof(struct rule, peer), peers, peers->last, *which);
    /* Asking a node to stay is no reason to look for a better place for it. */
    bool only_holds = spec->type == CONSTRAINT_MOVEMENT || spec->type == CONSTRAINT_PIN;
    for (int32_t i = 0; i < spec->node_count; i++) {
        add_mention(layout, *which, spec->nodes[i]);
        if (!only_holds)
            mark(layout, NODES_TOUCHED, spec->nodes[i]);
    }
    mark(layout, RULES_NEW, *which);
    return LAYOUT_OK;
}

enum layout_status layout_remove_constraint(struct layout *layout, handle constraint) {
    GUARD(layout);
    clear_rule(layout, constraint);
    pool_give_back(layout, TABLE_RULES, constraint);
    return LAYOUT_OK;
}
