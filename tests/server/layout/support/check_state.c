/* The engine's own tables, against what each phase promises and against a recount. */
#include <stdlib.h>

#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"
#include "tests/server/layout/support/survey.h"

struct audit {
    const struct layout *layout;
    struct verdict *verdict;
};

static void require(struct audit audit, bool holds, const char *promise, int32_t number) {
    if (!holds)
        verdict_add(audit.verdict, "state, %s: at %d", promise, number);
}

static int side_by_side(const struct layout *layout, const struct segment *a, const struct segment *b, int end) {
    return a->end[end] == b->end[end]
               ? compare(a->offset[end], b->offset[end])
               : compare(vertex_at(layout, a->end[end])->key, vertex_at(layout, b->end[end])->key);
}

static int64_t crossings_to_the_right(struct audit audit, int32_t id) {
    const struct layout *layout = audit.layout;
    const struct segment *own = segment_at(layout, id);
    int64_t count = 0;
    for (int32_t vertex = own->end[UP]; vertex; vertex = vertex_at(layout, vertex)->beside.next) {
        FOR_EACH_SEGMENT (at, layout, vertex, DOWN) {
            const struct segment *other = segment_at(layout, at);
            bool crosses = side_by_side(layout, own, other, UP) < 0 && side_by_side(layout, own, other, DOWN) > 0;
            require(audit, !crosses || own->edge || other->edge, "sides do not cross", vertex);
            count += crosses && own->edge && other->edge;
        }
    }
    return count;
}

static int64_t audit_segments(struct audit audit, int32_t id) {
    const struct layout *layout = audit.layout;
    const struct vertex *upper = vertex_at(layout, id);
    int64_t crossings = 0;
    FOR_EACH_SEGMENT (at, layout, id, DOWN) {
        const struct segment *segment = segment_at(layout, at);
        const struct vertex *lower = vertex_at(layout, segment->end[DOWN]);
        require(audit, segment->serial > 0 && segment->end[UP] == id && lower->serial > 0, "segments are linked", at);
        require(audit, lower->row == row_beyond(layout, upper->row, DOWN), "a segment spans one channel", at);
        require(audit, segment->edge || lower->x == upper->x, "a side is one line", at);
        require(audit, !segment->edge || llabs(lower->x - upper->x) <= row_at(layout, upper->row)->slant,
                "slant bounds the segments", at);
        crossings += crossings_to_the_right(audit, at);
    }
    return crossings;
}

/* The container in which what follows the vertex stands. */
static handle audit_nesting(struct audit audit, const struct vertex *vertex, handle around) {
    if (vertex->kind != VERTEX_NODE && !is_side(vertex))
        return around;
    handle parent = node_at(audit.layout, vertex->owner)->parent;
    require(audit, around == (vertex->kind == VERTEX_RIGHT_SIDE ? vertex->owner : parent), "rows nest", vertex->row);
    return vertex->kind == VERTEX_LEFT_SIDE ? vertex->owner : parent;
}

static void audit_row(struct audit audit, int32_t number) {
    const struct layout *layout = audit.layout;
    const struct row *row = row_at(layout, number);
    int32_t previous = 0, count = 0;
    int64_t crossings = 0;
    handle around = NO_HANDLE;
    FOR_EACH_VERTEX (id, layout, number) {
        const struct vertex *vertex = vertex_at(layout, id), *left = vertex_at(layout, previous);
        require(audit, vertex->serial > 0 && vertex->row == number && vertex->beside.previous == previous,
                "rows are linked", id);
        require(audit, !previous || left->key < vertex->key, "keys rise", id);
        require(audit, !previous || vertex->x - left->x >= least_distance(layout, left, vertex), "gaps hold", id);
        require(audit, vertex->extent[UP] <= row->extent[UP] && vertex->extent[DOWN] <= row->extent[DOWN],
                "a band holds its vertices", id);
        around = audit_nesting(audit, vertex, around);
        crossings += audit_segments(audit, id);
        previous = id;
        count++;
    }
    require(audit, row->vertices.last == previous && row->vertex_count == count && !around, "rows are whole", number);
    require(audit, row->crossings == crossings, "a channel's crossings are counted", number);
    require(audit, is_layer_row(number) || (row->open ? row->residents > 0 : !count), "odd rows close", number);
    require(audit, !count || row->placed, "rows have a y", number);
}

static void audit_rows(struct audit audit) {
    const struct totals *totals = totals_at(audit.layout);
    int64_t vertices = 0, crossings = 0;
    for (int32_t row = totals->first_row; has_vertices(audit.layout) && row <= totals->last_row; row++) {
        audit_row(audit, row);
        vertices += row_at(audit.layout, row)->vertex_count;
        crossings += row_at(audit.layout, row)->crossings;
    }
    int64_t plain = home_count(audit.layout, TABLE_NODES) - totals->containers;
    require(audit, vertices == totals->pools[TABLE_VERTICES].alive, "every vertex is in a row", 0);
    require(audit, vertices - plain == totals->bend_points, "bend points are counted", 0);
    require(audit, crossings == totals->crossings, "crossings add up", 0);
}

static void audit_node(struct audit audit, handle id) {
    const struct node *node = node_at(audit.layout, id), *parent = node_at(audit.layout, node->parent);
    for (int end = UP; end <= DOWN; end++) {
        for (int hand = LEFT; hand <= RIGHT; hand++) {
            const struct vertex *vertex = vertex_at(audit.layout, node->vertex[end][hand]);
            require(audit, vertex->serial > 0 && vertex->owner == id && vertex->row == 2 * node->layer[end],
                    "a node stands in its layers", id);
        }
        require(audit, !node->parent || sign_of(end) * (parent->layer[end] - node->layer[end]) >= 0,
                "a container spans its members", id);
    }
}

static void audit_edge(struct audit audit, handle id) {
    const struct layout *layout = audit.layout;
    const struct edge *edge = edge_at(layout, id);
    int upper = edge->sense == SENSE_FORWARD ? SOURCE : TARGET;
    int32_t span = node_at(layout, edge->end[!upper])->layer[UP] - node_at(layout, edge->end[upper])->layer[DOWN];
    require(audit, edge->sense == SENSE_NONE || span >= edge_length(edge), "arcs hold", id);
    require(audit, !edge->leg[0] == is_loop(edge), "all edges but loops have a chain", id);
    for (int end = SOURCE; end <= TARGET && edge->leg[0]; end++) {
        const struct segment *segment = segment_at(layout, edge_end_segment(layout, id, end));
        const struct vertex *vertex = vertex_at(layout, segment->end[!edge_face(edge, end)]);
        require(audit, segment->edge == id && vertex->owner == edge->end[end] && !is_passage(vertex),
                "a chain joins its ends", id);
    }
}

void check_state(const struct layout *layout, struct verdict *verdict) {
    struct audit audit = {layout, verdict};
    for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
        if (node_at(layout, id)->serial > 0 && !is_apart(layout, TABLE_NODES, id))
            audit_node(audit, id);
    for (handle id = 1; id <= highest(layout, TABLE_EDGES); id++)
        if (edge_at(layout, id)->serial > 0 && !is_apart(layout, TABLE_EDGES, id))
            audit_edge(audit, id);
    audit_rows(audit);
}
