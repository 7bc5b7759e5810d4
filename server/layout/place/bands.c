#include "server/layout/place/bands.h"

#include "server/layout/model/frame.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

/* Between pins a channel may be squeezed to this, and its tracks to this pitch. */
static const coord THINNEST_CHANNEL = 4 * PIXEL, CLOSEST_TRACKS = 3 * PIXEL / 2;
/* For each node that moves to close a gap, against 1 for each edge that gets shorter. */
static const double CLOSING_CHARGE = 0.25;

struct band {
    int32_t row;
    coord y;
    bool placed, changed;
    handle pin;
    coord wanted, needed, thinnest; /* from this band to the next */
    int64_t nodes_before;
};

/* Growth is noted as it happens. This finds what has shrunk, and stops as soon as it meets the old extents. */
static void measure_row(struct layout *layout, int32_t number) {
    const struct row *row = row_at(layout, number);
    coord extent[2] = {0, 0}, core = 0;
    FOR_EACH_VERTEX (id, layout, number) {
        const struct vertex *vertex = vertex_at(layout, id);
        for (int way = UP; way <= DOWN; way++)
            extent[way] = most(extent[way], vertex->extent[way]);
        if (vertex->kind == VERTEX_NODE) {
            const struct node *node = node_at(layout, vertex->owner);
            core = most(core, (turned_size(layout, node->width, node->height).y + 1) / 2);
        }
        if (extent[UP] == row->extent[UP] && extent[DOWN] == row->extent[DOWN] && core == row->core)
            return;
    }
    if (extent[UP] == row->extent[UP] && extent[DOWN] == row->extent[DOWN] && core == row->core)
        return;
    struct row *shrunk = row_edit(layout, number);
    shrunk->extent[UP] = extent[UP];
    shrunk->extent[DOWN] = extent[DOWN];
    shrunk->core = core;
    mark(layout, ROWS_TO_STACK, row_index(number));
}

static void measure_distance(const struct layout *layout, struct band *band, int32_t next) {
    const struct options *options = options_at(layout);
    const struct row *upper = row_at(layout, band->row), *lower = row_at(layout, next);
    bool whole = next - band->row == 2;
    coord nodes = upper->core + (whole ? options->layer_spacing : (options->layer_spacing + 1) / 2) + lower->core;
    coord solid = upper->extent[DOWN] + lower->extent[UP], lanes = upper->tracks ? upper->tracks + 1 : 0;
    /* An edit puts up with tighter channels around a label, so that one line of text moves no layer. */
    int share = whole ? 2 : from_scratch(layout) ? 3 : 4;
    coord channel = most(options->layer_spacing / share, lanes * most(options->edge_spacing, THINNEST_CHANNEL));
    band->thinnest = solid + most(THINNEST_CHANNEL, lanes * CLOSEST_TRACKS);
    band->needed = most(nodes, band->thinnest);
    band->wanted = most(band->needed, solid + most(channel, 3 * THINNEST_CHANNEL));
}

typedef VECTOR(struct band) band_vector;

static band_vector read_bands(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    int32_t rows = totals->last_row - totals->first_row + 1;
    band_vector bands = {TAKE(&layout->arena, struct band, rows), 0, rows};
    int32_t *place = TAKE(&layout->arena, int32_t, rows);
    for (int64_t nodes = 0, number = totals->first_row; number <= totals->last_row;) {
        const struct row *row = row_at(layout, (int32_t)number);
        struct band band = {(int32_t)number, row->y, row->placed,
                            marked(layout, ROWS_TO_STACK, row_index((int32_t)number)), .nodes_before = nodes};
        place[number - totals->first_row] = bands.count;
        nodes += is_layer_row(band.row) ? row->residents / 2 : 0;
        number = row_beyond(layout, band.row, DOWN);
        measure_distance(layout, &band, (int32_t)number);
        PUSH(&layout->arena, bands, band);
    }
    FOR_EACH_CONSTRAINT (constraint, layout, CONSTRAINT_PIN) {
        handle node = constraint_node(layout, constraint, 0);
        struct band *band = &bands.items[place[2 * node_at(layout, node)->layer[UP] - totals->first_row]];
        band->pin = band->placed && node_pin(layout, node) ? constraint : band->pin;
    }
    return bands;
}

static bool worth_closing(const struct layout *layout, const struct band *upper, int64_t nodes_moved) {
    if (is_respaced(layout))
        return true;
    int64_t edges = least(row_at(layout, upper[0].row)->vertex_count, row_at(layout, upper[1].row)->vertex_count) + 1;
    return (upper[0].changed || upper[1].changed || is_thorough(layout)) &&
           (double)edges > CLOSING_CHARGE * stability_factor(layout) * (double)nodes_moved;
}

static void stack_outwards(const struct layout *layout, band_vector bands, int32_t from, int way) {
    int64_t total = home_count(layout, TABLE_NODES);
    coord closed = 0;
    for (int32_t i = from + sign_of(way); i >= 0 && i < bands.count; i += sign_of(way)) {
        struct band *band = &bands.items[i], *upper = &bands.items[way == DOWN ? i - 1 : i];
        coord nearest = bands.items[i - sign_of(way)].y + sign_of(way) * upper->wanted;
        coord slack = band->placed ? sign_of(way) * (band->y - nearest) - closed : 0;
        if (slack < 0 ||
            worth_closing(layout, upper, way == DOWN ? total - band->nodes_before : upper[1].nodes_before)) {
            closed = most(0, closed + slack);
            slack = 0;
        }
        band->y = nearest + sign_of(way) * slack;
    }
}

