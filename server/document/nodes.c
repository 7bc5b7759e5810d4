/* Nodes, groups and lanes: their parents, ports and hints. */
#include <inttypes.h>

#include "protocol/base/binary.h"
#include "server/document/captions.h"
#include "server/document/geometry.h"
#include "server/document/parts.h"

#define POSITION (MEMBER(NODE_X) | MEMBER(NODE_Y))
#define DEPENDED_ON (MEMBER(NODE_KIND) | MEMBER(NODE_PARENT) | MEMBER(NODE_PORTS))

#define SPACINGS (MEMBER(NODE_NODE_SPACING) | MEMBER(NODE_LAYER_SPACING))
#define OF_GROUPS                                                                                                      \
    (MEMBER(NODE_DIRECTION) | SPACINGS | MEMBER(NODE_COLLAPSED) | MEMBER(NODE_COLLAPSED_WIDTH) |                       \
     MEMBER(NODE_COLLAPSED_HEIGHT))
#define OF_CONTAINERS                                                                                                  \
    (MEMBER(NODE_MIN_WIDTH) | MEMBER(NODE_MIN_HEIGHT) | MEMBER(NODE_PADDING_TOP) | MEMBER(NODE_PADDING_BOTTOM) |       \
     MEMBER(NODE_PADDING_LEFT) | MEMBER(NODE_PADDING_RIGHT))
/* Of containers too, but a plain node has always been allowed to carry them. */
#define BORDERS (MEMBER(NODE_PADDING) | MEMBER(NODE_HEADER))

member_set node_members_for(enum node_kind kind) {
    return kind == KIND_NODE ? 0 : BORDERS | OF_CONTAINERS | (kind == KIND_GROUP ? OF_GROUPS : 0);
}

static bool check_members(const struct fields *node, struct error *error) {
    const struct member *members = record_types[PART_NODES].members;
    member_set foreign = node->present & (OF_GROUPS | OF_CONTAINERS) & ~node_members_for(node_kind_of(node));
    if (foreign) {
        int member = member_take(&foreign);
        return FAIL_AT(error, members[member].name, ERROR_INVALID_PARAMS,
                       "only a group%s has \"%s\", and \"%.*s\" is a %s",
                       MEMBER(member) & OF_GROUPS ? "" : " or a lane", members[member].name,
                       SHOWN(fields_bytes(node, RECORD_ID)), members[NODE_KIND].words[node_kind_of(node)]);
    }
    member_set spacings = node->present & SPACINGS;
    if (!spacings || fields_have(node, NODE_DIRECTION))
        return true;
    const char *name = members[member_take(&spacings)].name;
    return FAIL_AT(error, name, ERROR_INVALID_PARAMS,
                   "the group \"%.*s\" needs a \"direction\" to have a \"%s\" of its own",
                   SHOWN(fields_bytes(node, RECORD_ID)), name);
}

static const struct record *parent_of(const struct document *document, const struct record *node) {
    struct fields fields;
    record_open(PART_NODES, node, &fields);
    return registry_find(&document->registries[PART_NODES], fields_bytes(&fields, NODE_PARENT));
}

static bool check_kinds(const struct fields *node, const struct fields *parent, struct error *error) {
    struct span id = fields_bytes(node, RECORD_ID), parent_id = fields_bytes(parent, RECORD_ID);
    if (node_kind_of(parent) == KIND_NODE)
        return FAIL(error, ERROR_INVALID_PARAMS, "\"%.*s\" cannot be inside \"%.*s\", which is not a group or a lane",
                    SHOWN(id), SHOWN(parent_id));
    if (node_kind_of(node) == KIND_LANE && node_kind_of(parent) != KIND_LANE)
        return FAIL(error, ERROR_INVALID_PARAMS, "the lane \"%.*s\" can only be inside a lane, and \"%.*s\" is a group",
                    SHOWN(id), SHOWN(parent_id));
    return true;
}

/* How many levels of members lie below a node. */
static int64_t height_of(const struct document *document, handle top) {
    enum { LEVELS = 257 }; /* past the greatest limit on depth */
    handle path[LEVELS + 1] = {top, NO_HANDLE};
    int height = 0;
    for (int level = 1; level > 0 && level < LEVELS;) {
        path[level] = layout_next_member(document->layout, path[level - 1], path[level]);
        if (path[level] == NO_HANDLE) {
            level--;
            continue;
        }
        height = level > height ? level : height;
        path[++level] = NO_HANDLE;
    }
    return height;
}

