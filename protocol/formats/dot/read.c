/* A DOT file's graph attributes and clusters, and the order of reading. */
#include <math.h>
#include <string.h>

#include "protocol/formats/codecs.h"
#include "protocol/formats/dot/reader.h"

/* What has its effect, or has none in Graphviz's pictures either. */
#define FOLLOWED                                                                                                       \
    "label xlabel headlabel taillabel labeljust labelloc shape sides skew distortion orientation regular "             \
    "peripheries width height fixedsize margin style color fillcolor pencolor bgcolor fontcolor colorscheme "          \
    "fontname fontsize penwidth dir arrowhead arrowtail arrowsize weight minlen constraint headport tailport lhead "   \
    "ltail compound cluster rank rankdir ranksep nodesep splines ordering newrank charset key id tooltip URL href "    \
    "comment target dpi resolution labelfontname labelfontsize labelfontcolor"

static int line_of(const struct dot_reader *reader, const char *attribute) {
    return (int)get_number(reader->model.attribute_lines, attribute, 0);
}

/* NULL where there is none. */
static const char *direction_of(const struct dot_reader *reader, const json_t *attributes) {
    static const char *const directions[] = {"TB", "BT", "LR", "RL"};
    const char *word = dot_get(attributes, "rankdir");
    for (size_t i = 0; i < LENGTH_OF(directions); i++)
        if (same_letters(same_letters(word, "TD") ? "TB" : word, directions[i]))
            return directions[i];
    if (word)
        report_warning(reader->graph->report, line_of(reader, "rankdir"), "unknown rankdir \"%s\"", word);
    return NULL;
}

static void read_gaps(const json_t *attributes, json_t *record) {
    static const char *const gaps[][2] = {{"nodesep", "node_spacing"}, {"ranksep", "layer_spacing"}};
    for (size_t i = 0; i < LENGTH_OF(gaps); i++) {
        double inches = number_in(dot_get(attributes, gaps[i][0]), NAN);
        if (!isnan(inches))
            set_number(record, gaps[i][1], clamp(inches * POINTS_AN_INCH, 1.44, MAX_SIZE));
    }
}

static void read_options(struct dot_reader *reader) {
    json_t *options = reader->graph->options;
    const char *splines = dot_get(reader->settings, "splines");
    set_text(options, "direction", direction_of(reader, reader->settings));
    if (same_letters(splines, "ortho"))
        set_text(options, "routing", "orthogonal");
    else if (among_letters(splines, "line polyline") || !dot_is_true(reader->settings, "splines", true))
        set_text(options, "routing", "polyline");
    else if (same_letters(splines, "none"))
        report_undrawn(reader->graph->report, line_of(reader, "splines"), "splines=none");
    set_number(options, "node_spacing", 0.25 * POINTS_AN_INCH);
    set_number(options, "layer_spacing", 0.5 * POINTS_AN_INCH);
    read_gaps(reader->settings, options);
}

static void read_whole(struct dot_reader *reader) {
    const struct dot_model *model = &reader->model;
    const char *name = dot_text(model->subgraphs[DOT_ROOT].name);
    const struct dot_owner owner = {reader, reader->settings, name, .is_graph = true, .line = line_of(reader, "label")};
    json_t *whole = reader->graph->whole, *style = dot_font_style(&owner);
    json_t *title = dot_plain_text(&owner, "label", style), *holder = json_object();
    graph_set_label(reader->graph, whole, json_string_value(title), owner.line);
    if (!get_text(whole, "label"))
        json_object_clear(style);
    else if (among_letters(dot_get(reader->settings, "labelloc"), "t top"))
        set_flag(style, "above");
    dot_set_colour(&owner, style, "fill", dot_get(reader->settings, "bgcolor"));
    dot_set_link(&owner, style);
    if (json_object_size(style) > 0)
        json_object_set(whole, "style", style);
    dot_keep(holder, reader->settings, "");
    json_t *dot = object_at(whole, "dot");
    json_object_update(dot, get_data(holder, "dot"));
    set_text(dot, "name", name);
    if (model->strict)
        set_flag(dot, "strict");
    if (!model->directed)
        set_flag(dot, "undirected");
    json_decref(style);
    json_decref(title);
    json_decref(holder);
}

static bool is_cluster(const struct dot_subgraph *subgraph) {
    const char *name = dot_text(subgraph->name);
    return (name && strncasecmp(name, "cluster", 7) == 0) || dot_is_true(subgraph->attributes, "cluster", false);
}

/* A node belongs to the first cluster that names it, and then to those inside that. Gives how many it got. */
static size_t claim_members(struct dot_model *model, int cluster, int outer) {
    size_t claimed = 0;
    const char *name;
    json_t *member;
    json_object_foreach (model->subgraphs[cluster].members, name, member) {
        struct dot_node *node = &model->nodes[json_integer_value(member)];
        if (node->cluster == outer) {
            node->cluster = cluster;
            claimed++;
        } else {
            report_warning(model->report, model->subgraphs[cluster].line,
                           "\"%s\" is in two clusters; it stays in the first", name);
        }
    }
    return claimed;
}

