/* Rows first, which shows that every vertex and segment is linked where it says. Then each node and edge walks those
 * that are its own, and none may be left over. */
#include "server/layout/rows/rows.h"
#include "server/layout/saved/audit.h"

static const int64_t FARTHEST_KEY = (int64_t)1 << 61U, MOST_CROSSINGS = (int64_t)1 << 60U;

static const struct list_kind in_row = {TABLE_VERTICES, offsetof(struct vertex, beside), offsetof(struct vertex, row)};
static const struct list_kind at_vertex[] = {
    [UP] = {TABLE_SEGMENTS, offsetof(struct segment, link[UP]), offsetof(struct segment, end[DOWN])},
    [DOWN] = {TABLE_SEGMENTS, offsetof(struct segment, link[DOWN]), offsetof(struct segment, end[UP])}};

struct tally {
    int64_t vertices, segments;
};

static void audit_segment(struct layout *layout, const struct segment *segment) {
    bool bounded = between(segment->track_count, 0, AUDIT_HIGHEST_INDEX) && is_position(segment->dogleg);
    for (int end = UP; end <= DOWN; end++)
        bounded = bounded && between(segment->offset[end], -INT32_MAX / 2, INT32_MAX / 2) &&
                  is_flag(segment->sideways[end]) && between(segment->track[end], 0, segment->track_count) &&
                  is_position(segment->terminal[end]);
    expect(layout, bounded, "a segment lies out of bounds");
    expect(layout,
           vertex_at(layout, segment->end[DOWN])->row ==
               row_beyond(layout, vertex_at(layout, segment->end[UP])->row, DOWN),
           "a segment leaves its channel");
}

static void audit_vertex(struct layout *layout, int32_t id, int64_t segments[2]) {
    const struct vertex *vertex = vertex_at(layout, id);
    bool bounded = is_position(vertex->x) && between(vertex->key, -FARTHEST_KEY, FARTHEST_KEY);
    for (int way = UP; way <= DOWN; way++) {
        int32_t count = audit_list(layout, at_vertex[way], vertex->segments[way], id);
        expect(layout, !is_passage(vertex) || count == 1, "an edge forks or ends on its way");
        bounded = bounded && is_length(vertex->reach[way]) && is_position(vertex->extent[way]);
        segments[way] += count;
    }
    expect(layout, bounded, "a vertex lies out of bounds");
    expect(layout, !vertex->beside.previous || vertex_at(layout, vertex->beside.previous)->key < vertex->key,
           "a row is out of order");
}

/* Gives the container in which what follows the vertex stands. */
static handle audit_nesting(struct layout *layout, const struct vertex *vertex, handle around) {
    if (vertex->kind != VERTEX_NODE && !is_side(vertex))
        return around;
    expect(layout, is_alive(layout, TABLE_NODES, vertex->owner), "a vertex belongs to nothing");
    handle parent = node_at(layout, vertex->owner)->parent;
    expect(layout, around == (vertex->kind == VERTEX_RIGHT_SIDE ? vertex->owner : parent),
           "a node stands outside its parent");
    return vertex->kind == VERTEX_LEFT_SIDE ? vertex->owner : parent;
}

static int32_t residents_of(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (vertex->kind != VERTEX_NODE && vertex->kind != VERTEX_LEFT_SIDE)
        return vertex->kind == VERTEX_LABEL || vertex->kind == VERTEX_APEX;
    const struct node *node = node_at(layout, vertex->owner);
    return node->kind == KIND_LANE ? 0 : (node->vertex[UP][LEFT] == id) + (node->vertex[DOWN][LEFT] == id);
}

static void audit_row_values(struct layout *layout, int32_t number) {
    const struct totals *totals = totals_at(layout);
    const struct row *row = row_at(layout, number);
    expect(layout,
           is_position(row->y) && is_length(row->extent[UP]) && is_length(row->extent[DOWN]) && is_length(row->core) &&
               is_length(row->slant) && between(row->tracks, 0, AUDIT_HIGHEST_INDEX) && is_flag(row->placed) &&
               between(row->crossings, -MOST_CROSSINGS, MOST_CROSSINGS),
           "a row lies out of bounds");
    expect(layout, between(row->open, 0, !is_layer_row(number)), "a layer is marked as a row of labels");
    expect(layout,
           !row->vertex_count ||
               (between(number, totals->first_row, totals->last_row) && (is_layer_row(number) || row->open)),
           "vertices stand outside the rows");
}

