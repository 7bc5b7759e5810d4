/* An edge, with the ports that its ends ask for. */
#include <math.h>
#include <string.h>

#include "protocol/formats/dot/reader.h"

#define COMPASS_POINTS "n ne e se s sw w nw c _"

static const double RIM = 12; /* pixels within which a field counts as lying at the node's side */

struct end {
    const struct dot_node *node;
    const char *port_attribute, *cluster_attribute, *port_member;
    bool leaving;
};

static bool touches(struct rect node, struct rect field, const char *side) {
    if (among(side, "top left"))
        return (same(side, "top") ? field.y : field.x) < RIM;
    return (same(side, "bottom") ? node.height - field.y - field.height : node.width - field.x - field.width) < RIM;
}

/* The side along the flow if the field lies there, else one across it. */
static const char *side_for_field(const char *along, struct rect node, struct rect field) {
    bool upright = among(along, "top bottom");
    const char *choices[] = {along, upright ? "right" : "bottom", upright ? "left" : "top"};
    for (size_t i = 0; i < LENGTH_OF(choices); i++)
        if (touches(node, field, choices[i]))
            return choices[i];
    return along;
}

/* A corner belongs to the side that the flow crosses. Sets where along that side the point lies. */
static const char *side_for_compass(const char *along, const char *compass, const char *shape, double *share) {
    double corner = same(shape, "diamond") ? 0.25 : 0.05;
    corner = same(shape, "ellipse") ? (1 - M_SQRT1_2) / 2 : corner;
    bool level = compass[1] ? among(along, "top bottom") : among(compass, "n s");
    if (compass[1])
        *share = strchr(compass, level ? 'w' : 'n') ? corner : 1 - corner;
    if (level)
        return compass[0] == 'n' ? "top" : "bottom";
    return strchr(compass, 'w') ? "left" : "right";
}

static bool attach(struct dot_reader *reader, json_t *edge, struct end end, const char *field_name, const char *compass,
                   int line) {
    json_t *node = end.node->record;
    const json_t *field = json_object_get(end.node->fields, field_name);
    struct rect whole = get_rect(node), box = field ? get_rect(field) : (struct rect){0, 0, whole.width, whole.height};
    const char *side = graph_flow_side(reader->graph, end.leaving);
    double share = 0.5;
    side =
        compass ? side_for_compass(side, compass, get_text(node, "shape"), &share) : side_for_field(side, whole, box);
    struct chars id = {0};
    if (field)
        chars_print(&id, "%.*s:", (int)whole_characters(field_name, MAX_ID_BYTES - 16), field_name);
    chars_put(&id, compass ? compass : side);
    json_t *port = get_port(node, id.bytes);
    if (!port && (port = graph_add_port(reader->graph, node, id.bytes, side, line))) {
        double offset = among(side, "top bottom") ? (box.x + share * box.width) / fmax(whole.width, 1)
                                                  : (box.y + share * box.height) / fmax(whole.height, 1);
        set_offset(port, offset);
    }
    set_text(edge, end.port_member, id.bytes);
    chars_free(&id);
    return port != NULL;
}

/* "field", "compass" or "field:compass". */
static bool read_port(struct dot_reader *reader, const struct dot_edge *edge, json_t *record, struct end end) {
    const char *wanted = dot_get(edge->attributes, end.port_attribute);
    if (!wanted)
        return true;
    struct chars field = {0};
    const char *compass = NULL, *colon = strrchr(wanted, ':');
    chars_put(&field, wanted);
    if (!json_object_get(end.node->fields, wanted) && among(colon ? colon + 1 : wanted, COMPASS_POINTS)) {
        compass = colon ? colon + 1 : wanted;
        chars_cut(&field, colon ? (size_t)(colon - wanted) : 0);
    }
    bool known = json_object_get(end.node->fields, field.bytes);
    if (!known && field.length > 0)
        report_warning(reader->graph->report, edge->line, "\"%s\" has no port \"%s\"", dot_text(end.node->name),
                       field.bytes);
    compass = among(compass, "c _") ? NULL : compass;
    bool ok = !(known || compass) || attach(reader, record, end, field.bytes, compass, edge->line);
    chars_free(&field);
    return ok;
}

