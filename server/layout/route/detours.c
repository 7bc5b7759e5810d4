#include "server/layout/route/detours.h"

#include <math.h>
#include <string.h>

#include "server/layout/geometry/index.h"
#include "server/layout/model/captions.h"
#include "server/layout/model/records.h"
#include "server/layout/route/draft.h"
#include "server/layout/route/labels.h"
#include "server/layout/route/prices.h"
#include "server/layout/route/router.h"
#include "server/layout/rows/envelope.h"
#include "server/layout/rows/rows.h"

/* An edge that takes another way may put a label on a third edge, which must then take another way too. */
enum { MOST_WAVES = 3 };
/* A label that more edges pass through has no room to be had. */
enum { MOST_EVICTED = 12 };
/* What short cuts may cost, in steps on the router's grid, of which 10,000 take a millisecond. It trades bends for
 * time.
 */
enum { STEPS_A_PASS = 8000, STEPS_AN_EDGE = 10, STEPS_A_TRY = 200 };

/* The sets are in the change's arena. */
struct detours {
    struct layout *layout;
    const struct fitting *fitting;
    struct int_set suspects;     /* edges to check */
    struct int_set nodes, edges; /* whose titles or captions need a place */
};

/* ---- What the rows do not vouch for ---- */

static bool is_unguarded(const struct layout *layout, const struct edge *edge) {
    bool unguarded = edge->mended || is_bridge(layout, edge);
    for (int end = SOURCE; end <= TARGET; end++)
        unguarded |= is_container(node_at(layout, edge->end[end])) &&
                     (edge->flank[end] || edge->port[end] >= 0 || is_loop(edge));
    return unguarded;
}

static bool has_floating_things(const struct layout *layout) {
    return totals_at(layout)->containers || totals_at(layout)->mended || totals_at(layout)->captioned;
}

/* The named fittings know a node as its box, and may come at a round one from an unforeseen side. */
static bool may_be_faulty(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    int32_t twins;
    if (totals_at(layout)->containers || totals_at(layout)->captioned || node_has_fittings(layout, edge->end[SOURCE]) ||
        node_has_fittings(layout, edge->end[TARGET]) ||
        (is_curved(layout) && options_at(layout)->spline_fitting != FITTING_AUTO))
        return true;
    edge_twin_rank(layout, id, &twins);
    return twins > 1;
}

/* ---- What a change disturbs ---- */

static bool has_floating_text(const struct layout *layout, handle node) {
    return has_title(node_at(layout, node)) || has_captions(layout, LAYOUT_NODE, node);
}

static int32_t first_floating_text(const struct layout *layout, handle node) {
    return has_title(node_at(layout, node)) ? OWN_LABEL : 0;
}

static void lift_node_texts(struct detours *detours, handle node) {
    struct layout *layout = detours->layout;
    if (!has_floating_text(layout, node) || !int_set_add(&detours->nodes, node))
        return;
    for (int32_t i = first_floating_text(layout, node); i < drawn_port_count(layout, node); i++)
        drawn_set_node_label(layout, node, i, NOWHERE);
}

static void lift_edge_texts(struct detours *detours, handle edge) {
    if (!has_captions(detours->layout, LAYOUT_EDGE, edge) || !int_set_add(&detours->edges, edge))
        return;
    for (enum edge_label which = SOURCE_LABEL; which <= TARGET_LABEL; which++)
        drawn_set_edge_label(detours->layout, edge, which, NOWHERE);
}

static void disturb_node(struct detours *detours, handle id, struct area area) {
    struct layout *layout = detours->layout;
    struct area label;
    for (int32_t i = first_floating_text(layout, id); has_floating_text(layout, id) && i < drawn_port_count(layout, id);
         i++)
        if (drawn_node_label(layout, id, i, &label) && areas_touch(label, area) &&
            !label_is_clear_at_node(layout, id, i))
            lift_node_texts(detours, id);
}

static void disturb_edge(struct detours *detours, handle id, bool suspects_any) {
    struct layout *layout = detours->layout;
    if (suspects_any || is_unguarded(layout, edge_at(layout, id)))
        int_set_add(&detours->suspects, id);
    if (!label_is_clear_at_edge(layout, id, SOURCE_LABEL) || !label_is_clear_at_edge(layout, id, TARGET_LABEL))
        lift_edge_texts(detours, id);
}

