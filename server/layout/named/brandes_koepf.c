/* Brandes and Koepf's placement (2002), with the compaction as Brandes, Walter and Zink corrected it (2020).
 * Gives: the average median of four drawings, in which each vertex is aligned with a median neighbour above or below,
 * from the left or the right. A long edge is upright between its first and last bend point unless it crosses another.
 */
#include "server/layout/named/lines.h"
#include "server/layout/named/published.h"

/* A segment that crosses one of a higher class is never aligned. */
enum { CLASS_OUTER, CLASS_INNER, CLASS_SIDE, CLASS_COUNT };

struct placer {
    struct layout *layout;
    struct lines lines;
    bool *conflicts; /* by segment */
};

/* One of the four drawings: aligned with neighbours that way, and packed towards that hand. */
struct corner_of_view {
    int way, hand;
};

static int class_of(const struct layout *layout, const struct segment *segment) {
    if (!segment->edge)
        return CLASS_SIDE;
    return is_passage(vertex_at(layout, segment->end[UP])) && is_passage(vertex_at(layout, segment->end[DOWN]));
}

/* Rises along the row, away from that hand. */
static int64_t position_of(const struct layout *layout, int32_t vertex, int hand) {
    return sign_of(!hand) * vertex_at(layout, vertex)->key;
}

static int32_t row_start(const struct layout *layout, int32_t row, int hand) {
    return hand == LEFT ? row_at(layout, row)->vertices.first : row_at(layout, row)->vertices.last;
}

static void mark_conflicts(struct placer *placer, int32_t row, int hand) {
    const struct layout *layout = placer->layout;
    int64_t reached[CLASS_COUNT] = {INT64_MIN, INT64_MIN, INT64_MIN}; /* by the segments above that class, so far */
    for (int32_t vertex = row_start(layout, row, hand); vertex; vertex = beside(vertex_at(layout, vertex), !hand)) {
        FOR_EACH_SEGMENT (id, layout, vertex, UP) {
            const struct segment *segment = segment_at(layout, id);
            int64_t position = position_of(layout, segment->end[UP], hand);
            int class = class_of(layout, segment);
            placer->conflicts[id] |= position < reached[class];
            while (class --)
                reached[class] = most(reached[class], position);
        }
    }
}

/* The segments that way along which it may be aligned, by their far ends. Flat edges and containers have none. */
static void list_neighbours(struct layout *layout, int32_t vertex, struct corner_of_view view, keyed_vector *segments) {
    segments->count = 0;
    FOR_EACH_SEGMENT (id, layout, vertex, view.way) {
        const struct segment *segment = segment_at(layout, id);
        int32_t other = segment->end[view.way];
        if (!is_side(vertex_at(layout, vertex)) && !is_side(vertex_at(layout, other)) &&
            !edge_at(layout, segment->edge)->leg[1])
            PUSH(&layout->arena, *segments, (struct keyed){position_of(layout, other, view.hand), id});
    }
    sort_keyed(&layout->arena, segments->items, segments->count);
}

struct blocks {
    int32_t *of_line; /* numbered from 1, as their roots are met */
    int32_t count;
    keyed_vector neighbours;
};

static void align_row(struct placer *placer, int32_t row, struct corner_of_view view, struct blocks *blocks) {
    struct layout *layout = placer->layout;
    const int32_t *line_of = placer->lines.line_of;
    int64_t reached = INT64_MIN;
    for (int32_t id = row_start(layout, row, view.hand); id; id = beside(vertex_at(layout, id), !view.hand)) {
        int32_t *block = &blocks->of_line[line_of[id]];
        list_neighbours(layout, id, view, &blocks->neighbours);
        int32_t count = blocks->neighbours.count;
        for (int32_t median = (count - 1) / 2; count && median <= count / 2 && !*block; median++) {
            struct keyed neighbour = blocks->neighbours.items[median];
            if (!placer->conflicts[neighbour.item] && neighbour.key > reached) {
                *block = blocks->of_line[line_of[segment_at(layout, neighbour.item)->end[view.way]]];
                reached = neighbour.key;
            }
        }
        *block = *block ? *block : ++blocks->count;
    }
}

/* Each class moves up to the classes before it, whose own shifts are final by then: the 2020 correction. */
static void shift_classes(struct arena *arena, line_gap_vector gaps, const int32_t *class, int32_t count, coord *x) {
    keyed_vector between = {0};
    for (int32_t i = 0; i < gaps.count; i++)
        if (class[gaps.items[i].line[LEFT]] != class[gaps.items[i].line[RIGHT]])
            PUSH(arena, between, (struct keyed){class[gaps.items[i].line[LEFT]], i});
    sort_keyed(arena, between.items, between.count);
    coord *shift = TAKE(arena, coord, count);
    for (int32_t i = 0; i < between.count; i++) {
        const struct line_gap *gap = &gaps.items[between.items[i].item];
        int32_t left = gap->line[LEFT], right = gap->line[RIGHT];
        coord room = shift[class[right]] + x[right] - x[left] - gap->distance;
        bool is_first = !i || between.items[i - 1].key != class[left];
        shift[class[left]] = is_first ? room : least(shift[class[left]], room);
    }
    for (int32_t block = 0; block < count; block++)
        x[block] += shift[class[block]];
}