static bool check_new_parent(const struct document *document, const struct record *old, const struct fields *node,
                             const struct record *parent, struct error *error) {
    struct span id = fields_bytes(node, RECORD_ID);
    int64_t depth = old ? height_of(document, old->which) : 0, limit = document->limits->max[LIMIT_DEPTH];
    int64_t steps = 0;
    for (const struct record *above = parent; above && steps <= limit; above = parent_of(document, above), steps++)
        if (above == old)
            return FAIL(error, ERROR_INVALID_PARAMS, "\"%.*s\" would be inside itself", SHOWN(id));
    if (depth + steps > limit)
        return FAIL(error, ERROR_LIMIT_EXCEEDED, "groups and lanes may nest at most %" PRId64 " deep", limit);
    struct fields parent_fields;
    record_open(PART_NODES, parent, &parent_fields);
    return check_kinds(node, &parent_fields, error);
}

static bool find_parent(const struct document *document, const struct record *old, const struct fields *fields,
                        bool is_new, struct node_spec *spec, struct error *error) {
    struct span id = fields_bytes(fields, NODE_PARENT);
    if (!id.size)
        return true;
    if (span_equal(id, fields_bytes(fields, RECORD_ID)))
        return FAIL_AT(error, "parent", ERROR_INVALID_PARAMS, "\"%.*s\" would be inside itself", SHOWN(id));
    const struct record *parent = part_find(document, PART_NODES, id, "parent", error);
    if (!parent)
        return false;
    spec->parent = parent->which;
    return !is_new || check_new_parent(document, old, fields, parent, error) || FAIL_WITHIN(error, "parent");
}

static bool list_ports(struct document *document, struct span list, struct node_spec *spec, struct error *error) {
    int on_side[SIDE_RIGHT + 1] = {0}, passed[SIDE_RIGHT + 1] = {0};
    buffer_clear(&document->specs);
    for (struct span bytes; binary_next_item(&list, &bytes); spec->port_count++) {
        struct fields fields;
        (void)fields_decode(&port_type, bytes, &fields);
        struct port_spec port = {(enum side)fields_number(&fields, PORT_SIDE, 0),
                                 fields_number(&fields, PORT_OFFSET, -1),
                                 fields_coord(&fields, PORT_WIDTH),
                                 fields_coord(&fields, PORT_HEIGHT),
                                 .label = caption_size(&fields, PORT_LABEL),
                                 .sliding = fields_number(&fields, PORT_SLIDING, 0) != 0};
        on_side[port.side]++;
        buffer_add(&document->specs, &port, sizeof port);
    }
    if (document->specs.failed)
        return FAIL_NO_MEMORY(error);
    struct port_spec *ports = (void *)document->specs.bytes;
    for (int32_t i = 0; i < spec->port_count; i++) {
        double even = (double)++passed[ports[i].side] / (on_side[ports[i].side] + 1);
        ports[i].offset = ports[i].offset < 0 ? even : ports[i].offset;
    }
    spec->ports = ports;
    return true;
}

static struct frame_spec describe_frame(const struct fields *fields) {
    struct frame_spec frame = {
        .min_width = fields_coord(fields, NODE_MIN_WIDTH),
        .min_height = fields_coord(fields, NODE_MIN_HEIGHT),
        .has_direction = fields_have(fields, NODE_DIRECTION),
        .direction = (int32_t)fields_number(fields, NODE_DIRECTION, 0),
        .has_node_spacing = fields_have(fields, NODE_NODE_SPACING),
        .has_layer_spacing = fields_have(fields, NODE_LAYER_SPACING),
        .node_spacing = fields_coord(fields, NODE_NODE_SPACING),
        .layer_spacing = fields_coord(fields, NODE_LAYER_SPACING),
    };
    for (int side = SIDE_TOP; side <= SIDE_RIGHT; side++)
        if (fields_have(fields, NODE_PADDING_TOP + side))
            frame.more_padding[side] =
                fields_coord(fields, NODE_PADDING_TOP + side) - fields_coord(fields, NODE_PADDING);
    return frame;
}

