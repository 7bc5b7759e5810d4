#include "server/layout/route/route.h"

#include <string.h>

#include "server/layout/model/records.h"
#include "server/layout/place/bands.h"
#include "server/layout/route/corridor.h"
#include "server/layout/route/draft.h"
#include "server/layout/route/ends.h"
#include "server/layout/route/orthogonal.h"
#include "server/layout/route/review.h"
#include "server/layout/rows/rows.h"

static void mark_edges_at(struct layout *layout, int32_t vertex) {
    for (int way = UP; way <= DOWN; way++)
        FOR_EACH_SEGMENT (segment, layout, vertex, way)
            if (segment_at(layout, segment)->edge)
                mark(layout, EDGES_TO_ROUTE, segment_at(layout, segment)->edge);
}

/* A hub that only has a new neighbour keeps its edges: they depend on its own place and its band alone. */
static bool band_or_self_changed(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id), *old = table_committed(&layout->tables[TABLE_VERTICES], id);
    const struct row *row = row_at(layout, vertex->row),
                     *was = table_committed(&layout->tables[TABLE_ROWS], row_index(vertex->row));
    return layout->change.cleared || vertex->x != old->x || old->serial <= 0 || row->y != was->y ||
           memcmp(row->extent, was->extent, sizeof row->extent) != 0 ||
           memcmp(vertex->reach, old->reach, sizeof old->reach) != 0;
}

static void mark_around(struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (vertex->kind == VERTEX_NODE || is_side(vertex))
        mark(layout, NODES_TO_DRAW, vertex->owner);
    if (!fills_band(layout, vertex) || is_side(vertex) || band_or_self_changed(layout, id))
        mark_edges_at(layout, id);
    for (int hand = LEFT; hand <= RIGHT && !is_orthogonal(layout); hand++)
        if (beside(vertex, hand) && !fills_band(layout, vertex_at(layout, beside(vertex, hand))))
            mark_edges_at(layout, beside(vertex, hand));
}

/* Whether a flat edge is one line depends on all that stands between its ends. */
static void mark_flat_edges(struct layout *layout, int32_t row) {
    if (!is_layer_row(row) || !row_at(layout, row - 1)->apexes)
        return;
    FOR_EACH_VERTEX (id, layout, row - 1)
        if (vertex_at(layout, id)->kind == VERTEX_APEX)
            mark(layout, EDGES_TO_ROUTE, vertex_at(layout, id)->owner);
}

/* An edge on a container's face or flank depends on both of its sides. */
static void mark_rows_of_moved(struct layout *layout) {
    FOR_EACH_IN (id, layout->marks[VERTICES_MOVED]) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (vertex->serial > 0)
            mark(layout, ROWS_TO_ROUTE, row_index(vertex->row));
    }
    FOR_EACH_IN (id, layout->marks[EDGES_TO_ROUTE]) {
        const struct edge *edge = edge_at(layout, id);
        for (int end = SOURCE; end <= TARGET && edge->serial > 0 && edge->leg[0]; end++) {
            const struct segment *segment = segment_at(layout, edge_end_segment(layout, id, end));
            mark(layout, ROWS_TO_ROUTE, row_index(vertex_at(layout, segment->end[!edge_face(edge, end)])->row));
        }
    }
}

static struct box drawn_box(const struct layout *layout, const struct node *node, struct area core) {
    if (!is_container(node)) {
        struct point corner = screen_corner(layout, area_centre(core), node->width, node->height);
        return (struct box){corner.x, corner.y, node->width, node->height};
    }
    struct point a = to_screen(layout, (struct point){core.x[LEFT], core.y[UP]}),
                 b = to_screen(layout, (struct point){core.x[RIGHT], core.y[DOWN]});
    return (struct box){least(a.x, b.x), least(a.y, b.y), most(a.x - b.x, b.x - a.x), most(a.y - b.y, b.y - a.y)};
}

static void draw_node(struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
    struct envelope envelope = envelope_in_place(layout, id);
    struct box box = drawn_box(layout, node, envelope.core);
    struct point label = {0, 0};
    if (envelope.has_label)
        label = screen_corner(layout, area_centre(envelope.label), node->label_width, node->label_height);
    if (node->has_layer && node->shape == old->shape && memcmp(&box, &node->drawn, sizeof box) == 0 &&
        memcmp(&label, &node->drawn_label, sizeof label) == 0)
        return;
    if (node->has_layer && !layout->change.cleared && !is_container(node) &&
        (node->layer[UP] != old->layer[UP] || marked(layout, VERTICES_SHIFTED, node->vertex[UP][LEFT])))
        node_note_moved(layout, id);
    struct node *drawn = node_edit(layout, id);
    drawn->drawn = box;
    drawn->drawn_label = label;
    drawn->has_layer = true;
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
        mark(layout, EDGES_TO_ROUTE, edge);
}

void route_update(struct layout *layout) {
    mark_rows_of_moved(layout);
    if (is_orthogonal(layout))
        orthogonal_update_channels(layout);
    bands_update(layout);
    FOR_EACH_IN (id, layout->marks[VERTICES_MOVED]) {
        if (vertex_at(layout, id)->serial > 0) {
            mark_around(layout, id);
            mark(layout, VERTICES_SEEN, id);
        }
    }
    FOR_EACH_IN (index, layout->marks[ROWS_TO_ROUTE])
        mark_flat_edges(layout, row_of_index(index));
    struct arena_mark start = arena_mark(&layout->arena);
    FOR_EACH_IN (id, layout->marks[NODES_TO_DRAW]) {
        if (node_at(layout, id)->serial > 0)
            draw_node(layout, id);
        arena_release(&layout->arena, start);
    }
    emptied(layout, SCRATCH_A);
    FOR_EACH_IN (id, layout->marks[EDGES_TO_ROUTE]) {
        const struct edge *edge = edge_at(layout, id);
        if (edge->serial > 0 && !is_loop(edge))
            draft_write(layout, id, draft_edge(layout, id));
        else if (edge->serial > 0 && mark(layout, SCRATCH_A, edge->end[SOURCE]))
            draft_write_loops(layout, edge->end[SOURCE]);
        arena_release(&layout->arena, start);
    }
    review_routes(layout);
}