/* A block's class is the first sink that it reaches towards the hand. Gives x by block, away from that hand. */
static coord *compact(struct placer *placer, const struct blocks *blocks, int hand) {
    struct arena *arena = &placer->layout->arena;
    int32_t count = blocks->count + 1, *class = TAKE(arena, int32_t, count);
    coord *x = TAKE(arena, coord, count);
    line_gap_vector gaps = {TAKE(arena, struct line_gap, placer->lines.gaps.count), 0, placer->lines.gaps.count};
    for (int32_t block = 0; block < count; block++)
        class[block] = block;
    for (; gaps.count < gaps.capacity; gaps.count++) {
        struct line_gap gap = placer->lines.gaps.items[gaps.count];
        gaps.items[gaps.count] =
            (struct line_gap){{blocks->of_line[gap.line[hand]], blocks->of_line[gap.line[!hand]]}, gap.distance, false};
        class[blocks->of_line[gap.line[!hand]]] = count;
    }
    gaps = gaps_in_order(placer->layout, gaps, count);
    for (const struct line_gap *gap = gaps.items; gap < gaps.items + gaps.count; gap++)
        class[gap->line[RIGHT]] = (int32_t)least(class[gap->line[RIGHT]], class[gap->line[LEFT]]);
    for (const struct line_gap *gap = gaps.items; gap < gaps.items + gaps.count; gap++)
        if (class[gap->line[LEFT]] == class[gap->line[RIGHT]])
            x[gap->line[RIGHT]] = most(x[gap->line[RIGHT]], x[gap->line[LEFT]] + gap->distance);
    shift_classes(arena, gaps, class, count, x);
    return x;
}

struct candidate {
    coord *x; /* by line */
    coord border[2];
};

static struct candidate draw_candidate(struct placer *placer, struct corner_of_view view) {
    struct layout *layout = placer->layout;
    const struct totals *totals = totals_at(layout);
    int32_t count = placer->lines.vertices.count;
    struct candidate candidate = {TAKE(&layout->arena, coord, count), {INT64_MAX, INT64_MIN}};
    struct arena_mark start = arena_mark(&layout->arena);
    struct blocks blocks = {.of_line = TAKE(&layout->arena, int32_t, count)};
    for (int32_t i = 0; i <= totals->last_row - totals->first_row; i++)
        align_row(placer, view.way == UP ? totals->first_row + i : totals->last_row - i, view, &blocks);
    const coord *x = compact(placer, &blocks, view.hand);
    FOR_EACH_IN (id, placer->lines.vertices) {
        int32_t line = placer->lines.line_of[id];
        const coord *reach = vertex_at(layout, id)->reach;
        candidate.x[line] = sign_of(!view.hand) * x[blocks.of_line[line]];
        candidate.border[LEFT] = least(candidate.border[LEFT], candidate.x[line] - reach[LEFT]);
        candidate.border[RIGHT] = most(candidate.border[RIGHT], candidate.x[line] + reach[RIGHT]);
    }
    arena_release(&layout->arena, start);
    return candidate;
}

static coord width_of(const struct candidate *candidate) {
    return candidate->border[RIGHT] - candidate->border[LEFT];
}

void place_by_brandes_koepf(struct layout *layout) {
    struct placer placer = {layout, lines_read(layout),
                            TAKE(&layout->arena, bool, highest(layout, TABLE_SEGMENTS) + 1)};
    for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++)
        for (int hand = LEFT; hand <= RIGHT; hand++)
            mark_conflicts(&placer, row, hand);
    struct candidate candidates[4], *narrowest = candidates;
    for (int i = 0; i < 4; i++) {
        candidates[i] = draw_candidate(&placer, (struct corner_of_view){i / 2, i % 2});
        narrowest = width_of(&candidates[i]) < width_of(narrowest) ? &candidates[i] : narrowest;
    }
    coord *balanced = TAKE(&layout->arena, coord, placer.lines.vertices.count);
    for (int32_t line = 0; line < placer.lines.vertices.count; line++) {
        coord sum = 0, low = INT64_MAX, high = INT64_MIN;
        for (int i = 0; i < 4; i++) {
            coord x = candidates[i].x[line] + narrowest->border[i % 2] - candidates[i].border[i % 2];
            sum += x;
            low = least(low, x);
            high = most(high, x);
        }
        /* Rounded down on both sides of 0, which keeps every gap. */
        coord medians = sum - low - high;
        balanced[line] = (medians - (medians < 0)) / 2;
    }
    lines_apply(layout, &placer.lines, balanced);
}
