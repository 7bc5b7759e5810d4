#include "protocol/svg/ports.h"

#include <math.h>

static double port_offset(const json_t *ports, size_t index) {
    const json_t *port = json_array_get(ports, index);
    if (json_is_number(json_object_get(port, "offset")))
        return fmin(1, fmax(0, svg_number(port, "offset")));
    int before = 0;
    int on_side = 0;
    for (size_t i = 0; i < json_array_size(ports); i++) {
        bool beside = json_equal(json_object_get(json_array_get(ports, i), "side"), json_object_get(port, "side"));
        on_side += beside;
        before += beside && i < index;
    }
    return (before + 1.0) / (on_side + 1);
}

struct svg_box svg_port_box(const json_t *node, size_t index) {
    const json_t *ports = json_object_get(node, "ports");
    const json_t *port = json_array_get(ports, index);
    /* From the middle, in half sizes: how far along the side, and how far out the outline is there. */
    double along = 2 * port_offset(ports, index) - 1;
    const double reach[] = {
        [SHAPE_BOX] = 1, [SHAPE_ELLIPSE] = sqrt(1 - along * along), [SHAPE_DIAMOND] = 1 - fabs(along)};
    double out = reach[svg_shape_of(node)];
    if (has_text(port, "side", "top") || has_text(port, "side", "left"))
        out = -out;
    bool level = has_text(port, "side", "top") || has_text(port, "side", "bottom");
    struct svg_box owner = svg_box_of(node);
    struct svg_box box = svg_box_of(port);
    box.x = owner.x + owner.width * (1 + (level ? along : out)) / 2 - box.width / 2;
    box.y = owner.y + owner.height * (1 + (level ? out : along)) / 2 - box.height / 2;
    return box;
}
