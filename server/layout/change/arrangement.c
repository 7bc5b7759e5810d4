/* The update calls of layout.h. They hand the change to the layered phases or to the free arrangement, and take a graph
 * from the one to the other. */
#include "server/layout/change/propose.h"
#include "server/layout/change/put.h"
#include "server/layout/change/update.h"
#include "server/layout/free/free.h"
#include "server/layout/geometry/vector.h"
#include "server/layout/model/given.h"
#include "server/layout/model/records.h"
#include "server/layout/regions/regions.h"
#include "server/layout/regions/stow.h"
#include "server/layout/regions/tree.h"
#include "server/layout/rows/rows.h"

/* What a relayout at the default stability may leave beyond a fresh start, for the sake of the old drawing: a share of
 * the crossings and of the length, and on top of that some crossings and pixels. */
static const double BEARABLE_EXCESS = 0.1, BEARABLE_CROSSINGS = 1, BEARABLE_LENGTH = 2000;

struct request {
    bool redoes_all;
    double stability;
    int_vector chosen;
};

/* ---- Layered ---- */

/* Each node's place is a hint, unless the change has another. */
static void take_as_sketch(struct layout *layout) {
    FOR_EACH_OF (id, home_in_order(layout, TABLE_NODES)) {
        const struct node *old = table_committed(&layout->tables[TABLE_NODES], id);
        struct node_geometry given = node_given(layout, id);
        struct box box = given.place == GIVEN ? given.box : old->drawn;
        node_start_afresh(layout, id);
        if (is_plain_node(layout, id) && !node_hint(layout, id) && (old->serial > 0 || given.place == GIVEN))
            node_set_hint(layout, id, (struct hint){{box.x, box.y}, false});
    }
}

static void release_chosen(struct layout *layout, int_vector chosen) {
    struct int_set seen = int_set_new(&layout->arena);
    FOR_EACH_IN (top, chosen)
        FOR_EACH_OF (id, subtree_of(layout, top))
            if (int_set_add(&seen, id) && node_at(layout, id)->kind != KIND_LANE && !pin_on(layout, id) &&
                !node_keeps_layer(layout, id))
                node_start_afresh(layout, id);
}

static enum layout_status update_layered(struct layout *layout, struct request request) {
    GUARD(layout);
    if (committed_options(layout)->arrangement == ARRANGEMENT_FREE)
        take_as_sketch(layout);
    release_chosen(layout, request.chosen);
    if (request.redoes_all)
        return regions_update(layout, request.stability, request.stability == 0 ? SCOPE_SCRATCH : SCOPE_ALL);
    return regions_update(layout, request.chosen.count ? 1 : request.stability, SCOPE_NEARBY);
}

/* ---- Free ---- */

static void drop_rows(struct layout *layout) {
    regions_dissolve(layout);
    layout->change.pins_hold = false;
    rows_clear(layout);
    FOR_EACH_OF (id, pool_in_order(layout, TABLE_NODES)) {
        struct node *node = node_edit(layout, id);
        node->has_layer = node->resistance = node->moved_at = 0;
        for (int end = UP; end <= DOWN; end++)
            node->inset[end] = node->layer[end] = node->vertex_layer[end] = 0;
    }
    FOR_EACH_OF (id, pool_in_order(layout, TABLE_EDGES)) {
        edge_set_sense(layout, id, SENSE_NONE, false);
        struct edge *edge = edge_edit(layout, id);
        edge->on_cycle = edge->reversed = edge->mended = false;
        edge->by_hand = edge_given(layout, id).route == GIVEN;
        edge->flank[SOURCE] = edge->flank[TARGET] = false;
    }
    struct totals *totals = totals_edit(layout);
    totals->pinned = (struct pinned){0};
    totals->first_row = totals->last_row = totals->mended = 0;
    totals->lane_margin = totals->layer_room = totals->layer_room_nodes = 0;
}

static bool gives_geometry(const struct layout *layout) {
    const struct givens *givens = &layout->change.givens;
    bool any = layout->marks[NODES_HINTED].count || givens->captioned.count;
    for (const struct node_geometry *of = givens->of_nodes.items; of < givens->of_nodes.items + givens->of_nodes.count;
         of++)
        any |= of->place == GIVEN || of->size[0] == GIVEN || of->size[1] == GIVEN || of->label == GIVEN;
    for (const struct edge_geometry *of = givens->of_edges.items; of < givens->of_edges.items + givens->of_edges.count;
         of++)
        any |= of->route == GIVEN || of->label == GIVEN;
    FOR_EACH_IN (id, layout->marks[CONSTRAINTS_NEW])
        any |= constraint_at(layout, id)->has_place;
    return any;
}

