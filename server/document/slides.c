#include "server/document/slides.h"

#include "protocol/base/binary.h"

void slides_show(const struct layout *layout, handle node, enum layout_moment moment, struct fields *view,
                 struct buffer *kept) {
    struct span ports = fields_bytes(view, NODE_PORTS), bytes;
    struct buffer shown = {0}, encoded = {0};
    bool slides = false;
    for (struct span rest = ports; !slides && binary_next_item(&rest, &bytes);)
        slides = binary_read_integer(&(struct binary_reader){.rest = bytes}) & MEMBER(PORT_SLIDING);
    if (!slides)
        return;

    for (int32_t i = 0; binary_next_item(&ports, &bytes); i++) {
        struct fields port;
        (void)fields_decode(&port_type, bytes, &port);
        if (fields_number(&port, PORT_SLIDING, 0) != 0)
            fields_set_number(&port, PORT_OFFSET, layout_port_offset(layout, node, i, moment));
        buffer_clear(&encoded);
        fields_encode(&port_type, &port, &encoded);
        binary_write_bytes(&shown, buffer_span(&encoded));
        shown.failed |= encoded.failed;
    }
    buffer_free(&encoded);
    /* The ports may have been borrowed from it. */
    shown.failed |= kept->failed;
    buffer_free(kept);
    *kept = shown;
    fields_set_bytes(view, NODE_PORTS, shown.failed ? (struct span){0} : buffer_span(kept));
}
