#include "server/layout/named/lines.h"

#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

static int32_t find_line(int32_t *joined, int32_t line) {
    while (joined[line] != line)
        line = joined[line] = joined[joined[line]];
    return line;
}

static void join_sides(struct layout *layout, struct lines *lines) {
    int32_t *joined = TAKE(&layout->arena, int32_t, lines->vertices.count), *line_of = lines->line_of;
    for (int32_t i = 0; i < lines->vertices.count; i++) {
        const struct vertex *vertex = vertex_at(layout, lines->vertices.items[i]);
        joined[i] = i;
        if (!is_side(vertex))
            continue;
        int32_t top = node_at(layout, vertex->owner)->vertex[UP][vertex->kind == VERTEX_RIGHT_SIDE];
        joined[i] = find_line(joined, line_of[top]);
        if (vertex->beside.previous && sides_touch(layout, vertex_at(layout, vertex->beside.previous), vertex))
            joined[joined[i]] = find_line(joined, i - 1);
    }
    FOR_EACH_IN (id, lines->vertices)
        line_of[id] = find_line(joined, line_of[id]);
}

static void add_gap(struct layout *layout, struct lines *lines, struct line_gap between_vertices) {
    struct line_gap gap = between_vertices;
    for (int hand = LEFT; hand <= RIGHT; hand++)
        gap.line[hand] = lines->line_of[gap.line[hand]];
    if (gap.line[LEFT] != gap.line[RIGHT])
        PUSH(&layout->arena, lines->gaps, gap);
}

struct lines lines_read(struct layout *layout) {
    struct lines lines = {.line_of = TAKE(&layout->arena, int32_t, highest(layout, TABLE_VERTICES) + 1)};
    for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++) {
        FOR_EACH_VERTEX (id, layout, row) {
            lines.line_of[id] = lines.vertices.count;
            PUSH(&layout->arena, lines.vertices, id);
        }
    }
    join_sides(layout, &lines);
    FOR_EACH_IN (id, lines.vertices) {
        const struct vertex *vertex = vertex_at(layout, id);
        int32_t next = vertex->beside.next;
        if (next)
            add_gap(layout, &lines,
                    (struct line_gap){{id, next}, least_distance(layout, vertex, vertex_at(layout, next)), false});
        const struct node *container = is_side(vertex) ? node_at(layout, vertex->owner) : NULL;
        if (container && id == container->vertex[UP][LEFT])
            add_gap(layout, &lines,
                    (struct line_gap){
                        {id, container->vertex[UP][RIGHT]}, least_breadth(layout, vertex_at(layout, id)->owner), true});
    }
    return lines;
}

line_gap_vector gaps_in_order(struct layout *layout, line_gap_vector gaps, int32_t line_count) {
    struct arena *arena = &layout->arena;
    int32_t *waiting = TAKE(arena, int32_t, line_count);
    int32_t *first = TAKE(arena, int32_t, line_count), *next = TAKE(arena, int32_t, gaps.count + 1); /* from 1 */
    for (int32_t i = 0; i < gaps.count; i++) {
        waiting[gaps.items[i].line[RIGHT]]++;
        next[i + 1] = first[gaps.items[i].line[LEFT]];
        first[gaps.items[i].line[LEFT]] = i + 1;
    }
    int_vector ready = {0};
    line_gap_vector ordered = {TAKE(arena, struct line_gap, gaps.count), 0, gaps.count};
    for (int32_t line = 0; line < line_count; line++)
        if (!waiting[line] && first[line])
            PUSH(arena, ready, line);
    FOR_EACH_IN (line, ready) {
        for (int32_t at = first[line]; at; at = next[at]) {
            struct line_gap gap = ordered.items[ordered.count++] = gaps.items[at - 1];
            if (--waiting[gap.line[RIGHT]] == 0)
                PUSH(arena, ready, gap.line[RIGHT]);
        }
    }
    /* Ordering leaves the gaps without a cycle. */
    if (ordered.count < gaps.count)
        fail(layout, LAYOUT_CONFLICT, "the groups, lanes and constraints cannot be placed side by side");
    return ordered;
}

void lines_apply(struct layout *layout, const struct lines *lines, const coord *x) {
    FOR_EACH_IN (id, lines->vertices) {
        vertex_move(layout, id, x[lines->line_of[id]]);
        visit_vertex(layout, id);
    }
}