/* Something is newly drawn there. Text gives way to it, and so do edges that have no room of their own. */
static void disturb(struct detours *detours, struct area area, bool suspects_any) {
    struct layout *layout = detours->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    area = area_grown(area, ONE_LINE);
    FOR_EACH_OF (id, index_nodes_in(layout, area))
        disturb_node(detours, id, area);
    FOR_EACH_OF (id, index_edges_in(layout, area))
        disturb_edge(detours, id, suspects_any);
    arena_release(&layout->arena, start);
}

static void disturb_around_node(struct detours *detours, handle id) {
    struct layout *layout = detours->layout;
    enum side side;
    if (!is_container(node_at(layout, id)))
        disturb(detours, drawn_node_hull(layout, id), false);
    for (int32_t i = 0; is_container(node_at(layout, id)) && i < drawn_port_count(layout, id); i++)
        disturb(detours, drawn_port(layout, id, i, &side), true);
}

static void disturb_around_edge(struct detours *detours, handle id) {
    struct layout *layout = detours->layout;
    const struct edge *edge = edge_at(layout, id);
    point_vector route = drawn_route(layout, id);
    struct area area;
    for (int32_t first = 0, last; first + 1 < route.count; first = last) {
        last = index_stretch_end(route.items, route.count, first, &area);
        disturb(detours, area, false);
    }
    if (drawn_edge_label(layout, id, MIDDLE_LABEL, &area))
        disturb(detours, area, is_loop(edge) || is_unguarded(layout, edge));
}

static bool is_redrawn(const struct layout *layout, handle node) {
    return layout->change.cleared || id_set_has(&layout->tables[TABLE_NODES].written, node);
}

static bool is_rerouted(const struct layout *layout, handle edge) {
    return layout->change.cleared || id_set_has(&layout->tables[TABLE_EDGES].written, edge);
}

/* ---- Text ---- */

/* An edge within another region is for that region's engine to draw. */
static bool may_be_rerouted(const struct layout *layout, handle edge) {
    return !is_apart(layout, TABLE_EDGES, edge) || is_bridge(layout, edge_at(layout, edge));
}

static void evict_edges(struct detours *detours, struct area label) {
    int_vector near = index_edges_in(detours->layout, label), through = {0};
    FOR_EACH_IN (id, near)
        if (may_be_rerouted(detours->layout, id) &&
            route_enters_solid((struct solid){label, SHAPE_BOX}, drawn_route(detours->layout, id),
                               is_curved(detours->layout)))
            PUSH(&detours->layout->arena, through, id);
    if (through.count <= MOST_EVICTED)
        int_set_add_all(&detours->suspects, through);
}

static int_vector in_order_of_adding(struct layout *layout, enum table_id pool, struct int_set *set) {
    int_vector items = living_in_order(layout, pool, AS_VECTOR(*set));
    int_set_clear(set);
    return items;
}

static void place_texts(struct detours *detours) {
    struct layout *layout = detours->layout;
    struct area label;
    FOR_EACH_OF (id, in_order_of_adding(layout, TABLE_NODES, &detours->nodes))
        for (int32_t i = first_floating_text(layout, id); i < drawn_port_count(layout, id); i++)
            if (!label_place_at_node(layout, id, i) && drawn_node_label(layout, id, i, &label))
                evict_edges(detours, label);
    FOR_EACH_OF (id, in_order_of_adding(layout, TABLE_EDGES, &detours->edges))
        for (enum edge_label which = SOURCE_LABEL; which <= TARGET_LABEL; which++)
            if (!label_place_at_edge(layout, id, which) && drawn_edge_label(layout, id, which, &label))
                evict_edges(detours, label);
}

/* ---- Other ways ---- */

/* An edge's route and labels, to be put back. */
struct kept {
    point_vector route;
    struct point labels[EDGE_LABEL_COUNT];
};