static bool describe_node(struct document *document, const struct fields *fields, struct node_spec *spec,
                          struct error *error) {
    spec->kind = node_kind_of(fields);
    spec->shape = (enum shape)fields_number(fields, NODE_SHAPE, SHAPE_BOX);
    spec->collapsed = fields_number(fields, NODE_COLLAPSED, 0) != 0;
    spec->width = fields_coord(fields, spec->collapsed ? NODE_COLLAPSED_WIDTH : NODE_WIDTH);
    spec->height = fields_coord(fields, spec->collapsed ? NODE_COLLAPSED_HEIGHT : NODE_HEIGHT);
    if (spec->kind != KIND_NODE) {
        spec->frame = describe_frame(fields);
        spec->padding = fields_coord(fields, NODE_PADDING);
        spec->header = fields_coord(fields, NODE_HEADER);
        spec->index = spec->kind == KIND_LANE ? fields_number(fields, NODE_INDEX, 0) : 0;
    } else if (fields_number(fields, NODE_LABEL_OUTSIDE, 0) != 0 && fields_coord(fields, NODE_LABEL_WIDTH) > 0 &&
               fields_coord(fields, NODE_LABEL_HEIGHT) > 0) {
        spec->label_width = fields_coord(fields, NODE_LABEL_WIDTH);
        spec->label_height = fields_coord(fields, NODE_LABEL_HEIGHT);
    }
    return list_ports(document, fields_bytes(fields, NODE_PORTS), spec, error);
}

/* A record that is sent back names the place where the node already is, and that is no hint. */
static void take_hint(const struct document *document, const struct record *old, struct fields *fields,
                      struct node_spec *spec) {
    const struct touch *touch = old ? registry_touch(&document->registries[PART_NODES], old->which) : NULL;
    struct node_drawing drawn;
    if (fields_have(fields, NODE_X)) {
        spec->hint = (struct point){fields_coord(fields, NODE_X), fields_coord(fields, NODE_Y)};
        spec->has_hint = !old || !layout_node(document->layout, old->which, AS_COMMITTED, &drawn) ||
                         drawn.box.x != spec->hint.x || drawn.box.y != spec->hint.y;
    } else if (touch) {
        spec->has_hint = touch->has_hint;
        spec->hint = touch->hint;
    }
    fields->present &= ~POSITION;
}

static bool note_for_later(struct document *document, handle node, const struct node_spec *spec, member_set changed,
                           struct error *error) {
    struct registry *registry = &document->registries[PART_NODES];
    if (spec->has_hint && !registry_note_touch(registry, node))
        return FAIL_NO_MEMORY(error);
    struct touch *touch = registry_touch(registry, node);
    if (!touch)
        return true;
    touch->has_hint = spec->has_hint;
    touch->hint = spec->hint;
    document->has_hints |= spec->has_hint;
    if (changed & DEPENDED_ON) {
        touch->unsettled |= changed & DEPENDED_ON;
        touch->origin = document->origin;
    }
    return true;
}

bool part_put_node(struct document *document, const struct record *old, struct fields *fields, struct error *error) {
    const struct record_type *type = &record_types[PART_NODES];
    struct node_geometry geometry;
    if (!geometry_take_of_node(document, old, fields, &geometry, error) ||
        !part_fit(document, PART_NODES, fields, error) || !fields_check(type, fields, document->limits, error) ||
        !check_members(fields, error))
        return false;
    struct node_spec spec = {0};
    take_hint(document, old, fields, &spec);
    member_set changed = 0;
    if (old) {
        struct fields before;
        record_open(PART_NODES, old, &before);
        changed = fields_difference(type, &before, fields);
    }
    handle node = old ? old->which : NO_HANDLE;
    return find_parent(document, old, fields, !old || (changed & MEMBER(NODE_PARENT)), &spec, error) &&
           describe_node(document, fields, &spec, error) &&
           (spec.kind == KIND_NODE || part_measure_title(document, fields, &spec, error)) &&
           part_engine_ok(document, layout_put_node(document->layout, &node, &spec), error) &&
           geometry_give_node(document, node, fields, geometry, error) &&
           part_store(document, PART_NODES, old, node, fields, error) &&
           note_for_later(document, node, &spec, changed, error);
}

static bool restate(struct document *document, handle node, const struct fields *fields, struct node_spec *spec,
                    struct error *error) {
    return check_members(fields, error) && describe_node(document, fields, spec, error) &&
           (spec->kind == KIND_NODE || part_measure_title(document, fields, spec, error)) &&
           part_engine_ok(document, layout_put_node(document->layout, &node, spec), error);
}

bool part_restate_node(struct document *document, const struct fields *fields, struct error *error) {
    return restate(document, NO_HANDLE, fields, &(struct node_spec){0}, error);
}