static int32_t audit_row(struct layout *layout, int32_t number, int64_t segments[2]) {
    const struct row *row = row_at(layout, number);
    int32_t count = audit_list(layout, in_row, row->vertices, number), residents = 0, apexes = 0;
    handle around = NO_HANDLE;
    audit_row_values(layout, number);
    FOR_EACH_VERTEX (id, layout, number) {
        const struct vertex *vertex = vertex_at(layout, id);
        bool is_odd = vertex->kind == VERTEX_LABEL || vertex->kind == VERTEX_APEX;
        expect(layout, between(vertex->kind, VERTEX_NODE, VERTEX_RIGHT_SIDE) && !(is_odd && is_layer_row(number)),
               "a vertex is of no known kind");
        audit_vertex(layout, id, segments);
        around = audit_nesting(layout, vertex, around);
        residents += residents_of(layout, id);
        apexes += vertex->kind == VERTEX_APEX;
    }
    expect(layout, !around, "a node stands outside its parent");
    expect(layout, row->vertex_count == count && row->residents == residents && row->apexes == apexes,
           "a row is miscounted");
    return count;
}

/* Each layer in between has an entry, so the input's size bounds how far apart the first and last row are. */
static void audit_span(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    expect(layout, is_row(totals->first_row) && is_row(totals->last_row), "a row lies out of bounds");
    if (!has_vertices(layout)) {
        expect(layout, totals->last_row <= totals->first_row, "an empty drawing has rows");
        return;
    }
    for (int32_t row = totals->first_row; row <= totals->last_row; row = row_beyond(layout, row, DOWN))
        expect(layout, row_at(layout, row)->placed, "a row has no place");
    expect(layout, row_at(layout, totals->first_row)->vertex_count && row_at(layout, totals->last_row)->vertex_count,
           "the drawing ends in an empty row");
}

static bool is_vertex(const struct layout *layout, int32_t id, enum vertex_kind kind, handle owner) {
    return is_alive(layout, TABLE_VERTICES, id) && vertex_at(layout, id)->kind == (int32_t)kind &&
           vertex_at(layout, id)->owner == owner;
}

static void claim_node(struct layout *layout, handle id, struct tally *claimed) {
    const struct node *node = node_at(layout, id);
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        enum vertex_kind kind = is_container(node) ? VERTEX_LEFT_SIDE + hand : VERTEX_NODE;
        int32_t at = node->vertex[UP][hand];
        expect(layout, is_vertex(layout, at, kind, id) && vertex_at(layout, at)->row == 2 * node->layer[UP],
               "a node is not in its layers");
        for (; at != node->vertex[DOWN][hand]; claimed->vertices++, claimed->segments++) {
            at = side_beyond(layout, at, DOWN);
            expect(layout, is_vertex(layout, at, kind, id), "a side is broken");
        }
        expect(layout, vertex_at(layout, at)->row == 2 * node->layer[DOWN], "a node is not in its layers");
    }
    expect(layout, is_container(node) || node->vertex[UP][LEFT] == node->vertex[UP][RIGHT], "a node stands twice");
    claimed->vertices += 1 + is_container(node);
}

static void expect_end(struct layout *layout, const struct edge *edge, int end, int32_t id, int face) {
    const struct vertex *vertex = vertex_at(layout, id);
    const struct node *node = node_at(layout, edge->end[end]);
    expect(layout, (vertex->kind == VERTEX_NODE || is_side(vertex)) && vertex->owner == edge->end[end],
           "an edge misses its end");
    expect(layout,
           edge->flank[end] ? edge->flank[end] == 1 && edge->leg[1] && is_container(node) && is_layer_row(vertex->row)
                            : vertex->row == 2 * node->layer[face],
           "an edge misses its end");
}