static struct kept keep(struct layout *layout, handle edge) {
    struct kept kept = {.route = drawn_route(layout, edge)};
    kept.route.items = memcpy(TAKE(&layout->arena, struct point, kept.route.count), kept.route.items,
                              (size_t)kept.route.count * sizeof(struct point));
    for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++) {
        struct area label;
        edge_label_size(layout, edge, which, &label);
        kept.labels[which] = (struct point){label.x[LEFT], label.y[UP]};
    }
    return kept;
}

static void put_back(struct layout *layout, handle edge, const struct kept *kept) {
    router_write(layout, edge, kept->route);
    for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
        drawn_set_edge_label(layout, edge, which, kept->labels[which]);
    index_put_edge(layout, edge);
}

/* Gives whether its labels found clear places. */
static bool take_way(struct layout *layout, handle edge, point_vector corners) {
    labels_take_away(layout, edge);
    router_write(layout, edge, router_shape(layout, edge, corners));
    return labels_place(layout, edge);
}

static void note_mended(struct layout *layout, handle edge) {
    totals_edit(layout)->mended += !edge_at(layout, edge)->mended && !is_apart(layout, TABLE_EDGES, edge);
    edge_edit(layout, edge)->mended = true;
}

/* Two stretches that meet beside the room which the rows keep for its label. */
static struct way way_past_label(struct layout *layout, handle edge, const struct kept *draft, struct area label) {
    point_vector line = route_flatten(&layout->arena, draft->route, is_curved(layout));
    struct stretch_end ends[2] = {{0}, {.is_point = true}};
    double nearest = INFINITY;
    for (int32_t i = 1; i < line.count; i++) {
        struct point from = line.items[i - 1], to = line.items[i],
                     foot = point_nearest_on(from, to, area_centre(label));
        if (point_distance(foot, area_nearest(label, foot)) < nearest) {
            nearest = point_distance(foot, area_nearest(label, foot));
            ends[TARGET].at = foot;
        }
    }
    struct way way = router_find(layout, edge, ends);
    struct point before = way.corners.items[way.corners.count - 2], at = ends[TARGET].at;
    ends[SOURCE] = (struct stretch_end){true, at, {compare(at.x, before.x), compare(at.y, before.y)}};
    ends[TARGET] = (struct stretch_end){0};
    struct way rest = router_find(layout, edge, ends);
    for (int32_t i = 1; i < rest.corners.count; i++)
        PUSH(&layout->arena, way.corners, rest.corners.items[i]);
    way.is_clear &= rest.is_clear;
    return way;
}

static bool is_sound(struct layout *layout, handle edge) {
    return router_is_clear(layout, edge, drawn_route(layout, edge)) &&
           (!is_unguarded(layout, edge_at(layout, edge)) || label_is_clear_at_edge(layout, edge, MIDDLE_LABEL));
}

static void go_round(struct detours *detours, handle edge) {
    struct layout *layout = detours->layout;
    struct kept draft = keep(layout, edge);
    struct area home, label;
    bool is_labelled = drawn_edge_label(layout, edge, MIDDLE_LABEL, &home);
    struct way way = router_find(layout, edge, (struct stretch_end[2]){{0}, {0}});
    note_mended(layout, edge);
    if (take_way(layout, edge, way.corners))
        return;
    if (is_labelled && !label_is_clear_at_edge(layout, edge, MIDDLE_LABEL)) {
        struct way past = way_past_label(layout, edge, &draft, home);
        if ((past.is_clear || !way.is_clear) && !take_way(layout, edge, past.corners) &&
            !label_is_clear_at_edge(layout, edge, MIDDLE_LABEL))
            drawn_set_edge_label(layout, edge, MIDDLE_LABEL, draft.labels[MIDDLE_LABEL]);
        index_put_edge(layout, edge);
    }
    for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
        if (drawn_edge_label(layout, edge, which, &label) && !label_is_clear_at_edge(layout, edge, which))
            evict_edges(detours, label);
}

