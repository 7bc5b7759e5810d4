#include "server/layout/route/reaches.h"

#include "server/layout/rows/rows.h"

/* Wires further apart than this have no bearing on each other. */
static const coord MARGIN = 10 * PIXEL;
/* A row of no more vertices is not worth searching. */
enum { SHORT_ROW = 32 };

struct reaches {
    struct int_set rows;
    reach_vector of; /* parallel to the rows */
};

static struct reach *reach_at(struct layout *layout, struct reaches *all, int32_t row) {
    if (int_set_add(&all->rows, row) || !all->of.count)
        PUSH(&layout->arena, all->of, (struct reach){row, .x = {INT64_MAX, INT64_MIN}});
    return &all->of.items[int_set_find(&all->rows, row)];
}

static void widen(coord x[2], const coord by[2]) {
    x[LEFT] = least(x[LEFT], by[LEFT]);
    x[RIGHT] = most(x[RIGHT], by[RIGHT]);
}

static void take_in_vertex(coord x[2], const struct vertex *vertex) {
    if (vertex->serial > 0)
        widen(x, (coord[]){vertex->x - vertex->reach[LEFT] - MARGIN, vertex->x + vertex->reach[RIGHT] + MARGIN});
}

/* A wire may meet a container anywhere on its face. */
static void take_in_wire(const struct layout *layout, coord x[2], const struct segment *segment) {
    for (int end = UP; end <= DOWN && segment->edge; end++) {
        const struct vertex *vertex = vertex_at(layout, segment->end[end]);
        take_in_vertex(x, vertex);
        for (int hand = LEFT; hand <= RIGHT && is_side(vertex); hand++)
            take_in_vertex(x, vertex_at(layout, node_at(layout, vertex->owner)->vertex[UP][hand]));
    }
}

/* ---- What has changed ---- */

/* Where it is and was, and where its wires lead. */
static void disturb(struct layout *layout, struct reaches *spots, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id), *old = table_committed(&layout->tables[TABLE_VERTICES], id);
    if (vertex->serial <= 0 && old->serial <= 0)
        return;
    struct reach *spot = reach_at(layout, spots, vertex->serial > 0 ? vertex->row : old->row);
    take_in_vertex(spot->x, old);
    take_in_vertex(spot->x, vertex);
    if (vertex->serial <= 0)
        return;
    spot->near = id;
    for (int way = UP; way <= DOWN && row_at(layout, vertex->row)->vertex_count > SHORT_ROW; way++)
        FOR_EACH_SEGMENT (segment, layout, id, way)
            take_in_wire(layout, spot->x, segment_at(layout, segment));
    spot->is_whole = row_at(layout, vertex->row)->vertex_count <= SHORT_ROW;
}

static struct int_set changed_vertices(struct layout *layout, int_vector edges) {
    struct int_set vertices = int_set_new(&layout->arena);
    int_set_add_all(&vertices, AS_VECTOR(layout->marks[VERTICES_MOVED]));
    FOR_EACH_IN (id, layout->marks[NODES_RESHAPED])
        if (is_plain_node(layout, id))
            int_set_add(&vertices, node_at(layout, id)->vertex[UP][LEFT]);
    FOR_EACH_IN (id, layout->marks[SEGMENTS_REORDERED]) {
        const struct segment *old = table_committed(&layout->tables[TABLE_SEGMENTS], id);
        for (int end = UP; end <= DOWN; end++) {
            int_set_add(&vertices, old->end[end]);
            int_set_add(&vertices, segment_at(layout, id)->end[end]);
        }
    }
    FOR_EACH_IN (id, edges) {
        const struct edge *edge = edge_at(layout, id);
        for (int end = SOURCE; end <= TARGET && edge->serial > 0 && edge->leg[0]; end++)
            int_set_add(&vertices, segment_at(layout, edge_end_segment(layout, id, end))->end[!edge_face(edge, end)]);
    }
    return vertices;
}

static void spread_to(struct layout *layout, struct reaches *channels, struct reach *spot, int32_t row) {
    struct reach *reach = reach_at(layout, channels, row);
    spot->near = spot->is_whole ? 0 : row_spot(layout, row, spot->x[LEFT], spot->near);
    spot->near = spot->near ? spot->near : row_at(layout, row)->vertices.first;
    widen(reach->x, spot->x);
    reach->near = spot->near;
    reach->is_whole |= spot->is_whole || row_at(layout, row)->vertex_count <= SHORT_ROW;
}

