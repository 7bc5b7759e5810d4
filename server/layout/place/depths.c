#include "server/layout/place/depths.h"

#include <stdlib.h>

#include "server/layout/geometry/vector.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

/* The depth grows with the root of the width: an edge 400 wide gets the root of 400 times this many layer spacings. */
static const double DEPTH_FACTOR = 0.25;
/* Labels take up some of the depth, so a layer with them needs so much more. */
static const double LABEL_FACTOR = 1.8;
/* It is capped at so many layer spacings: the root of the layer's edges over CROWD, within these. Depth costs the whole
 * drawing's width, and pays where many edges share it. */
static const double SHALLOWEST = 1.4, DEEPEST = 4, CROWD = 9;
/* A large drawing is read in parts, and is better small: the cap times its nodes is at most this, down to LARGE_DEPTH.
 */
static const double NODES_BY_DEPTH = 800;
static const double LARGE_DEPTH = 1.25;
/* An edit moves layers only for a depth that is so many times what they have, and only so many nodes an edge. */
static const double LACKING = 2;
enum { NODES_AN_EDGE = 12 };
/* An edit does not search wider layers for their widest edge, so those keep their depth. */
enum { MOST_MEASURED = 64 };

static int32_t layer_row_above(int32_t row) {
    return is_layer_row(row) ? row : row - 1;
}

static coord depth_for(const struct layout *layout, coord width, int32_t row) {
    double spacing = (double)options_at(layout)->layer_spacing;
    const struct row *odd = row_at(layout, layer_row_above(row) + 1);
    double factor = !odd->open ? 1 : odd->extent[UP] ? 2 * LABEL_FACTOR : 2;
    int32_t layer = layer_row_above(row);
    double edges = (double)most(row_at(layout, layer)->vertex_count, row_at(layout, layer + 2)->vertex_count);
    double deepest = greater(SHALLOWEST, lesser(DEEPEST, sqrt(edges / CROWD)));
    deepest = lesser(deepest, greater(LARGE_DEPTH, NODES_BY_DEPTH / home_count(layout, TABLE_NODES)));
    return rounded(lesser(deepest * spacing, sqrt(DEPTH_FACTOR * factor * spacing * (double)width)));
}

coord depth_below(const struct layout *layout, int32_t row) {
    int32_t layer = layer_row_above(row);
    return is_orthogonal(layout) ? 0 : row_at(layout, layer)->depth / (row_at(layout, layer + 1)->open ? 2 : 1);
}

static coord widest_at(const struct layout *layout, int32_t id, int way) {
    coord widest = 0;
    FOR_EACH_SEGMENT (at, layout, id, way) {
        const struct segment *segment = segment_at(layout, at);
        const struct vertex *upper = vertex_at(layout, segment->end[UP]),
                            *lower = vertex_at(layout, segment->end[DOWN]);
        if (!is_side(upper) && !is_side(lower) && upper->kind != VERTEX_APEX)
            widest = most(widest, llabs(lower->x + segment->offset[DOWN] - upper->x - segment->offset[UP]));
    }
    return widest;
}

static bool is_worth_moving(const struct layout *layout, int32_t layer, coord depth) {
    const struct row *upper = row_at(layout, layer), *lower = row_at(layout, layer + 2);
    if (!upper->placed || !lower->placed || is_thorough(layout) || is_respaced(layout))
        return true;
    coord has = lower->y - lower->extent[UP] - upper->y - upper->extent[DOWN];
    int64_t edges = most(upper->vertex_count, lower->vertex_count);
    return (double)depth > LACKING * greater(1, stability_factor(layout)) * (double)has &&
           totals_at(layout)->pools[TABLE_NODES].alive <= NODES_AN_EDGE * edges;
}

static void deepen(struct layout *layout, int32_t row, coord width) {
    int32_t layer = layer_row_above(row);
    coord depth = depth_for(layout, width, row);
    if (depth <= most(row_at(layout, layer)->depth, options_at(layout)->layer_spacing / 2) ||
        !is_worth_moving(layout, layer, depth))
        return;
    row_edit(layout, layer)->depth = depth;
    mark(layout, ROWS_TO_STACK, row_index(layer));
    mark(layout, ROWS_TO_STACK, row_index(layer + 2));
}

static coord widest_below(const struct layout *layout, int32_t row) {
    coord widest = 0;
    FOR_EACH_VERTEX (id, layout, row)
        widest = most(widest, widest_at(layout, id, DOWN));
    return widest;
}

/* A depth that is no longer needed moves nothing by itself, but stacking may then close the gap. */
static void relax(struct layout *layout, int32_t layer) {
    const struct row *row = row_at(layout, layer), *odd = row_at(layout, layer + 1);
    bool is_afresh = is_thorough(layout) || is_respaced(layout);
    if (!row->depth || (!is_afresh && most(row->vertex_count, row_at(layout, layer + 2)->vertex_count) > MOST_MEASURED))
        return;
    coord depth =
        depth_for(layout, most(widest_below(layout, layer), odd->open ? widest_below(layout, layer + 1) : 0), layer);
    if (is_afresh || depth < row->depth * 4 / 5)
        row_edit(layout, layer)->depth = depth;
}

static void relax_around(struct layout *layout, int_vector vertices) {
    struct int_set layers = int_set_new(&layout->arena);
    FOR_EACH_IN (id, vertices) {
        const struct vertex *vertex = vertex_at(layout, id);
        for (int32_t row = vertex->row - 1; vertex->serial > 0 && row <= vertex->row; row++)
            if (int_set_add(&layers, row_index(layer_row_above(row))))
                relax(layout, layer_row_above(row));
    }
}

void depths_update(struct layout *layout) {
    bool is_large = LARGE_DEPTH * home_count(layout, TABLE_NODES) >= NODES_BY_DEPTH;
    /* The little depth that a large drawing gets is never worth an edit's moving it. */
    if (is_orthogonal(layout) || (is_large && layout->change.scope == SCOPE_NEARBY && !is_respaced(layout)))
        return;
    int_vector moved = AS_VECTOR(layout->marks[VERTICES_MOVED]);
    if (!from_scratch(layout))
        relax_around(layout, moved);
    FOR_EACH_IN (id, moved) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (vertex->serial <= 0 || (!from_scratch(layout) && vertex_busier_than(layout, id, HUB_SEGMENTS)))
            continue;
        deepen(layout, vertex->row, widest_at(layout, id, DOWN));
        if (!from_scratch(layout))
            deepen(layout, row_beyond(layout, vertex->row, UP), widest_at(layout, id, UP));
    }
}