/* Of two edges in each other's way, one that has no room of its own gives way, or else the newer. */
static void check_suspects(struct detours *detours) {
    struct layout *layout = detours->layout;
    int_vector suspects = in_order_of_adding(layout, TABLE_EDGES, &detours->suspects);
    struct arena_mark start = arena_mark(&layout->arena);
    for (int guarded = 0; guarded < 2; guarded++) {
        for (int32_t i = suspects.count; i--;) {
            handle id = suspects.items[i];
            if (id && is_unguarded(layout, edge_at(layout, id)) != guarded) {
                suspects.items[i] = NO_HANDLE;
                if (!is_sound(layout, id))
                    go_round(detours, id);
            }
            arena_release(&layout->arena, start);
        }
    }
}

/* ---- Short cuts ---- */

static bool goes_round_its_node(const struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    enum side side;
    for (int end = SOURCE; end <= TARGET; end++) {
        if (edge->port[end] < 0 || is_container(node_at(layout, edge->end[end])))
            continue;
        drawn_port(layout, edge->end[end], edge->port[end], &side);
        side = turned_side(layout, side);
        if (is_face(side) && way_of(side) != edge_face(edge, end))
            return true;
    }
    return false;
}

/* A route that follows its chain leaves and arrives along the flow, and from a port it first goes round to a face. */
static bool may_have_short_cut(const struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    bool has_port = edge->port[SOURCE] >= 0 || edge->port[TARGET] >= 0;
    if (is_loop(edge) || edge->mended)
        return false;
    /* The chain between a group and its own member goes round by a side of the group. */
    if (node_within(layout, edge->end[SOURCE], edge->end[TARGET]) ||
        node_within(layout, edge->end[TARGET], edge->end[SOURCE]))
        return true;
    if (!is_orthogonal(layout))
        return has_port && (edge->leg[1] || edge->reversed || goes_round_its_node(layout, id)) &&
               options_at(layout)->spline_fitting == FITTING_AUTO;
    /* One bend is as simple as an ordinary edge gets, unless its ends stand in line, which placement would have seen.
     */
    bool is_ordinary = !edge->weak && !edge->leg[1] && !is_unguarded(layout, edge);
    const struct list *fan = &node_at(layout, edge->end[SOURCE])->edges[SOURCE];
    bool is_on_bus = is_ordinary && centres_forks(layout) && fan->first != fan->last && !has_port && !edge->reversed;
    return !is_on_bus && drawn_route(layout, id).count - 2 > is_ordinary;
}

static struct point end_of(point_vector route, int end) {
    return route.items[end ? route.count - 1 : 0];
}

/* An edge with which the route would share a trunk at that end, or NO_HANDLE. */
static handle trunk_mate(const struct layout *layout, handle edge, int end, point_vector route) {
    FOR_EACH_EDGE (other, layout, edge_at(layout, edge)->end[end], end)
        if (other != edge && edge_at(layout, edge)->port[end] < 0 && drawn_route(layout, other).count &&
            same_point(end_of(drawn_route(layout, other), end), end_of(route, end)))
            return other;
    return NO_HANDLE;
}

/* A short edge with a trunk at both ends leads the eye from one to the other. */
static bool would_join_trunks(const struct layout *layout, handle edge, point_vector way) {
    for (int end = SOURCE; end <= TARGET; end++) {
        handle mate = trunk_mate(layout, edge, end, way);
        if (mate && (trunk_mate(layout, edge, !end, way) || trunk_mate(layout, mate, !end, drawn_route(layout, mate))))
            return true;
    }
    return false;
}

/* A way with more bends may cross less, but leaves the flow. */
static int32_t most_bends(const struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    int32_t bends = drawn_route(layout, id).count - 2;
    if (!is_orthogonal(layout))
        return ANY_BENDS;
    if (edge->port[SOURCE] >= 0 || edge->port[TARGET] >= 0)
        return bends;
    return (int32_t)least(bends - !(edge->weak || edge->leg[1] || edge->reversed), 2);
}

static bool take_short_cut(struct layout *layout, handle edge) {
    struct way way = router_find_better(layout, edge, BEND_PRICE / 2, most_bends(layout, edge));
    if (!way.is_clear || (is_orthogonal(layout) && would_join_trunks(layout, edge, way.corners)))
        return false;
    struct kept draft = keep(layout, edge);
    if (take_way(layout, edge, way.corners) && router_is_clear(layout, edge, drawn_route(layout, edge))) {
        note_mended(layout, edge);
        return true;
    }
    put_back(layout, edge, &draft);
    return false;
}

