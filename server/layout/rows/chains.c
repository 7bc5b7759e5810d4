#include "server/layout/rows/chains.h"

#include <inttypes.h>

#include "server/layout/model/records.h"
#include "server/layout/rows/envelope.h"
#include "server/layout/rows/rows.h"

/* A node thinner than this cannot keep parallel edges apart by where they meet it. */
static const coord THINNEST_FACE = 16 * PIXEL;
/* More parallel edges than this do not fit side by side in a channel, nor any in a thinner one. */
enum { MOST_BOWED_TWINS = 5 };
static const coord THINNEST_BOWED_CHANNEL = 28 * PIXEL;

struct chain_plan {
    handle edge;
    int32_t row[2]; /* where it meets its SOURCE and TARGET */
    bool flank[2], flat, has_label_vertex;
    int32_t label_row;
};

/* Parallel edges between neighbouring layers are kept apart by their routes, unless that needs room of its own. */
static bool twins_need_label_vertex(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    int32_t twins;
    int32_t rank = edge_twin_rank(layout, id, &twins);
    bool cramped = twins > MOST_BOWED_TWINS || options_at(layout)->layer_spacing < THINNEST_BOWED_CHANNEL;
    for (int end = SOURCE; end <= TARGET; end++) {
        const struct node *node = node_at(layout, edge->end[end]);
        cramped |= edge->port[end] >= 0 || least(node->width, node->height) < THINNEST_FACE * twins / 2;
    }
    return rank > 0 && cramped;
}

static void plan_flat(struct layout *layout, struct chain_plan *plan) {
    const struct edge *edge = edge_at(layout, plan->edge);
    const struct node *ends[] = {node_at(layout, edge->end[SOURCE]), node_at(layout, edge->end[TARGET])};
    int32_t first = (int32_t)most(ends[SOURCE]->layer[UP], ends[TARGET]->layer[UP]), twins;
    int32_t shared = (int32_t)least(ends[SOURCE]->layer[DOWN], ends[TARGET]->layer[DOWN]) - first + 1;
    int32_t layer = shared > 1 ? first + (shared / 2 + edge_twin_rank(layout, plan->edge, &twins)) % shared : first;
    for (int end = SOURCE; end <= TARGET; end++) {
        plan->flank[end] = is_container(ends[end]) && edge->port[end] < 0;
        plan->row[end] = 2 * (plan->flank[end] ? layer : ends[end]->layer[UP]);
    }
    plan->flat = plan->has_label_vertex = true;
    plan->label_row = (int32_t)least(plan->row[SOURCE], plan->row[TARGET]) - 1;
}

static struct chain_plan plan_chain(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    struct chain_plan plan = {.edge = id};
    for (int upper = SOURCE; upper <= TARGET; upper++) {
        int32_t top = node_at(layout, edge->end[upper])->layer[DOWN];
        int32_t span = node_at(layout, edge->end[!upper])->layer[UP] - top;
        if (span <= 0)
            continue;
        plan.row[upper] = 2 * top;
        plan.row[!upper] = 2 * (top + span);
        plan.has_label_vertex = has_label(edge) || (span == 1 && twins_need_label_vertex(layout, id));
        /* In a process diagram a label names the branch, and belongs where that starts. */
        bool at_source = is_orthogonal(layout);
        plan.label_row = at_source ? plan.row[SOURCE] - sign_of(upper) : 2 * (top + (span - 1) / 2) + 1;
        return plan;
    }
    plan_flat(layout, &plan);
    return plan;
}

static bool chain_fits(const struct layout *layout, const struct chain_plan *plan) {
    const struct edge *edge = edge_at(layout, plan->edge);
    if (!edge->leg[0] || plan->flat != (edge->leg[1] != 0) || plan->has_label_vertex != (edge->label_vertex != 0))
        return false;
    for (int end = SOURCE; end <= TARGET; end++) {
        const struct segment *segment = segment_at(layout, edge_end_segment(layout, plan->edge, end));
        const struct vertex *vertex = vertex_at(layout, segment->end[!edge_face(edge, end)]);
        if (edge->flank[end] != plan->flank[end] || vertex->row != plan->row[end])
            return false;
    }
    return true;
}

