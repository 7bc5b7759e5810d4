#include "server/layout/place/bands.h"

#include <math.h>

#include "server/layout/model/frame.h"
#include "server/layout/model/pins.h"
#include "server/layout/model/records.h"
#include "server/layout/place/channels.h"
#include "server/layout/rows/rows.h"

/* For each node that moves to close a gap, against 1 for each edge that gets shorter. */
static const double CLOSING_CHARGE = 0.25;
/* Changed rows that lie no further apart are stacked together. */
enum { RUN_GAP = 6 };
/* A push is taken up by the channels beyond it if that moves no more rows than this. */
enum { MOST_YIELDING = 16 };

/* Changed rows that lie together, from a placed row before them to one after them, where there is one. */
struct run {
    int32_t row[2];
};
typedef VECTOR(struct run) run_vector;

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

static int32_t end_row(const struct layout *layout, int way) {
    return way == DOWN ? totals_at(layout)->last_row : totals_at(layout)->first_row;
}

static bool has_changed(const struct layout *layout, int32_t row) {
    return marked(layout, ROWS_TO_STACK, row_index(row));
}

/* False if the band is as it was. */
static bool set_y(struct layout *layout, int32_t number, coord y) {
    const struct row *row = row_at(layout, number),
                     *old = table_committed(&layout->tables[TABLE_ROWS], row_index(number));
    bool moves = !row->placed || row->y != y;
    if (!moves && row->extent[UP] == old->extent[UP] && row->extent[DOWN] == old->extent[DOWN])
        return false;
    row_edit(layout, number)->y = y;
    row_edit(layout, number)->placed = true;
    FOR_EACH_VERTEX (id, layout, number) {
        mark(layout, VERTICES_MOVED, id);
        visit_vertex(layout, id);
    }
    return moves;
}

/* ---- Away from pins ---- */

static int64_t nodes_in(const struct layout *layout, int32_t row) {
    return is_layer_row(row) ? row_at(layout, row)->residents / 2 : 0;
}

/* Those in the rows past this one, counted only as far as `enough`. */
static int64_t nodes_beyond(const struct layout *layout, int32_t row, int way, int64_t enough) {
    int64_t count = 0;
    while (row != end_row(layout, way) && count < enough)
        count += nodes_in(layout, row = row_beyond(layout, row, way));
    return count;
}

/* How many nodes it is worth moving to take the slack out of the channel below that row. */
static int64_t worth_of_closing(const struct layout *layout, int32_t upper) {
    int32_t lower = row_beyond(layout, upper, DOWN);
    if (is_respaced(layout))
        return INT32_MAX;
    if (!has_changed(layout, upper) && !has_changed(layout, lower) && !is_thorough(layout))
        return 0;
    double edges = (double)least(row_at(layout, upper)->vertex_count, row_at(layout, lower)->vertex_count) + 1;
    return (int64_t)ceil(fmin(INT32_MAX, edges / fmax(1e-9, CLOSING_CHARGE * stability_factor(layout))));
}

/* Where the next row lies if it moves only as far as a snug channel demands. */
static coord snug_y(const struct layout *layout, int32_t row, coord y, int way) {
    int32_t next = row_beyond(layout, row, way);
    coord nearest = y + sign_of(way) * channel_below(layout, way == DOWN ? row : next).snug;
    const struct row *beyond = row_at(layout, next);
    return beyond->placed && sign_of(way) * (beyond->y - nearest) > 0 ? beyond->y : nearest;
}

/* Whether a channel up to `until` is thinner than it wants to be, and a few snug ones can make up for that. Gives the
 * first row past them, which stays. */
static bool can_yield(const struct layout *layout, int32_t from, int32_t until, int way, int32_t *last) {
    coord y = row_at(layout, from)->y;
    bool is_thin = false, has_give = false;
    for (int32_t row = from, passed = 0; row != end_row(layout, way) && passed < MOST_YIELDING; row = *last) {
        *last = row_beyond(layout, row, way);
        const struct row *next = row_at(layout, *last);
        struct channel channel = channel_below(layout, way == DOWN ? row : *last);
        passed += sign_of(way) * (until - row) <= 0;
        is_thin |= !passed && (!next->placed || sign_of(way) * (next->y - y) < channel.wanted);
        has_give |= channel.snug < channel.wanted;
        y = snug_y(layout, row, y, way);
        if (passed && next->placed && next->y == y)
            return is_thin && has_give;
    }
    return false;
}

