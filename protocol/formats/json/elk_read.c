/* ELK JSON in. Each record keeps its element, without children, edges and coordinates, as `data.elk`. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/codecs.h"
#include "protocol/formats/json/elk.h"
#include "protocol/formats/json/loose.h"

#define NOT_KEPT "children edges x y sections junctionPoints container sourcePoint targetPoint bendPoints $H"

/* An element that may have children and edges. The first is the root. */
struct place {
    json_t *element, *record;
    size_t parent, index;
    struct xy origin;
};

struct reader {
    struct graph *graph;
    const char *text;
    struct place *places;
    size_t count, capacity;
    size_t at, edge; /* the place being read and, from 1, its edge */
    json_t *port_owners, *sided_ports;
};

static int find_line(const void *context) {
    const struct reader *reader = context;
    size_t path[FORMAT_MAX_DEPTH + 1], depth = 0;
    for (size_t at = reader->at; at > 0 && depth < LENGTH_OF(path); at = reader->places[at].parent)
        path[depth++] = reader->places[at].index;
    struct chars pointer = {0};
    while (depth > 0)
        chars_print(&pointer, "/children/%zu", path[--depth]);
    if (reader->edge > 0)
        chars_print(&pointer, "/edges/%zu", reader->edge - 1);
    int line = format_json_line(reader->text, chars_text(&pointer));
    chars_free(&pointer);
    return line;
}

/* A copy of an element's options, as trimmed text. Reading marks an option by wrapping its value in an array, and
 * those that stay unmarked were not followed. */
static json_t *options_of(const json_t *element) {
    json_t *options = json_object();
    json_object_update(options, json_object_get(element, "properties"));
    json_object_update(options, json_object_get(element, "layoutOptions"));
    const char *key;
    json_t *value;
    json_object_foreach (options, key, value)
        json_object_set_new(options, key, tidy_label(json_is_number(value) ? ELK_ID(value) : json_string_value(value)));
    return options;
}

static const char *key_for(json_t *options, const char *name) {
    const char *key;
    json_t *value;
    json_object_foreach (options, key, value)
        if (elk_key_names(key, name))
            return key;
    return NULL;
}

static const char *take_word(json_t *options, const char *name, const char *allowed) {
    const char *key = key_for(options, name), *word = get_text(options, key);
    if (!word || (allowed && !among_letters(word, allowed)))
        return NULL;
    json_object_set_new(options, key, json_pack("[O]", json_object_get(options, key)));
    return word;
}

static double take_number(json_t *options, const char *name) {
    return is_number(get_text(options, key_for(options, name))) ? number_in(take_word(options, name, NULL), NAN) : NAN;
}

static const char *take_choice(json_t *options, const struct elk_option *option) {
    const char *ours = elk_translate(option, get_text(options, key_for(options, option->elk)), false);
    return ours && take_word(options, option->elk, NULL) ? ours : NULL;
}

static void report_rest(const struct reader *reader, json_t *options) {
    const char *key;
    json_t *value;
    json_object_foreach (options, key, value)
        if (json_is_string(value))
            report_undrawn(reader->graph->report, 0, key);
    json_decref(options);
}

/* ELK passes over a bound that its layering does not use, where the daemon would refuse it. */
static bool applies(const struct elk_option *option, const json_t *ours) {
    const char *layering = get_text(ours, "layering");
    if (same(option->ours, "max_layer_nodes"))
        return same(layering, "coffman_graham");
    return !same(option->ours, "aspect_ratio") || !layering || same(layering, "coffman_graham");
}

static void read_graph_option(const struct elk_option *option, json_t *options, json_t *ours) {
    double value = !option->words[0][0] && applies(option, ours) ? take_number(options, option->elk) : NAN;
    set_text(ours, option->ours, take_choice(options, option));
    if (same(option->ours, "max_layer_nodes"))
        value = floor(value);
    if (!isnan(value) || option->usual > 0)
        set_number(ours, option->ours, isnan(value) ? option->usual : clamp(value, option->least, option->most));
    else if (!json_object_get(ours, option->ours)) /* so that the next import resets one that has left the file */
        json_object_set_new(ours, option->ours, json_null());
}