static bool holds(const struct dot_model *model, int cluster, const struct dot_node *node) {
    int around = node->cluster;
    while (around != cluster && around != DOT_ROOT)
        around = model->subgraphs[model->subgraphs[around].parent].cluster;
    return around == cluster;
}

/* The node, or the cluster that lhead or ltail puts in its place. */
static json_t *end_record(struct dot_reader *reader, const struct dot_edge *edge, struct end end,
                          const struct dot_node *other) {
    const char *name = dot_get(edge->attributes, end.cluster_attribute);
    if (!name)
        return end.node->record;
    const struct dot_model *model = &reader->model;
    int cluster = (int)get_number(reader->clusters_by_name, name, DOT_ROOT);
    if (!dot_is_true(reader->settings, "compound", false))
        report_warning(model->report, edge->line, "lhead and ltail have no effect without compound=true");
    else if (cluster == DOT_ROOT || !holds(model, cluster, end.node) || holds(model, cluster, other))
        report_warning(model->report, edge->line, "%s=\"%s\" is no cluster around just that end of the edge",
                       end.cluster_attribute, name);
    else
        return model->subgraphs[cluster].record;
    return end.node->record;
}

static void read_ranking(const json_t *attributes, json_t *record) {
    if (dot_get(attributes, "weight"))
        set_number(record, "weight", clamp(number_in(dot_get(attributes, "weight"), 1), 0, MAX_WEIGHT));
    if (dot_get(attributes, "minlen"))
        set_number(record, "min_length", floor(clamp(number_in(dot_get(attributes, "minlen"), 1), 0, MAX_MIN_LENGTH)));
    if (!dot_is_true(attributes, "constraint", true))
        set_flag(record, "weak");
}

static void read_looks(struct dot_reader *reader, const struct dot_edge *edge, json_t *record) {
    const struct dot_node *nodes = reader->model.nodes;
    const struct dot_owner owner = {reader, edge->attributes, .tail = dot_text(nodes[edge->tail].name),
                                    .head = dot_text(nodes[edge->head].name), .line = edge->line};
    bool outside = dot_get(edge->attributes, "xlabel");
    if (outside && dot_get(edge->attributes, "label")) {
        report_undrawn(reader->graph->report, edge->line, "xlabel beside an edge's label");
        outside = false;
    }
    json_t *style = dot_edge_style(&owner), *text = dot_plain_text(&owner, outside ? "xlabel" : "label", style);
    if (get_flag(record, "weak") && !get_text(style, "dash"))
        set_text(style, "dash", "solid");
    graph_set_label(reader->graph, record, json_string_value(text), edge->line);
    json_decref(text);
    graph_fit_label(record, style);
    set_data(record, "style", style);
    dot_keep(record, edge->attributes, outside ? "xlabel" : "label");
}

bool dot_read_edge(struct dot_reader *reader, const struct dot_edge *edge) {
    const struct end ends[] = {{&reader->model.nodes[edge->tail], "tailport", "ltail", "source_port", true},
                               {&reader->model.nodes[edge->head], "headport", "lhead", "target_port", false}};
    const json_t *records[] = {end_record(reader, edge, ends[0], ends[1].node),
                               end_record(reader, edge, ends[1], ends[0].node)};
    json_t *record = graph_add_edge(reader->graph, dot_get(edge->attributes, "id"), records[0], records[1], edge->line);
    if (!record)
        return false;
    read_ranking(edge->attributes, record);
    read_looks(reader, edge, record);
    for (int i = 0; i < 2; i++) {
        if (records[i] != ends[i].node->record)
            set_text(object_at(object_at(record, "data"), "dot"), i ? "head" : "tail",
                     get_text(ends[i].node->record, "id"));
        else if (!read_port(reader, edge, record, ends[i]))
            return false;
    }
    return true;
}
