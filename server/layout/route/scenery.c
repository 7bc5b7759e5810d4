#include "server/layout/route/scenery.h"

#include "server/layout/place/bands.h"
#include "server/layout/route/ends.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* An edge may graze a node or a label, since it ends on some, but it keeps off a port that is not its own. */
static const coord GRAZE = PIXEL, PORT_CLEARANCE = 3 * PIXEL / 2;

enum { MOST_EDGES = 1000 };

bool edge_is_unguarded(const struct layout *layout, const struct edge *edge) {
    bool unguarded = edge->mended;
    for (int end = SOURCE; end <= TARGET; end++)
        unguarded |= is_container(node_at(layout, edge->end[end])) &&
                     (edge->flank[end] || edge->port[end] >= 0 || is_loop(edge));
    return unguarded;
}

point_vector written_route(struct layout *layout, handle edge) {
    struct edge_drawing drawing;
    layout_edge(layout, edge, AS_NOW, &drawing);
    point_vector route = {TAKE(&layout->arena, struct point, drawing.point_count), drawing.point_count,
                          drawing.point_count};
    for (int32_t i = 0; i < route.count; i++)
        route.items[i] = from_screen(layout, drawing.points[i]);
    return route;
}

struct area written_label(const struct layout *layout, const struct edge *edge) {
    return area_around(frame_centre(layout, edge->drawn_label, edge->label_width, edge->label_height),
                       turned_size(layout, edge->label_width, edge->label_height));
}

bool group_title(const struct layout *layout, const struct node *node, struct area *title) {
    struct box box = node->drawn;
    struct point far = {box.x + least(box.width, node->label_width + TITLE_MARGIN), box.y + node->header};
    *title = area_between(from_screen(layout, (struct point){box.x, box.y}), from_screen(layout, far));
    return node->kind == KIND_GROUP && node->label_width && node->header;
}

struct area room_to_stray(struct draft draft) {
    struct area hull = area_between(draft.corners.items[0].at, draft.corners.items[0].at);
    for (int32_t i = 1; i < draft.corners.count; i++)
        hull = area_joined(hull, area_between(draft.corners.items[i].at, draft.corners.items[i].at));
    return area_grown(hull, FARTHEST_STRAY);
}

int32_t row_reaching(const struct layout *layout, coord y, int way) {
    const int32_t ends[2] = {totals_at(layout)->first_row, totals_at(layout)->last_row};
    int32_t layers[2] = {(ends[UP] + 1) >> 1, ends[DOWN] >> 1};
    y += sign_of(way) * FARTHEST_STRAY;
    while (layers[UP] < layers[DOWN]) {
        int32_t middle = (layers[UP] + layers[DOWN] + (way == UP)) >> 1;
        bool is_beyond = sign_of(way) * (band_edge(layout, 2 * middle, !way) - y) > 0;
        layers[is_beyond ? way : !way] = middle + (is_beyond ? 0 : sign_of(way));
    }
    return (int32_t)clamp(2 * layers[UP] + sign_of(way), ends[UP], ends[DOWN]);
}

bool scenery_is_within(const struct layout *layout, struct area area, int32_t vertices) {
    int32_t last = row_reaching(layout, area.y[DOWN], DOWN);
    for (int32_t row = row_reaching(layout, area.y[UP], UP); row <= last && vertices >= 0; row++)
        vertices -= row_at(layout, row)->vertex_count;
    return vertices >= 0;
}

bool port_solid(struct area port, struct solid *solid) {
    *solid = (struct solid){area_grown(port, PORT_CLEARANCE), SHAPE_BOX};
    return port.x[RIGHT] > port.x[LEFT] && port.y[DOWN] > port.y[UP];
}

static void find_edges_of(struct layout *layout, struct nearby *found, handle node) {
    if (int_set_add(&found->nodes, node) && node_has_fittings(layout, node))
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, node, edge));)
            int_set_add(&found->edges, edge);
}

/* A route keeps to the gaps beside its vertices. */
static coord gap_end(const struct layout *layout, const struct vertex *vertex, int hand) {
    if (is_side(vertex) || !beside(vertex, hand))
        return sign_of(hand) * INT64_MAX;
    return vertex_at(layout, beside(vertex, hand))->x;
}

static bool may_pass(const struct layout *layout, const struct segment *segment, struct area area) {
    const struct edge *edge = edge_at(layout, segment->edge);
    bool reaches[2] = {false, false};
    if (edge->leg[1] || edge->mended || segment->track[1])
        return true;
    for (int end = UP; end <= DOWN; end++)
        for (int hand = LEFT; hand <= RIGHT; hand++)
            reaches[hand] |=
                sign_of(hand) * compare(gap_end(layout, vertex_at(layout, segment->end[end]), hand), area.x[!hand]) >=
                0;
    return reaches[LEFT] && reaches[RIGHT];
}

