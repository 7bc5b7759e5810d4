#include "server/layout/regions/tasks.h"

#include <string.h>

#include "server/layout/change/update.h"
#include "server/layout/geometry/drawn.h"
#include "server/layout/regions/border.h"
#include "server/layout/regions/engines.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/seed.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/terminals.h"
#include "server/layout/regions/tree.h"

/* ---- Gathering ---- */

static void take_departures(struct plan *plan) {
    struct layout *layout = plan->layout;
    for (int32_t i = 0; i < layout->change.departures.count; i++) {
        struct departure departure = layout->change.departures.items[i];
        if (region_at(layout, departure.region)->serial <= 0)
            continue;
        struct task *task = plan_task(plan, departure.region);
        if (departure.twin)
            PUSH(&layout->change_arena, task->gone[departure.pool], departure.twin);
    }
    layout->change.departures.count = 0;
}

/* The boxes in a group take their direction and gaps from it, unless they have their own. */
static void pass_options_down(struct plan *plan, handle id) {
    struct layout *layout = plan->layout;
    const struct node *node = node_at(layout, id), *old = committed_node(layout, id);
    if (!is_container(node) || old->serial <= 0 ||
        (old->parent == node->parent && !memcmp(&old->frame, &node->frame, sizeof old->frame)))
        return;
    FOR_EACH_OF (inner, nodes_within(layout, id))
        if (node_at(layout, inner)->inside)
            plan_task(plan, node_at(layout, inner)->inside)->is_respaced = true;
}

static void take_dirty(struct plan *plan) {
    struct layout *layout = plan->layout;
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_CONSTRAINTS; pool++) {
        FOR_EACH_IN (id, plan->dirty[pool]) {
            if (!shows(layout, pool, id) || !is_apart(layout, pool, id))
                continue;
            struct task *task = plan_task(plan, head_at(layout, pool, id)->region);
            PUSH(&layout->change_arena, task->put[pool], id);
            if (pool == TABLE_NODES && node_at(layout, id)->inside && plan_edits(plan, pool, id))
                plan_task(plan, node_at(layout, id)->inside);
            if (pool == TABLE_NODES && totals_at(layout)->boxes && !plan->regroups)
                pass_options_down(plan, id);
        }
    }
}

void tasks_gather(struct plan *plan) {
    struct layout *layout = plan->layout;
    take_departures(plan);
    take_dirty(plan);
    bool respaced = !plan->is_sequel && is_respaced(layout);
    for (int32_t id = 1; (respaced || plan->demand.scope != SCOPE_NEARBY) && id <= highest(layout, TABLE_REGIONS); id++)
        if (region_at(layout, id)->serial > 0)
            plan_task(plan, id)->is_respaced |= respaced;

    for (int32_t i = 0; i < plan->tasks.count; i++) {
        int32_t id = plan->tasks.items[i]->region;
        const struct region *region = region_at(layout, id);
        if (id != HOME && region->serial > 0 && !region->node_count) {
            engine_drop(layout, id);
            room_set(layout, id, NULL);
            region_remove(layout, id);
        } else if (region->owner) {
            plan_task(plan, region->outer);
        }
    }
}

/* ---- Running ---- */

static void list_records(struct layout *layout, int32_t region, int_vector records[RECORD_POOLS]) {
    struct int_set constraints = int_set_new(&layout->arena);
    int_vector nodes = region_all_nodes(layout, region);
    memset(records, 0, RECORD_POOLS * sizeof *records);
    FOR_EACH_IN (id, nodes) {
        if (node_at(layout, id)->region != region)
            break;
        PUSH(&layout->change_arena, records[TABLE_NODES], id);
        FOR_EACH_MENTION (mention, layout, id)
            if (int_set_add(&constraints, mention_at(layout, mention)->constraint))
                PUSH(&layout->change_arena, records[TABLE_CONSTRAINTS], mention_at(layout, mention)->constraint);
    }
    FOR_EACH_OF (id, region_all_edges(layout, region, nodes))
        if (edge_at(layout, id)->region == region)
            PUSH(&layout->change_arena, records[TABLE_EDGES], id);
}

static void forget_engine(struct layout *layout, int32_t region, int_vector records[RECORD_POOLS]) {
    list_records(layout, region, records);
    engine_drop(layout, region);
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_CONSTRAINTS; pool++)
        FOR_EACH_IN (id, records[pool])
            if (head_at(layout, pool, id)->twin)
                ((struct record_head *)table_write(&layout->arena, &layout->tables[pool], id))->twin = NO_HANDLE;
    region_edit(layout, region)->origin = (struct point){0, 0};
}

void region_forget_engine(struct layout *layout, int32_t region) {
    int_vector records[RECORD_POOLS];
    forget_engine(layout, region, records);
}

