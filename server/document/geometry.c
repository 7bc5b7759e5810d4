#include "server/document/geometry.h"

bool is_free_graph(const struct document *document) {
    return fields_number(&document->options, OPTION_ARRANGEMENT, 0) == ARRANGEMENT_FREE;
}

/* A snapshot that `sync` sends back names where everything is already, and that gives nothing. */
static enum giving giving_of(const struct document *document, const struct fields *fields, member_set members,
                             bool is_as_drawn) {
    if (fields->present & members)
        return is_as_drawn && !document->from_ops ? NOT_GIVEN : GIVEN;
    return fields->reset & members ? HANDED_BACK : NOT_GIVEN;
}

/* A y is always the member after its x. `drawn` is NULL for a new record. */
static bool take_place(const struct document *document, enum part part, struct fields *fields, int x,
                       const struct point *drawn, enum giving *giving, struct point *place, struct error *error) {
    member_set pair = MEMBER(x) | MEMBER(x + 1);
    if ((fields->present & pair) && !fields_require(&record_types[part], fields, pair, error))
        return false;
    *place = (struct point){fields_coord(fields, x), fields_coord(fields, x + 1)};
    *giving = giving_of(document, fields, pair, drawn && drawn->x == place->x && drawn->y == place->y);
    fields->present &= ~pair;
    return true;
}

struct caption_place {
    int32_t which;
    struct point corner;
};

bool geometry_take_of_caption(struct document *document, int32_t which, struct fields *caption, struct error *error) {
    member_set pair = MEMBER(CAPTION_X) | MEMBER(CAPTION_Y);
    if (!(caption->present & pair))
        return true;
    struct caption_place place = {which, {fields_coord(caption, CAPTION_X), fields_coord(caption, CAPTION_Y)}};
    buffer_add(&document->caption_places, &place, sizeof place);
    caption->present &= ~pair;
    return !document->caption_places.failed || FAIL_NO_MEMORY(error);
}

static bool give_captions(struct document *document, enum layout_record kind, handle record, struct error *error) {
    const struct caption_place *places = (const struct caption_place *)document->caption_places.bytes;
    for (size_t i = 0; i < document->caption_places.size / sizeof *places; i++) {
        struct point drawn, corner = places[i].corner;
        if (!document->from_ops &&
            layout_caption(document->layout, kind, record, places[i].which, AS_COMMITTED, &drawn) &&
            drawn.x == corner.x && drawn.y == corner.y)
            continue;
        document->has_hints = true;
        if (!part_engine_ok(document, layout_give_caption(document->layout, kind, record, places[i].which, corner),
                            error))
            return false;
    }
    return true;
}

static bool take_container_size(const struct document *document, struct fields *fields, const struct box *drawn,
                                struct node_geometry *geometry, struct error *error) {
    for (int axis = 0; axis < 2; axis++) {
        int member = NODE_WIDTH + axis;
        const char *name = record_types[PART_NODES].members[member].name;
        if (fields_number(fields, member, 0) > 2 * FARTHEST_PIXEL)
            return FAIL_AT(error, name, ERROR_LIMIT_EXCEEDED, "%s is %.15g, and the limit is %.15g", name,
                           fields->value[member].number, 2 * FARTHEST_PIXEL);
        coord size = fields_coord(fields, member);
        *(axis ? &geometry->box.height : &geometry->box.width) = size;
        geometry->size[axis] =
            giving_of(document, fields, MEMBER(member), drawn && size == (axis ? drawn->height : drawn->width));
    }
    return true;
}

bool geometry_take_of_node(struct document *document, const struct record *old, struct fields *fields,
                           struct node_geometry *geometry, struct error *error) {
    *geometry = (struct node_geometry){0};
    if (!is_free_graph(document))
        return true;
    struct node_drawing drawn = {0};
    bool was_drawn = old && layout_node(document->layout, old->which, AS_COMMITTED, &drawn);
    struct point corner = {drawn.box.x, drawn.box.y}, place;
    if (!take_place(document, PART_NODES, fields, NODE_X, was_drawn ? &corner : NULL, &geometry->place, &place,
                    error) ||
        !take_place(document, PART_NODES, fields, NODE_LABEL_X, was_drawn ? &drawn.label : NULL, &geometry->label,
                    &geometry->label_corner, error))
        return false;
    geometry->box = (struct box){.x = place.x, .y = place.y};
    return node_kind_of(fields) == KIND_NODE ||
           take_container_size(document, fields, was_drawn ? &drawn.box : NULL, geometry, error);
}

static bool note_placed(struct document *document, enum part part, handle which, struct error *error) {
    struct registry *registry = &document->registries[part];
    if (!registry_note_touch(registry, which))
        return FAIL_NO_MEMORY(error);
    registry_touch(registry, which)->is_placed = true;
    document->has_hints = true;
    return true;
}

bool geometry_give_node(struct document *document, handle node, const struct fields *fields,
                        struct node_geometry geometry, struct error *error) {
    if (!is_free_graph(document))
        return true;
    if (!give_captions(document, LAYOUT_NODE, node, error))
        return false;
    geometry.keeps_centre = (member_set)fields_number(fields, NODE_FITTED, 0) & MEMBER(NODE_WIDTH);
    bool gives = geometry.place || geometry.label || geometry.size[0] || geometry.size[1];
    if (gives && !note_placed(document, PART_NODES, node, error))
        return false;
    return !(gives || geometry.keeps_centre) ||
           part_engine_ok(document, layout_give_node(document->layout, node, &geometry), error);
}

bool geometry_take_of_edge(struct document *document, const struct record *old, struct fields *fields,
                           struct edge_geometry *geometry, struct error *error) {
    *geometry = (struct edge_geometry){0};
    if (!is_free_graph(document))
        return true;
    struct edge_drawing drawn = {0};
    bool was_drawn = old && layout_edge(document->layout, old->which, AS_COMMITTED, &drawn);
    struct span points = fields_bytes(fields, EDGE_POINTS),
                route = {(const char *)drawn.points, (size_t)drawn.point_count * sizeof(struct point)};
    geometry->route =
        giving_of(document, fields, MEMBER(EDGE_POINTS), was_drawn && route.size && span_equal(points, route));
    geometry->points = points;
    fields->present &= ~MEMBER(EDGE_POINTS);

    size_t count = points.size / sizeof(struct point);
    if (geometry->route == GIVEN && fields_number(&document->options, OPTION_ROUTING, 0) == ROUTING_SPLINE &&
        count % 3 != 1)
        return FAIL_AT(error, "points", ERROR_INVALID_PARAMS,
                       "a spline has 3n + 1 points, such as 4 or 7, and this has %zu", count);
    return take_place(document, PART_EDGES, fields, EDGE_LABEL_X, was_drawn ? &drawn.label : NULL, &geometry->label,
                      &geometry->label_corner, error);
}

bool geometry_give_edge(struct document *document, handle edge, struct edge_geometry geometry, struct error *error) {
    if (!give_captions(document, LAYOUT_EDGE, edge, error))
        return false;
    if (!geometry.route && !geometry.label)
        return true;
    return note_placed(document, PART_EDGES, edge, error) &&
           part_engine_ok(document, layout_give_edge(document->layout, edge, &geometry), error);
}
