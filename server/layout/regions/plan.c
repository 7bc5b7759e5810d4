#include "server/layout/regions/plan.h"

#include "server/layout/regions/tree.h"

struct plan *plan_new(struct layout *layout, struct demand demand, struct bridges *bridges) {
    struct plan *plan = TAKE(&layout->change_arena, struct plan, 1);
    struct int_set empty = int_set_new(&layout->change_arena);
    *plan = (struct plan){layout,
                          demand,
                          .strays = empty,
                          .regions = empty,
                          .dirty = {empty, empty, empty},
                          .hinted = empty,
                          .new_constraints = empty,
                          .bridges = bridges};
    return plan;
}

void plan_hint_at(struct plan *plan, handle node, struct hint hint) {
    if (int_set_add(&plan->hinted, node))
        PUSH(&plan->layout->change_arena, plan->hints, hint);
}

struct task *plan_find_task(const struct plan *plan, int32_t region) {
    int32_t place = int_set_find(&plan->regions, region);
    return place < 0 ? NULL : plan->tasks.items[place];
}

struct task *plan_task(struct plan *plan, int32_t region) {
    struct arena *arena = &plan->layout->change_arena;
    if (int_set_add(&plan->regions, region)) {
        struct task *task = TAKE(arena, struct task, 1);
        task->region = region;
        PUSH(arena, plan->tasks, task); /* NOLINT(bugprone-sizeof-expression): the items are pointers */
    }
    return plan_find_task(plan, region);
}

const struct hint *plan_hint(const struct plan *plan, handle node) {
    int32_t place = int_set_find(&plan->hinted, node);
    return place < 0 ? NULL : &plan->hints.items[place];
}

bool plan_place_of(const struct plan *plan, handle node, struct point *corner) {
    const struct layout *layout = plan->layout;
    FOR_EACH_MENTION (mention, layout, node) {
        handle id = mention_at(layout, mention)->constraint;
        const struct constraint *constraint = constraint_at(layout, id);
        if (constraint->type == CONSTRAINT_PIN && constraint->has_place && int_set_has(&plan->new_constraints, id)) {
            *corner = constraint->place;
            return true;
        }
    }
    const struct hint *hint = plan_hint(plan, node);
    if (hint)
        *corner = hint->corner;
    return hint;
}

bool plan_pinned_place(const struct plan *plan, handle pin, struct point *corner) {
    const struct layout *layout = plan->layout;
    const struct constraint *constraint = constraint_at(layout, pin);
    handle node = constraint_node(layout, pin, 0);
    bool is_sent = constraint->has_place && int_set_has(&plan->new_constraints, pin);
    struct box drawn = node_at(layout, node)->drawn;
    *corner = is_sent ? constraint->place : (struct point){drawn.x, drawn.y};
    return is_sent || plan->is_sequel || (!plan->demand.restarts && committed_node(layout, node)->serial > 0);
}

void plan_touch_within(struct plan *plan, handle node) {
    struct layout *layout = plan->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    FOR_EACH_OF (id, nodes_within(layout, node)) {
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
            int_set_add(&plan->dirty[TABLE_EDGES], edge);
        FOR_EACH_MENTION (mention, layout, id)
            int_set_add(&plan->dirty[TABLE_CONSTRAINTS], mention_at(layout, mention)->constraint);
    }
    arena_release(&layout->arena, start);
}