static void read_graph_options(const struct reader *reader, const json_t *root) {
    json_t *options = options_of(root), *ours = reader->graph->options;
    set_text(ours, "direction", "LR");
    set_text(ours, "routing", "orthogonal");
    take_word(options, "algorithm", "layered elk.layered org.eclipse.elk.layered");
    take_word(options, "hierarchyHandling", "INCLUDE_CHILDREN");
    take_word(options, "layered.crossingMinimization.strategy", "LAYER_SWEEP");
    for (const struct elk_option *option = elk_options; option->elk; option++)
        read_graph_option(option, options, ours);
    report_rest(reader, options);
}

static json_t *kept_part(json_t *element) {
    json_t *kept = json_object(), *value;
    const char *key;
    json_object_foreach (element, key, value) {
        bool in_record = among(key, "id width height sources targets") && !(same(key, "id") && json_is_number(value));
        if (!in_record && !among(key, NOT_KEPT " source target sourcePort targetPort"))
            json_object_set(kept, key, value);
    }
    return kept;
}

static void read_label(const struct reader *reader, const json_t *element, json_t *record, bool sized) {
    json_t *text = elk_label_text(element);
    graph_set_label(reader->graph, record, json_string_value(text), 0);
    json_decref(text);
    struct xy size = {0, 0};
    size_t i;
    const json_t *label;
    json_array_foreach (json_object_get(element, "labels"), i, label)
        size = (struct xy){fmax(size.x, elk_rect(label).width), size.y + elk_rect(label).height};
    if (sized && size.x > 0 && size.y > 0) {
        set_number(record, "label_width", fmin(size.x, MAX_SIZE));
        set_number(record, "label_height", fmin(size.y, MAX_SIZE));
    }
}

static const char *nearest_side(struct xy at, struct rect node) {
    double across = fmin(at.x, node.width - at.x), down = fmin(at.y, node.height - at.y);
    if (across <= down)
        return at.x < node.width / 2 ? "left" : "right";
    return at.y < node.height / 2 ? "top" : "bottom";
}

static bool read_port(struct reader *reader, const json_t *element, json_t *node, bool fixed) {
    const char *id = ELK_ID(json_object_get(element, "id"));
    json_t *options = options_of(element);
    const char *side = take_choice(options, &elk_port_side);
    double index = take_number(options, "port.index");
    report_rest(reader, options);
    struct rect box = elk_rect(element), whole = get_rect(node);
    fixed &= whole.width > 0 && whole.height > 0;
    side = !side && fixed ? nearest_side(centre_of(box), whole) : side;
    json_t *port = graph_add_port(reader->graph, node, id, side ? side : graph_flow_side(reader->graph, false), 0);
    if (!port)
        return false;
    json_object_set(reader->port_owners, id, node);
    if (side)
        set_flag(reader->sided_ports, id);
    if (box.width > 0 && box.height > 0)
        set_size(port, box.width, box.height);
    if (fixed) {
        double offset = among(side, "top bottom") ? centre_of(box).x / whole.width : centre_of(box).y / whole.height;
        set_offset(port, offset);
    }
    if (!isnan(index))
        set_number(port, "index", index);
    if (json_object_get(element, "labels"))
        report_undrawn(reader->graph->report, 0, "the labels of ports");
    return true;
}

/* ELK counts ports clockwise. */
static void order_ports(const json_t *ports) {
    size_t i, k;
    json_t *port, *other;
    json_array_foreach (ports, i, port) {
        double before = 0, count = 0, index = get_number(port, "index", (double)i);
        json_array_foreach (ports, k, other) {
            double rival = get_number(other, "index", (double)k);
            count += same_member(port, other, "side");
            before += same_member(port, other, "side") && (rival < index || (rival == index && k < i));
        }
        double share = (before + 1) / (count + 1);
        set_offset(port, among(get_text(port, "side"), "top right") ? share : 1 - share);
    }
}

static bool read_ports(struct reader *reader, const json_t *element, json_t *node, const char *freedom) {
    size_t i;
    json_t *port;
    json_array_foreach (json_object_get(element, "ports"), i, port)
        if (!read_port(reader, port, node, among_letters(freedom, "FIXED_POS FIXED_RATIO")))
            return false;
    if (same_letters(freedom, "FIXED_ORDER"))
        order_ports(json_object_get(node, "ports"));
    json_array_foreach (json_object_get(node, "ports"), i, port)
        json_object_del(port, "index");
    return true;
}