static void open_empty_engine(struct job *job) {
    memset(job->task->gone, 0, sizeof job->task->gone);
    forget_engine(job->layout, job->region, job->task->put);
    job->engine = engine_open(job->layout, job->region);
}

static void open_engine(struct job *job, const struct options *options) {
    struct layout *layout = job->layout;
    struct task *task = job->task;
    const struct region *region = region_at(layout, job->region);
    task->afresh |= job->plan->regroups || (region->newest_page && region->direction != (int32_t)options->direction);
    if (region->newest_page && !task->afresh) {
        job->engine = engine_open(layout, job->region);
        job->origin = region->origin;
        return;
    }
    open_empty_engine(job);
    task->afresh |= !region->is_new && region->direction != (int32_t)options->direction;
    if (!task->afresh && !seed_engine(job, options)) {
        task->afresh = true;
        open_empty_engine(job);
    }
}

static void note_result(const struct job *job) {
    const struct totals *totals = totals_at(job->engine);
    struct region *region = region_edit(job->layout, job->region);
    handle pin = constraint_at(job->engine, totals->constraints[CONSTRAINT_PIN].first)->twin;
    region->pin = pin < 0 ? -pin : pin;
    region->direction = options_at(job->engine)->direction;
    region->first_layer = (totals->first_row + 1) >> 1;
    region->is_new = false;
}

static struct area room_of_engine(const struct job *job) {
    const struct hull *hull = &totals_at(job->engine)->hull;
    return area_in_frame(job->layout,
                         area_between(point_plus((struct point){hull->low[0], hull->low[1]}, job->origin),
                                      point_plus((struct point){hull->high[0], hull->high[1]}, job->origin)));
}

/* Tells the region around a box of it, unless all that it sees is as it was. */
static void pass_outwards(const struct job *job, handle old_pin) {
    struct layout *layout = job->layout;
    const struct region *region = region_at(layout, job->region);
    struct area was = drawn_box(layout, region->owner);
    bool is_same = !memcmp(&was, &job->task->area, sizeof was) && old_pin == region->pin &&
                   !id_set_has(&layout->tables[TABLE_PORTS].written, region->owner);
    if ((!is_same || region->pin) && int_set_add(&job->plan->dirty[TABLE_NODES], region->owner)) {
        struct task *outer = plan_task(job->plan, region->outer);
        PUSH(&layout->change_arena, outer->put[TABLE_NODES], region->owner);
    }
}

static bool is_idle(const struct plan *plan, const struct task *task) {
    handle owner = region_at(plan->layout, task->region)->owner;
    bool idle = !task->afresh && !task->is_respaced && plan->demand.scope == SCOPE_NEARBY &&
                !(owner && plan_edits(plan, TABLE_NODES, owner));
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_CONSTRAINTS; pool++)
        idle = idle && !task->gone[pool].count && !task->put[pool].count;
    return idle;
}

static void run(struct plan *plan, struct task *task) {
    struct layout *layout = plan->layout;
    struct job job = {plan, layout, .task = task, .region = task->region};
    handle owner = region_at(layout, job.region)->owner, old_pin = region_at(layout, job.region)->pin;
    struct options options = region_options(layout, job.region);
    open_engine(&job, &options);
    engine_expect(layout, job.engine, layout_set_options(job.engine, &options));
    twins_remove_links(&job);
    twins_put(&job);
    if (owner)
        terminals_put(&job);
    twins_remove_nodes(&job);

    /* Learned resistance fades by the graph's changes. */
    totals_edit(job.engine)->revision = (int32_t)most(0, totals_at(layout)->revision - 1);
    engine_expect(layout, job.engine, layered_update(job.engine, plan->demand.stability, plan->demand.scope));

    twins_read(&job);
    task->area = owner ? border_fit(&job) : room_of_engine(&job);
    task->is_drawn = true;
    task->is_located = !task->afresh || task->anchored;
    note_result(&job);
    if (owner)
        pass_outwards(&job, old_pin);
    engine_keep(layout, job.region);
}

void tasks_run(struct plan *plan) {
    struct layout *layout = plan->layout;
    keyed_vector order = {0};
    for (int32_t i = 0; i < plan->tasks.count; i++) {
        int32_t region = plan->tasks.items[i]->region;
        if (region != HOME && region_at(layout, region)->serial > 0)
            PUSH(&layout->arena, order, (struct keyed){-region_depth(layout, region), i});
    }
    sort_keyed(&layout->arena, order.items, order.count);
    struct arena_mark start = arena_mark(&layout->arena);
    for (int32_t i = 0; i < order.count; i++) {
        if (!is_idle(plan, plan->tasks.items[order.items[i].item]))
            run(plan, plan->tasks.items[order.items[i].item]);
        arena_release(&layout->arena, start);
    }
}
