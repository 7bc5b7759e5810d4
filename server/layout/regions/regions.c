#include "server/layout/regions/regions.h"

#include <stdlib.h>

#include "server/layout/change/apart.h"
#include "server/layout/change/update.h"
#include "server/layout/regions/assign.h"
#include "server/layout/regions/boxes.h"
#include "server/layout/regions/bridges.h"
#include "server/layout/regions/cut.h"
#include "server/layout/regions/engines.h"
#include "server/layout/regions/memento.h"
#include "server/layout/regions/pack.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/slide.h"
#include "server/layout/regions/stow.h"
#include "server/layout/regions/tasks.h"
#include "server/layout/regions/tree.h"
#include "server/layout/rows/rows.h"

void regions_dissolve(struct layout *layout) {
    if (!has_regions(layout))
        return;
    FOR_EACH_OF (id, pool_in_order(layout, TABLE_NODES)) {
        if (node_at(layout, id)->inside)
            node_edit(layout, id)->inside = 0;
        if (node_at(layout, id)->region > HOME)
            node_set_region(layout, id, HOME);
    }
    FOR_EACH_OF (id, pool_in_order(layout, TABLE_EDGES))
        if (edge_at(layout, id)->region > HOME)
            edge_set_region(layout, id, HOME);
    FOR_EACH_OF (id, pool_in_order(layout, TABLE_CONSTRAINTS))
        if (constraint_at(layout, id)->region > HOME)
            constraint_set_region(layout, id, HOME);
    FOR_EACH_OF (id, pool_in_order(layout, TABLE_REGIONS)) {
        engine_drop(layout, id);
        room_set(layout, id, NULL);
        region_remove(layout, id);
    }
    layout->change.departures.count = 0;
}

/* Whether a constraint holds some node to its place or its layer. */
static bool has_locks(const struct layout *layout) {
    for (handle id = 1; id <= highest(layout, TABLE_CONSTRAINTS); id++) {
        const struct constraint *constraint = constraint_at(layout, id);
        if (shows(layout, TABLE_CONSTRAINTS, id) &&
            (constraint->type == CONSTRAINT_PIN || (constraint->type == CONSTRAINT_MOVEMENT && constraint->value >= 1)))
            return true;
    }
    return false;
}

static void take_everything(struct plan *plan) {
    struct layout *layout = plan->layout;
    regions_dissolve(layout);
    room_set(layout, HOME, NULL);
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_CONSTRAINTS; pool++)
        int_set_add_all(&plan->dirty[pool], home_in_order(layout, pool));
    int_set_add_all(&plan->strays, AS_VECTOR(plan->dirty[TABLE_NODES]));
}

static void take_written(struct plan *plan) {
    struct layout *layout = plan->layout;
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_CONSTRAINTS; pool++) {
        int_set_add_all(&plan->dirty[pool], AS_VECTOR(layout->tables[pool].written));
        plan->edited[pool] = plan->dirty[pool].count;
    }
    FOR_EACH_IN (id, plan->hinted)
        int_set_add(&plan->dirty[TABLE_NODES], id);
    FOR_EACH_IN (id, layout->marks[NODES_REGROUPED])
        if (shows(layout, TABLE_NODES, id))
            int_set_add(&plan->strays, id);

    /* While it is the only part, its room is not kept. */
    const struct hull *hull = &totals_at(layout)->hull;
    struct area room =
        area_in_frame(layout, (struct area){{hull->low[0], hull->high[0]}, {hull->low[1], hull->high[1]}});
    if (!totals_at(layout)->parts.first)
        room_set(layout, HOME, hull->filled ? &room : NULL);
}

static struct plan *first_plan(struct layout *layout, struct demand demand, struct bridges *bridges) {
    struct plan *plan = plan_new(layout, demand, bridges);
    int_set_add_all(&plan->new_constraints, AS_VECTOR(layout->marks[CONSTRAINTS_NEW]));
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        plan_hint_at(plan, id, *node_hint(layout, id));
    plan->regroups =
        demand.restarts || (demand.scope == SCOPE_SCRATCH && (is_freely_arranged(layout) || !has_locks(layout)));
    (plan->regroups ? take_everything : take_written)(plan);
    boxes_update(plan);
    return plan;
}

static void empty_home(struct layout *layout) {
    const struct totals *before = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    room_set(layout, HOME, NULL);
    if (!before->pools[TABLE_VERTICES].alive && !totals_at(layout)->pools[TABLE_VERTICES].highest)
        return;
    layout->change.cleared = true;
    rows_clear(layout);
    struct totals *totals = totals_edit(layout);
    totals->pinned = (struct pinned){0};
    totals->first_row = totals->last_row = 0;
}

static bool concerns_home(const struct plan *plan) {
    const struct layout *layout = plan->layout;
    bool concerns = plan_find_task(plan, HOME) || plan->demand.scope != SCOPE_NEARBY || is_respaced(layout);
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_CONSTRAINTS; pool++) {
        FOR_EACH_IN (id, plan->dirty[pool]) {
            const struct record_head *old = table_committed(&layout->tables[pool], id),
                                     *now = head_at(layout, pool, id);
            concerns |= (old->serial > 0 && old->region == HOME) || (now->serial > 0 && now->region == HOME);
        }
    }
    return concerns;
}