/* Gives how many label vertices it passes. */
static int32_t claim_leg(struct layout *layout, handle id, int leg, struct tally *claimed) {
    const struct edge *edge = edge_at(layout, id);
    int32_t label_vertices = 0, lower = 0;
    expect(layout, is_alive(layout, TABLE_SEGMENTS, edge->leg[leg]), "an edge has no chain");
    int32_t top = segment_at(layout, edge->leg[leg])->end[UP];
    if (edge->leg[1])
        expect(layout, top == edge->label_vertex && is_vertex(layout, top, VERTEX_APEX, id), "a flat edge has no apex");
    else
        expect_end(layout, edge, edge->reversed, top, DOWN);
    FOR_EACH_IN_LEG (segment, layout, edge->leg[leg]) {
        lower = segment_at(layout, segment)->end[DOWN];
        const struct vertex *vertex = vertex_at(layout, lower);
        expect(layout,
               segment_at(layout, segment)->edge == id && (!is_passage(vertex) || vertex->owner == id) &&
                   (vertex->kind == VERTEX_LABEL) == (lower == edge->label_vertex),
               "an edge's chain is broken");
        label_vertices += vertex->kind == VERTEX_LABEL;
        claimed->vertices += is_passage(vertex);
        claimed->segments++;
    }
    expect_end(layout, edge, edge->leg[1] ? leg : !edge->reversed, lower, UP);
    return label_vertices;
}

static void claim_edge(struct layout *layout, handle id, struct tally *claimed) {
    const struct edge *edge = edge_at(layout, id);
    expect(layout, between(edge->reversed, 0, !edge->leg[1] && !is_loop(edge)), "an edge runs no known way");
    if (is_loop(edge)) {
        expect(layout, !edge->leg[0] && !edge->leg[1] && !edge->label_vertex, "a loop has a chain");
        return;
    }
    int32_t label_vertices = claim_leg(layout, id, 0, claimed);
    if (edge->leg[1]) {
        label_vertices += 1 + claim_leg(layout, id, 1, claimed);
        claimed->vertices++;
    }
    expect(layout, label_vertices == (edge->label_vertex != 0) && (label_vertices || !has_label(edge)),
           "a label has no place");
}

static void expect_all(struct layout *layout, struct tally tally) {
    const struct pool *pools = totals_at(layout)->pools;
    expect(layout, tally.vertices == pools[TABLE_VERTICES].alive && tally.segments == pools[TABLE_SEGMENTS].alive,
           "a vertex or segment belongs to nothing");
}

void audit_rows(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    const struct table *rows = &layout->tables[TABLE_ROWS];
    int64_t vertices = 0, segments[2] = {0, 0};
    audit_span(layout);
    for (int32_t index = table_next(rows, 0); index < table_size(rows); index = table_next(rows, index + 1))
        vertices += audit_row(layout, row_of_index(index), segments);
    for (int way = UP; way <= DOWN; way++)
        expect_all(layout, (struct tally){vertices, segments[way]});
    FOR_EACH_LIVING (id, layout, TABLE_SEGMENTS)
        audit_segment(layout, segment_at(layout, id));
    struct tally claimed = {0, 0};
    FOR_EACH_LIVING (id, layout, TABLE_NODES)
        claim_node(layout, id, &claimed);
    FOR_EACH_LIVING (id, layout, TABLE_EDGES)
        claim_edge(layout, id, &claimed);
    expect_all(layout, claimed);
    expect(layout,
           totals->bend_points == vertices - totals->pools[TABLE_NODES].alive + totals->containers &&
               between(totals->crossings, -MOST_CROSSINGS, MOST_CROSSINGS),
           "the totals are out of bounds");
}

void audit_reach(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    bool near = is_row(2 * (int64_t)totals->first_row) && is_row(2 * (int64_t)totals->last_row);
    for (int axis = 0; axis < 2; axis++)
        near = near && is_position(2 * totals->hull.low[axis]) && is_position(2 * totals->hull.high[axis]);
    if (!near)
        fail(layout, LAYOUT_LIMIT, "the drawing would reach too far from the origin; relayout with stability 0");
}
