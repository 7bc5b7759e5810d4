#include "server/layout/route/route.h"

#include <string.h>

#include "server/layout/model/records.h"
#include "server/layout/route/bundles.h"
#include "server/layout/route/corridor.h"
#include "server/layout/route/detours.h"
#include "server/layout/route/draft.h"
#include "server/layout/route/ends.h"
#include "server/layout/route/neighbours.h"
#include "server/layout/route/orthogonal.h"
#include "server/layout/rows/rows.h"

static void mark_edges_at(struct layout *layout, struct redraw *redraw, int32_t vertex) {
    for (int way = UP; way <= DOWN; way++)
        FOR_EACH_SEGMENT (segment, layout, vertex, way)
            if (segment_at(layout, segment)->edge)
                int_set_add(&redraw->edges, segment_at(layout, segment)->edge);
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

static void mark_around(struct layout *layout, struct redraw *redraw, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (vertex->kind == VERTEX_NODE || is_side(vertex))
        int_set_add(&redraw->nodes, vertex->owner);
    if (!fills_band(layout, vertex) || is_side(vertex) || band_or_self_changed(layout, id))
        mark_edges_at(layout, redraw, id);
    /* From scratch, every edge is routed anyway. */
    if (!is_orthogonal(layout) && !from_scratch(layout))
        corridor_add_dependants(layout, id, &redraw->edges);
}

/* Whether a flat edge is one line depends on all that stands between its ends. */
static void mark_flat_edges(struct layout *layout, struct redraw *redraw, int32_t row) {
    if (!is_layer_row(row) || !row_at(layout, row - 1)->apexes)
        return;
    FOR_EACH_VERTEX (id, layout, row - 1)
        if (vertex_at(layout, id)->kind == VERTEX_APEX)
            int_set_add(&redraw->edges, vertex_at(layout, id)->owner);
}

static void mark_edges_of(const struct layout *layout, struct redraw *redraw, handle node) {
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, node, edge));)
        int_set_add(&redraw->edges, edge);
}

/* Those that were put or chained anew, and those that a closed row has left with another segment. */
static void mark_changed_edges(const struct layout *layout, struct redraw *redraw) {
    int_set_add_all(&redraw->edges, AS_VECTOR(layout->marks[EDGES_TO_CHAIN]));
    FOR_EACH_IN (id, layout->marks[SEGMENTS_REORDERED]) {
        const struct segment *segment = segment_at(layout, id),
                             *was = table_committed(&layout->tables[TABLE_SEGMENTS], id);
        if (segment->edge && (layout->change.cleared || vertex_at(layout, was->end[DOWN])->serial <= 0))
            int_set_add(&redraw->edges, segment->edge);
    }
}

/* An edge on a container's face or flank depends on both of its sides. */
static void mark_changed_rows(const struct layout *layout, struct redraw *redraw) {
    FOR_EACH_IN (index, layout->marks[ROWS_CHANGED])
        int_set_add(&redraw->rows, row_of_index(index));
    FOR_EACH_IN (id, layout->marks[VERTICES_MOVED])
        if (vertex_at(layout, id)->serial > 0)
            int_set_add(&redraw->rows, vertex_at(layout, id)->row);
    FOR_EACH_IN (id, redraw->edges) {
        const struct edge *edge = edge_at(layout, id);
        for (int end = SOURCE; end <= TARGET && edge->serial > 0 && edge->leg[0]; end++) {
            const struct segment *segment = segment_at(layout, edge_end_segment(layout, id, end));
            int_set_add(&redraw->rows, vertex_at(layout, segment->end[!edge_face(edge, end)])->row);
        }
    }
}

