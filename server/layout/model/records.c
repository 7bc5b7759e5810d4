#include "server/layout/model/records.h"

#include <math.h>

#include "server/layout/model/frame.h"

/* Learned resistance (Mai), in thousandths of the ordinary charge. A move adds one step, up to the cap, which keeps it
 * from ever being a lock; it fades to nothing over so many changes. */
enum { RESISTANCE_STEP = 300, RESISTANCE_CAP = 1000, RESISTANCE_LIFE = 8 };
/* The charges at stability 1, over those at 0.5. */
static const double STILLEST = 200;
/* The charges while tidying, over those in an edit. Whole branches must move to shorten one edge. */
static const double TIDYING = 0.1;

bool node_within(const struct layout *layout, handle inner, handle outer) {
    while (inner && inner != outer)
        inner = node_at(layout, inner)->parent;
    return inner == outer;
}

handle node_shown_as(const struct layout *layout, handle node) {
    while (is_hidden(node_at(layout, node)))
        node = node_at(layout, node)->parent;
    return node;
}

bool node_is_full_pool(const struct node *node) {
    return node->lane_count && node->lane_count == node->member_count;
}

/* Puts the first on top. Lanes are mostly added in their order, and so are read from the last. */
static void push_lanes(struct layout *layout, struct list siblings, int_vector *stack) {
    int32_t first = stack->count;
    for (handle id = siblings.last; id; id = node_at(layout, id)->sibling.previous) {
        const struct node *lane = node_at(layout, id);
        if (lane->kind != KIND_LANE || lane->region != HOME)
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

int_vector containers_around(struct layout *layout, int_vector nodes) {
    keyed_vector found = {0};
    struct int_set seen = int_set_new(&layout->arena);
    FOR_EACH_IN (start, nodes) {
        handle id = is_container(node_at(layout, start)) ? start : node_at(layout, start)->parent;
        for (; id && int_set_add(&seen, id); id = node_at(layout, id)->parent) {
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

handle hinted_origin(const struct layout *layout) {
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        if (is_plain_node(layout, id) && (node_hint(layout, id)->exact || layout->change.scope == SCOPE_SKETCH))
            return id;
    return NO_HANDLE;
}

static handle holding_constraint(const struct layout *layout, handle node, bool pins_only) {
    if (!layout->change.pins_hold || !node_at(layout, node)->mentions.first)
        return NO_HANDLE;
    /* A node that is new in this change has no place to be held at, unless its pin names one. */
    const struct node *committed = table_committed(&layout->tables[TABLE_NODES], node);
    const struct hint *hint = node_hint(layout, node);
    if (committed->serial <= 0 && !node_at(layout, node)->recalled && !(hint && hint->exact))
        return NO_HANDLE;
    FOR_EACH_MENTION (mention, layout, node) {
        handle id = mention_at(layout, mention)->constraint;
        const struct constraint *constraint = constraint_at(layout, id);
        if (constraint->type == CONSTRAINT_PIN ||
            (!pins_only && constraint->type == CONSTRAINT_MOVEMENT && constraint->value >= 1))
            return id;
    }
    return NO_HANDLE;
}

handle node_pin(const struct layout *layout, handle node) {
    return holding_constraint(layout, node, true);
}

handle node_layer_lock(const struct layout *layout, handle node) {
    return holding_constraint(layout, node, false);
}

static int32_t present_resistance(const struct layout *layout, const struct node *node) {
    int32_t age = totals_at(layout)->revision - node->moved_at;
    return age < 0 || age >= RESISTANCE_LIFE ? 0 : node->resistance * (RESISTANCE_LIFE - age) / RESISTANCE_LIFE;
}

void node_note_moved(struct layout *layout, handle id) {
    struct node *node = node_edit(layout, id);
    node->resistance = (int32_t)least(RESISTANCE_CAP, present_resistance(layout, node) + RESISTANCE_STEP);
    node->moved_at = totals_at(layout)->revision;
}

double stability_factor(const struct layout *layout) {
    double stability = layout->change.stability;
    return fmin(STILLEST, (layout->change.tidies ? TIDYING : 1) * stability / fmax(1 - stability, 1e-9));
}

double node_greatest_k(const struct layout *layout, handle node) {
    double k = 0;
    FOR_EACH_MENTION (mention, layout, node) {
        const struct constraint *constraint = constraint_at(layout, mention_at(layout, mention)->constraint);
        if (constraint->type == CONSTRAINT_MOVEMENT)
            k = fmax(k, constraint->value);
    }
    return k;
}

bool node_keeps_layer(const struct layout *layout, handle node) {
    return node_at(layout, node)->has_layer && node_greatest_k(layout, node) >= 1;
}

double node_inertia(const struct layout *layout, handle node) {
    double k = node_greatest_k(layout, node);
    /* k adds to the option rather than scaling it, so that it also counts at stability 0. */
    return stability_factor(layout) * (1 + present_resistance(layout, node_at(layout, node)) / 1000.0) +
           4 * k / (1.1 - k);
}

void edge_set_sense(struct layout *layout, handle id, enum sense sense, bool turned) {
    struct edge *edge = edge_edit(layout, id);
    struct list *list = &totals_edit(layout)->turned;
    if (edge->region == HOME && turned && !edge->turned)
        list_insert(layout, TABLE_EDGES, offsetof(struct edge, turn), list, list->last, id);
    else if (edge->region == HOME && !turned && edge->turned)
        list_remove(layout, TABLE_EDGES, offsetof(struct edge, turn), list, id);
    edge->sense = (int32_t)sense;
    edge->turned = turned;
    edge->blocked &= turned;
    edge->stretch = edge->linked = 0;
}

void edge_note_cycle_cut(struct layout *layout, const struct edge *edge) {
    struct change *change = &layout->change;
    int32_t a = node_at(layout, edge->end[SOURCE])->layer[DOWN], b = node_at(layout, edge->end[TARGET])->layer[UP];
    change->cut_span[UP] = (int32_t)least(least(a, b), change->cycle_cut ? change->cut_span[UP] : a);
    change->cut_span[DOWN] = (int32_t)most(most(a, b), change->cycle_cut ? change->cut_span[DOWN] : a);
    change->cycle_cut = true;
}

handle edge_quieter_end(const struct layout *layout, const struct edge *edge) {
    handle at[2] = {NO_HANDLE, NO_HANDLE};
    for (int end = SOURCE;; end = !end)
        if (!(at[end] = layout_next_edge(layout, edge->end[end], at[end])))
            return edge->end[end];
}

/* Notes the ranks of the edge and all its twins, so that a thousand of them cost one walk and not a thousand. */
static void rank_twins(struct layout *layout, const struct edge *edge) {
    struct arena_mark start = arena_mark(&layout->arena);
    keyed_vector twins = {0};
    handle node = edge_quieter_end(layout, edge);
    for (handle other = NO_HANDLE; (other = layout_next_edge(layout, node, other));)
        if (are_twins(edge_at(layout, other), edge))
            PUSH(&layout->arena, twins, (struct keyed){edge_at(layout, other)->serial, other});
    sort_keyed(&layout->arena, twins.items, twins.count);

    for (int32_t rank = 0; rank < twins.count; rank++) {
        int_set_add(&layout->change.ranked, twins.items[rank].item);
        PUSH(&layout->change_arena, layout->change.twin_ranks, (struct twin_rank){rank, twins.count});
    }
    arena_release(&layout->arena, start);
}

int32_t edge_twin_rank(struct layout *layout, handle id, int32_t *count) {
    if (!int_set_has(&layout->change.ranked, id))
        rank_twins(layout, edge_at(layout, id));
    struct twin_rank known = layout->change.twin_ranks.items[int_set_find(&layout->change.ranked, id)];
    *count = known.count;
    return known.rank;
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

handle layout_any_constraint(const struct layout *layout, handle node) {
    int32_t mention = node_at(layout, node)->mentions.first;
    mention = mention ? mention : node_at(layout, node)->resting.first;
    return mention ? mention_at(layout, mention)->constraint : NO_HANDLE;
}

handle constraint_node(const struct layout *layout, handle constraint, int which) {
    const struct list *mentions = &constraint_at(layout, constraint)->mentions;
    return mention_at(layout, which ? mentions->last : mentions->first)->node;
}
