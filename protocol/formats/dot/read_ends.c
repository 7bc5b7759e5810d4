/* The ports and clusters that the ends of edges ask for. */
#include <math.h>
#include <string.h>

#include "protocol/formats/dot/reader.h"

#define COMPASS_POINTS "n ne e se s sw w nw c _"

static const double RIM = 12; /* pixels within which a field counts as lying at the node's side */

struct end {
    struct dot_edge *edge;
    bool head;
    json_t *node;
    const json_t *fields;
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

static bool attach(struct graph *graph, struct end end, const char *field_name, const char *compass) {
    const json_t *field = json_object_get(end.fields, field_name);
    struct rect whole = get_rect(end.node),
                box = field ? get_rect(field) : (struct rect){0, 0, whole.width, whole.height};
    const char *side = graph_flow_side(graph, end.node, !end.head);
    double share = 0.5;
    side = compass ? side_for_compass(side, compass, get_text(end.node, "shape"), &share)
                   : side_for_field(side, whole, box);
    struct chars id = {0};
    if (field)
        chars_print(&id, "%.*s:", (int)whole_characters(field_name, MAX_ID_BYTES - 16), field_name);
    chars_put(&id, compass ? compass : side);
    json_t *port = get_port(end.node, id.bytes);
    if (!port && (port = graph_add_port(graph, end.node, id.bytes, side, end.edge->line))) {
        double offset = among(side, "top bottom") ? (box.x + share * box.width) / fmax(whole.width, 1)
                                                  : (box.y + share * box.height) / fmax(whole.height, 1);
        set_offset(port, offset);
    }
    end.edge->ports[end.head] = json_incref(json_object_get(port, "id"));
    chars_free(&id);
    return port != NULL;
}

static const char *port_wanted(const struct dot_edge *edge, bool head) {
    return dot_get(edge->attributes, head ? "headport" : "tailport");
}

/* "field", "compass" or "field:compass". */
static bool read_port(struct graph *graph, struct end end, const char *name) {
    struct chars field = {0};
    const char *wanted = port_wanted(end.edge, end.head), *compass = NULL, *colon = strrchr(wanted, ':');
    chars_put(&field, wanted);
    if (!json_object_get(end.fields, wanted) && among(colon ? colon + 1 : wanted, COMPASS_POINTS)) {
        compass = colon ? colon + 1 : wanted;
        chars_cut(&field, colon ? (size_t)(colon - wanted) : 0);
    }
    bool known = json_object_get(end.fields, field.bytes);
    if (!known && field.length > 0)
        report_warning(graph->report, end.edge->line, "\"%s\" has no port \"%s\"", name, field.bytes);
    compass = among(compass, "c _") ? NULL : compass;
    bool ok = !(known || compass) || attach(graph, end, field.bytes, compass);
    chars_free(&field);
    return ok;
}

static bool holds(const struct dot_model *model, int cluster, const struct dot_node *node) {
    int around = node->cluster;
    while (around != cluster && around != DOT_ROOT)
        around = model->subgraphs[model->subgraphs[around].parent].cluster;
    return around == cluster;
}

const json_t *dot_end_cluster(struct dot_reader *reader, const struct dot_edge *edge, bool head) {
    const char *attribute = head ? "lhead" : "ltail", *name = dot_get(edge->attributes, attribute);
    if (!name)
        return NULL;
    const struct dot_model *model = &reader->model;
    const struct dot_node *ends[] = {&model->nodes[edge->tail], &model->nodes[edge->head]};
    int cluster = (int)get_number(reader->clusters_by_name, name, DOT_ROOT);
    if (!dot_is_true(reader->settings, "compound", false))
        report_warning(model->report, edge->line, "lhead and ltail have no effect without compound=true");
    else if (cluster == DOT_ROOT || !holds(model, cluster, ends[head]) || holds(model, cluster, ends[!head]))
        report_warning(model->report, edge->line, "%s=\"%s\" is no cluster around just that end of the edge", attribute,
                       name);
    else
        return model->subgraphs[cluster].record;
    return NULL;
}

void dot_list_port_uses(struct dot_reader *reader) {
    for (int use = 2 * (int)reader->model.edge_count; use > 0; use--) {
        struct dot_edge *edge = &reader->model.edges[(use - 1) / 2];
        bool head = (use - 1) % 2;
        struct dot_node *node = &reader->model.nodes[head ? edge->head : edge->tail];
        if (port_wanted(edge, head) && !dot_end_cluster(reader, edge, head)) {
            edge->next_port_use[head] = node->first_port_use;
            node->first_port_use = use;
        }
    }
}

bool dot_read_ports(struct dot_reader *reader, const struct dot_node *node, json_t *record, const json_t *fields) {
    for (int use = node->first_port_use; use > 0;) {
        struct end end = {&reader->model.edges[(use - 1) / 2], (use - 1) % 2, record, fields};
        if (!read_port(reader->graph, end, dot_text(node->name)))
            return false;
        use = end.edge->next_port_use[end.head];
    }
    return true;
}
