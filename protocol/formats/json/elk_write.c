/* ELK JSON out, as ELK itself answers: nodes and edges relative to the node that holds them, ports and labels
 * relative to their owner, and each edge's route as one section. */
#include "protocol/formats/codecs.h"
#include "protocol/formats/common/dump.h"
#include "protocol/formats/json/elk.h"

static const double ROOT_PADDING = 12;

struct writer {
    const struct drawing *drawing;
    json_t *root;
    json_t *elements; /* by node id */
    json_t *ids;      /* that nodes and ports have taken; ELK has one range for both */
    json_t *port_ids; /* by node id, then by port id */
};

static json_t *copy_of(const json_t *kept) {
    return json_is_object(kept) ? json_deep_copy(kept) : json_object();
}

/* Starts with the id, which stays an integer if it was one. */
static json_t *new_element(const json_t *kept, const char *id) {
    json_t *element = json_pack("{ss}", "id", id), *rest = copy_of(kept);
    if (!same(ELK_ID(json_object_get(rest, "id")), id))
        json_object_del(rest, "id");
    json_object_update_new(element, rest);
    return element;
}

/* NULL takes away what the file had. */
static void set_option(json_t *element, const char *name, const char *value) {
    const char *key;
    json_t *old;
    void *next;
    for (int i = 0; i < 2; i++) {
        json_t *options = json_object_get(element, i ? "properties" : "layoutOptions");
        json_object_foreach_safe(options, next, key, old) {
            if (elk_key_names(key, name))
                json_object_del(options, key);
        }
    }
    if (!value)
        return;
    struct chars full = {0};
    chars_print(&full, "%s%s", starts_with(name, "layoutd.") ? "" : "elk.", name);
    set_text(object_at(element, "layoutOptions"), full.bytes, value);
    chars_free(&full);
}

/* A free drawing keeps its coordinates if ELK could have given them. */
static struct xy origin_of(const struct writer *writer, const json_t *node) {
    struct rect box = node ? get_rect(node) : writer->drawing->bounds;
    if (node)
        return (struct xy){box.x, box.y};
    if (drawing_is_free(writer->drawing) && box.x >= 0 && box.y >= 0)
        return (struct xy){0, 0};
    return (struct xy){box.x - ROOT_PADDING, box.y - ROOT_PADDING};
}

static void set_box(json_t *element, struct rect box, struct xy origin) {
    set_position(element, box.x - origin.x, box.y - origin.y);
    set_number(element, "width", box.width);
    set_number(element, "height", box.height);
}

/* Makes a list of labels say the text. Several were drawn as the lines of one, so they share its box. */
static void fill_labels(json_t *labels, const char *text, struct rect box, struct xy origin) {
    json_t *kept = elk_label_text(labels), *label;
    if (!same(json_string_value(kept), text ? text : "")) {
        json_array_clear(labels);
        if (text && *text)
            json_array_append_new(labels, json_pack("{ss}", "text", text));
    }
    json_decref(kept);
    size_t i;
    json_array_foreach (labels, i, label) {
        double height = box.height / (double)json_array_size(labels);
        struct xy size = {get_number(label, "width", box.width), get_number(label, "height", height)};
        set_box(label,
                (struct rect){box.x + (box.width - size.x) / 2, box.y + height * (double)i + (height - size.y) / 2,
                              size.x, size.y},
                origin);
    }
}

static void write_labels(json_t *element, const char *text, struct rect box, struct xy origin) {
    fill_labels(array_at(element, "labels"), text, box, origin);
    if (json_array_size(json_object_get(element, "labels")) == 0)
        json_object_del(element, "labels");
}

static void write_edge_labels(json_t *element, const json_t *edge, struct xy origin) {
    json_t *all = json_array();
    for (const struct elk_label_place *place = elk_label_places; place->word; place++) {
        const json_t *caption = json_object_get(edge, place->member);
        json_t *labels = elk_labels_at(element, place), *label;
        struct rect box = get_rect(caption);
        if (!place->member && !get_label_rect(edge, &box))
            box = (struct rect){0};
        fill_labels(labels, place->member ? get_text(caption, "text") : get_text(edge, "label"), box, origin);
        size_t i;
        json_array_foreach (labels, i, label)
            if (place->member)
                set_option(label, "edgeLabels.placement", place->word);
        json_array_extend(all, labels);
        json_decref(labels);
    }
    json_object_del(element, "labels");
    if (json_array_size(all) > 0)
        json_object_set(element, "labels", all);
    json_decref(all);
}

static struct rect node_label_box(const json_t *node) {
    struct rect box = get_rect(node), label;
    if (get_label_rect(node, &label))
        return label;
    if (is_open_container(node))
        box.height = get_number(node, "header", 0);
    struct xy size =
        styled_text_size(get_text(node, "label") ? get_text(node, "label") : "", get_data(node, "style"), 14);
    return (struct rect){centre_of(box).x - size.x / 2, centre_of(box).y - size.y / 2, size.x, size.y};
}

