#include "server/layout/rows/rows.h"

#include <string.h>

#include "server/layout/base/sort.h"
#include "server/layout/model/records.h"

/* Between the keys of neighbours in a row: room for 30 insertions at one spot before any key must change. */
static const int64_t KEY_STEP = (int64_t)1 << 30U;
/* How many of a vertex's neighbours to ask for a way into the next row. */
enum { FINGER_TRIES = 8 };

static size_t segment_link(int way) {
    return offsetof(struct segment, link) + (size_t)way * sizeof(struct link);
}

static int32_t finger_into(const struct layout *layout, int32_t row, int32_t near) {
    for (int tries = 0; near && tries < FINGER_TRIES; tries++) {
        const struct vertex *vertex = vertex_at(layout, near);
        if (vertex->row == row)
            return near;
        int way = row > vertex->row;
        int32_t segment = vertex->segments[way].last;
        if (segment && vertex_at(layout, segment_at(layout, segment)->end[way])->row == row)
            return segment_at(layout, segment)->end[way];
        near = vertex->beside.previous;
    }
    return 0;
}

int32_t row_spot(const struct layout *layout, int32_t row, coord x, int32_t near) {
    const struct list *vertices = &row_at(layout, row)->vertices;
    if (!vertices->last || vertex_at(layout, vertices->last)->x <= x)
        return vertices->last;
    int32_t at = finger_into(layout, row, near);
    if (!at) {
        bool nearer_front = x - vertex_at(layout, vertices->first)->x < vertex_at(layout, vertices->last)->x - x;
        at = nearer_front ? vertices->first : vertices->last;
    }
    while (at && vertex_at(layout, at)->x > x)
        at = vertex_at(layout, at)->beside.previous;
    for (int32_t next; at && (next = vertex_at(layout, at)->beside.next) && vertex_at(layout, next)->x <= x;)
        at = next;
    return at;
}

/* Spreads the keys from this vertex on over the shortest run that has room for them. */
static void give_key(struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    int32_t previous = vertex->beside.previous, end = vertex->beside.next;
    if (!previous) {
        vertex_edit(layout, id)->key = end ? vertex_at(layout, end)->key - KEY_STEP : 0;
        return;
    }
    int64_t key = vertex_at(layout, previous)->key, count = 1;
    for (; end && vertex_at(layout, end)->key - key <= count * count * count; count++)
        end = vertex_at(layout, end)->beside.next;
    int64_t step = end ? (vertex_at(layout, end)->key - key) / (count + 1) : KEY_STEP;
    for (int32_t at = id; at != end; at = vertex_at(layout, at)->beside.next)
        vertex_edit(layout, at)->key = key += step;
}

static void note_neighbours(struct layout *layout, int32_t id, enum mark which) {
    for (int hand = LEFT; hand <= RIGHT; hand++)
        if (beside(vertex_at(layout, id), hand))
            mark(layout, which, beside(vertex_at(layout, id), hand));
}

static void note_segments(struct layout *layout, int32_t vertex) {
    for (int way = UP; way <= DOWN; way++)
        FOR_EACH_SEGMENT (segment, layout, vertex, way)
            mark(layout, SEGMENTS_REORDERED, segment);
}

void vertex_link(struct layout *layout, int32_t id, int32_t after) {
    struct row *row = row_edit(layout, vertex_at(layout, id)->row);
    list_insert(layout, TABLE_VERTICES, offsetof(struct vertex, beside), &row->vertices, after, id);
    give_key(layout, id);
    note_segments(layout, id);
    mark(layout, VERTICES_TO_PLACE, id);
    mark(layout, VERTICES_MOVED, id);
}

void vertex_unlink(struct layout *layout, int32_t id) {
    note_neighbours(layout, id, VERTICES_MOVED);
    note_neighbours(layout, id, VERTICES_TO_PLACE);
    list_remove(layout, TABLE_VERTICES, offsetof(struct vertex, beside),
                &row_edit(layout, vertex_at(layout, id)->row)->vertices, id);
}

void row_relink(struct layout *layout, int32_t row, const int32_t *vertices, int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        struct vertex *vertex = vertex_edit(layout, vertices[i]);
        vertex->beside = (struct link){i + 1 < count ? vertices[i + 1] : 0, i ? vertices[i - 1] : 0};
        vertex->key = i * KEY_STEP;
    }
    if (count)
        row_edit(layout, row)->vertices = (struct list){vertices[0], vertices[count - 1]};
}

static void count_in_row(struct layout *layout, const struct vertex *vertex, int change) {
    struct row *row = row_edit(layout, vertex->row);
    row->vertex_count += change;
    row->residents += vertex->kind == VERTEX_LABEL || vertex->kind == VERTEX_APEX ? change : 0;
    row->apexes += vertex->kind == VERTEX_APEX ? change : 0;
    totals_edit(layout)->bend_points += vertex->kind == VERTEX_NODE ? 0 : change;
}