static bool yield_outwards(struct layout *layout, int32_t from, int32_t until, int way) {
    int32_t last;
    if (layout->change.scope != SCOPE_NEARBY || is_respaced(layout) || !can_yield(layout, from, until, way, &last))
        return false;
    for (int32_t row = from; row != last; row = row_beyond(layout, row, way))
        set_y(layout, row_beyond(layout, row, way), snug_y(layout, row, row_at(layout, row)->y, way));
    return true;
}

/* From a row that stays, at least as far as `until`, and then for as long as rows move. */
static void stack_outwards(struct layout *layout, int32_t from, int32_t until, int way) {
    int64_t worth = 0;
    for (int32_t row = from; sign_of(way) * (until - row) > 0; row = row_beyond(layout, row, way))
        worth = most(worth, worth_of_closing(layout, way == DOWN ? row : row_beyond(layout, row, UP)));
    int64_t moving = nodes_beyond(layout, until, way, worth);
    for (int32_t row = until; sign_of(way) * (row - from) > 0; row = row_beyond(layout, row, !way))
        moving += nodes_in(layout, row);

    coord closed = 0;
    bool has_moved = false;
    for (int32_t row = from, next; row != end_row(layout, way); row = next) {
        next = row_beyond(layout, row, way);
        int32_t upper = way == DOWN ? row : next;
        bool is_within = sign_of(way) * (until - row) > 0;
        struct channel channel = channel_below(layout, upper);
        coord nearest =
            row_at(layout, row)->y + sign_of(way) * (is_within || has_moved ? channel.wanted : channel.snug);
        coord slack = row_at(layout, next)->placed ? sign_of(way) * (row_at(layout, next)->y - nearest) - closed : 0;
        if (slack < 0 || (is_within && moving < worth_of_closing(layout, upper))) {
            closed = most(0, closed + slack);
            slack = 0;
        }
        moving -= nodes_in(layout, next);
        has_moved = set_y(layout, next, nearest + sign_of(way) * slack);
        if (!has_moved && !is_within)
            return;
    }
}

/* The first row of a drawing without any that is placed. */
static int32_t place_origin(struct layout *layout) {
    handle origin = hinted_origin(layout);
    int32_t row = origin ? 2 * node_at(layout, origin)->layer[UP] : totals_at(layout)->first_row;
    set_y(layout, row, origin ? node_hinted_y(layout, origin) : row_at(layout, row)->extent[UP]);
    return row;
}

/* The row that stays where there is no pin: the placed one nearest to having half of all nodes on either side. Counting
 * from both ends by turns costs in step with the side that will move. */
static int32_t find_pivot(struct layout *layout, struct run run, int64_t enough) {
    int64_t total = home_count(layout, TABLE_NODES), inside = 0, beyond[2], limit = 16;
    do {
        limit *= 4;
        for (int way = UP; way <= DOWN; way++)
            beyond[way] = nodes_beyond(layout, run.row[way], way, limit);
    } while (least(beyond[UP], beyond[DOWN]) >= limit && limit < enough);
    for (int32_t row = run.row[UP]; row <= run.row[DOWN]; row++)
        inside += nodes_in(layout, row);

    int64_t before = beyond[UP] < limit ? beyond[UP] : total - inside - beyond[DOWN];
    int32_t pivot = INT32_MIN;
    for (int32_t row = run.row[UP]; row <= run.row[DOWN]; before += nodes_in(layout, row++))
        if (row_at(layout, row)->placed &&
            (pivot == INT32_MIN || (is_layer_row(row) && (2 * before < total || !is_layer_row(pivot)))))
            pivot = row;
    return pivot == INT32_MIN ? place_origin(layout) : pivot;
}

/* The most nodes that are worth moving for its sake: any number, if a channel is too thin. */
static int64_t urgency(const struct layout *layout, struct run run) {
    int64_t worth = 0;
    for (int32_t row = run.row[UP], next; row < run.row[DOWN]; row = next) {
        next = row_beyond(layout, row, DOWN);
        struct channel channel = channel_below(layout, row);
        coord gap = row_at(layout, next)->y - row_at(layout, row)->y;
        if (gap < channel.snug || !row_at(layout, row)->placed || !row_at(layout, next)->placed)
            return INT32_MAX;
        worth = gap > channel.wanted ? most(worth, worth_of_closing(layout, row)) : worth;
    }
    return worth;
}