bool scenery_find(struct layout *layout, struct area area, int32_t limit, struct nearby *found) {
    found->nodes = found->edges = int_set_new(&layout->arena);
    int32_t last = row_reaching(layout, area.y[DOWN], DOWN);
    for (int32_t row = row_reaching(layout, area.y[UP], UP); row <= last; row++) {
        FOR_EACH_VERTEX (id, layout, row) {
            const struct vertex *vertex = vertex_at(layout, id);
            if (is_side(vertex) || (vertex->kind == VERTEX_NODE && vertex->x - vertex->reach[LEFT] <= area.x[RIGHT] &&
                                    vertex->x + vertex->reach[RIGHT] >= area.x[LEFT]))
                find_edges_of(layout, found, vertex->owner);
            FOR_EACH_SEGMENT (segment, layout, id, DOWN)
                if (segment_at(layout, segment)->edge && may_pass(layout, segment_at(layout, segment), area))
                    int_set_add(&found->edges, segment_at(layout, segment)->edge);
            if (found->edges.count > limit)
                return false;
        }
    }
    return true;
}

struct survey {
    struct layout *layout;
    const struct edge *edge;
    struct area area;
    struct scenery scenery;
};

static void add_solid(struct survey *survey, struct solid solid) {
    if (areas_overlap(solid.area, survey->area))
        PUSH(&survey->layout->arena, survey->scenery.solids, solid);
}

static void add_grazed(struct survey *survey, struct area area, enum shape shape) {
    add_solid(survey, (struct solid){area_grown(area, -GRAZE), shape});
}

static void add_borders(struct survey *survey, struct area box) {
    for (int side = 0; side < 4; side++)
        if (areas_overlap(area_border(box, side / 2, side % 2), survey->area))
            PUSH(&survey->layout->arena, survey->scenery.borders, area_border(box, side / 2, side % 2));
}

static void add_node(struct survey *survey, handle id) {
    const struct node *node = node_at(survey->layout, id);
    const struct edge *edge = survey->edge;
    struct envelope envelope = envelope_in_place(survey->layout, id);
    struct area core = envelope.core;
    if (!is_container(node))
        add_grazed(survey, core, (enum shape)node->shape);
    if (envelope.has_label)
        add_grazed(survey, envelope.label, SHAPE_BOX);
    for (int32_t i = 0; i < envelope.port_count; i++) {
        struct solid solid;
        bool is_own = (edge->end[SOURCE] == id && edge->port[SOURCE] == i) ||
                      (edge->end[TARGET] == id && edge->port[TARGET] == i);
        if (is_own)
            add_borders(survey, envelope.ports[i].area);
        if (is_own || !is_container(node))
            add_grazed(survey, envelope.ports[i].area, SHAPE_BOX);
        else if (port_solid(envelope.ports[i].area, &solid))
            add_solid(survey, solid);
    }
    if (is_container(node) || node->shape == SHAPE_BOX)
        add_borders(survey, core);
    struct area title;
    if (group_title(survey->layout, node, &title) && areas_overlap(title, survey->area))
        PUSH(&survey->layout->arena, survey->scenery.titles, title);
}

static void add_label(struct survey *survey, const struct edge *edge) {
    if (has_label(edge))
        add_grazed(survey, written_label(survey->layout, edge), SHAPE_BOX);
}

static void add_edge(struct survey *survey, handle id) {
    struct layout *layout = survey->layout;
    const struct edge *edge = edge_at(layout, id);
    if (edge == survey->edge)
        return;
    add_label(survey, edge);
    /* A label that has left its room may come back. */
    if (has_label(edge) && edge->mended && edge->label_vertex)
        add_grazed(survey,
                   area_around(label_home(layout, edge), turned_size(layout, edge->label_width, edge->label_height)),
                   SHAPE_BOX);
    if (!is_orthogonal(layout))
        return;
    bool joins = edge->end[SOURCE] == survey->edge->end[SOURCE] || edge->end[TARGET] == survey->edge->end[TARGET];
    area_vector *lines = joins ? &survey->scenery.joinable : &survey->scenery.lines;
    point_vector route = written_route(layout, id);
    for (int32_t i = 1; i < route.count; i++)
        if (areas_overlap(area_between(route.items[i - 1], route.items[i]), survey->area))
            PUSH(&layout->arena, *lines, area_between(route.items[i - 1], route.items[i]));
}

struct scenery scenery_around(struct layout *layout, handle edge, struct area area) {
    struct survey survey = {layout, edge_at(layout, edge), .area = area_grown(area, TIGHT_RADIUS)};
    struct nearby found;
    if (!scenery_find(layout, survey.area, MOST_EDGES, &found))
        return (struct scenery){.is_crowded = true};
    FOR_EACH_IN (node, found.nodes)
        add_node(&survey, node);
    FOR_EACH_IN (other, found.edges)
        add_edge(&survey, other);
    return survey.scenery;
}

struct scenery scenery_at_ends(struct layout *layout, handle id) {
    struct survey survey = {layout, edge_at(layout, id),
                            .area = area_grown((struct area){{0, 0}, {0, 0}}, INT64_MAX / 2)};
    for (int end = is_loop(survey.edge); end <= TARGET; end++) {
        handle node = survey.edge->end[end];
        add_node(&survey, node);
        for (handle edge = NO_HANDLE;
             node_at(layout, node)->loop_count && (edge = layout_next_edge(layout, node, edge));)
            if (is_loop(edge_at(layout, edge)))
                add_label(&survey, edge_at(layout, edge));
    }
    return survey.scenery;
}

bool scenery_blocks(struct scenery scenery, point_vector route, bool curved) {
    for (int32_t i = 0; i < scenery.solids.count; i++)
        if (route_enters_solid(scenery.solids.items[i], route, curved))
            return true;
    return false;
}