static const json_t *kept_port(const json_t *node, const char *id) {
    size_t i;
    const json_t *port;
    json_array_foreach (json_object_get(get_data(node, "elk"), "ports"), i, port)
        if (same(ELK_ID(json_object_get(port, "id")), id))
            return port;
    return NULL;
}

static void write_ports(struct writer *writer, json_t *element, const json_t *node) {
    json_object_del(element, "ports");
    size_t i;
    const json_t *port;
    json_array_foreach (json_object_get(node, "ports"), i, port) {
        const char *name = get_text(port, "id") ? get_text(port, "id") : "";
        json_t *id = claim_id(writer->ids, name), *written = new_element(kept_port(node, name), json_string_value(id));
        json_decref(id);
        json_object_set(object_at(writer->port_ids, get_text(node, "id")), name, json_object_get(written, "id"));
        struct rect box = port_rect(node, port);
        const json_t *caption = json_object_get(port, "label");
        set_box(written, box, origin_of(writer, node));
        if (caption)
            write_labels(written, get_text(caption, "text"), get_rect(caption), (struct xy){box.x, box.y});
        set_option(written, elk_port_side.elk, elk_translate(&elk_port_side, get_text(port, "side"), true));
        json_array_append_new(array_at(element, "ports"), written);
    }
}

static json_t *element_of(const struct writer *writer, const json_t *node) {
    return node ? json_object_get(writer->elements, get_text(node, "id")) : writer->root;
}

static const char *word_for(const struct elk_option *option, const json_t *value, const char *number) {
    return json_is_number(value) ? number : elk_translate(option, json_string_value(value), true);
}

static void describe_frame(json_t *element, const json_t *container) {
    for (const struct elk_option *option = elk_options; option->elk; option++) {
        const json_t *value = option->of_groups ? json_object_get(container, option->ours) : NULL;
        if (value)
            set_option(element, option->elk, word_for(option, value, DECIMAL(json_number_value(value))));
    }
    set_option(element, "layoutd.collapsed", get_flag(container, "collapsed") ? "true" : NULL);

    struct chars text = {0};
    double padding = get_number(container, "padding", ROOT_PADDING);
    chars_print(&text, "[top=%s,left=%s,bottom=%s,right=%s]", DECIMAL(get_number(container, "padding_top", padding)),
                DECIMAL(get_number(container, "padding_left", padding)),
                DECIMAL(get_number(container, "padding_bottom", padding)),
                DECIMAL(get_number(container, "padding_right", padding)));
    set_option(element, "padding", same(text.bytes, "[top=12,left=12,bottom=12,right=12]") ? NULL : text.bytes);
    struct xy least = {get_number(container, "min_width", 0), get_number(container, "min_height", 0)};
    chars_cut(&text, 0);
    chars_print(&text, "(%s,%s)", DECIMAL(least.x), DECIMAL(least.y));
    if (least.x + least.y > 0) {
        set_option(element, "nodeSize.constraints", "MINIMUM_SIZE");
        set_option(element, "nodeSize.minimum", text.bytes);
    }
    chars_free(&text);
}

/* What a graph from elsewhere has, in ELK's words, or in options of our own that ELK passes over. */
static void describe_node(const struct writer *writer, json_t *element, const json_t *node) {
    const char *shape = get_text(node, "shape"), *kind = get_text(node, "kind");
    bool needs_kind = same(kind, "lane") || (is_container(node) && !drawing_members(writer->drawing, node));
    set_option(element, "layoutd.shape", among(shape, "ellipse diamond") ? shape : NULL);
    set_option(element, "layoutd.kind", needs_kind ? kind : NULL);
    if (is_container(node))
        describe_frame(element, node);
    if (get_data(node, "elk"))
        return;
    if (get_flag(node, "label_outside"))
        set_option(element, "nodeLabels.placement", "OUTSIDE V_BOTTOM H_CENTER");
    if (json_array_size(json_object_get(node, "ports")) > 0)
        set_option(element, "portConstraints", is_container(node) ? "FIXED_SIDE" : "FIXED_POS");
}

static void write_node(struct writer *writer, const json_t *node) {
    const json_t *parent = drawing_node(writer->drawing, node, "parent");
    json_t *element = new_element(get_data(node, "elk"), get_text(node, "id"));
    json_object_del(element, "children");
    json_object_del(element, "edges");
    set_box(element, get_rect(node), origin_of(writer, parent));
    write_labels(element, get_text(node, "label"), node_label_box(node), origin_of(writer, node));
    write_ports(writer, element, node);
    if (get_flag(node, "hidden")) {
        json_object_del(element, "x");
        json_object_del(element, "y");
    }
    describe_node(writer, element, node);
    json_object_set(writer->elements, get_text(node, "id"), element);
    json_array_append_new(array_at(element_of(writer, parent), "children"), element);
}

