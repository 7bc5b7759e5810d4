#include "server/layout/order/crossings.h"

#include <stdlib.h>

#include "server/layout/rows/rows.h"

/* With more changed segments than this, counting a whole channel is quicker than counting for each. */
enum { FEW_SEGMENTS = 24 };

/* The state now, or as committed. */
struct view {
    const struct layout *layout;
    const void *(*read)(const struct table *table, int32_t index);
};

static const struct vertex *vertex_in(struct view view, int32_t id) {
    return view.read(&view.layout->tables[TABLE_VERTICES], id);
}

static const struct segment *segment_in(struct view view, int32_t id) {
    return view.read(&view.layout->tables[TABLE_SEGMENTS], id);
}

static int side_of(struct view view, const struct segment *a, const struct segment *b, int end) {
    return a->end[end] == b->end[end] ? compare(a->offset[end], b->offset[end])
                                      : compare(vertex_in(view, a->end[end])->key, vertex_in(view, b->end[end])->key);
}

/* A pair of changed segments counts for the one with the higher number. */
static int64_t crossings_below(struct view view, int32_t vertex, int32_t id) {
    const struct segment *own = segment_in(view, id), *other;
    int64_t count = 0;
    for (int32_t at = vertex_in(view, vertex)->segments[DOWN].first; at; at = other->link[DOWN].next) {
        other = segment_in(view, at);
        count += other->edge && side_of(view, own, other, UP) * side_of(view, own, other, DOWN) < 0 &&
                 (at < id || !marked(view.layout, SEGMENTS_REORDERED, at));
    }
    return count;
}

/* Only vertices within the channel's slant of the segment's lower end can reach past that end. */
static int64_t crossings_of(struct view view, int32_t id) {
    const struct segment *segment = segment_in(view, id);
    const struct vertex *upper = vertex_in(view, segment->end[UP]);
    const struct row *row = view.read(&view.layout->tables[TABLE_ROWS], row_index(upper->row));
    const struct table *ports = &view.layout->tables[TABLE_PORTS];
    bool ported = (upper->kind == VERTEX_NODE || is_side(upper)) &&
                  (table_array(ports, upper->owner) || table_committed_array(ports, upper->owner));
    coord x = vertex_in(view, segment->end[DOWN])->x;
    int64_t count = ported ? crossings_below(view, segment->end[UP], id) : 0;
    for (int hand = LEFT; hand <= RIGHT; hand++)
        for (int32_t at = beside(upper, hand); at && sign_of(hand) * (vertex_in(view, at)->x - x) <= row->slant;
             at = beside(vertex_in(view, at), hand))
            count += crossings_below(view, at, id);
    return count;
}

static coord slant_of(const struct layout *layout, const struct segment *segment) {
    return llabs(vertex_at(layout, segment->end[UP])->x - vertex_at(layout, segment->end[DOWN])->x);
}

/* Numbers the segments at one end of a channel from left to right; those that leave from one point share a number. */
static int32_t number_ends(struct layout *layout, int32_t row, int end, keyed_vector *ends) {
    int32_t number = 0;
    FOR_EACH_VERTEX (vertex, layout, row) {
        int32_t first = ends->count;
        FOR_EACH_SEGMENT (id, layout, vertex, !end)
            if (segment_at(layout, id)->edge)
                PUSH(&layout->arena, *ends, (struct keyed){segment_at(layout, id)->offset[end], id});
        if (ends->count > first)
            sort_keyed(&layout->arena, ends->items + first, ends->count - first);
        for (int64_t i = first, offset = 0; i < ends->count; i++) {
            number += i == first || ends->items[i].key != offset;
            offset = ends->items[i].key;
            ends->items[i].key = number;
        }
    }
    return number;
}