static int32_t vertex_make(struct layout *layout, enum vertex_kind kind, handle owner, int32_t row, coord x,
                           int32_t after) {
    struct totals *totals = totals_edit(layout);
    /* In an edit that moves every vertex, the old rows stay until they are trimmed. */
    bool first = !has_vertices(layout) && (from_scratch(layout) || totals->first_row > totals->last_row);
    totals->first_row = first ? row : (int32_t)least(totals->first_row, row);
    totals->last_row = first ? row : (int32_t)most(totals->last_row, row);
    int32_t id = pool_take(layout, TABLE_VERTICES);
    struct vertex *vertex = vertex_edit(layout, id);
    vertex->kind = (int32_t)kind;
    vertex->owner = owner;
    vertex->row = row;
    vertex->x = x;
    count_in_row(layout, vertex, 1);
    vertex_link(layout, id, after);
    if (!row_at(layout, row)->placed || row_at(layout, row)->vertex_count == 1)
        mark(layout, ROWS_TO_STACK, row_index(row));
    return id;
}

int32_t vertex_insert(struct layout *layout, enum vertex_kind kind, handle owner, int32_t row, coord x, int32_t near) {
    int32_t vertex = vertex_make(layout, kind, owner, row, x, row_spot(layout, row, x, near));
    mark(layout, VERTICES_FRESH, vertex);
    return vertex;
}

void vertex_move(struct layout *layout, int32_t id, coord x) {
    if (vertex_at(layout, id)->x == x)
        return;
    vertex_edit(layout, id)->x = x;
    mark(layout, VERTICES_MOVED, id);
}

void vertex_resize(struct layout *layout, int32_t id, const coord reach[2], const coord extent[2]) {
    const struct vertex *old = vertex_at(layout, id);
    bool wider = memcmp(old->reach, reach, sizeof old->reach) != 0;
    if (!wider && memcmp(old->extent, extent, sizeof old->extent) == 0)
        return;
    struct vertex *vertex = vertex_edit(layout, id);
    for (int way = UP; way <= DOWN; way++) {
        if (extent[way] > row_at(layout, vertex->row)->extent[way]) {
            row_edit(layout, vertex->row)->extent[way] = extent[way];
            mark(layout, ROWS_TO_STACK, row_index(vertex->row));
        }
    }
    memcpy(vertex->reach, reach, sizeof vertex->reach);
    memcpy(vertex->extent, extent, sizeof vertex->extent);
    mark(layout, ROWS_CHANGED, row_index(vertex->row));
    mark(layout, VERTICES_MOVED, id);
    if (wider) {
        mark(layout, VERTICES_TO_PLACE, id);
        note_neighbours(layout, id, VERTICES_TO_PLACE);
    }
}

bool vertex_busier_than(const struct layout *layout, int32_t vertex, int32_t count) {
    for (int way = UP; way <= DOWN; way++)
        FOR_EACH_SEGMENT (segment, layout, vertex, way)
            if (count-- == 0)
                return true;
    return false;
}

static int32_t side_piece(const struct layout *layout, int32_t vertex, int way) {
    FOR_EACH_SEGMENT (segment, layout, vertex, way)
        if (!segment_at(layout, segment)->edge)
            return segment;
    return 0;
}

int32_t side_beyond(const struct layout *layout, int32_t vertex, int way) {
    int32_t piece = side_piece(layout, vertex, way);
    return piece ? segment_at(layout, piece)->end[way] : 0;
}

static void attach(struct layout *layout, int32_t segment, int end, int32_t vertex) {
    struct list *list = &vertex_edit(layout, vertex)->segments[!end];
    segment_edit(layout, segment)->end[end] = vertex;
    list_insert(layout, TABLE_SEGMENTS, segment_link(!end), list, list->last, segment);
    mark(layout, SEGMENTS_REORDERED, segment);
}

static void detach(struct layout *layout, int32_t segment, int end) {
    int32_t vertex = segment_at(layout, segment)->end[end];
    list_remove(layout, TABLE_SEGMENTS, segment_link(!end), &vertex_edit(layout, vertex)->segments[!end], segment);
    mark(layout, ROWS_CHANGED, row_index(vertex_at(layout, vertex)->row));
}

int32_t segment_make(struct layout *layout, handle edge, int32_t upper, int32_t lower) {
    int32_t id = pool_take(layout, TABLE_SEGMENTS);
    segment_edit(layout, id)->edge = edge;
    attach(layout, id, UP, upper);
    attach(layout, id, DOWN, lower);
    return id;
}

