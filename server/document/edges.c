#include "server/document/captions.h"
#include "server/document/geometry.h"
#include "server/document/parts.h"

static bool find_end(const struct document *document, const struct fields *edge, int end, int port_member, handle *node,
                     int32_t *port, struct error *error) {
    const struct member *members = record_types[PART_EDGES].members;
    struct span id = fields_bytes(edge, end), port_id = fields_bytes(edge, port_member);
    const struct record *record = part_find(document, PART_NODES, id, members[end].name, error);
    if (!record)
        return false;
    *node = record->which;
    *port = -1;
    if (!port_id.size)
        return true;
    struct fields fields;
    record_open(PART_NODES, record, &fields);
    *port = record_find_port(fields_bytes(&fields, NODE_PORTS), port_id);
    if (*port < 0)
        return FAIL_AT(error, members[port_member].name, ERROR_NOT_FOUND, "the node \"%.*s\" has no port \"%.*s\"",
                       SHOWN(id), SHOWN(port_id));
    return true;
}

static bool tell_engine(struct document *document, handle *edge, const struct fields *fields, struct error *error) {
    struct edge_spec spec = {
        .weight = fields_number(fields, EDGE_WEIGHT, 1),
        .min_length = (int32_t)fields_number(fields, EDGE_MIN_LENGTH, 1),
        .weak = fields_number(fields, EDGE_WEAK, 0) != 0,
        .label_width = fields_coord(fields, EDGE_LABEL_WIDTH),
        .label_height = fields_coord(fields, EDGE_LABEL_HEIGHT),
        .end_labels = {caption_size(fields, EDGE_SOURCE_LABEL), caption_size(fields, EDGE_TARGET_LABEL)},
    };
    return find_end(document, fields, EDGE_SOURCE, EDGE_SOURCE_PORT, &spec.source, &spec.source_port, error) &&
           find_end(document, fields, EDGE_TARGET, EDGE_TARGET_PORT, &spec.target, &spec.target_port, error) &&
           part_engine_ok(document, layout_put_edge(document->layout, edge, &spec), error);
}

bool part_put_edge(struct document *document, const struct record *old, struct fields *fields, struct error *error) {
    handle edge = old ? old->which : NO_HANDLE;
    struct edge_geometry geometry;
    return geometry_take_of_edge(document, old, fields, &geometry, error) &&
           part_fit(document, PART_EDGES, fields, error) &&
           fields_check(&record_types[PART_EDGES], fields, document->limits, error) &&
           tell_engine(document, &edge, fields, error) && geometry_give_edge(document, edge, geometry, error) &&
           part_store(document, PART_EDGES, old, edge, fields, error);
}

bool part_restate_edge(struct document *document, const struct fields *fields, struct error *error) {
    return tell_engine(document, &(handle){NO_HANDLE}, fields, error);
}

bool part_remove_edge(struct document *document, handle edge, struct error *error) {
    return part_forget(document, PART_EDGES, edge, layout_remove_edge(document->layout, edge), error);
}
