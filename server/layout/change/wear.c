#include "server/layout/change/wear.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

/* What is put up with at the default stability: in all, and for each vertex. Less keeps edges shorter, and moves the
 * drawing more often. */
static const coord LEAST_WEAR = 6000 * PIXEL, WEAR_A_VERTEX = 10 * PIXEL;
/* The share of that which is put up with even at stability 0, so that not every edit tidies. */
static const double LEAST_PATIENCE = 0.02;
/* The most vertices that one edit tidies. */
enum { MOST_TIDIED = 1500 };

static bool adds_an_edge(const struct layout *layout) {
    FOR_EACH_IN (id, layout->marks[EDGES_TO_CHAIN])
        if (edge_at(layout, id)->serial > 0 && !edge_at(layout, id)->leg[0] && !is_loop(edge_at(layout, id)))
            return true;
    return false;
}

/* Not while somebody places a node, nor where pins might refuse the result. */
static bool is_due(const struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    coord bearable = most(LEAST_WEAR, WEAR_A_VERTEX * totals->pools[TABLE_VERTICES].alive);
    return layout->change.scope == SCOPE_NEARBY && layout->change.stability < 1 &&
           (double)totals->wear > (double)bearable * fmax(LEAST_PATIENCE, stability_factor(layout)) &&
           totals->pinned.count < 2 && !layout->marks[NODES_HINTED].count && !is_respaced(layout) &&
           adds_an_edge(layout);
}

static void add_near(const struct layout *layout, struct int_set *near, int32_t id) {
    if (id && near->count < MOST_TIDIED && !vertex_busier_than(layout, id, HUB_SEGMENTS))
        int_set_add(near, id);
}

void wear_plan(struct layout *layout) {
    if (!is_due(layout))
        return;
    struct int_set near = int_set_new(&layout->arena);
    FOR_EACH_IN (id, layout->marks[NODES_TOUCHED])
        if (is_plain_node(layout, id))
            add_near(layout, &near, node_at(layout, id)->vertex[UP][LEFT]);
    FOR_EACH_IN (id, near) {
        const struct vertex *vertex = vertex_at(layout, id);
        for (int way = UP; way <= DOWN; way++) {
            add_near(layout, &near, beside(vertex, way));
            FOR_EACH_SEGMENT (segment, layout, id, way)
                add_near(layout, &near, segment_at(layout, segment)->end[way]);
        }
        if (vertex->kind == VERTEX_NODE)
            mark(layout, NODES_TOUCHED, vertex->owner);
        if (!is_side(vertex))
            mark(layout, VERTICES_TO_PLACE, id);
    }
    layout->change.tidies = near.count > 0;
    bool is_part = near.count == MOST_TIDIED;
    if (near.count)
        totals_edit(layout)->wear = is_part ? totals_at(layout)->wear - WEAR_A_VERTEX * MOST_TIDIED : 0;
}

static coord widening_of(const struct layout *layout, int32_t id) {
    const struct segment *segment = segment_at(layout, id), *old = table_committed(&layout->tables[TABLE_SEGMENTS], id);
    if (!segment->edge || old->end[UP] != segment->end[UP] || old->end[DOWN] != segment->end[DOWN])
        return 0;
    const struct vertex *upper = table_committed(&layout->tables[TABLE_VERTICES], old->end[UP]),
                        *lower = table_committed(&layout->tables[TABLE_VERTICES], old->end[DOWN]);
    return llabs(vertex_at(layout, old->end[UP])->x - vertex_at(layout, old->end[DOWN])->x) -
           llabs(upper->x - lower->x);
}

static coord widening_at(const struct layout *layout, int32_t vertex) {
    coord sum = 0;
    for (int way = UP; way <= DOWN; way++)
        FOR_EACH_SEGMENT (id, layout, vertex, way)
            if (way == DOWN || !vertex_shifted(layout, segment_at(layout, id)->end[UP]))
                sum += widening_of(layout, id);
    return sum;
}

void wear_book(struct layout *layout) {
    const struct change *change = &layout->change;
    coord wear = totals_at(layout)->wear;
    if (change->scope != SCOPE_NEARBY || change->cleared)
        wear = 0;
    else if (!change->tidies && !layout->marks[NODES_HINTED].count && !is_respaced(layout))
        FOR_EACH_IN (id, layout->marks[VERTICES_MOVED])
            wear += vertex_at(layout, id)->serial > 0 && vertex_shifted(layout, id) ? widening_at(layout, id) : 0;
    totals_edit(layout)->wear = clamp(wear, 0, FARTHEST_POSITION);
}
