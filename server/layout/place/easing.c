#include "server/layout/place/easing.h"

#include <stdlib.h>

#include "server/layout/geometry/vector.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"
#include "server/layout/solve/spacing.h"

/* Each round straightens about one more layer of a long edge. */
enum { ROUNDS = 6 };
/* A slanting edge needs more room beside it than an upright one, but is given no more than this. */
static const double MOST_EXTRA = 30 * PIXEL;
/* Nor all of a run together more than this: a crowd that spreads slants ever more. */
static const double MOST_EXTRA_A_RUN = 300 * PIXEL;
/* The share of a bulge that is passed on to the next rows. More is rounder, and longer. */
static const double STIFFNESS = 0.35;
/* A short edge that is upright gives way to others so much less. */
static const double UPRIGHT_WEIGHT = 1000;

struct passage {
    int32_t vertex;
    int32_t beyond[2]; /* UP and DOWN: the place of a passage that is eased too, or -1 */
    double fixed[2];   /* the x there, if not */
    double x, depth, upper_share, weight;
    double reach;    /* along the flow, of its label */
    coord gap;       /* the least, to its neighbour on the left */
    double solid[2]; /* how far its LEFT and RIGHT neighbours reach along the flow */
};

/* Passages that stand side by side, between two vertices that stay. */
struct run {
    int32_t first, count;
    double limits[2];
};

struct easer {
    struct layout *layout;
    struct int_set ids;
    struct passage *passages;
    VECTOR(struct run) runs;
    struct spaced *row;
};

static int32_t vertex_beyond(const struct layout *layout, const struct vertex *vertex, int way) {
    return segment_at(layout, vertex->segments[way].first)->end[way];
}

static bool needs_easing(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (vertex->serial <= 0 || !is_passage(vertex))
        return false;
    bool has_moved = marked(layout, VERTICES_FRESH, id) || vertex_shifted(layout, id) || is_thorough(layout);
    for (int way = UP; way <= DOWN; way++) {
        if (is_side(vertex_at(layout, vertex_beyond(layout, vertex, way))))
            return false;
        has_moved |= vertex_shifted(layout, vertex_beyond(layout, vertex, way));
    }
    return has_moved;
}

static struct passage read_passage(const struct easer *easer, int32_t id) {
    const struct layout *layout = easer->layout;
    const struct vertex *vertex = vertex_at(layout, id);
    struct passage passage = {.vertex = id, .x = (double)vertex->x, .reach = (double)vertex->extent[UP]};
    double depths[2];
    for (int way = UP; way <= DOWN; way++) {
        const struct segment *segment = segment_at(layout, vertex->segments[way].first);
        const struct vertex *other = vertex_at(layout, segment->end[way]);
        passage.beyond[way] = int_set_find(&easer->ids, segment->end[way]);
        passage.fixed[way] = (double)(other->x + segment->offset[way]);
        /* Rows have no y yet. */
        coord channel = abs(other->row - vertex->row) * most(PIXEL, options_at(layout)->layer_spacing) / 2;
        depths[way] =
            (double)(row_at(layout, vertex->row)->extent[way] + channel + row_at(layout, other->row)->extent[!way]);
    }
    bool is_upright = passage.fixed[UP] == passage.x && passage.fixed[DOWN] == passage.x;
    passage.weight = is_upright && passage.beyond[UP] < 0 && passage.beyond[DOWN] < 0 ? UPRIGHT_WEIGHT : 1;
    passage.depth = depths[UP] + depths[DOWN];
    passage.upper_share = depths[DOWN] / passage.depth;
    for (int hand = LEFT; hand <= RIGHT; hand++)
        passage.solid[hand] = (double)vertex_at(layout, beside(vertex, hand))->extent[UP];
    if (vertex->beside.previous)
        passage.gap = least_distance(layout, vertex_at(layout, vertex->beside.previous), vertex);
    return passage;
}

/* Adds the passages from this one rightwards. */
static void add_run(struct easer *easer, const struct int_set *wanted, int32_t id) {
    const struct layout *layout = easer->layout;
    const struct vertex *first = vertex_at(layout, id), *last = first;
    struct run run = {easer->ids.count, 0, {-INFINITY, INFINITY}};
    for (; id && int_set_has(wanted, id); id = last->beside.next, run.count++) {
        int_set_add(&easer->ids, id);
        last = vertex_at(layout, id);
    }
    /* An adopted drawing may stand closer than the gaps ask for. */
    if (first->beside.previous) {
        const struct vertex *left = vertex_at(layout, first->beside.previous);
        run.limits[LEFT] = (double)(left->x + least_distance(layout, left, first));
    }
    if (id)
        run.limits[RIGHT] = (double)(vertex_at(layout, id)->x - least_distance(layout, last, vertex_at(layout, id)));
    PUSH(&easer->layout->arena, easer->runs, run);
}

static double x_beyond(const struct easer *easer, const struct passage *passage, int way) {
    return passage->beyond[way] < 0 ? passage->fixed[way] : easer->passages[passage->beyond[way]].x;
}