reach_vector reaches_find(struct layout *layout, int_vector rows, int_vector edges) {
    struct reaches spots = {.rows = int_set_new(&layout->arena)}, channels = spots;
    bool is_all_new = layout->change.cleared || is_respaced(layout);
    struct int_set vertices = is_all_new ? int_set_new(&layout->arena) : changed_vertices(layout, edges);
    FOR_EACH_IN (id, vertices)
        disturb(layout, &spots, id);
    FOR_EACH_IN (row, rows) {
        struct reach *spot = reach_at(layout, &spots, row);
        spot->is_whole |= spot->x[LEFT] > spot->x[RIGHT];
    }

    /* A row's sides are shared out by where the edges on both of its faces lead, so a change reaches one row further.
     */
    for (int32_t i = 0; i < spots.of.count; i++) {
        struct reach above = spots.of.items[i], below = above;
        int32_t row = above.row;
        if (is_layer_row(row) || row_at(layout, row)->open)
            spread_to(layout, &channels, &below, row);
        spread_to(layout, &channels, &below, row_beyond(layout, row, DOWN));
        for (int step = 0; step < 2; step++)
            spread_to(layout, &channels, &above, row = row_beyond(layout, row, UP));
    }
    return channels.of;
}

/* ---- Closing ---- */

/* A vertex with the room that all its wires downwards take. */
struct fan {
    int32_t vertex;
    coord x[2];
};
typedef VECTOR(struct fan) fan_vector;

/* Of the vertices between those two x. */
static fan_vector read_fans(struct layout *layout, struct reach *reach, const coord x[2]) {
    fan_vector fans = {0};
    reach->near = reach->is_whole ? 0 : row_spot(layout, reach->row, x[LEFT], reach->near);
    for (int32_t id = reach->near ? reach->near : row_at(layout, reach->row)->vertices.first;
         id && vertex_at(layout, id)->x <= x[RIGHT]; id = vertex_at(layout, id)->beside.next) {
        struct fan fan = {id, {INT64_MAX, INT64_MIN}};
        FOR_EACH_SEGMENT (segment, layout, id, DOWN)
            take_in_wire(layout, fan.x, segment_at(layout, segment));
        if (fan.x[LEFT] <= fan.x[RIGHT])
            PUSH(&layout->arena, fans, fan);
    }
    return fans;
}

static bool meets(const struct fan *fan, const coord x[2]) {
    return fan->x[LEFT] <= x[RIGHT] && x[LEFT] <= fan->x[RIGHT];
}

/* Fans lie nearly in order, so a sweep to each side finds nearly all. */
static void absorb(fan_vector fans, coord x[2]) {
    for (coord width = -1; width < x[RIGHT] - x[LEFT];) {
        width = x[RIGHT] - x[LEFT];
        for (int32_t i = 1 - fans.count; i < fans.count; i++)
            if (meets(&fans.items[i < 0 ? -i : i], x))
                widen(x, fans.items[i < 0 ? -i : i].x);
    }
}

int_vector reach_close(struct layout *layout, struct reach *reach, coord *widest) {
    coord longest = row_at(layout, reach->row)->widest_fan, *x = reach->x, read[2];
    if (reach->is_whole)
        widen(x, (coord[]){-2 * FARTHEST_POSITION, 2 * FARTHEST_POSITION});
    fan_vector fans;
    do {
        coord more = longest + x[RIGHT] - x[LEFT];
        read[LEFT] = x[LEFT] - more;
        read[RIGHT] = x[RIGHT] + more;
        fans = read_fans(layout, reach, read);
        absorb(fans, x);
    } while (x[LEFT] - longest < read[LEFT] || x[RIGHT] + longest > read[RIGHT]);

    int_vector vertices = {0};
    *widest = reach->is_whole ? 0 : longest;
    for (int32_t i = 0; i < fans.count; i++) {
        if (meets(&fans.items[i], x))
            PUSH(&layout->arena, vertices, fans.items[i].vertex);
        *widest = most(*widest, fans.items[i].x[RIGHT] - fans.items[i].x[LEFT]);
    }
    return vertices;
}