static enum layout_status finish_free(struct layout *layout) {
    GUARD(layout);
    if (has_vertices(layout) || has_regions(layout) || committed_options(layout)->arrangement != ARRANGEMENT_FREE)
        drop_rows(layout);
    stow_collapsed(layout);
    update_finish(layout);
    return LAYOUT_OK;
}

static enum layout_status update_free(struct layout *layout, struct request request) {
    GUARD(layout);
    regions_dissolve(layout);
    const struct totals *before = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    bool keeps_nothing = request.redoes_all ? !totals_at(layout)->constraints[CONSTRAINT_PIN].first
                                            : !before->pools[TABLE_NODES].alive && !gives_geometry(layout);
    if (keeps_nothing) {
        enum layout_status status = regions_update(layout, 0, SCOPE_SCRATCH);
        return status ? status : finish_free(layout);
    }

    int_vector chosen = request.chosen;
    for (handle id = 1; request.redoes_all && id <= highest(layout, TABLE_NODES); id++)
        if (node_at(layout, id)->serial > 0 && !node_at(layout, id)->parent)
            PUSH(&layout->change_arena, chosen, id);
    layout->change.stability = request.stability;
    stow_give_back(layout);
    free_update(layout, chosen, propose);
    return finish_free(layout);
}

static enum layout_status update(struct layout *layout, struct request request) {
    struct escape *escape = &layout->escape;
    escape->should_stop = layout->environment.should_stop;
    escape->context = layout->environment.context;
    escape->polls = 0;
    enum layout_status status = (is_freely_arranged(layout) ? update_free : update_layered)(layout, request);
    escape->should_stop = NULL;
    return status;
}

enum layout_status layout_update(struct layout *layout) {
    return update(layout, (struct request){.stability = options_at(layout)->stability});
}

/* Along the points of the routes, in pixels. */
static double route_length(const struct layout *layout) {
    double length = 0;
    struct edge_drawing edge;
    for (handle id = 1; id <= highest(layout, TABLE_EDGES); id++)
        for (int32_t i = layout_edge(layout, id, AS_NOW, &edge) && !edge.hidden ? edge.point_count : 0; i-- > 1;)
            length += point_distance(edge.points[i - 1], edge.points[i]) / PIXEL;
    return length;
}

/* Whether tidying has left so much more than a fresh start gives that the old drawing is not worth keeping. */
static bool is_beyond_tidying(const struct layout *tidied, const struct layout *fresh, double stability) {
    double bearable = 1 + BEARABLE_EXCESS * stability / (1 - stability);
    return (double)layout_crossings(tidied) > bearable * (double)layout_crossings(fresh) + BEARABLE_CROSSINGS ||
           route_length(tidied) > bearable * route_length(fresh) + BEARABLE_LENGTH;
}

/* The fresh start is tried on a copy. One that constraints or limits refuse does not count. */
static enum layout_status tidy_or_start_afresh(struct layout *layout, struct layout *fresh, double stability) {
    enum layout_status tried = layout_assign(fresh, layout);
    if (!tried) {
        layout_commit(fresh);
        tried = update(fresh, (struct request){.redoes_all = true});
    }
    if (tried == LAYOUT_STOPPED || tried == LAYOUT_NO_MEMORY)
        return tried;
    enum layout_status status = update(layout, (struct request){.redoes_all = true, .stability = stability});
    if (status || tried || !is_beyond_tidying(layout, fresh, stability))
        return status;
    layout_rollback(layout);
    return layout_assign(layout, fresh);
}

enum layout_status layout_redo(struct layout *layout, double stability) {
    bool is_alone = !layout->change.puts && !layout->tables[TABLE_HEAD].written.count;
    if (stability <= 0 || stability >= 1 || !is_alone || is_freely_arranged(layout))
        return update(layout, (struct request){.redoes_all = true, .stability = stability});
    struct layout *fresh = layout_new_like(layout);
    enum layout_status status = fresh ? tidy_or_start_afresh(layout, fresh, stability) : LAYOUT_NO_MEMORY;
    layout_free(fresh);
    return status;
}

enum layout_status layout_redo_nodes(struct layout *layout, const handle *nodes, int32_t count) {
    return update(layout, (struct request){.stability = options_at(layout)->stability,
                                           .chosen = {(handle *)nodes, count, count}});
}
