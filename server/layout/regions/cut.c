#include "server/layout/regions/cut.h"

#include "server/layout/regions/assign.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/tree.h"

/* The steps of one search, and the nodes of a part whose room is worth measuring for a cut. */
enum { SEARCH_STEPS = 1200, LARGEST_CUT_PART = 400 };

struct search {
    struct layout *layout;
    struct int_set *seen; /* by all searches */
    int32_t first;        /* this one's place in that */
    int32_t steps;
    bool is_open; /* it has met an earlier one, or run out of steps */
};

static void reach(struct search *search, handle node) {
    int32_t place = int_set_find(search->seen, node);
    search->is_open |= ++search->steps > SEARCH_STEPS || (place >= 0 && place < search->first);
    if (!search->is_open)
        int_set_add(search->seen, node);
}

static void reach_neighbours(struct search *search, handle id) {
    const struct layout *layout = search->layout;
    const struct node *node = node_at(layout, id);
    if (node->parent)
        reach(search, node->parent);
    for (handle edge = NO_HANDLE; !search->is_open && (edge = layout_next_edge(layout, id, edge));)
        reach(search, edge_other_end(layout, edge, id));
    for (handle member = is_container(node) ? node->members.first : NO_HANDLE; member && !search->is_open;
         member = node_at(layout, member)->sibling.next)
        reach(search, member);
    FOR_EACH_MENTION (mention, layout, id) {
        struct link link = mention_at(layout, mention)->in_constraint;
        if (link.next)
            reach(search, mention_at(layout, link.next)->node);
        if (link.previous)
            reach(search, mention_at(layout, link.previous)->node);
    }
}

static void cut_off(struct plan *plan, const struct search *search, int32_t part) {
    struct layout *layout = plan->layout;
    int_vector piece = {0}, rest = {0};
    FOR_EACH_OF (id, region_nodes(layout, part)) {
        if (!node_at(layout, id)->has_layer || node_at(layout, id)->recalled)
            return;
        if (int_set_find(search->seen, id) >= search->first)
            PUSH(&layout->arena, piece, id);
        else
            PUSH(&layout->arena, rest, id);
    }
    struct area rooms[2];
    if (!room_around(layout, piece, &rooms[0]) || !room_around(layout, rest, &rooms[1]) ||
        areas_overlap(area_grown(rooms[0], room_clearance(layout)), rooms[1]))
        return;
    int32_t own = region_new(layout, NO_HANDLE);
    assign_with_drawing(plan, piece, own);
    plan_task(plan, own);
    room_set(layout, own, &rooms[0]);
    room_set(layout, part, &rooms[1]);
}

static void search_from(struct plan *plan, struct int_set *seen, handle start) {
    struct layout *layout = plan->layout;
    if (!start || !shows(layout, TABLE_NODES, start) || int_set_has(seen, start))
        return;
    int32_t part = region_part(layout, node_at(layout, start)->region), found = 0;
    int32_t size = part == HOME ? home_count(layout, TABLE_NODES) : region_at(layout, part)->node_count;
    const struct task *task = plan_find_task(plan, part);
    if (size > LARGEST_CUT_PART || (task && (task->afresh || task->anchored)) || region_pin(layout, part))
        return;
    struct search search = {layout, seen, seen->count, 0, false};
    int_set_add(seen, start);
    for (int32_t i = search.first; i < seen->count && !search.is_open; i++) {
        found += node_at(layout, seen->items[i])->region == part;
        reach_neighbours(&search, seen->items[i]);
    }
    struct arena_mark before = arena_mark(&layout->arena);
    if (!search.is_open && 2 * found <= size)
        cut_off(plan, &search, part);
    arena_release(&layout->arena, before);
}

bool cut_parts(struct plan *plan) {
    struct layout *layout = plan->layout;
    struct int_set seen = int_set_new(&layout->change_arena);
    if (plan->regroups || plan->is_sequel || is_one_part(layout))
        return false;
    int32_t before = totals_at(layout)->pools[TABLE_REGIONS].alive;
    for (int32_t i = 0, count = plan->dirty[TABLE_EDGES].count; i < count; i++) {
        handle id = plan->dirty[TABLE_EDGES].items[i];
        const struct edge *edge = edge_at(layout, id), *old = committed_edge(layout, id);
        for (int end = SOURCE; end <= TARGET && old->serial > 0; end++)
            if (old->end[SOURCE] != edge->end[SOURCE] || old->end[TARGET] != edge->end[TARGET])
                search_from(plan, &seen, old->end[end]);
    }
    for (int32_t i = 0, count = plan->dirty[TABLE_NODES].count; i < count; i++) {
        handle id = plan->dirty[TABLE_NODES].items[i];
        const struct node *node = node_at(layout, id), *old = committed_node(layout, id);
        if (old->serial > 0 &&
            ((old->parent && old->parent != node->parent) || (old->mentions.first && !node->mentions.first)))
            search_from(plan, &seen, id);
    }
    return totals_at(layout)->pools[TABLE_REGIONS].alive > before;
}