static int64_t count_channel(struct layout *layout, int32_t row, coord *slant) {
    keyed_vector ends[2] = {{0}, {0}};
    *slant = 0;
    if (!number_ends(layout, row, UP, &ends[UP]))
        return 0;
    int32_t width = number_ends(layout, row_beyond(layout, row, DOWN), DOWN, &ends[DOWN]);
    int32_t *tree = TAKE(&layout->arena, int32_t, width + 1);
    struct int_set lower = int_set_new(&layout->arena);
    for (int32_t i = 0; i < ends[DOWN].count; i++) {
        int_set_add(&lower, ends[DOWN].items[i].item);
        *slant = most(*slant, slant_of(layout, segment_at(layout, ends[DOWN].items[i].item)));
    }
    int64_t count = 0;
    for (int32_t i = 0, added = 0; i < ends[UP].count; i++) {
        for (; ends[UP].items[added].key < ends[UP].items[i].key; added++)
            for (int64_t at = width + 1 - ends[DOWN].items[int_set_find(&lower, ends[UP].items[added].item)].key;
                 at <= width; at += at & -at)
                tree[at]++;
        for (int64_t at = width - ends[DOWN].items[int_set_find(&lower, ends[UP].items[i].item)].key; at > 0;
             at -= at & -at)
            count += tree[at];
    }
    return count;
}

static void set_count(struct layout *layout, int32_t row, int64_t count) {
    if (count == row_at(layout, row)->crossings)
        return;
    totals_edit(layout)->crossings += count - row_at(layout, row)->crossings;
    row_edit(layout, row)->crossings = count;
}

static void recount(struct layout *layout, int32_t row) {
    struct arena_mark start = arena_mark(&layout->arena);
    coord slant;
    set_count(layout, row, count_channel(layout, row, &slant));
    if (slant != row_at(layout, row)->slant)
        row_edit(layout, row)->slant = slant;
    arena_release(&layout->arena, start);
}

static void widen_slant(struct layout *layout, int32_t id) {
    const struct segment *segment = segment_at(layout, id);
    int32_t row = vertex_at(layout, segment->end[UP])->row;
    if (slant_of(layout, segment) > row_at(layout, row)->slant)
        row_edit(layout, row)->slant = slant_of(layout, segment);
}

/* The changed segments by channel, as they are and, negated, as they were. */
static keyed_vector changed_segments(struct layout *layout, const struct view views[2]) {
    keyed_vector changed = {0};
    FOR_EACH_IN (id, layout->marks[SEGMENTS_REORDERED]) {
        for (int now = 0; now < 2; now++) {
            const struct segment *segment = segment_in(views[now], id);
            if (segment->serial <= 0 || !segment->edge)
                continue;
            PUSH(&layout->arena, changed, (struct keyed){vertex_in(views[now], segment->end[UP])->row, now ? id : -id});
            if (now)
                widen_slant(layout, id);
        }
    }
    sort_keyed(&layout->arena, changed.items, changed.count);
    return changed;
}

void crossings_update(struct layout *layout) {
    if (layout->change.cleared) {
        for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++)
            recount(layout, row);
        return;
    }
    FOR_EACH_IN (vertex, layout->tables[TABLE_VERTICES].written)
        for (int way = UP; way <= DOWN && vertex_at(layout, vertex)->serial > 0 && vertex_shifted(layout, vertex);
             way++)
            FOR_EACH_SEGMENT (segment, layout, vertex, way)
                widen_slant(layout, segment);
    const struct view views[] = {{layout, table_committed}, {layout, table_read}};
    keyed_vector changed = changed_segments(layout, views);
    for (int32_t from = 0, to = 0; from < changed.count; from = to) {
        int32_t row = (int32_t)changed.items[from].key;
        while (to < changed.count && changed.items[to].key == row)
            to++;
        if (to - from > FEW_SEGMENTS) {
            recount(layout, row);
            continue;
        }
        int64_t count = ((const struct row *)table_committed(&layout->tables[TABLE_ROWS], row_index(row)))->crossings;
        for (int32_t i = from; i < to; i++) {
            int32_t id = changed.items[i].item;
            count += id > 0 ? crossings_of(views[1], id) : -crossings_of(views[0], -id);
        }
        set_count(layout, row, count);
    }
}