static void stack_run(struct layout *layout, struct run run) {
    const struct pinned *pinned = &totals_at(layout)->pinned;
    int32_t pivot = pinned->count ? 0 : find_pivot(layout, run, urgency(layout, run));
    for (int way = UP; way <= DOWN; way++) {
        int32_t from = pinned->count ? 2 * pinned->layer[way] : pivot;
        from = sign_of(way) * (run.row[!way] - from) > 0 ? run.row[!way] : from;
        if (sign_of(way) * (run.row[way] - from) >= 0 && !yield_outwards(layout, from, run.row[way], way))
            stack_outwards(layout, from, run.row[way], way);
    }
    for (int32_t row = run.row[UP]; row <= run.row[DOWN]; row = row_beyond(layout, row, DOWN))
        set_y(layout, row, row_at(layout, row)->y);
}

/* ---- Between pins ---- */

struct band {
    int32_t row;
    coord y;
    bool placed;
    struct channel below;
};
typedef VECTOR(struct band) band_vector;

static band_vector read_bands(struct layout *layout, int32_t first, int32_t last) {
    band_vector bands = {0};
    for (int32_t row = first; row <= last; row = row_beyond(layout, row, DOWN))
        PUSH(&layout->arena, bands,
             (struct band){row, row_at(layout, row)->y, row_at(layout, row)->placed, channel_below(layout, row)});
    return bands;
}

/* The bands from one pinned layer to the next. */
struct stretch {
    band_vector bands;
    coord needed, ample, wanted;
};

static struct stretch read_stretch(struct layout *layout, const struct pinned_layer *upper) {
    struct stretch stretch = {.bands = read_bands(layout, 2 * upper[0].layer, 2 * upper[1].layer)};
    struct band *first = stretch.bands.items, *last = first + stretch.bands.count - 1;
    for (struct band *band = first; band < last; band++)
        if (!is_layer_row(band->row))
            channels_share_spacing(layout, band->row, &band[-1].below, &band->below);
    for (const struct band *band = first; band < last; band++) {
        stretch.needed += band->below.needed;
        stretch.ample += band->below.ample;
        stretch.wanted += band->below.wanted;
    }
    return stretch;
}

/* A pin's new place holds along the flow as nearly as the layers around it can be spaced. */
static void grant_wishes(pinned_layers pins, const struct stretch *stretches) {
    struct pinned_layer *at = pins.items;
    for (int32_t i = 1; i < pins.count; i++)
        if (at[i].is_wish && at[i].y < at[i - 1].y + stretches[i - 1].needed)
            at[i].y = at[i - 1].y + stretches[i - 1].ample;
    for (int32_t i = pins.count - 1; i--;)
        if (at[i].is_wish && at[i].y > at[i + 1].y - stretches[i].needed)
            at[i].y = at[i + 1].y - (i ? stretches[i].needed : stretches[i].ample);
}

/* Each channel gives up the same share of what it can spare, and only then of what it needs. */
static coord squeezed(struct channel channel, const struct stretch *stretch, coord room) {
    if (room >= stretch->wanted)
        return channel.wanted;
    if (room < stretch->needed)
        return (coord)((double)channel.needed * (double)room / (double)stretch->needed);
    return channel.needed + (coord)((double)(channel.wanted - channel.needed) * (double)(room - stretch->needed) /
                                    (double)(stretch->wanted - stretch->needed));
}

static void stack_between(struct layout *layout, const struct pinned_layer *upper, const struct stretch *stretch) {
    struct band *first = stretch->bands.items, *last = first + stretch->bands.count - 1;
    coord room = upper[1].y - upper[0].y;
    first->y = upper[0].y;
    last->y = upper[1].y;
    for (struct band *band = first; band + 1 < last; band++)
        band[1].y = most(band[1].placed ? band[1].y : INT64_MIN, band->y + squeezed(band->below, stretch, room));
    for (struct band *band = last - 1; band > first; band--) {
        band->y = least(band->y, band[1].y - squeezed(band->below, stretch, room));
        set_y(layout, band->row, band->y);
    }
}

static bool stack_among_pins(struct layout *layout, struct squeeze *squeeze) {
    pinned_layers pins = pins_by_layer(layout);
    struct stretch *stretches = TAKE(&layout->arena, struct stretch, pins.count);
    for (int32_t i = 0; i + 1 < pins.count; i++)
        stretches[i] = read_stretch(layout, &pins.items[i]);
    grant_wishes(pins, stretches);

    for (int32_t i = 0; squeeze && i + 1 < pins.count; i++) {
        if (stretches[i].needed <= pins.items[i + 1].y - pins.items[i].y)
            continue;
        /* Wishes have yielded all that they can, so the first pin below them is to blame. */
        squeeze->ends[UP] = pins.items[i];
        do
            squeeze->ends[DOWN] = pins.items[++i];
        while (squeeze->ends[DOWN].is_wish);
        return false;
    }
    for (int32_t i = 0; i < pins.count; i++) {
        if (set_y(layout, 2 * pins.items[i].layer, pins.items[i].y))
            mark(layout, ROWS_TO_STACK, row_index(2 * pins.items[i].layer));
        if (i + 1 < pins.count)
            stack_between(layout, &pins.items[i], &stretches[i]);
    }
    return true;
}