/* In a tangle nearly every edge asks for a search, which costs far more than the route that it improves. A chain is a
 * poor route for a weak edge and among containers, so there nothing is spared. */
static bool try_short_cut(struct layout *layout, handle edge, int64_t *steps_left) {
    bool is_optional = is_orthogonal(layout) && !edge_at(layout, edge)->weak && !totals_at(layout)->containers;
    if (!may_have_short_cut(layout, edge) || (is_optional && *steps_left <= 0))
        return false;
    int64_t before = layout->change.grid_steps;
    bool is_cut = take_short_cut(layout, edge);
    *steps_left -= STEPS_A_TRY + layout->change.grid_steps - before;
    return is_cut;
}

static void take_short_cuts(struct layout *layout, int_vector edges) {
    struct arena_mark start = arena_mark(&layout->arena);
    int32_t last_cut = 0;
    int64_t steps_left = STEPS_A_PASS + STEPS_AN_EDGE * (int64_t)edges.count;
    for (int32_t i = 0; i < edges.count; i++) {
        last_cut = try_short_cut(layout, edges.items[i], &steps_left) ? i : last_cut;
        arena_release(&layout->arena, start);
    }
    /* A short cut may have cleared the way for an edge that was tried before it. */
    for (int32_t i = 0; i < last_cut; i++) {
        if (drawn_route(layout, edges.items[i]).count > 4)
            try_short_cut(layout, edges.items[i], &steps_left);
        arena_release(&layout->arena, start);
    }
}

/* ---- All of it ---- */

/* A detour that is no longer clear goes back to its chain, where the room is still kept, and starts from there. */
static void recall_detours(struct detours *detours, int_vector *drawn) {
    struct layout *layout = detours->layout;
    FOR_EACH_IN (id, detours->suspects) {
        struct arena_mark start = arena_mark(&layout->arena);
        bool is_recalled = edge_at(layout, id)->mended && !is_sound(layout, id);
        if (is_recalled) {
            draft_write(layout, id, draft_edge(layout, id, detours->fitting));
            lift_edge_texts(detours, id);
            index_put_edge(layout, id);
            disturb_around_edge(detours, id);
        }
        arena_release(&layout->arena, start);
        if (is_recalled)
            PUSH(&layout->arena, *drawn, id);
    }
}

void detours_update(struct layout *layout, int_vector nodes, int_vector edges, const struct fitting *fitting) {
    struct int_set empty = int_set_new(&layout->change_arena);
    struct detours detours = {layout, fitting, empty, empty, empty};
    bool floats = has_floating_things(layout);
    FOR_EACH_IN (id, nodes)
        if (floats && node_at(layout, id)->serial > 0)
            lift_node_texts(&detours, id);
    edges = living_in_order(layout, TABLE_EDGES, edges);
    FOR_EACH_IN (id, edges) {
        lift_edge_texts(&detours, id);
        if (may_be_faulty(layout, id))
            int_set_add(&detours.suspects, id);
    }
    index_update(layout);

    if (floats && !from_scratch(layout)) {
        FOR_EACH_IN (id, nodes)
            if (node_at(layout, id)->serial > 0 && is_redrawn(layout, id))
                disturb_around_node(&detours, id);
        FOR_EACH_IN (id, edges)
            if (is_rerouted(layout, id))
                disturb_around_edge(&detours, id);
        recall_detours(&detours, &edges);
    }
    place_texts(&detours);
    take_short_cuts(layout, edges);
    for (int wave = 0; wave < MOST_WAVES && detours.suspects.count; wave++)
        check_suspects(&detours);
}

void detours_take(struct layout *layout, int_vector edges) {
    struct int_set empty = int_set_new(&layout->change_arena);
    struct detours detours = {layout, NULL, empty, empty, empty};
    struct arena_mark start = arena_mark(&layout->arena);
    FOR_EACH_IN (id, edges) {
        go_round(&detours, id);
        arena_release(&layout->arena, start);
    }
    for (int wave = 0; wave < MOST_WAVES && detours.suspects.count; wave++)
        check_suspects(&detours);
}