static json_t *add_named(struct dot_reader *reader, json_t *id, const char *name, int cluster, int line) {
    json_t *record =
        graph_add_node(reader->graph, json_string_value(id), reader->model.subgraphs[cluster].record, line);
    if (record && name && !same(name, json_string_value(id)))
        set_text(object_at(object_at(record, "data"), "dot"), "name", name);
    return record;
}

static void read_cluster(struct dot_reader *reader, const struct dot_subgraph *cluster) {
    const struct dot_owner owner = {reader, cluster->attributes, dot_text(cluster->name), .is_graph = true,
                                    .line = cluster->line};
    json_t *style = dot_cluster_style(&owner), *title = dot_plain_text(&owner, "label", style);
    set_text(cluster->record, "kind", "group");
    if (dot_get(cluster->attributes, "margin"))
        set_number(cluster->record, "padding",
                   clamp(number_in(dot_get(cluster->attributes, "margin"), 8), 0, MAX_SIZE));
    if (among_letters(dot_get(cluster->attributes, "labelloc"), "b bottom"))
        report_undrawn(reader->graph->report, cluster->line, "a cluster's labelloc");
    /* A direction that the cluster has anyway would only wall it off from its neighbours. */
    const char *direction = direction_of(reader, cluster->attributes);
    if (direction && !same(direction, graph_direction_in(reader->graph, cluster->record))) {
        set_text(cluster->record, "direction", direction);
        read_gaps(cluster->attributes, cluster->record);
    }
    graph_set_label(reader->graph, cluster->record, json_string_value(title), cluster->line);
    graph_fit_label(cluster->record, style);
    set_data(cluster->record, "style", style);
    if (reader->graph->wanted->keep_drawing)
        dot_place_cluster(reader, cluster->attributes, cluster->record);
    dot_keep(cluster->record, cluster->attributes, "label");
    json_decref(title);
}

static bool read_clusters(struct dot_reader *reader, json_t *ids) {
    struct dot_model *model = &reader->model;
    for (int i = 1; i < (int)model->subgraph_count; i++) {
        struct dot_subgraph *subgraph = &model->subgraphs[i];
        const char *name = dot_text(subgraph->name);
        int outer = subgraph->cluster = model->subgraphs[subgraph->parent].cluster;
        if (!is_cluster(subgraph))
            continue;
        if (claim_members(model, i, outer) == 0) {
            report_warning(model->report, subgraph->line, "a cluster without nodes is left out, as in Graphviz");
            continue;
        }
        json_t *id = claim_id(ids, name ? name : "cluster");
        subgraph->cluster = i;
        subgraph->record = add_named(reader, id, name, outer, subgraph->line);
        json_decref(id);
        if (!subgraph->record)
            return false;
        if (name && !json_object_get(reader->clusters_by_name, name))
            set_number(reader->clusters_by_name, name, i);
        read_cluster(reader, subgraph);
    }
    return true;
}

static bool read_node(struct dot_reader *reader, struct dot_node *node) {
    json_t *record = add_named(reader, node->id, dot_text(node->name), node->cluster, node->line);
    if (!record)
        return false;
    json_t *fields = dot_read_node(reader, node, record);
    bool ok = dot_read_ports(reader, node, record, fields);
    graph_flush_nodes(reader->graph);

    node->ordering = json_incref(json_object_get(node->attributes, "ordering"));
    json_decref(node->attributes);
    node->attributes = NULL;
    json_decref(fields);
    return ok;
}

/* Nodes pick their ids before clusters do, as DOT keeps the two apart. */
static bool read_nodes(struct dot_reader *reader) {
    struct dot_model *model = &reader->model;
    json_t *taken = model->nodes_by_name; /* which parsing no longer needs */
    json_object_clear(taken);
    for (size_t i = 0; i < model->node_count; i++) {
        struct dot_node *node = &model->nodes[i];
        json_t *id = claim_id(taken, dot_text(node->name));
        node->id = json_incref(json_equal(id, node->name) ? node->name : id);
        json_decref(id);
    }
    bool ok = read_clusters(reader, taken);
    json_object_clear(taken);
    dot_list_port_uses(reader);
    for (size_t i = 0; ok && i < model->node_count; i++)
        ok = read_node(reader, &model->nodes[i]);
    return ok;
}

static bool read_model(struct dot_reader *reader) {
    const char *name;
    json_t *line;
    json_object_foreach (reader->model.attribute_lines, name, line)
        if (!among(name, FOLLOWED " " LAYOUT_OUTPUT))
            report_undrawn(reader->graph->report, (int)json_integer_value(line), name);
    reader->settings = reader->model.subgraphs[DOT_ROOT].attributes;
    reader->has_drawing = reader->graph->wanted->keep_drawing && dot_get(reader->settings, "bb");
    if (dot_get(reader->settings, "orientation"))
        report_undrawn(reader->graph->report, line_of(reader, "orientation"), "orientation");
    read_options(reader);
    read_whole(reader);
    bool ok = read_nodes(reader);
    for (size_t i = 0; ok && i < reader->model.edge_count; i++)
        ok = dot_read_edge(reader, &reader->model.edges[i]);
    if (ok)
        dot_read_constraints(reader);
    return ok;
}

bool dot_read(const char *text, struct graph *graph) {
    struct dot_reader reader = {.graph = graph, .clusters_by_name = json_object()};
    return dot_parse(&reader.model, text, graph->wanted, graph->report) && read_model(&reader);
}
