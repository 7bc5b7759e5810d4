/* A node's ports, and how free they are to move. */
#include <math.h>

#include "protocol/formats/json/elk_reader.h"

static bool read_port(struct elk_reader *reader, const struct elk_place *place, const json_t *element, bool fixed) {
    const char *id = ELK_ID(json_object_get(element, "id"));
    json_t *node = place->record;
    if (!id || !*id || get_port(node, id))
        return report_flaw(reader->graph->report, 0, "a port of \"%s\" is left out: its id \"%s\" is %s",
                           get_text(node, "id"), id ? id : "", id && *id ? "taken" : "empty");
    json_t *port = graph_add_port(reader->graph, node, id, graph_flow_side(reader->graph, node, false), 0);
    if (!port)
        return false;
    json_object_set(reader->port_owners, id, node);

    json_t *options = elk_options_of(element);
    const char *side = elk_take_choice(options, &elk_port_side);
    double index = elk_take_number(options, "port.index");
    elk_report_rest(reader, options);
    struct rect box = elk_rect(element), whole = elk_rect(place->element);
    struct xy centre = centre_of(box);
    fixed &= whole.width > 0 && whole.height > 0;
    if (fixed)
        place_port(port, (struct rect){0, 0, whole.width, whole.height}, centre);
    if (fixed && side)
        set_offset(port, among(side, "top bottom") ? centre.x / whole.width : centre.y / whole.height);
    set_text(port, "side", side);
    if (side || fixed)
        set_flag(reader->sided_ports, id);

    if (box.width > 0 && box.height > 0)
        set_size(port, box.width, box.height);
    if (!isnan(index))
        set_number(port, "index", index);
    elk_read_caption(reader, json_object_get(element, "labels"), port, "label",
                     (struct xy){place->origin.x + box.x, place->origin.y + box.y});
    return true;
}

/* ELK counts ports clockwise, and ours go rightward and downward. */
static double rank_of(const json_t *port) {
    return get_number(port, "index", 0) * (among(get_text(port, "side"), "top right") ? 1 : -1);
}

/* Sliding ports keep the order of their list. */
static void order_ports(json_t *ports) {
    size_t i;
    json_t *port;
    json_array_foreach (ports, i, port) {
        set_number(port, "index", get_number(port, "index", (double)i));
        size_t place = i;
        while (place > 0 && rank_of(json_array_get(ports, place - 1)) > rank_of(port))
            place--;
        json_array_insert(ports, place, port);
        json_array_remove(ports, i + 1);
    }
}

bool elk_read_ports(struct elk_reader *reader, const struct elk_place *place, const char *freedom) {
    const json_t *elements = json_object_get(place->element, "ports");
    bool is_drawn = reader->graph->wanted->keep_drawing && json_object_get(json_array_get(elements, 0), "x");
    bool fixed = is_drawn || among_letters(freedom, "FIXED_POS FIXED_RATIO");
    size_t i;
    json_t *port;
    json_array_foreach (elements, i, port)
        if (!read_port(reader, place, port, fixed))
            return false;

    json_t *ports = json_object_get(place->record, "ports");
    if (!fixed && same_letters(freedom, "FIXED_ORDER"))
        order_ports(ports);
    json_array_foreach (ports, i, port) {
        json_object_del(port, "index");
        if (!fixed)
            set_flag(port, "sliding");
    }
    return true;
}