/* An odd row need not lie half way: what one of its channels takes beyond half of the spacing, the other can spare. */
static void share_spacing(const struct layout *layout, struct band *odd) {
    coord layers =
        row_at(layout, odd->row - 1)->core + options_at(layout)->layer_spacing + row_at(layout, odd->row + 1)->core;
    odd[-1].needed = most(odd[-1].thinnest, least(odd[-1].needed, layers - odd->thinnest));
    odd->needed = most(odd->thinnest, layers - odd[-1].needed);
}

static void stack_between(struct layout *layout, struct band *first, struct band *last) {
    for (struct band *band = first; band < last; band++)
        if (!is_layer_row(band->row))
            share_spacing(layout, band);
    coord room = last->y - first->y, wanted = 0, needed = 0;
    for (const struct band *band = first; band < last; band++) {
        wanted += band->wanted;
        needed += band->needed;
    }
    if (needed > room) {
        blame(layout, first->pin);
        blame(layout, last->pin);
        fail(layout, LAYOUT_CONFLICT, "these pins leave too little room for the layers between them");
    }
    for (struct band *band = first; band < last; band++) {
        if (wanted > room)
            band->wanted = band->needed + (coord)((double)(band->wanted - band->needed) * (double)(room - needed) /
                                                  (double)(wanted - needed));
        if (band + 1 < last)
            band[1].y = most(band[1].placed ? band[1].y : INT64_MIN, band->y + band->wanted);
    }
    for (struct band *band = last - 1; band > first; band--)
        band->y = least(band->y, band[1].y - band->wanted);
}

/* The band that stays where there is no pin: the one with half of the nodes on either side. */
static int32_t find_pivot(const struct layout *layout, band_vector bands) {
    int32_t pivot = -1;
    for (int32_t i = 0; i < bands.count; i++)
        if (bands.items[i].placed && is_layer_row(bands.items[i].row) &&
            (pivot < 0 || 2 * bands.items[i].nodes_before < home_count(layout, TABLE_NODES)))
            pivot = i;
    if (pivot >= 0)
        return pivot;
    handle origin = hinted_origin(layout);
    const struct node *node = origin ? node_at(layout, origin) : NULL;
    for (pivot = 0; node && bands.items[pivot].row != 2 * node->layer[UP];)
        pivot++;
    bands.items[pivot].y = node ? frame_centre(layout, node_hint(layout, origin)->corner, node->width, node->height).y
                                : row_at(layout, bands.items[0].row)->extent[UP];
    return pivot;
}

static void write_band(struct layout *layout, const struct band *band) {
    const struct row *row = row_at(layout, band->row),
                     *old = table_committed(&layout->tables[TABLE_ROWS], row_index(band->row));
    if (row->placed && row->y == band->y && row->extent[UP] == old->extent[UP] &&
        row->extent[DOWN] == old->extent[DOWN])
        return;
    row_edit(layout, band->row)->y = band->y;
    row_edit(layout, band->row)->placed = true;
    FOR_EACH_VERTEX (id, layout, band->row) {
        mark(layout, VERTICES_MOVED, id);
        visit_vertex(layout, id);
    }
}

void bands_update(struct layout *layout) {
    FOR_EACH_IN (index, layout->marks[ROWS_CHANGED])
        measure_row(layout, row_of_index(index));
    if (!has_vertices(layout) || (!layout->marks[ROWS_TO_STACK].count && !is_respaced(layout) && !is_thorough(layout)))
        return;
    struct arena_mark start = arena_mark(&layout->arena);
    band_vector bands = read_bands(layout);
    int32_t fixed[2] = {-1, -1};
    for (int32_t i = 0; i < bands.count; i++) {
        if (!bands.items[i].pin)
            continue;
        if (fixed[DOWN] >= 0)
            stack_between(layout, &bands.items[fixed[DOWN]], &bands.items[i]);
        fixed[UP] = fixed[UP] < 0 ? i : fixed[UP];
        fixed[DOWN] = i;
    }
    if (fixed[UP] < 0)
        fixed[UP] = fixed[DOWN] = find_pivot(layout, bands);
    for (int way = UP; way <= DOWN; way++)
        stack_outwards(layout, bands, fixed[way], way);
    for (int32_t i = 0; i < bands.count; i++)
        write_band(layout, &bands.items[i]);
    arena_release(&layout->arena, start);
}

/* What lies between two placed bands shares their distance as its channels ask. */
static void interpolate(struct band *first, const struct band *last) {
    coord wanted = 0, passed = 0;
    for (const struct band *band = first; band < last; band++)
        wanted += band->wanted;
    for (struct band *band = first; band + 1 < last; band++) {
        passed += band->wanted;
        band[1].y = first->y + (coord)((double)(last->y - first->y) * (double)passed / (double)wanted);
    }
}

void bands_interpolate(struct layout *layout) {
    if (!has_vertices(layout))
        return;
    struct arena_mark start = arena_mark(&layout->arena);
    band_vector bands = read_bands(layout);
    struct band *first = NULL, *last = NULL, *end = bands.items + bands.count;
    for (struct band *band = bands.items; band < end; band++) {
        if (band->placed && last)
            interpolate(last, band);
        last = band->placed ? band : last;
        first = first ? first : last;
    }
    for (; first && first > bands.items; first--)
        first[-1].y = first->y - first[-1].wanted;
    for (; last && last + 1 < end; last++)
        last[1].y = last->y + last->wanted;
    for (const struct band *band = bands.items; band < end; band++)
        row_edit(layout, band->row)->y = band->y;
    arena_release(&layout->arena, start);
}