static int64_t open_rows_between(const struct layout *layout, int32_t a, int32_t b) {
    int64_t count = 0;
    for (int32_t row = (int32_t)least(a, b); (row = row_beyond(layout, row, DOWN)) < most(a, b);)
        count++;
    return count;
}

static void refuse_past_limit(struct layout *layout, int64_t count) {
    if (count > layout->environment.max_bend_points)
        fail(layout, LAYOUT_LIMIT, "the drawing needs more than %" PRId64 " bend points, which is the limit",
             layout->environment.max_bend_points);
}

static void check_limit(struct layout *layout, struct chain_plans plans, int_vector moving) {
    int64_t count = totals_at(layout)->bend_points;
    for (int32_t i = 0; i < plans.count; i++) {
        const struct chain_plan *plan = &plans.items[i];
        count += open_rows_between(layout, plan->row[SOURCE], plan->row[TARGET]) + plan->flat;
        refuse_past_limit(layout, count);
    }
    FOR_EACH_IN (id, moving) {
        const struct node *node = node_at(layout, id);
        if (is_container(node) && !node->vertex[UP][LEFT])
            count += 2 * (open_rows_between(layout, 2 * node->layer[UP], 2 * node->layer[DOWN]) + 2);
        refuse_past_limit(layout, count);
    }
}

struct chain_plans chains_prepare(struct layout *layout, int_vector moving) {
    int_vector edges = living_in_order(layout, TABLE_EDGES, AS_VECTOR(layout->marks[EDGES_TO_CHAIN]));
    struct chain_plans plans = {TAKE(&layout->arena, struct chain_plan, edges.count), 0};
    FOR_EACH_IN (id, edges) {

        if (is_loop(edge_at(layout, id))) {
            edge_edit(layout, id)->reversed = false;
            continue;
        }
        struct chain_plan plan = plan_chain(layout, id);
        if (!chain_fits(layout, &plan)) {
            edge_unchain(layout, id);
            plans.items[plans.count++] = plan;
        }
    }
    for (int32_t i = 0; i < plans.count; i++)
        if (plans.items[i].has_label_vertex)
            row_open(layout, plans.items[i].label_row);
    check_limit(layout, plans, moving);
    return plans;
}

/* Which side of a container faces the edge's other end, as far as is known before ordering. */
static int facing_hand(struct layout *layout, handle container, handle other) {
    handle lanes[2] = {container, other};
    int32_t ranks[2] = {-1, -1}, count = 0;
    if (node_at(layout, container)->kind == KIND_LANE && !node_within(layout, other, container)) {
        FOR_EACH_OF (lane, lanes_in_order(layout)) {
            for (int i = 0; i < 2; i++)
                ranks[i] = node_within(layout, lanes[i], lane) ? count : ranks[i];
            count++;
        }
        return ranks[1] < 0 || ranks[1] > ranks[0];
    }
    return node_centre_x(layout, node_at(layout, other)) > node_centre_x(layout, node_at(layout, container));
}

static int32_t end_vertex(struct layout *layout, const struct chain_plan *plan, int end) {
    const struct edge *edge = edge_at(layout, plan->edge);
    const struct node *node = node_at(layout, edge->end[end]);
    if (!is_container(node))
        return node->vertex[UP][LEFT];
    int face = !plan->flat && plan->row[end] < plan->row[!end], hand = stub_flank(layout, plan->edge, end, face);
    if (hand < 0)
        hand = facing_hand(layout, edge->end[end], edge->end[!end]);
    int from = plan->row[end] - 2 * node->layer[UP] > 2 * node->layer[DOWN] - plan->row[end];
    int32_t vertex = node->vertex[from][hand];
    while (vertex_at(layout, vertex)->row != plan->row[end])
        vertex = side_beyond(layout, vertex, !from);
    return vertex;
}

