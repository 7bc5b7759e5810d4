/* A change from start to end: which passes it needs. */
#include <stdlib.h>

#include "server/layout/change/pass.h"
#include "server/layout/change/savepoint.h"
#include "server/layout/geometry/bounds.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/records.h"
#include "server/layout/named/aspect.h"
#include "server/layout/order/crossings.h"
#include "server/layout/regions/apart.h"
#include "server/layout/regions/recall.h"

static bool method_changed(const struct options *a, const struct options *b) {
    return a->direction != b->direction || a->cycle_breaking != b->cycle_breaking || a->layering != b->layering ||
           a->max_layer_nodes != b->max_layer_nodes || a->max_width != b->max_width ||
           a->aspect_ratio != b->aspect_ratio || a->ordering != b->ordering || a->placement != b->placement ||
           a->spline_fitting != b->spline_fitting;
}

/* A new order that does not yet hold sets its nodes free, and a new pin with a place is a hint that must be obeyed. */
static void read_new_constraints(struct layout *layout) {
    FOR_EACH_IN (id, layout->marks[CONSTRAINTS_NEW]) {
        const struct constraint *constraint = constraint_at(layout, id);
        if (constraint->serial <= 0)
            continue;
        handle nodes[] = {constraint_node(layout, id, 0), constraint_node(layout, id, 1)};
        if (constraint->type == CONSTRAINT_PIN && constraint->has_place)
            node_set_hint(layout, nodes[0], (struct hint){constraint->place, true});
        const struct node *a = node_at(layout, nodes[0]), *b = node_at(layout, nodes[1]);
        if (constraint->type == CONSTRAINT_ORDER &&
            (is_container(a) ||
             (a->layer[UP] == b->layer[UP] && node_home_x(layout, nodes[0]) > node_home_x(layout, nodes[1]))))
            for (int i = 0; i < 2; i++)
                mark(layout, NODES_RELEASED, nodes[i]);
    }
}

static bool is_sketch(const struct layout *layout) {
    int32_t hinted = 0;
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        hinted += is_plain_node(layout, id);
    return hinted && hinted == home_count(layout, TABLE_NODES) - totals_at(layout)->containers;
}

/* A drawing from scratch comes first, and hints then act on it as they would in an edit of their own. */
static void follow_hints(struct layout *layout) {
    struct change *change = &layout->change;
    for (enum mark which = 0; which < MARK_COUNT; which++)
        if (which != NODES_HINTED)
            unmark_all(layout, which);
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        mark(layout, NODES_TOUCHED, id);
    change->scope = SCOPE_NEARBY;
    change->lanes_changed = change->cycle_cut = change->constraint_gone = false;
    change->pins_hold = true;
    pass_run(layout, RESTRAINT_NONE);
}

static void draw_freely(struct layout *layout) {
    pass_run(layout, RESTRAINT_NONE);
}

static void show_totals(struct layout *layout) {
    struct totals *totals = totals_edit(layout);
    const struct hull *hull = &totals->hull;
    totals->shown = (struct shown){{hull->low[0], hull->low[1]}, {hull->high[0], hull->high[1]}, totals->crossings};
}

/* Keeps well within what a stored drawing may hold, so that all that is saved can be adopted. */
static void check_reach(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    bool near = most(abs(totals->first_row), abs(totals->last_row)) <= FARTHEST_LAYER;
    for (int axis = 0; axis < 2; axis++)
        near = near && most(-totals->hull.low[axis], totals->hull.high[axis]) <= FARTHEST_POSITION / 2;
    if (!near)
        fail(layout, LAYOUT_LIMIT, "the drawing would reach too far from the origin; relayout with stability 0");
}

/* How much of the drawing an update may disturb. */
enum freedom { PARK_NEW_NODES, HOLD_OLD_NODES, WORK_NEARBY, IMPROVE_ALL, START_AFRESH };

static bool is_first_change(const struct layout *layout) {
    const struct totals *before = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    return !before->pools[TABLE_NODES].alive;
}

static bool restarts(const struct layout *layout) {
    return is_first_change(layout) || method_changed(committed_options(layout), options_at(layout));
}