static void draw_home(struct plan *plan) {
    struct layout *layout = plan->layout;
    if (has_regions(layout) && !home_count(layout, TABLE_NODES)) {
        empty_home(layout);
        return;
    }
    if (has_regions(layout) && (plan->restores || !concerns_home(plan)))
        return;
    struct task *task = plan_task(plan, HOME);
    FOR_EACH_IN (id, plan->hinted)
        if (is_plain_node(layout, id) && !node_hint(layout, id))
            node_set_hint(layout, id, *plan_hint(plan, id));

    layout->change.hides_regions = has_regions(layout);
    if (plan->is_sequel && layout->change.has_rows)
        update_rows_again(layout);
    else
        update_rows(layout, plan->demand.stability, task->afresh ? SCOPE_SCRATCH : plan->demand.scope);
    layout->change.hides_regions = false;
    layout->change.has_rows = true;
    task->is_drawn = totals_at(layout)->parts.first && room_around_home(layout, &task->area);
    task->is_located = !plan->regroups || task->anchored;
}

/* Gives pairs of nodes whose parts must yet become one. */
static int_vector carry_out(struct plan *plan) {
    struct layout *layout = plan->layout;
    struct parts parts = parts_join(plan);
    assign_strays(plan, &parts);
    assign_edges_and_constraints(plan);
    if (cut_parts(plan))
        assign_edges_and_constraints(plan);

    plan->restores = memento_restore(plan);
    if (!plan->restores)
        tasks_gather(plan);
    arena_release(&layout->arena, (struct arena_mark){0});
    draw_home(plan);
    if (!plan->restores) {
        tasks_run(plan);
        memento_forget(plan);
    }
    return totals_at(layout)->parts.first ? pack_parts(plan) : (int_vector){0};
}

static struct plan *sequel_to(const struct plan *first) {
    struct layout *layout = first->layout;
    struct plan *plan = plan_new(layout, (struct demand){false, SCOPE_NEARBY, first->demand.stability}, first->bridges);
    plan->is_sequel = true;
    /* The count of crossings needs the marks of the whole change, unless it is made anew. */
    for (enum mark which = 0; which < MARK_COUNT; which++)
        if (layout->change.cleared || which <= VERTICES_TO_PLACE)
            unmark_all(layout, which);
    layout->change.hints.count = 0;
    return plan;
}

/* Gives whether any parts had to become one. */
static bool carry_out_wholly(struct plan *plan) {
    int_vector clashes = carry_out(plan);
    bool joins = clashes.count;
    while (clashes.count) {
        plan = sequel_to(plan);
        plan->clashes = clashes;
        clashes = carry_out(plan);
    }
    return joins;
}

static bool follow_slides(const struct plan *first) {
    struct layout *layout = first->layout;
    int_vector nodes = slide_towards_wires(layout);
    if (!nodes.count)
        return false;
    struct plan *plan = sequel_to(first);
    plan->demand.stability = 1;
    FOR_EACH_IN (id, nodes) {
        int_set_add(&plan->dirty[TABLE_NODES], id);
        mark(layout, NODES_RESHAPED, id);
    }
    layout->change.stability = 1;
    return carry_out_wholly(plan);
}

/* A node that changes its size may keep its corner or its centre. */
static bool has_stayed(struct box was, struct box now) {
    return (was.x == now.x && was.y == now.y) || (llabs(2 * (now.x - was.x) + now.width - was.width) <= 1 &&
                                                  llabs(2 * (now.y - was.y) + now.height - was.height) <= 1);
}

/* To an engine, a pin that comes from another region is only a wish as far as its layer's y goes. */
static void check_pins(const struct plan *plan) {
    struct layout *layout = plan->layout;
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written) {
        const struct node *node = node_at(layout, id), *old = committed_node(layout, id);
        if (old->serial <= 0 || is_hidden(old) || old->kind != node->kind || (!old->region && !node->region))
            continue;
        handle pin = NO_HANDLE;
        bool is_sent = false;
        FOR_EACH_MENTION (mention, layout, id) {
            handle own = mention_at(layout, mention)->constraint;
            pin = constraint_at(layout, own)->type == CONSTRAINT_PIN ? own : pin;
            is_sent |= constraint_at(layout, own)->has_place && int_set_has(&plan->new_constraints, own);
        }
        if (!pin || is_sent || has_stayed(old->drawn, node->drawn))
            continue;
        blame(layout, pin);
        fail(layout, LAYOUT_CONFLICT, "pins that were drawn apart would now share layers, and are not in line");
    }
}

enum layout_status regions_update(struct layout *layout, double stability, enum scope scope) {
    GUARD(layout);
    struct bridges *bridges = TAKE(&layout->change_arena, struct bridges, 1);
    bridges->to_route = bridges->drawn = int_set_new(&layout->change_arena);
    update_begin(layout);
    struct plan *plan = first_plan(layout, (struct demand){update_restarts(layout), scope, stability}, bridges);
    bool joins = carry_out_wholly(plan);
    if (!plan->restores)
        joins |= follow_slides(plan);
    if (!plan->demand.restarts && (joins || totals_at(layout)->boxes || plan->regions.count > 1))
        check_pins(plan);

    int64_t started = now_us(layout);
    if (totals_at(layout)->boxes && (joins || !plan->restores))
        bridges_route(layout, bridges);
    end_phase(layout, PHASE_ROUTE, &started);
    if (!joins)
        memento_keep(plan);
    stow_collapsed(layout);
    update_finish(layout);
    return LAYOUT_OK;
}