static json_t *new_section(const json_t *edge, struct xy origin) {
    json_t *section = json_pack("{so}", "id", json_sprintf("%s_s0", get_text(edge, "id")));
    size_t count = json_array_size(json_object_get(edge, "points"));
    for (size_t i = 0; i < count; i++) {
        json_t *point = json_object();
        set_position(point, get_point(edge, i).x - origin.x, get_point(edge, i).y - origin.y);
        if (i == 0 || i + 1 == count)
            json_object_set_new(section, i ? "endPoint" : "startPoint", point);
        else
            json_array_append_new(array_at(section, "bendPoints"), point);
    }
    return section;
}

static void write_edge(struct writer *writer, const json_t *edge) {
    const struct drawing *drawing = writer->drawing;
    const json_t *ends[] = {drawing_node(drawing, edge, "source"), drawing_node(drawing, edge, "target")};
    const json_t *holder = ends[0] == ends[1] ? drawing_node(drawing, ends[0], "parent")
                                              : drawing_common_ancestor(drawing, ends[0], ends[1]);
    json_t *element = new_element(get_data(edge, "elk"), get_text(edge, "id"));
    for (int i = 0; i < 2; i++) {
        json_t *port = json_object_get(json_object_get(writer->port_ids, get_text(ends[i], "id")),
                                       get_text(edge, i ? "target_port" : "source_port"));
        json_object_set_new(element, i ? "targets" : "sources",
                            json_pack("[O]", port ? port : json_object_get(element_of(writer, ends[i]), "id")));
    }
    if (!get_flag(edge, "hidden"))
        json_object_set_new(element, "sections", json_pack("[o]", new_section(edge, origin_of(writer, holder))));
    write_edge_labels(element, edge, origin_of(writer, holder));
    double weight = clamp(get_number(edge, "weight", 1), 0, MAX_WEIGHT);
    set_option(element, "layered.priority.shortness", weight == 1 ? NULL : DECIMAL((int)weight));
    json_object_set(element, "container", json_object_get(element_of(writer, holder), "id"));
    json_array_append_new(array_at(element_of(writer, holder), "edges"), element);
}

/* A word that we do not know was never followed, so it stays whatever the graph's option is. */
static bool holds_known_word(json_t *root, const struct elk_option *option) {
    const char *key;
    json_t *value;
    for (int i = 0; i < 2; i++)
        json_object_foreach (json_object_get(root, i ? "properties" : "layoutOptions"), key, value)
            if (elk_key_names(key, option->elk) && elk_translate(option, json_string_value(value), false))
                return true;
    return false;
}

static json_t *new_root(const struct writer *writer) {
    const struct drawing *drawing = writer->drawing;
    const json_t *kept = json_object_get(drawing->whole, "elk");
    const char *wanted = ELK_ID(json_object_get(kept, "id"));
    json_t *id = claim_id(writer->ids, wanted ? wanted : "root"), *root = new_element(kept, json_string_value(id));
    json_decref(id);
    if (!kept) {
        set_option(root, "algorithm", "layered");
        set_option(root, "hierarchyHandling", "INCLUDE_CHILDREN");
    }
    for (const struct elk_option *option = elk_options; option->elk; option++) {
        const json_t *value = json_object_get(drawing->options, option->ours);
        const char *word = word_for(option, value, DECIMAL(json_number_value(value)));
        if (word || holds_known_word(root, option))
            set_option(root, option->elk, word);
    }
    struct xy origin = origin_of(writer, NULL);
    struct rect bounds = drawing->bounds;
    set_box(root,
            (struct rect){origin.x, origin.y, bounds.x + bounds.width + ROOT_PADDING - origin.x,
                          bounds.y + bounds.height + ROOT_PADDING - origin.y},
            origin);
    json_object_set_new(root, "children", json_array());
    json_object_set_new(root, "edges", json_array());
    return root;
}

bool elk_write(const struct drawing *drawing, const char *source, FILE *out) {
    (void)source;
    struct writer writer = {drawing, .elements = json_object(), .ids = json_object(), .port_ids = json_object()};
    size_t i;
    const json_t *record;
    json_array_foreach (drawing->nodes, i, record)
        set_number(writer.ids, get_text(record, "id"), 1);
    writer.root = new_root(&writer);
    json_array_foreach (drawing->outline, i, record)
        write_node(&writer, record);
    json_array_foreach (drawing->edges, i, record)
        write_edge(&writer, record);
    dump_to(out, writer.root, JSON_INDENT(2));
    fputc('\n', out);
    json_decref(writer.root);
    json_decref(writer.elements);
    json_decref(writer.ids);
    json_decref(writer.port_ids);
    return true;
}