/* "[top=1,left=2,bottom=3,right=4]". Ours is the same on all sides, and the title has room of its own. */
static void read_padding(json_t *group, const char *text) {
    const char *left = text ? strstr(text, "left") : NULL, *value = left ? strchr(left, '=') : NULL;
    if (value)
        set_number(group, "padding", clamp(number_in(value + 1, 0), 0, MAX_SIZE));
}

static void read_plain_node(struct reader *reader, const struct place *place, json_t *options) {
    json_t *node = place->record, *element = place->element;
    const char *layer =
        take_word(options, "layered.layering.layerConstraint", "FIRST FIRST_SEPARATE LAST LAST_SEPARATE");
    set_text(node, "shape",
             among(get_text(options, "layoutd.shape"), "ellipse diamond") ? take_word(options, "layoutd.shape", NULL)
                                                                          : NULL);
    for (int i = 0; i < 2; i++)
        if (json_is_number(json_object_get(element, i ? "height" : "width")))
            set_number(node, i ? "height" : "width",
                       clamp(get_number(element, i ? "height" : "width", 0), 0, MAX_SIZE));
    if (reader->graph->wanted->positions && json_object_get(element, "x"))
        set_position(node, place->origin.x, place->origin.y);
    if (layer) {
        const char *type = among_letters(layer, "FIRST FIRST_SEPARATE") ? "first_layer" : "last_layer";
        json_array_append(array_at(graph_add_constraint(reader->graph, type, get_text(node, "id")), "nodes"),
                          json_object_get(node, "id"));
    }
}

static bool check_members(const struct reader *reader, json_t *element) {
    static const char *const lists[] = {"children", "edges", "ports", "labels"};
    if (!json_is_object(element))
        return report_error(reader->graph->report, 0, "expected an object");
    for (size_t i = 0; i < LENGTH_OF(lists); i++) {
        const json_t *list = json_object_get(element, lists[i]);
        if (list && !json_is_array(list) && !json_is_null(list))
            return report_error(reader->graph->report, 0, "\"%s\" must be an array", lists[i]);
    }
    for (int i = 0; i < 2; i++) {
        const char *key = i ? "height" : "width";
        if (is_number(get_text(element, key)))
            set_number(element, key, number_in(get_text(element, key), 0));
        const json_t *size = json_object_get(element, key);
        if (size && !json_is_number(size) && !json_is_null(size))
            return report_error(reader->graph->report, 0, "\"%s\" must be a number", key);
    }
    return true;
}

static bool read_node(struct reader *reader, struct place *place) {
    json_t *element = place->element, *parent = reader->places[place->parent].record;
    json_t *node = place->record = graph_add_node(reader->graph, ELK_ID(json_object_get(element, "id")), parent, 0);
    if (!node)
        return false;
    json_t *options = options_of(element);
    bool may_be_lane = !parent || same(get_text(parent, "kind"), "lane");
    const char *kind = take_word(options, "layoutd.kind", "group lane");
    const char *placement = take_word(options, "nodeLabels.placement", NULL);
    if (kind || json_array_size(json_object_get(element, "children")) > 0) {
        set_text(node, "kind", same(kind, "lane") && may_be_lane ? "lane" : "group");
        read_padding(node, take_word(options, "padding", NULL));
    } else {
        read_plain_node(reader, place, options);
    }
    bool outside = !is_container(node) && placement && strcasestr(placement, "OUTSIDE");
    read_label(reader, element, node, outside);
    if (outside && get_text(node, "label"))
        set_flag(node, "label_outside");
    set_data(node, "elk", kept_part(element));
    bool ok = read_ports(reader, element, node, take_word(options, "portConstraints", NULL));
    report_rest(reader, options);
    return ok;
}

static void add_place(struct reader *reader, struct place place) {
    reader->places = make_room(reader->places, &reader->capacity, reader->count, sizeof place);
    reader->places[reader->count++] = place;
}

static bool read_nodes(struct reader *reader) {
    for (reader->at = 0; reader->at < reader->count; reader->at++) {
        struct place *place = &reader->places[reader->at];
        if (!check_members(reader, place->element) || (reader->at > 0 && !read_node(reader, place)))
            return false;
        const json_t *children = json_object_get(place->element, "children");
        struct xy origin = place->origin;
        size_t i;
        json_t *child;
        json_array_foreach (children, i, child)
            add_place(reader,
                      (struct place){
                          child, NULL, reader->at, i, {origin.x + elk_rect(child).x, origin.y + elk_rect(child).y}});
    }
    return true;
}

