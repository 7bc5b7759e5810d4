/* A change from start to end: which kind of pass it needs, and the phases of a pass. */
#include <stdlib.h>
#include <string.h>

#include "server/layout/geometry/bounds.h"
#include "server/layout/layers/aspect.h"
#include "server/layout/layers/cycles.h"
#include "server/layout/layers/layers.h"
#include "server/layout/model/records.h"
#include "server/layout/model/savepoint.h"
#include "server/layout/order/crossings.h"
#include "server/layout/order/order.h"
#include "server/layout/place/place.h"
#include "server/layout/route/route.h"
#include "server/layout/rows/rows.h"
#include "server/layout/saved/audit.h"

static void (*const phases[PHASE_COUNT])(struct layout *layout) = {
    [PHASE_CYCLES] = cycles_update, [PHASE_LAYERS] = layers_update, [PHASE_ORDER] = order_update,
    [PHASE_PLACE] = place_update,   [PHASE_ROUTE] = route_update,
};

/* Marks beyond this many are given back after their change. */
enum { KEPT_MARKS = 4096 };

static enum layout_status prepare(struct layout *layout) {
    GUARD(layout);
    for (int pool = 0; pool < POOL_COUNT; pool++)
        table_reach(&layout->arena, &layout->tables[pool], 0);
    return layout_set_options(layout, &DEFAULT_OPTIONS);
}

struct layout *layout_new(const struct layout_environment *environment) {
    static const size_t sizes[TABLE_COUNT] = {sizeof(struct node),    sizeof(struct edge),   sizeof(struct constraint),
                                              sizeof(struct mention), sizeof(struct vertex), sizeof(struct segment),
                                              sizeof(struct row),     sizeof(struct hull),   sizeof(struct totals),
                                              sizeof(struct array *), sizeof(struct array *)};
    struct layout *layout = calloc(1, sizeof *layout);
    if (!layout)
        return NULL;
    layout->environment = *environment;
    layout->arena.escape = layout->change_arena.escape = &layout->escape;
    for (int id = 0; id < TABLE_COUNT; id++)
        layout->tables[id] = (struct table){.entry_size = sizes[id], .holds_arrays = id >= TABLE_PORTS};
    if (prepare(layout) != LAYOUT_OK) {
        layout_free(layout);
        return NULL;
    }
    layout_commit(layout);
    return layout;
}

void layout_free(struct layout *layout) {
    if (!layout)
        return;
    for (int id = 0; id < TABLE_COUNT; id++)
        table_free(&layout->tables[id]);
    for (int which = 0; which < MARK_COUNT; which++)
        id_set_free(&layout->marks[which]);
    arena_free(&layout->arena);
    arena_free(&layout->change_arena);
    free(layout);
}

static void end_change(struct layout *layout, void (*end_table)(struct table *table)) {
    for (int id = 0; id < TABLE_COUNT; id++)
        end_table(&layout->tables[id]);
    for (int which = 0; which < MARK_COUNT; which++) {
        layout->marks[which].count = 0;
        if (layout->marks[which].capacity > KEPT_MARKS) {
            free(layout->marks[which].items);
            layout->marks[which].items = NULL;
            layout->marks[which].capacity = 0;
        }
    }
    arena_release(&layout->arena, (struct arena_mark){0});
    arena_release(&layout->change_arena, (struct arena_mark){0});
    layout->change = (struct change){0};
    layout->failure = (struct layout_failure){0};
}

void layout_commit(struct layout *layout) {
    end_change(layout, table_commit);
}

void layout_rollback(struct layout *layout) {
    end_change(layout, table_rollback);
}

enum layout_status layout_set_options(struct layout *layout, const struct options *options) {
    GUARD(layout);
    /* Member by member, since the entry is stored and its padding must stay zero. */
    struct options *own = table_write(&layout->arena, &layout->tables[TABLE_HEAD], HEAD_OPTIONS);
    own->direction = options->direction;
    own->routing = options->routing;
    own->node_spacing = options->node_spacing;
    own->layer_spacing = options->layer_spacing;
    own->edge_spacing = options->edge_spacing;
    own->stability = options->stability;
    own->cycle_breaking = options->cycle_breaking;
    own->layering = options->layering;
    own->max_layer_nodes = options->max_layer_nodes;
    own->max_width = options->max_width;
    own->aspect_ratio = options->aspect_ratio;
    own->ordering = options->ordering;
    own->placement = options->placement;
    own->spline_fitting = options->spline_fitting;
    return LAYOUT_OK;
}

static bool method_changed(const struct options *a, const struct options *b) {
    return a->direction != b->direction || a->cycle_breaking != b->cycle_breaking || a->layering != b->layering ||
           a->max_layer_nodes != b->max_layer_nodes || a->max_width != b->max_width ||
           a->aspect_ratio != b->aspect_ratio || a->ordering != b->ordering || a->placement != b->placement ||
           a->spline_fitting != b->spline_fitting;
}

static bool spacing_changed(const struct options *a, const struct options *b) {
    return a->routing != b->routing || a->node_spacing != b->node_spacing || a->layer_spacing != b->layer_spacing ||
           a->edge_spacing != b->edge_spacing;
}

static void mark_all(struct layout *layout, enum table_id pool, enum mark which) {
    for (int32_t id = 1; id <= highest(layout, pool); id++)
        if (*(const int32_t *)table_read(&layout->tables[pool], id) > 0)
            mark(layout, which, id);
}

