#include "server/layout/change/update.h"

#include <stdlib.h>

#include "server/layout/change/apart.h"
#include "server/layout/change/pass.h"
#include "server/layout/change/recall.h"
#include "server/layout/change/wear.h"
#include "server/layout/geometry/bounds.h"
#include "server/layout/geometry/crossing_count.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/pins.h"
#include "server/layout/model/records.h"
#include "server/layout/named/aspect.h"
#include "server/layout/order/crossings.h"

static bool method_changed(const struct options *a, const struct options *b) {
    return a->direction != b->direction || a->cycle_breaking != b->cycle_breaking || a->layering != b->layering ||
           a->max_layer_nodes != b->max_layer_nodes || a->max_width != b->max_width ||
           a->aspect_ratio != b->aspect_ratio || a->ordering != b->ordering || a->placement != b->placement ||
           a->spline_fitting != b->spline_fitting || a->packing != b->packing || a->forks != b->forks;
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

/* Pins alone are no sketch: the edges still decide the order and the layers, as far as those places allow. */
static bool is_sketch(const struct layout *layout) {
    int32_t hinted = 0, sent = 0;
    FOR_EACH_IN (id, layout->marks[NODES_HINTED]) {
        hinted += is_plain_node(layout, id);
        sent += is_plain_node(layout, id) && node_is_sent(layout, id);
    }
    return hinted > sent && hinted == home_count(layout, TABLE_NODES) - totals_at(layout)->containers;
}

/* A drawing from scratch comes first, and hints then act on it as they would in an edit of their own. */
static void follow_hints(struct layout *layout) {
    struct change *change = &layout->change;
    int32_t astray = 0, sent_astray = 0;
    for (enum mark which = 0; which < MARK_COUNT; which++)
        if (which != NODES_HINTED)
            unmark_all(layout, which);
    FOR_EACH_IN (id, layout->marks[NODES_HINTED]) {
        struct point place = node_hint(layout, id)->corner;
        if (!is_plain_node(layout, id) ||
            (node_at(layout, id)->drawn.x == place.x && node_at(layout, id)->drawn.y == place.y))
            continue;
        mark(layout, NODES_TOUCHED, id);
        astray++;
        sent_astray += node_is_sent(layout, id);
    }
    /* Pins say how the whole should lie, and nobody has seen the drawing that they disturb. */
    change->scope = sent_astray ? SCOPE_ALL : SCOPE_NEARBY;
    change->stability = sent_astray ? 0 : change->stability;
    change->lanes_changed = change->cycle_cut = change->constraint_gone = false;
    change->pins_hold = true;
    if (astray)
        pass_run(layout);
}

static void show_totals(struct layout *layout) {
    int64_t crossings = layout->is_engine ? 0 : crossing_count_update(layout);
    struct totals *totals = totals_edit(layout);
    const struct hull *hull = &totals->hull;
    totals->shown = (struct shown){{hull->low[0], hull->low[1]}, {hull->high[0], hull->high[1]}, crossings};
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

void update_finish(struct layout *layout) {
    index_update(layout);
    crossings_update(layout);
    bounds_update(layout);
    show_totals(layout);
    check_reach(layout);
    recall_end(layout);
    pool_recycle(layout);
    arena_release(&layout->arena, (struct arena_mark){0});
}

static bool is_first_change(const struct layout *layout) {
    const struct totals *before = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    return !before->pools[TABLE_NODES].alive;
}

static bool was_free(const struct layout *layout) {
    return committed_options(layout)->arrangement == ARRANGEMENT_FREE;
}

bool update_restarts(const struct layout *layout) {
    return is_first_change(layout) || was_free(layout) || method_changed(committed_options(layout), options_at(layout));
}

/* Between two pins, only a drawing of plain nodes and edges is sure to fit again. */
static bool may_start_afresh(const struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    bool plain = !totals->containers && !is_orthogonal(layout);
    for (int32_t row = totals->first_row; plain && row <= totals->last_row; row++)
        plain = !row_at(layout, row)->open;
    return plain || totals->constraints[CONSTRAINT_PIN].first == totals->constraints[CONSTRAINT_PIN].last;
}

/* Where nodes stood before they had any edge says nothing of where they belong. */
static bool is_first_wiring(const struct layout *layout) {
    enum { FEWEST_EDGES = 24 };
    const struct totals *before = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    return !before->pools[TABLE_EDGES].alive && home_count(layout, TABLE_EDGES) >= FEWEST_EDGES &&
           2 * (int64_t)home_count(layout, TABLE_EDGES) >= home_count(layout, TABLE_NODES) &&
           2 * before->pools[TABLE_NODES].alive >= home_count(layout, TABLE_NODES) && layout->change.stability < 1 &&
           !home_count(layout, TABLE_CONSTRAINTS) && !layout->marks[NODES_HINTED].count;
}

static enum scope scope_of(const struct layout *layout, enum scope asked) {
    if ((is_first_change(layout) || was_free(layout)) && is_sketch(layout))
        return SCOPE_SKETCH;
    if (update_restarts(layout) || is_first_wiring(layout))
        return SCOPE_SCRATCH;
    return asked == SCOPE_SCRATCH && !may_start_afresh(layout) ? SCOPE_ALL : asked;
}

void update_begin(struct layout *layout) {
    recall_revealed(layout);
    /* A first change draws what a stateless layout does, so nothing of the graph's past may reach it. */
    totals_edit(layout)->revision =
        is_first_change(layout) ? 0 : (int32_t)(((uint32_t)totals_at(layout)->revision + 1) % INT32_MAX);
}

void update_rows(struct layout *layout, double stability, enum scope scope) {
    struct change *change = &layout->change;
    unmark_apart(layout);
    read_new_constraints(layout);
    change->stability = stability;
    change->scope = scope_of(layout, scope);
    change->pins_hold = !update_restarts(layout) || (change->scope == SCOPE_SKETCH && is_first_change(layout));
    change->tidies = change->scope == SCOPE_ALL;
    wear_plan(layout);
    aspect_draw(layout, pass_run);
    if (from_scratch(layout) && layout->marks[NODES_HINTED].count)
        follow_hints(layout);
    wear_book(layout);
    pins_find_span(layout, true);
}

void update_rows_again(struct layout *layout) {
    unmark_apart(layout);
    read_new_constraints(layout);
    layout->change.scope = SCOPE_NEARBY;
    layout->change.pins_hold = true;
    pass_run(layout);
    pins_find_span(layout, true);
}

enum layout_status layered_update(struct layout *layout, double stability, enum scope scope) {
    GUARD(layout);
    update_begin(layout);
    update_rows(layout, stability, scope);
    update_finish(layout);
    return LAYOUT_OK;
}
