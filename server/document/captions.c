#include "server/document/captions.h"

#include <math.h>

#include "protocol/base/binary.h"

struct point caption_size(const struct fields *owner, int member) {
    struct fields caption;
    if (!fields_have(owner, member) || !fields_decode(&caption_type, owner->value[member].bytes, &caption))
        return (struct point){0, 0};
    return (struct point){llround(fields_number(&caption, CAPTION_WIDTH, 0) * PIXEL),
                          llround(fields_number(&caption, CAPTION_HEIGHT, 0) * PIXEL)};
}

static bool append_changed(struct span bytes, int32_t which, struct caption_change change, struct buffer *out) {
    struct fields caption;
    (void)fields_decode(&caption_type, bytes, &caption);
    if (!change.apply(change.context, which, &caption))
        return false;
    fields_encode(&caption_type, &caption, out);
    return !out->failed;
}

static bool change_ends(struct fields *edge, struct caption_change change, struct buffer *kept) {
    size_t starts[3] = {0, 0, 0};
    for (int end = 0; end < 2; end++) {
        if (fields_have(edge, EDGE_SOURCE_LABEL + end) &&
            !append_changed(fields_bytes(edge, EDGE_SOURCE_LABEL + end), end, change, kept))
            return false;
        starts[end + 1] = kept->size;
    }
    for (int end = 0; end < 2; end++)
        if (fields_have(edge, EDGE_SOURCE_LABEL + end))
            fields_set_bytes(edge, EDGE_SOURCE_LABEL + end,
                             (struct span){kept->bytes + starts[end], starts[end + 1] - starts[end]});
    return true;
}

static bool has_port_labels(struct span ports) {
    for (struct span bytes; binary_next_item(&ports, &bytes);)
        if (binary_read_integer(&(struct binary_reader){.rest = bytes}) & MEMBER(PORT_LABEL))
            return true;
    return false;
}

static bool change_ports(struct fields *node, struct caption_change change, struct buffer *kept) {
    struct span ports = fields_bytes(node, NODE_PORTS), bytes;
    struct buffer caption = {0}, encoded = {0};
    bool done = true;
    for (int32_t i = 0; done && binary_next_item(&ports, &bytes); i++) {
        struct fields port;
        (void)fields_decode(&port_type, bytes, &port);
        buffer_clear(&caption);
        buffer_clear(&encoded);
        if (fields_have(&port, PORT_LABEL)) {
            done = append_changed(fields_bytes(&port, PORT_LABEL), i, change, &caption);
            fields_set_bytes(&port, PORT_LABEL, buffer_span(&caption));
        }
        fields_encode(&port_type, &port, &encoded);
        binary_write_bytes(kept, buffer_span(&encoded));
        kept->failed |= caption.failed || encoded.failed;
    }
    buffer_free(&caption);
    buffer_free(&encoded);
    if (done && !kept->failed)
        fields_set_bytes(node, NODE_PORTS, buffer_span(kept));
    return done && !kept->failed;
}

bool captions_change(enum part part, struct fields *record, struct caption_change change, struct buffer *kept) {
    buffer_clear(kept);
    if (part == PART_EDGES)
        return change_ends(record, change, kept);
    return part != PART_NODES || !has_port_labels(fields_bytes(record, NODE_PORTS)) ||
           change_ports(record, change, kept);
}