/* How far it lies to the right of the straight line between its neighbours. A label's edge touches its corner. */
static double bulge_of(const struct easer *easer, const struct passage *passage, double *slope) {
    double above = x_beyond(easer, passage, UP), below = x_beyond(easer, passage, DOWN);
    *slope = fabs(below - above) / passage->depth;
    return passage->x - below - passage->upper_share * (above - below) - *slope * passage->reach;
}

/* Like a rod under tension, an edge passes some of each bulge on to the next rows. */
static struct spaced wanted_place(const struct easer *easer, const struct passage *passage, double stiffness,
                                  double *slope) {
    double bulge = bulge_of(easer, passage, slope), excess = bulge, give = 1, unused;
    for (int way = UP; way <= DOWN && stiffness > 0; way++) {
        if (passage->beyond[way] < 0)
            continue;
        excess -= stiffness * bulge_of(easer, &easer->passages[passage->beyond[way]], &unused);
        give += stiffness / 2;
    }
    return (struct spaced){.place = passage->x - excess / give, .weight = passage->weight};
}

static void ease_run(const struct easer *easer, struct run run, double stiffness) {
    struct passage *passages = easer->passages + run.first;
    struct spaced *row = easer->row;
    double spacing = (double)options_at(easer->layout)->edge_spacing, before = 0, least_width = 0, extra = 0;
    for (int32_t i = 0; i < run.count; i++) {
        const struct passage *passage = &passages[i];
        double slope;
        row[i] = wanted_place(easer, passage, stiffness, &slope);
        row[i].gap = slope * (passage->solid[LEFT] + passage->reach);
        if (i && passage->solid[LEFT] == 0)
            row[i].gap += spacing * (sqrt(1 + before * slope) - 1) + before * passage->reach;
        row[i].gap = lesser(row[i].gap, MOST_EXTRA);
        least_width += i ? (double)passage->gap : 0;
        extra += row[i].gap;
        before = slope;
    }

    const struct passage *last = &passages[run.count - 1];
    double after = last->reach > 0 ? 0 : lesser(before * last->solid[RIGHT], MOST_EXTRA);
    double room = run.limits[RIGHT] - run.limits[LEFT] - least_width;
    if (room < 0)
        return;
    double share = lesser(1, lesser(room, MOST_EXTRA_A_RUN) / greater(1, extra + after)),
           low = run.limits[LEFT] + share * row[0].gap;
    for (int32_t i = 1; i < run.count; i++)
        row[i].gap = (double)passages[i].gap + share * row[i].gap;
    space_out(row, run.count, low, run.limits[RIGHT] - share * after);
    for (int32_t i = 0; i < run.count; i++)
        passages[i].x = row[i].place;
}

/* Rounding must break no gap. */
static void write_run(const struct easer *easer, struct run run) {
    const struct passage *passages = easer->passages + run.first;
    coord *x = TAKE(&easer->layout->arena, coord, run.count);
    for (int32_t i = 0; i < run.count; i++)
        x[i] = i ? most(rounded(passages[i].x), x[i - 1] + passages[i].gap) : rounded(passages[i].x);
    if ((double)x[0] < run.limits[LEFT] || (double)x[run.count - 1] > run.limits[RIGHT] + run.count)
        return;
    for (int32_t i = run.count; i--;) {
        coord limit = i + 1 < run.count ? x[i + 1] - passages[i + 1].gap : rounded(lesser(run.limits[RIGHT], 1e17));
        x[i] = least(x[i], limit);
    }
    for (int32_t i = 0; i < run.count && (double)x[0] >= run.limits[LEFT]; i++)
        vertex_move(easer->layout, passages[i].vertex, x[i]);
}

void ease_passages(struct layout *layout, int_vector vertices) {
    struct arena *arena = &layout->arena;
    struct int_set wanted = int_set_new(arena);
    struct easer easer = {.layout = layout, .ids = int_set_new(arena)};
    FOR_EACH_IN (id, vertices)
        if (needs_easing(layout, id))
            int_set_add(&wanted, id);
    FOR_EACH_IN (id, wanted)
        if (!int_set_has(&wanted, vertex_at(layout, id)->beside.previous))
            add_run(&easer, &wanted, id);
    easer.passages = TAKE(arena, struct passage, easer.ids.count);
    easer.row = TAKE(arena, struct spaced, easer.ids.count);
    for (int32_t i = 0; i < easer.ids.count; i++)
        easer.passages[i] = read_passage(&easer, easer.ids.items[i]);

    for (int round = 0; round < ROUNDS; round++)
        for (int32_t i = 0; i < easer.runs.count; i++)
            ease_run(&easer, easer.runs.items[round % 2 ? easer.runs.count - 1 - i : i],
                     2 * round < ROUNDS ? 0 : STIFFNESS);
    for (int32_t i = 0; i < easer.runs.count; i++)
        write_run(&easer, easer.runs.items[i]);
}