struct end {
    json_t *node, *port;
};

/* An end is a node's or a port's id. The older form names the node, and the port beside it. */
static bool find_end(const struct reader *reader, const json_t *element, const json_t *named, bool leaving,
                     struct end *end) {
    const char *id = ELK_ID(named), *port = ELK_ID(json_object_get(element, leaving ? "sourcePort" : "targetPort"));
    end->node = graph_node(reader->graph, id);
    if (!end->node) {
        end->node = json_object_get(reader->port_owners, id);
        port = id;
    }
    end->port = get_port(end->node, port);
    if (!end->node || (port && !end->port))
        return report_error(reader->graph->report, 0, "the edge's %s \"%s\" is no node or port",
                            leaving ? "source" : "target", port ? port : "");
    if (end->port && leaving && !json_object_get(reader->sided_ports, port))
        set_text(end->port, "side", graph_flow_side(reader->graph, true));
    return true;
}

static bool add_edge(struct reader *reader, json_t *element, const json_t *source, const json_t *target, bool first) {
    struct end ends[2];
    if (!find_end(reader, element, source, true, &ends[0]) || !find_end(reader, element, target, false, &ends[1]))
        return false;
    json_t *edge = graph_add_edge(reader->graph, ELK_ID(json_object_get(element, "id")), get_text(ends[0].node, "id"),
                                  get_text(ends[1].node, "id"), 0);
    if (!edge)
        return false;
    set_text(edge, "source_port", get_text(ends[0].port, "id"));
    set_text(edge, "target_port", get_text(ends[1].port, "id"));
    if (!first)
        return true;
    json_t *options = options_of(element);
    double weight = take_number(options, "layered.priority.shortness");
    if (weight > 0)
        set_number(edge, "weight", fmin(weight, MAX_WEIGHT));
    report_rest(reader, options);
    read_label(reader, element, edge, true);
    set_data(edge, "elk", kept_part(element));
    return true;
}

static bool read_edge(struct reader *reader, json_t *element) {
    const json_t *sources = json_object_get(element, "sources"), *targets = json_object_get(element, "targets");
    if (!check_members(reader, element))
        return false;
    if (json_object_get(element, "source"))
        return add_edge(reader, element, json_object_get(element, "source"), json_object_get(element, "target"), true);
    size_t width = json_array_size(targets), count = json_array_size(sources) * width;
    if (count == 0)
        return report_error(reader->graph->report, 0, "an edge needs the arrays \"sources\" and \"targets\"");
    if (!report_within(reader->graph->report, 0, count, LIMIT_EDGES, "edges"))
        return false;
    if (count > 1)
        report_warning(reader->graph->report, 0, "a hyperedge is split into an edge for each pair of its ends");
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = add_edge(reader, element, json_array_get(sources, i / width), json_array_get(targets, i % width), i == 0);
    return ok;
}

static bool read_edges(struct reader *reader) {
    for (reader->at = 0; reader->at < reader->count; reader->at++) {
        const json_t *edges = json_object_get(reader->places[reader->at].element, "edges");
        for (reader->edge = 1; reader->edge <= json_array_size(edges); reader->edge++)
            if (!read_edge(reader, json_array_get(edges, reader->edge - 1)))
                return false;
    }
    return true;
}

bool elk_read(const char *text, struct graph *graph) {
    json_t *root = loose_parse(text, graph->report);
    if (!root)
        return false;
    struct reader reader = {graph, text, .port_owners = json_object(), .sided_ports = json_object()};
    graph->report->find_line = find_line;
    graph->report->reader = &reader;
    add_place(&reader, (struct place){.element = root});
    read_graph_options(&reader, root);
    json_object_set_new(graph->whole, "elk", kept_part(root));
    json_object_set(json_object_get(graph->whole, "elk"), "id", json_object_get(root, "id"));
    bool ok = read_nodes(&reader) && read_edges(&reader);
    graph->report->find_line = NULL;
    graph->report->reader = NULL;

    return ok;
}