struct redraw route_plan(struct layout *layout, int_vector containers) {
    struct int_set empty = int_set_new(&layout->change_arena);
    struct redraw redraw = {empty, empty, empty};
    int_set_add_all(&redraw.nodes, AS_VECTOR(layout->marks[NODES_RESHAPED]));
    FOR_EACH_IN (id, redraw.nodes) {
        if (is_plain_node(layout, id))
            int_set_add(&redraw.rows, 2 * node_at(layout, id)->layer[UP]);
        if (node_at(layout, id)->serial > 0 && node_has_fittings(layout, id))
            mark_edges_of(layout, &redraw, id);
    }
    int_set_add_all(&redraw.nodes, containers);
    mark_changed_edges(layout, &redraw);
    mark_changed_rows(layout, &redraw);
    if (is_orthogonal(layout))
        orthogonal_update_channels(layout, AS_VECTOR(redraw.rows), &redraw.edges);
    return redraw;
}

static struct box box_on_screen(const struct layout *layout, const struct node *node, struct area core) {
    if (!is_container(node)) {
        struct point corner = screen_corner(layout, area_centre(core), node->width, node->height);
        return (struct box){corner.x, corner.y, node->width, node->height};
    }
    struct point a = to_screen(layout, (struct point){core.x[LEFT], core.y[UP]}),
                 b = to_screen(layout, (struct point){core.x[RIGHT], core.y[DOWN]});
    return (struct box){least(a.x, b.x), least(a.y, b.y), most(a.x - b.x, b.x - a.x), most(a.y - b.y, b.y - a.y)};
}

static void draw_node(struct layout *layout, struct redraw *redraw, handle id) {
    const struct node *node = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
    struct envelope envelope = envelope_in_place(layout, id);
    struct box box = box_on_screen(layout, node, envelope.core);
    struct point label = has_title(node) ? node->drawn_label : (struct point){0, 0};
    if (envelope.has_label)
        label = screen_corner(layout, area_centre(envelope.label), node->label_width, node->label_height);
    if (node->titled && !has_title(node))
        node_edit(layout, id)->titled = false;
    if (node->has_layer && node->shape == old->shape && memcmp(&box, &node->drawn, sizeof box) == 0 &&
        memcmp(&label, &node->drawn_label, sizeof label) == 0)
        return;
    if (node->has_layer && !layout->change.cleared && !is_container(node) &&
        (node->layer[UP] != old->layer[UP] || vertex_shifted(layout, node->vertex[UP][LEFT])))
        node_note_moved(layout, id);
    struct node *drawn = node_edit(layout, id);
    drawn->drawn = box;
    drawn->drawn_label = label;
    drawn->has_layer = true;
    mark_edges_of(layout, redraw, id);
}

void route_update(struct layout *layout, struct redraw *redraw, const struct fitting *fitting) {
    FOR_EACH_IN (id, layout->marks[VERTICES_MOVED]) {
        if (vertex_at(layout, id)->serial > 0) {
            mark_around(layout, redraw, id);
            visit_vertex(layout, id);
        }
    }
    FOR_EACH_IN (row, redraw->rows)
        mark_flat_edges(layout, redraw, row);
    struct arena_mark start = arena_mark(&layout->arena);
    FOR_EACH_IN (id, redraw->nodes) {
        if (node_at(layout, id)->serial > 0)
            draw_node(layout, redraw, id);
        arena_release(&layout->arena, start);
    }
    struct int_set looped = int_set_new(&layout->change_arena);
    FOR_EACH_IN (id, redraw->edges) {
        const struct edge *edge = edge_at(layout, id);
        if (edge->serial > 0 && !is_loop(edge))
            draft_write(layout, id, draft_edge(layout, id, fitting));
        else if (edge->serial > 0 && int_set_add(&looped, edge->end[SOURCE]))
            draft_write_loops(layout, edge->end[SOURCE], fitting);
        arena_release(&layout->arena, start);
    }
    if (is_curved(layout) && !fitting && !rows_are_dense(layout))
        bundles_untangle(layout, &redraw->edges);
    detours_update(layout, AS_VECTOR(redraw->nodes), AS_VECTOR(redraw->edges), fitting);
}