/* Follows the edge's chain as it was committed, so that a new chain keeps the old one's course where it can. */
struct old_course {
    const struct layout *layout;
    int32_t segment;
};

static void recall_x(struct old_course *course, int32_t row, coord *x) {
    const struct table *tables = course->layout->tables;
    while (course->segment) {
        const struct segment *segment = table_committed(&tables[TABLE_SEGMENTS], course->segment);
        const struct vertex *lower = table_committed(&tables[TABLE_VERTICES], segment->end[DOWN]);
        if (!is_passage(lower) || lower->row > row)
            return;
        course->segment = lower->segments[DOWN].first;
        if (lower->row == row) {
            *x = lower->x;
            return;
        }
    }
}

static int32_t build_leg(struct layout *layout, const struct chain_plan *plan, int32_t upper, int32_t lower) {
    const struct vertex top = *vertex_at(layout, upper), bottom = *vertex_at(layout, lower);
    const struct edge *was = table_committed(&layout->tables[TABLE_EDGES], plan->edge);
    struct old_course course = {layout, from_scratch(layout) || plan->flat ? 0 : was->leg[0]};
    int32_t first = 0;
    for (int32_t row = top.row, at = upper; at != lower;) {
        arena_poll(&layout->arena);
        row = row_beyond(layout, row, DOWN);
        int32_t next = lower;
        if (row != bottom.row) {
            bool is_label_vertex = plan->has_label_vertex && row == plan->label_row;
            coord x = top.x + (bottom.x - top.x) * (row - top.row) / (bottom.row - top.row);
            /* An orthogonal edge runs straight on from one end, and turns where it branches. */
            if (is_orthogonal(layout))
                x = top.segments[DOWN].first ? bottom.x : top.x;
            recall_x(&course, row, &x);
            next = vertex_insert(layout, is_label_vertex ? VERTEX_LABEL : VERTEX_BEND, plan->edge, row, x, at);
            if (is_label_vertex)
                edge_edit(layout, plan->edge)->label_vertex = next;
        }
        int32_t segment = segment_make(layout, plan->edge, at, next);
        first = first ? first : segment;
        at = next;
    }
    return first;
}

static void build_chain(struct layout *layout, const struct chain_plan *plan, struct int_set *all_ends) {
    struct edge *edge = edge_edit(layout, plan->edge);
    int32_t ends[2];
    for (int end = SOURCE; end <= TARGET; end++) {
        ends[end] = end_vertex(layout, plan, end);
        edge->flank[end] = plan->flank[end];
        mark(layout, NODES_RESHAPED, edge->end[end]);
        int_set_add(all_ends, ends[end]);
    }
    edge->reversed = !plan->flat && plan->row[SOURCE] > plan->row[TARGET];
    if (!plan->flat) {
        edge->leg[0] = build_leg(layout, plan, ends[edge->reversed], ends[!edge->reversed]);
        return;
    }
    coord x = (vertex_at(layout, ends[SOURCE])->x + vertex_at(layout, ends[TARGET])->x) / 2;
    edge->label_vertex = vertex_insert(layout, VERTEX_APEX, plan->edge, plan->label_row, x, ends[SOURCE]);
    for (int end = SOURCE; end <= TARGET; end++)
        edge->leg[end] = build_leg(layout, plan, edge->label_vertex, ends[end]);
}

struct int_set chains_build(struct layout *layout, struct chain_plans plans) {
    struct int_set ends = int_set_new(&layout->change_arena);
    /* Row by row, as nodes get their vertices. */
    struct keyed *by_row = TAKE(&layout->arena, struct keyed, plans.count);
    for (int32_t i = 0; i < plans.count; i++)
        by_row[i] = (struct keyed){least(plans.items[i].row[SOURCE], plans.items[i].row[TARGET]), i};
    sort_keyed(&layout->arena, by_row, plans.count);
    for (int32_t i = 0; i < plans.count; i++)
        build_chain(layout, &plans.items[by_row[i].item], &ends);
    return ends;
}