bool part_restate_parent(struct document *document, const struct record *node, struct error *error) {
    struct node_spec spec = {0};
    struct fields fields;
    record_open(PART_NODES, node, &fields);
    return !fields_have(&fields, NODE_PARENT) || (find_parent(document, node, &fields, true, &spec, error) &&
                                                  restate(document, node->which, &fields, &spec, error));
}

static bool pass_members_up(struct document *document, handle node, struct error *error) {
    struct fields group, fields;
    if (!part_open(document, PART_NODES, node, &group, error))
        return false;
    for (handle member; (member = layout_next_member(document->layout, node, NO_HANDLE)) != NO_HANDLE;) {
        const struct record *record = part_open(document, PART_NODES, member, &fields, error);
        if (!record)
            return false;
        fields.present &= ~MEMBER(NODE_PARENT);
        if (fields_have(&group, NODE_PARENT))
            fields_set_bytes(&fields, NODE_PARENT, fields_bytes(&group, NODE_PARENT));
        if (!part_put_node(document, record, &fields, error))
            return false;
    }
    return true;
}

bool part_remove_node(struct document *document, handle node, struct error *error) {
    for (handle edge; (edge = layout_next_given_edge(document->layout, node, NO_HANDLE)) != NO_HANDLE;)
        if (!part_remove_edge(document, edge, error))
            return false;
    return part_release_constraints(document, node, error) && pass_members_up(document, node, error) &&
           part_forget(document, PART_NODES, node, layout_remove_node(document->layout, node), error);
}

static bool settle_kind(const struct document *document, const struct record *record, struct error *error) {
    struct fields node, other;
    record_open(PART_NODES, record, &node);
    const struct record *parent = parent_of(document, record);
    if (parent) {
        record_open(PART_NODES, parent, &other);
        if (!check_kinds(&node, &other, error))
            return false;
    }
    for (handle member = NO_HANDLE; (member = layout_next_member(document->layout, record->which, member));)
        if (!part_open(document, PART_NODES, member, &other, error) || !check_kinds(&other, &node, error))
            return false;
    return true;
}

/* The engine knows a port by its position, so each edge at one is put again. */
static bool settle_ports(struct document *document, handle node, struct error *error) {
    struct buffer list = {0};
    for (handle edge = NO_HANDLE; (edge = layout_next_given_edge(document->layout, node, edge));)
        buffer_add(&list, &edge, sizeof edge);
    const handle *edges = (void *)list.bytes;
    bool done = !list.failed || FAIL_NO_MEMORY(error);
    for (size_t i = 0; done && i < list.size / sizeof *edges; i++) {
        struct fields fields;
        const struct record *record = part_open(document, PART_EDGES, edges[i], &fields, error);
        done = record && (!(fields.present & (MEMBER(EDGE_SOURCE_PORT) | MEMBER(EDGE_TARGET_PORT))) ||
                          part_put_edge(document, record, &fields, error));
        if (!done && record && error->kind == ERROR_NOT_FOUND)
            error_describe(error, ERROR_INVALID_PARAMS, "the edge \"%.*s\" still uses a port that this takes away",
                           SHOWN(record_key(record)));
    }
    buffer_free(&list);
    return done;
}

static bool blame(const struct document *document, const struct touch *touch, int member, struct error *error) {
    if (error->kind == ERROR_INVALID_PARAMS)
        part_blame(document, touch, member, error);
    return false;
}

bool part_settle_nodes(struct document *document, struct error *error) {
    const struct registry *registry = &document->registries[PART_NODES];
    bool affects_constraints = false;
    for (int32_t i = 0; i < registry->touch_count; i++) {
        const struct touch *touch = &registry->touches[i];
        const struct record *record = registry_get(registry, touch->which);
        if (!record || !touch->unsettled)
            continue;
        if ((touch->unsettled & MEMBER(NODE_KIND)) && !settle_kind(document, record, error))
            return blame(document, touch, NODE_KIND, error);
        if ((touch->unsettled & MEMBER(NODE_PORTS)) && !settle_ports(document, touch->which, error))
            return blame(document, touch, NODE_PORTS, error);
        struct fields fields;
        record_open(PART_NODES, record, &fields);
        bool matters = (touch->unsettled & MEMBER(NODE_KIND)) || node_kind_of(&fields) != KIND_NODE;
        affects_constraints |= matters && layout_any_constraint(document->layout, touch->which) != NO_HANDLE;
    }
    return !affects_constraints || part_settle_constraints(document, error);
}
