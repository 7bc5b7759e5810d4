/* Optimal placement: network simplex on the auxiliary graph (Gansner and others 1993, IV.B).
 * Gives: the least sum of the segments' widths, each times its edge's weight and times 1, 2 or 8 as none, one or both
 * of its ends are bend points. What can slide at no cost stands in the middle. */
#include "server/layout/model/refuse.h"
#include "server/layout/named/lines.h"
#include "server/layout/named/published.h"
#include "server/layout/named/ranking.h"

static const struct size_limit SEGMENT_LIMIT = {"placement", "network_simplex", "pieces of edges between layers",
                                                20000},
                               VERTEX_LIMIT = {"placement", "network_simplex", "nodes and bend points", 20000};
/* A container wants to be narrow as much as half an edge wants to be upright, which weighs 2000. */
enum { BREADTH_WEIGHT = 1000 };

/* Figures 13 and 15: a new vertex with an arc to each end, whose lengths make up for the ports. */
static void add_edge_vertex(struct arena *arena, struct ranking *ranking, const int32_t lines[2],
                            const int32_t offset[2], int64_t weight) {
    int64_t rank = INT64_MAX;
    for (int end = UP; end <= DOWN; end++) {
        int64_t length = most(0, offset[!end] - offset[end]);
        PUSH(arena, ranking->arcs, (struct rank_arc){ranking->ranks.count, lines[end], length, weight});
        rank = least(rank, ranking->ranks.items[lines[end]] - length);
    }
    PUSH(arena, ranking->ranks, rank);
}

/* An edge on a container's top or bottom is drawn to both of its sides, by half. */
static void add_segment(struct layout *layout, const struct lines *lines, struct ranking *ranking, int32_t id) {
    static const int64_t straightness[] = {1, 2, 8};
    const struct segment *segment = segment_at(layout, id);
    const struct edge *edge = edge_at(layout, segment->edge);
    int32_t ends[2][2], bends = 0, halves = 1;
    for (int end = UP; end <= DOWN; end++) {
        const struct vertex *vertex = vertex_at(layout, segment->end[end]);
        ends[LEFT][end] = ends[RIGHT][end] = lines->line_of[segment->end[end]];
        bends += is_passage(vertex);
        for (int hand = LEFT; hand <= RIGHT && is_side(vertex) && !edge->leg[1]; hand++) {
            ends[hand][end] = lines->line_of[node_at(layout, vertex->owner)->vertex[UP][hand]];
            halves = 2;
        }
    }
    for (int hand = LEFT; hand < halves; hand++)
        add_edge_vertex(&layout->arena, ranking, ends[hand], segment->offset,
                        most(1, edge->weight) * straightness[bends] * 2 / halves);
}

void place_by_network_simplex(struct layout *layout) {
    refuse_past(layout, VERTEX_LIMIT, totals_at(layout)->pools[TABLE_VERTICES].alive);
    refuse_past(layout, SEGMENT_LIMIT, totals_at(layout)->pools[TABLE_SEGMENTS].alive);
    struct lines lines = lines_read(layout);
    int32_t count = lines.vertices.count;
    struct ranking ranking = {.ranks = {TAKE(&layout->arena, int64_t, count), count, count}, .centres = true};
    line_gap_vector gaps = gaps_in_order(layout, lines.gaps, count);
    /* Rows packed to the left are feasible, and nearly a tight tree. */
    for (const struct line_gap *gap = gaps.items; gap < gaps.items + gaps.count; gap++) {
        int64_t *x = ranking.ranks.items;
        x[gap->line[RIGHT]] = most(x[gap->line[RIGHT]], x[gap->line[LEFT]] + gap->distance);
        PUSH(&layout->arena, ranking.arcs,
             (struct rank_arc){gap->line[LEFT], gap->line[RIGHT], gap->distance, gap->is_breadth ? BREADTH_WEIGHT : 0});
    }
    FOR_EACH_IN (vertex, lines.vertices)
        FOR_EACH_SEGMENT (id, layout, vertex, DOWN)
            if (segment_at(layout, id)->edge)
                add_segment(layout, &lines, &ranking, id);
    if (!ranking_solve(&layout->arena, &ranking))
        REFUSE(layout, LAYOUT_LIMIT, "placement", "placement network_simplex takes too many steps on this graph");
    lines_apply(layout, &lines, ranking.ranks.items);
}