static void start_pass(struct layout *layout) {
    struct change *change = &layout->change;
    change->repeats = false;
    if (change->from_scratch) {
        change->cleared = true;
        rows_clear(layout);
        emptied(layout, NODES_HELD);
        mark_all(layout, TABLE_NODES, NODES_REGROUPED);
    }
    if (change->from_scratch || change->respaced) {
        mark_all(layout, TABLE_NODES, NODES_RESHAPED);
        mark_all(layout, TABLE_EDGES, EDGES_TO_CHAIN);
    }
    if (change->respaced || change->thorough)
        mark_all(layout, TABLE_VERTICES, VERTICES_TO_PLACE);
    for (int32_t row = totals_at(layout)->first_row; change->respaced && row <= totals_at(layout)->last_row; row++)
        if (row_at(layout, row)->tracks)
            row_edit(layout, row)->tracks = 0;
}

/* Placement can find that pins leave a node no room in its layer. Then the pass starts again. */
static void run_pass(struct layout *layout) {
    int64_t (*now_us)(void) = layout->environment.now_us;
    do {
        start_pass(layout);
        for (int phase = 0; phase < PHASE_COUNT && !layout->change.repeats; phase++) {
            int64_t start = now_us ? now_us() : 0;
            phases[phase](layout);
            arena_release(&layout->arena, (struct arena_mark){0});
            layout->change.work.phase_us[phase] += now_us ? now_us() - start : 0;
        }
    } while (layout->change.repeats);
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
    return hinted && hinted == totals_at(layout)->pools[TABLE_NODES].alive - totals_at(layout)->containers;
}

/* A drawing from scratch comes first, and hints then act on it as they would in an edit of their own. */
static void follow_hints(struct layout *layout) {
    struct change *change = &layout->change;
    for (enum mark which = 0; which < MARK_COUNT; which++)
        if (which != NODES_HINTED && which != VERTICES_SEEN && which != NODES_SEEN)
            emptied(layout, which);
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        mark(layout, NODES_TOUCHED, id);
    change->from_scratch = change->lanes_changed = change->cycle_cut = change->constraint_gone = false;
    change->pins_hold = true;
    run_pass(layout);
}

/* Every old node keeps its layer, unless a hint or a new constraint names it, or it must follow a parked node out. */
static void hold_old_nodes(struct layout *layout) {
    const struct id_set *named = emptied(layout, SCRATCH_A);
    FOR_EACH_IN (constraint, layout->marks[CONSTRAINTS_NEW])
        FOR_EACH_NAMED (mention, layout, constraint)
            mark(layout, SCRATCH_A, mention_at(layout, mention)->node);
    for (int type = CONSTRAINT_FIRST_LAYER; type <= CONSTRAINT_LAST_LAYER && layout->change.parks; type++)
        FOR_EACH_CONSTRAINT (constraint, layout, type)
            FOR_EACH_NAMED (mention, layout, constraint)
                mark(layout, SCRATCH_A, mention_at(layout, mention)->node);
    for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
        if (node_at(layout, id)->has_layer && !id_set_has(named, id) && !node_hint(layout, id) &&
            !marked(layout, NODES_REGROUPED, id))
            mark(layout, NODES_HELD, id);
}

/* How much of the drawing an update may disturb. */
enum freedom { PARK_NEW_NODES, HOLD_OLD_NODES, WORK_NEARBY, IMPROVE_ALL, START_AFRESH };

static bool is_first_change(const struct layout *layout) {
    const struct totals *before = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    return !before->pools[TABLE_NODES].alive;
}

static const struct options *old_options(const struct layout *layout) {
    return table_committed(&layout->tables[TABLE_HEAD], HEAD_OPTIONS);
}

static bool restarts(const struct layout *layout) {
    return is_first_change(layout) || method_changed(old_options(layout), options_at(layout));
}

static enum layout_status try_update(struct layout *layout, double stability, enum freedom freedom) {
    GUARD(layout);
    struct change *change = &layout->change;
    /* A first change draws what a stateless layout does, so nothing of the graph's past may reach it. */
    totals_edit(layout)->revision =
        is_first_change(layout) ? 0 : (int32_t)(((uint32_t)totals_at(layout)->revision + 1) % INT32_MAX);
    read_new_constraints(layout);
    change->parks = freedom == PARK_NEW_NODES;
    change->stability = freedom <= HOLD_OLD_NODES ? 1 : stability;
    change->sketched = is_first_change(layout) && is_sketch(layout);
    change->from_scratch = !change->sketched && (restarts(layout) || freedom == START_AFRESH);
    change->thorough = !change->from_scratch && (freedom >= IMPROVE_ALL || change->sketched);
    change->respaced = !change->from_scratch && spacing_changed(old_options(layout), options_at(layout));
    change->pins_hold = !restarts(layout) || change->sketched;
    if (freedom <= HOLD_OLD_NODES)
        hold_old_nodes(layout);
    layers_draw_to_aspect(layout, run_pass);
    if (change->from_scratch && layout->marks[NODES_HINTED].count)
        follow_hints(layout);
    crossings_update(layout);
    bounds_update(layout);
    audit_reach(layout);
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

enum layout_status layout_update(struct layout *layout) {
    return update(layout, options_at(layout)->stability, WORK_NEARBY);
}

enum layout_status layout_redo(struct layout *layout, double stability) {
    return update(layout, stability, stability == 0 ? START_AFRESH : IMPROVE_ALL);
}
