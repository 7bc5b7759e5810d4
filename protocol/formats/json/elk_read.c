/* The graph's options, and its nodes. */
#include <math.h>
#include <string.h>

#include "protocol/formats/codecs.h"
#include "protocol/formats/json/elk_reader.h"
#include "protocol/formats/json/loose.h"

#define ELK_LAYERED "layered elk.layered org.eclipse.elk.layered"

static int find_line(const void *context) {
    const struct elk_reader *reader = context;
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

/* ELK passes over a bound that its layering does not use, where the daemon would refuse it. */
static bool applies(const struct elk_option *option, const json_t *ours) {
    const char *layering = get_text(ours, "layering");
    if (same(option->ours, "max_layer_nodes"))
        return same(layering, "coffman_graham");
    return !same(option->ours, "aspect_ratio") || !layering || same(layering, "coffman_graham");
}

static void read_graph_option(const struct elk_option *option, json_t *options, json_t *ours) {
    double value = !option->words[0][0] && applies(option, ours) ? elk_take_number(options, option->elk) : NAN;
    set_text(ours, option->ours, elk_take_choice(options, option));
    if (same(option->ours, "max_layer_nodes"))
        value = floor(value);
    if (!isnan(value) || option->usual > 0)
        set_number(ours, option->ours, isnan(value) ? option->usual : clamp(value, option->least, option->most));
    else if (!json_object_get(ours, option->ours)) /* so that the next import resets one that has left the file */
        json_object_set_new(ours, option->ours, json_null());
}

static void read_graph_options(const struct elk_reader *reader, const json_t *root) {
    json_t *options = elk_options_of(root), *ours = reader->graph->options;
    set_text(ours, "direction", "LR");
    set_text(ours, "routing", "orthogonal");
    elk_take_word(options, "algorithm", ELK_LAYERED);
    elk_take_word(options, "hierarchyHandling", "INCLUDE_CHILDREN");
    elk_take_word(options, "layered.crossingMinimization.strategy", "LAYER_SWEEP");
    for (const struct elk_option *option = elk_options; option->elk; option++)
        read_graph_option(option, options, ours);
    elk_report_rest(reader, options);
}

/* "[top=1,left=2,bottom=3,right=4]". The title has room of its own. */
static void read_padding(json_t *group, const char *text) {
    static const char *const sides[][2] = {
        {"left", "padding"}, {"top", "padding_top"}, {"bottom", "padding_bottom"}, {"right", "padding_right"}};
    for (size_t i = 0; text && i < LENGTH_OF(sides); i++) {
        const char *name = strstr(text, sides[i][0]), *value = name ? strchr(name, '=') : NULL;
        double padding = value ? clamp(number_in(value + 1, 0), 0, MAX_SIZE) : 0;
        if (i == 0 || padding != get_number(group, "padding", 0))
            set_number(group, sides[i][1], padding);
    }
}

/* "(100, 50)", which counts only under the constraint MINIMUM_SIZE. */
static void read_least_size(json_t *options, struct xy *least) {
    const char *constraints = elk_take_word(options, "nodeSize.constraints", NULL);
    if (!constraints || !strcasestr(constraints, "MINIMUM_SIZE"))
        return;
    const char *text = elk_take_word(options, "nodeSize.minimum", NULL), *comma = text ? strchr(text, ',') : NULL;
    if (comma)
        *least = (struct xy){clamp(number_in(text + strspn(text, "([{ "), 0), 0, MAX_SIZE),
                             clamp(number_in(comma + 1, 0), 0, MAX_SIZE)};
}

/* Gaps of its own make a group a region, which needs a direction. One that changes nothing would only wall it off. */
static void read_flow(const struct elk_reader *reader, json_t *group, json_t *options) {
    const char *around = graph_direction_in(reader->graph, group), *direction = around;
    bool has_own_gaps = false;
    for (const struct elk_option *option = elk_options; option->elk; option++) {
        if (!option->of_groups)
            continue;
        const char *word = elk_take_choice(options, option);
        double gap = option->words[0][0] ? NAN : elk_take_number(options, option->elk);
        direction = word ? word : direction;
        if (!isnan(gap) && (gap != get_number(reader->graph->options, option->ours, 0) || get_text(group, "parent"))) {
            set_number(group, option->ours, clamp(gap, option->least, option->most));
            has_own_gaps = true;
        }
    }
    if (has_own_gaps || !same(direction, around))
        set_text(group, "direction", direction);
}

static void read_container(const struct elk_reader *reader, json_t *container, json_t *options, struct xy least) {
    elk_take_word(options, "algorithm", ELK_LAYERED);
    elk_take_word(options, "hierarchyHandling", NULL);
    read_padding(container, elk_take_word(options, "padding", NULL));
    if (least.x > 0)
        set_number(container, "min_width", least.x);
    if (least.y > 0)
        set_number(container, "min_height", least.y);
    if (same(get_text(container, "kind"), "lane"))
        return;
    read_flow(reader, container, options);
    if (elk_take_word(options, "layoutd.collapsed", "true"))
        set_flag(container, "collapsed");
}

static void read_plain_node(struct elk_reader *reader, const struct elk_place *place, json_t *options,
                            struct xy least) {
    json_t *node = place->record, *element = place->element;
    const char *layer =
        elk_take_word(options, "layered.layering.layerConstraint", "FIRST FIRST_SEPARATE LAST LAST_SEPARATE");
    set_text(node, "shape",
             among(get_text(options, "layoutd.shape"), "ellipse diamond")
                 ? elk_take_word(options, "layoutd.shape", NULL)
                 : NULL);
    for (int i = 0; i < 2; i++)
        if (json_is_number(json_object_get(element, i ? "height" : "width")) || (i ? least.y : least.x) > 0)
            set_number(node, i ? "height" : "width",
                       clamp(get_number(element, i ? "height" : "width", 0), i ? least.y : least.x, MAX_SIZE));
    if (reader->graph->wanted->positions && json_object_get(element, "x"))
        set_position(node, place->origin.x, place->origin.y);
    if (layer) {
        const char *type = among_letters(layer, "FIRST FIRST_SEPARATE") ? "first_layer" : "last_layer";
        json_t *constraint = graph_add_constraint(reader->graph, type, get_text(node, "id"));
        json_array_append(array_at(constraint, "nodes"), json_object_get(node, "id"));
        if (strcasestr(layer, "SEPARATE"))
            set_flag(constraint, "alone");
    }
}

static void keep_place(const struct elk_reader *reader, const struct elk_place *place) {
    struct rect box = elk_rect(place->element);
    if (!reader->graph->wanted->keep_drawing || !json_object_get(place->element, "x"))
        return;
    reader->graph->has_places = true;
    if (box.width > 0 && box.height > 0)
        place_node(reader->graph, place->record,
                   (struct rect){place->origin.x, place->origin.y, box.width, box.height});
    else if (!is_container(place->record))
        set_position(place->record, place->origin.x, place->origin.y);
}

static bool read_node(struct elk_reader *reader, struct elk_place *place) {
    json_t *element = place->element, *parent = reader->places[place->parent].record;
    const char *id = ELK_ID(json_object_get(element, "id"));
    place->is_left_out = !id || !*id || graph_node(reader->graph, id);
    if (place->is_left_out)
        return id && *id ? report_flaw(reader->graph->report, 0, "a second \"%s\" is left out", id)
                         : report_flaw(reader->graph->report, 0, "a node without an id is left out");
    json_t *node = place->record = graph_add_node(reader->graph, id, parent, 0);
    if (!node)
        return false;
    set_number(reader->places_by_id, id, (double)reader->at);

    json_t *options = elk_options_of(element);
    bool may_be_lane = !parent || same(get_text(parent, "kind"), "lane");
    const char *kind = elk_take_word(options, "layoutd.kind", "group lane");
    const char *placement = elk_take_word(options, "nodeLabels.placement", NULL);
    struct xy least = {0, 0};
    read_least_size(options, &least);
    if (kind || json_array_size(json_object_get(element, "children")) > 0) {
        set_text(node, "kind", same(kind, "lane") && may_be_lane ? "lane" : "group");
        read_container(reader, node, options, least);
    } else {
        read_plain_node(reader, place, options, least);
    }
    keep_place(reader, place);

    bool outside = !is_container(node) && placement && strcasestr(placement, "OUTSIDE");
    elk_read_label(reader, json_object_get(element, "labels"), node, outside, place->origin);
    if (outside && get_text(node, "label"))
        set_flag(node, "label_outside");
    set_data(node, "elk", elk_kept_part(element));
    bool ok = elk_read_ports(reader, place, elk_take_word(options, "portConstraints", NULL));
    elk_report_rest(reader, options);
    return ok;
}

static void add_place(struct elk_reader *reader, struct elk_place place) {
    reader->places = make_room(reader->places, &reader->capacity, reader->count, sizeof place);
    reader->places[reader->count++] = place;
}

static bool read_nodes(struct elk_reader *reader) {
    for (reader->at = 0; reader->at < reader->count; reader->at++) {
        struct elk_place *place = &reader->places[reader->at];
        if (!elk_check_members(reader, place->element) || (reader->at > 0 && !read_node(reader, place)))
            return false;
        const json_t *children = place->is_left_out ? NULL : json_object_get(place->element, "children");
        struct xy origin = place->origin;
        size_t i;
        json_t *child;
        json_array_foreach (children, i, child)
            add_place(
                reader,
                (struct elk_place){
                    child, NULL, reader->at, i, {origin.x + elk_rect(child).x, origin.y + elk_rect(child).y}, false});
    }
    return true;
}

bool elk_read(const char *text, struct graph *graph) {
    json_t *root = loose_parse(text, graph->report);
    if (!root)
        return false;
    struct elk_reader reader = {graph, text, .port_owners = json_object(), .sided_ports = json_object(),
                                .places_by_id = json_object()};
    graph->report->find_line = find_line;
    graph->report->reader = &reader;
    add_place(&reader, (struct elk_place){.element = root});
    read_graph_options(&reader, root);
    json_object_set_new(graph->whole, "elk", elk_kept_part(root));
    json_object_set(json_object_get(graph->whole, "elk"), "id", json_object_get(root, "id"));
    bool ok = read_nodes(&reader) && elk_read_edges(&reader);
    graph->report->find_line = NULL;
    graph->report->reader = NULL;

    return ok;
}