static enum scope scope_of(const struct layout *layout, enum freedom freedom) {
    if (is_first_change(layout) && is_sketch(layout))
        return SCOPE_SKETCH;
    if (restarts(layout) || freedom == START_AFRESH)
        return SCOPE_SCRATCH;
    return freedom == IMPROVE_ALL ? SCOPE_ALL : SCOPE_NEARBY;
}

static enum layout_status try_update(struct layout *layout, double stability, enum freedom freedom) {
    GUARD(layout);
    struct change *change = &layout->change;
    /* A first change draws what a stateless layout does, so nothing of the graph's past may reach it. */
    totals_edit(layout)->revision =
        is_first_change(layout) ? 0 : (int32_t)(((uint32_t)totals_at(layout)->revision + 1) % INT32_MAX);
    read_new_constraints(layout);
    change->stability = freedom <= HOLD_OLD_NODES ? 1 : stability;
    change->scope = scope_of(layout, freedom);
    change->pins_hold = !restarts(layout) || change->scope == SCOPE_SKETCH;
    if (freedom <= HOLD_OLD_NODES)
        pass_run(layout, freedom == PARK_NEW_NODES ? RESTRAINT_PARK : RESTRAINT_HOLD);
    else
        aspect_draw(layout, draw_freely);
    if (from_scratch(layout) && layout->marks[NODES_HINTED].count)
        follow_hints(layout);
    index_update(layout);
    crossings_update(layout);
    bounds_update(layout);
    show_totals(layout);
    check_reach(layout);
    recall_end(layout);
    pool_recycle(layout);
    arena_release(&layout->arena, (struct arena_mark){0});
    return LAYOUT_OK;
}

static enum layout_status restore(struct layout *layout, const struct savepoint *savepoint) {
    layout->change.status = LAYOUT_OK;
    GUARD(layout);
    savepoint_restore(layout, savepoint);
    return LAYOUT_OK;
}

static bool is_refusal(enum layout_status status) {
    return status == LAYOUT_CONFLICT || status == LAYOUT_UNSUPPORTED;
}

static bool blames_a_lock(const struct layout *layout) {
    FOR_EACH_IN (constraint, layout->change.conflict)
        if (constraint_at(layout, constraint)->type <= CONSTRAINT_PIN)
            return true;
    return false;
}

/* Among constraints, what an update chose to move may be what cannot be drawn. So before a change is refused, it is
 * tried with less freedom. The refusal is that of the first try. */
static enum layout_status update(struct layout *layout, double stability, enum freedom most_freedom) {
    GUARD(layout);
    recall_revealed(layout);
    unmark_apart(layout);
    if (totals_at(layout)->pools[TABLE_CONSTRAINTS].alive == 0 || restarts(layout))
        return try_update(layout, stability, most_freedom);
    const struct savepoint *savepoint = savepoint_take(layout);
    enum layout_status status = try_update(layout, stability, most_freedom);
    struct layout_failure refusal = layout->failure;
    /* Holding nodes back can turn edges, which only a pin or k may cause. */
    int least_freedom =
        blames_a_lock(layout) || (status == LAYOUT_UNSUPPORTED && totals_at(layout)->constraints[CONSTRAINT_PIN].first)
            ? PARK_NEW_NODES
            : WORK_NEARBY;
    enum layout_status refused = status;
    for (int freedom = (int)most_freedom - 1; freedom >= least_freedom && is_refusal(status); freedom--) {
        status = restore(layout, savepoint);
        status = status ? status : try_update(layout, stability, (enum freedom)freedom);
    }
    if (!is_refusal(status))
        return status;
    layout->failure = refusal;
    return layout->change.status = refused;
}

static enum layout_status update_until_stopped(struct layout *layout, double stability, enum freedom most_freedom) {
    struct escape *escape = &layout->escape;
    escape->should_stop = layout->environment.should_stop;
    escape->context = layout->environment.context;
    escape->polls = 0;
    enum layout_status status = update(layout, stability, most_freedom);
    escape->should_stop = NULL;
    return status;
}

enum layout_status layout_update(struct layout *layout) {
    return update_until_stopped(layout, options_at(layout)->stability, WORK_NEARBY);
}

enum layout_status layout_redo(struct layout *layout, double stability) {
    return update_until_stopped(layout, stability, stability == 0 ? START_AFRESH : IMPROVE_ALL);
}