/* ---- What has changed ---- */

static bool has_wishes(const struct layout *layout) {
    FOR_EACH_IN (node, layout->marks[NODES_HINTED])
        if (node_is_sent(layout, node) && node_pin(layout, node))
            return true;
    return false;
}

static int32_t placed_row_past(const struct layout *layout, int32_t row, int way) {
    while (sign_of(way) * (end_row(layout, way) - row) > 0)
        if (row_at(layout, row = row_beyond(layout, row, way))->placed)
            break;
    return row;
}

static run_vector find_runs(struct layout *layout, bool all) {
    run_vector runs = {0};
    keyed_vector rows = {0};
    if (all)
        PUSH(&layout->arena, runs, (struct run){{end_row(layout, UP), end_row(layout, DOWN)}});
    for (int32_t i = 0; !all && i < layout->marks[ROWS_TO_STACK].count; i++) {
        int32_t row = row_of_index(layout->marks[ROWS_TO_STACK].items[i]);
        if (row >= end_row(layout, UP) && row <= end_row(layout, DOWN))
            PUSH(&layout->arena, rows, (struct keyed){row, row});
    }
    sort_keyed(&layout->arena, rows.items, rows.count);
    for (int32_t i = 0; i < rows.count; i++) {
        int32_t row = rows.items[i].item;
        if (!runs.count || row - runs.items[runs.count - 1].row[DOWN] > RUN_GAP)
            PUSH(&layout->arena, runs, (struct run){{placed_row_past(layout, row, UP), row}});
        struct run *run = &runs.items[runs.count - 1];
        run->row[DOWN] = row < run->row[DOWN] ? run->row[DOWN] : placed_row_past(layout, row, DOWN);
    }
    return runs;
}

static bool strains_pins(const struct layout *layout, struct run run) {
    const struct pinned *pinned = &totals_at(layout)->pinned;
    struct run shared = {{(int32_t)most(run.row[UP], 2 * (int64_t)pinned->layer[UP]),
                          (int32_t)least(run.row[DOWN], 2 * (int64_t)pinned->layer[DOWN])}};
    return pinned->count > 1 && urgency(layout, shared) == INT32_MAX;
}

bool bands_update(struct layout *layout, struct squeeze *squeeze) {
    FOR_EACH_IN (index, layout->marks[ROWS_CHANGED])
        measure_row(layout, row_of_index(index));
    if (!has_vertices(layout))
        return true;
    struct arena_mark start = arena_mark(&layout->arena);
    bool strained = has_wishes(layout);
    run_vector runs = find_runs(layout, strained || layout->change.scope != SCOPE_NEARBY || is_respaced(layout));
    for (int32_t i = 0; i < runs.count; i++)
        strained = strained || strains_pins(layout, runs.items[i]);
    bool fits = !strained || stack_among_pins(layout, squeeze);
    for (int32_t i = 0; fits && i < runs.count; i++)
        stack_run(layout, runs.items[i]);
    arena_release(&layout->arena, start);
    return fits;
}

/* What lies between two placed bands shares their distance as its channels ask. */
static void interpolate(struct band *first, const struct band *last) {
    coord wanted = 0, passed = 0;
    for (const struct band *band = first; band < last; band++)
        wanted += band->below.wanted;
    for (struct band *band = first; band + 1 < last; band++) {
        passed += band->below.wanted;
        band[1].y = first->y + (coord)((double)(last->y - first->y) * (double)passed / (double)wanted);
    }
}

void bands_interpolate(struct layout *layout) {
    if (!has_vertices(layout))
        return;
    struct arena_mark start = arena_mark(&layout->arena);
    band_vector bands = read_bands(layout, end_row(layout, UP), end_row(layout, DOWN));
    struct band *first = NULL, *last = NULL, *end = bands.items + bands.count;
    for (struct band *band = bands.items; band < end; band++) {
        if (band->placed && last)
            interpolate(last, band);
        last = band->placed ? band : last;
        first = first ? first : last;
    }
    for (; first && first > bands.items; first--)
        first[-1].y = first->y - first[-1].below.wanted;
    for (; last && last + 1 < end; last++)
        last[1].y = last->y + last->below.wanted;
    for (const struct band *band = bands.items; band < end; band++)
        row_edit(layout, band->row)->y = band->y;
    arena_release(&layout->arena, start);
}