static void segment_remove(struct layout *layout, int32_t id) {
    detach(layout, id, UP);
    detach(layout, id, DOWN);
    mark(layout, SEGMENTS_REORDERED, id);
    pool_give_back(layout, TABLE_SEGMENTS, id);
}

static void remove_bare_vertex(struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    vertex_unlink(layout, id);
    count_in_row(layout, vertex, -1);
    mark(layout, ROWS_CHANGED, row_index(vertex->row));
    pool_give_back(layout, TABLE_VERTICES, id);
}

void edge_unchain(struct layout *layout, handle id) {
    mark(layout, EDGES_TO_CHAIN, id);
    if (!edge_at(layout, id)->leg[0])
        return;
    struct edge *edge = edge_edit(layout, id);
    int32_t apex = edge->leg[1] ? edge->label_vertex : 0;
    for (int leg = 0; leg < 2; leg++) {
        for (int32_t segment = edge->leg[leg], next; segment; segment = next) {
            int32_t upper = segment_at(layout, segment)->end[UP];
            next = segment_below(layout, segment);
            segment_remove(layout, segment);
            if (is_passage(vertex_at(layout, upper)))
                remove_bare_vertex(layout, upper);
        }
        edge->leg[leg] = 0;
    }
    if (apex)
        remove_bare_vertex(layout, apex);
    edge->label_vertex = 0;
}

void edge_withdraw(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    if (edge->on_cycle && edge->region == HOME)
        edge_note_cycle_cut(layout, edge);
    edge_unchain(layout, id);
    edge_set_sense(layout, id, SENSE_NONE, false);
    edge_edit(layout, id)->on_cycle = false;
}

void vertex_remove(struct layout *layout, int32_t id) {
    for (int way = UP; way <= DOWN; way++) {
        for (int32_t segment; (segment = vertex_at(layout, id)->segments[way].first);) {
            if (segment_at(layout, segment)->edge)
                edge_unchain(layout, segment_at(layout, segment)->edge);
            else
                segment_remove(layout, segment);
        }
    }
    remove_bare_vertex(layout, id);
}

int edge_face(const struct edge *edge, int end) {
    return !edge->leg[1] && (end == SOURCE) != edge->reversed ? DOWN : UP;
}

int32_t edge_end_segment(const struct layout *layout, handle id, int end) {
    const struct edge *edge = edge_at(layout, id);
    int32_t last = edge->leg[edge->leg[1] ? end : 0];
    if (edge_face(edge, end) == UP)
        FOR_EACH_IN_LEG (segment, layout, last)
            last = segment;
    return last;
}

void node_count_as_resident(struct layout *layout, const struct node *node, int change) {
    for (int end = UP; end <= DOWN && node->kind != KIND_LANE; end++)
        row_edit(layout, 2 * node->vertex_layer[end])->residents += change;
}

void node_remove_vertices(struct layout *layout, handle id) {
    if (!node_at(layout, id)->vertex[UP][LEFT])
        return;
    struct node *node = node_edit(layout, id);
    for (int hand = LEFT; hand <= (is_container(node) ? RIGHT : LEFT); hand++) {
        for (int32_t vertex = node->vertex[UP][hand], next; vertex; vertex = next) {
            next = is_container(node) ? side_beyond(layout, vertex, DOWN) : 0;
            vertex_remove(layout, vertex);
        }
    }
    node_count_as_resident(layout, node, -1);
    memset(node->vertex, 0, sizeof node->vertex);
}

static void split(struct layout *layout, int32_t id, int32_t row, coord x) {
    const struct segment *segment = segment_at(layout, id);
    const struct vertex *upper = vertex_at(layout, segment->end[UP]);
    int32_t lower = segment->end[DOWN];
    int32_t middle =
        vertex_make(layout, segment->edge ? VERTEX_BEND : (enum vertex_kind)upper->kind,
                    segment->edge ? segment->edge : upper->owner, row, x, row_at(layout, row)->vertices.last);
    if (!segment->edge)
        vertex_resize(layout, middle, upper->reach, (coord[]){0, 0});
    detach(layout, id, DOWN);
    attach(layout, id, DOWN, middle);
    int32_t rest = segment_make(layout, segment->edge, middle, lower);
    segment_edit(layout, rest)->offset[DOWN] = segment->offset[DOWN];
    segment_edit(layout, id)->offset[DOWN] = 0;
}

