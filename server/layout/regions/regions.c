#include "server/layout/regions/regions.h"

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

static bool has_pins(const struct layout *layout) {
    bool any = region_pin(layout, HOME);
    FOR_EACH_PART(part, layout)
    any |= region_pin(layout, part) != NO_HANDLE;
    return any;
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
    plan->regroups = demand.restarts || (demand.scope == SCOPE_SCRATCH && !has_pins(layout));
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

static void draw_home(struct plan *plan, bool restores) {
    struct layout *layout = plan->layout;
    if (has_regions(layout) && !home_count(layout, TABLE_NODES)) {
        empty_home(layout);
        return;
    }
    if (has_regions(layout) && (restores || !concerns_home(plan)))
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

static void route_bridges(const struct plan *plan) {
    int64_t started = now_us(plan->layout);
    bridges_route(plan->layout, plan->bridges);
    end_phase(plan->layout, PHASE_ROUTE, &started);
}

/* Gives pairs of nodes whose parts must yet become one. */
static int_vector carry_out(struct plan *plan) {
    struct layout *layout = plan->layout;
    struct parts parts = parts_join(plan);
    assign_strays(plan, &parts);
    assign_edges_and_constraints(plan);
    if (cut_parts(plan))
        assign_edges_and_constraints(plan);

    bool restores = memento_restore(plan);
    if (!restores)
        tasks_gather(plan);
    arena_release(&layout->arena, (struct arena_mark){0});
    draw_home(plan, restores);
    if (!restores)
        tasks_run(plan);

    int_vector clashes = totals_at(layout)->parts.first ? pack_parts(plan) : (int_vector){0};
    if (totals_at(layout)->boxes && !restores && !clashes.count)
        route_bridges(plan);
    if (!restores)
        memento_update(plan);
    return clashes;
}

enum layout_status regions_update(struct layout *layout, double stability, enum scope scope) {
    GUARD(layout);
    struct bridges *bridges = TAKE(&layout->change_arena, struct bridges, 1);
    bridges->to_route = bridges->drawn = int_set_new(&layout->change_arena);
    update_begin(layout);
    struct plan *plan = first_plan(layout, (struct demand){update_restarts(layout), scope, stability}, bridges);
    for (int_vector clashes; (clashes = carry_out(plan)).count;) {
        plan = plan_new(layout, (struct demand){false, SCOPE_NEARBY, plan->demand.stability}, bridges);
        plan->is_sequel = true;
        plan->clashes = clashes;
    }
    stow_collapsed(layout);
    update_finish(layout);
    return LAYOUT_OK;
}