void row_open(struct layout *layout, int32_t row) {
    if (row_at(layout, row)->open)
        return;
    row_edit(layout, row)->open = true;
    keyed_vector passing = {0};
    FOR_EACH_VERTEX (upper, layout, row - 1) {
        FOR_EACH_SEGMENT (id, layout, upper, DOWN) {
            coord sum = vertex_at(layout, upper)->x + vertex_at(layout, segment_at(layout, id)->end[DOWN])->x;
            PUSH(&layout->arena, passing, (struct keyed){sum / 2, id});
        }
    }
    sort_keyed(&layout->arena, passing.items, passing.count);
    for (int32_t i = 0; i < passing.count; i++)
        split(layout, passing.items[i].item, row, passing.items[i].key);
}

static void forget_row(struct layout *layout, int32_t row) {
    totals_edit(layout)->crossings -= row_at(layout, row)->crossings;
    *row_edit(layout, row) = (struct row){0};
}

void row_close(struct layout *layout, int32_t row) {
    for (int32_t middle; (middle = row_at(layout, row)->vertices.first);) {
        const struct vertex *vertex = vertex_at(layout, middle);
        int32_t above = vertex->segments[UP].first, below = vertex->segments[DOWN].first;
        struct segment rest = *segment_at(layout, below);
        segment_remove(layout, below);
        detach(layout, above, DOWN);
        attach(layout, above, DOWN, rest.end[DOWN]);
        segment_edit(layout, above)->offset[DOWN] = rest.offset[DOWN];

        remove_bare_vertex(layout, middle);
    }
    forget_row(layout, row);
    mark(layout, ROWS_TO_STACK, row_index(row - 1));
}

void rows_trim(struct layout *layout) {
    struct totals *totals = totals_edit(layout);
    while (totals->first_row <= totals->last_row && !row_at(layout, totals->first_row)->vertex_count)
        forget_row(layout, totals->first_row++);
    while (totals->first_row <= totals->last_row && !row_at(layout, totals->last_row)->vertex_count)
        forget_row(layout, totals->last_row--);
}

static void clear_table(struct layout *layout, enum table_id id, int32_t count) {
    struct table *table = &layout->tables[id];
    for (int32_t i = table_next(table, 0); i < count; i = table_next(table, i + 1))
        if (memcmp(table_read(table, i), table_zero_entry, table->entry_size) != 0)
            memset(table_write(&layout->arena, table, i), 0, table->entry_size);
}

void rows_clear(struct layout *layout) {
    keyed_vector pinned = {0};
    FOR_EACH_CONSTRAINT (constraint, layout, CONSTRAINT_PIN) {
        handle node = constraint_node(layout, constraint, 0);
        int32_t row = 2 * node_at(layout, node)->layer[UP];
        if (node_pin(layout, node) && row_at(layout, row)->placed)
            PUSH(&layout->arena, pinned, (struct keyed){row_at(layout, row)->y, row});
    }
    clear_table(layout, TABLE_ROWS, table_size(&layout->tables[TABLE_ROWS]));
    for (int32_t i = 0; i < pinned.count; i++)
        *row_edit(layout, pinned.items[i].item) = (struct row){.placed = true, .y = pinned.items[i].key};
    struct totals *totals = totals_edit(layout);
    for (enum table_id pool = TABLE_VERTICES; pool <= TABLE_SEGMENTS; pool++) {
        clear_table(layout, pool, highest(layout, pool) + 1);
        totals->pools[pool] = (struct pool){0};
        layout->change.freed[pool].count = 0;
    }
    totals->crossings = totals->bend_points = 0;
    for (enum mark which = VERTICES_FRESH; which < MARK_COUNT; which++)
        unmark_all(layout, which);
    layout->visited_vertices.count = layout->visited_nodes.count = 0;
    for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
        if (node_at(layout, id)->serial > 0)
            memset(node_edit(layout, id)->vertex, 0, sizeof node_at(layout, id)->vertex);
    for (handle id = 1; id <= highest(layout, TABLE_EDGES); id++) {
        if (edge_at(layout, id)->serial > 0) {
            struct edge *edge = edge_edit(layout, id);
            edge->leg[0] = edge->leg[1] = edge->label_vertex = 0;
        }
    }
}

/* The first flat edge that leads from this vertex towards that hand, or NO_HANDLE. */
handle first_flat_edge(const struct layout *layout, int32_t id, int hand) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (!row_at(layout, vertex->row - 1)->apexes)
        return NO_HANDLE;
    FOR_EACH_SEGMENT (at, layout, id, UP) {
        const struct segment *segment = segment_at(layout, at);
        const struct edge *edge = segment->edge ? edge_at(layout, segment->edge) : NULL;
        if (!edge || !edge->leg[1])
            continue;
        const struct vertex *other =
            vertex_at(layout, segment_at(layout, edge->leg[edge->leg[SOURCE] == at])->end[DOWN]);
        if ((other->key > vertex->key) == hand)
            return segment->edge;
    }
    return NO_HANDLE;
}
