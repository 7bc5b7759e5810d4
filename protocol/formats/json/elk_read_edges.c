/* Edges, with their labels and routes. */
#include <math.h>

#include "protocol/formats/json/elk_reader.h"

struct end {
    json_t *node, *port;
};

static const char *name_of(const json_t *edge) {
    return get_text(edge, "id") ? get_text(edge, "id") : "";
}

/* An end is a node's or a port's id. The older form names the node, and the port beside it. */
static bool find_end(const struct elk_reader *reader, const json_t *element, const json_t *named, bool leaving,
                     struct end *end) {
    const char *id = ELK_ID(named), *port = ELK_ID(json_object_get(element, leaving ? "sourcePort" : "targetPort"));
    end->node = graph_node(reader->graph, id);
    if (!end->node) {
        end->node = json_object_get(reader->port_owners, id);
        port = id;
    }
    end->port = get_port(end->node, port);
    if (end->node && (!port || end->port))
        return true;
    report_flaw(reader->graph->report, 0, "the edge \"%s\" is left out: its %s \"%s\" is no node or port",
                name_of(element), leaving ? "source" : "target", port ? port : "");
    return false;
}

static bool holds(const struct graph *graph, const json_t *group, const json_t *node) {
    while ((node = graph_node(graph, get_text(node, "parent"))) && node != group)
        continue;
    return node != NULL;
}

/* A port without a side is where edges enter, until one leaves its node by it, or reaches it from within. */
static void turn_ports(const struct elk_reader *reader, const struct end ends[2]) {
    for (int i = 0; i < 2; i++) {
        bool is_exit = (i == 0) != holds(reader->graph, ends[i].node, ends[!i].node);
        if (ends[i].port && is_exit && !json_object_get(reader->sided_ports, get_text(ends[i].port, "id")))
            set_text(ends[i].port, "side", graph_flow_side(reader->graph, ends[i].node, true));
    }
}

/* What an edge's coordinates count from: the node that `container` names, or else the one that lists it. */
static struct xy origin_of(const struct elk_reader *reader, const json_t *element) {
    const json_t *container = json_object_get(element, "container");
    size_t at = container ? (size_t)get_number(reader->places_by_id, ELK_ID(container), 0) : reader->at;
    return reader->places[at].origin;
}

static void add_point(struct path *path, const json_t *point, struct xy origin) {
    if (json_is_object(point))
        path_add(path, (struct xy){elk_rect(point).x + origin.x, elk_rect(point).y + origin.y});
}

static void keep_route(const struct elk_reader *reader, const json_t *element, json_t *edge, struct xy origin) {
    const json_t *sections = json_object_get(element, "sections"), *point;
    const json_t *section = sections ? json_array_get(sections, 0) : element;
    struct path path = {0};
    add_point(&path, json_object_get(section, sections ? "startPoint" : "sourcePoint"), origin);
    size_t i;
    json_array_foreach (json_object_get(section, "bendPoints"), i, point)
        add_point(&path, point, origin);
    add_point(&path, json_object_get(section, sections ? "endPoint" : "targetPoint"), origin);

    bool is_spline = same(get_text(reader->graph->options, "routing"), "spline");
    if (json_array_size(sections) > 1) {
        report_warning(reader->graph->report, 0, "a route of several sections is drawn anew");
        path.count = 0;
    }
    place_route(edge, is_spline && path.count % 3 != 1 ? path_as_spline(path) : path);
}

static void read_labels(const struct elk_reader *reader, const json_t *element, json_t *edge, struct xy origin) {
    for (const struct elk_label_place *place = elk_label_places; place->word; place++) {
        json_t *labels = elk_labels_at(element, place);
        if (place->member)
            elk_read_caption(reader, labels, edge, place->member, origin);
        else
            elk_read_label(reader, labels, edge, true, origin);
        json_decref(labels);
    }
}

static bool add_edge(struct elk_reader *reader, json_t *element, const json_t *source, const json_t *target,
                     bool first) {
    struct end ends[2];
    if (!find_end(reader, element, source, true, &ends[0]) || !find_end(reader, element, target, false, &ends[1]))
        return true;
    json_t *edge = graph_add_edge(reader->graph, ELK_ID(json_object_get(element, "id")), get_text(ends[0].node, "id"),
                                  get_text(ends[1].node, "id"), 0);
    if (!edge)
        return false;
    turn_ports(reader, ends);
    set_text(edge, "source_port", get_text(ends[0].port, "id"));
    set_text(edge, "target_port", get_text(ends[1].port, "id"));
    if (!first)
        return true;

    json_t *options = elk_options_of(element);
    double weight = elk_take_number(options, "layered.priority.shortness");
    if (weight > 0)
        set_number(edge, "weight", fmin(weight, MAX_WEIGHT));
    elk_report_rest(reader, options);
    read_labels(reader, element, edge, origin_of(reader, element));
    if (reader->graph->has_places)
        keep_route(reader, element, edge, origin_of(reader, element));
    set_data(edge, "elk", elk_kept_part(element));
    return true;
}

static bool read_edge(struct elk_reader *reader, json_t *element) {
    const json_t *sources = json_object_get(element, "sources"), *targets = json_object_get(element, "targets");
    if (!elk_check_members(reader, element))
        return false;
    if (json_object_get(element, "source"))
        return add_edge(reader, element, json_object_get(element, "source"), json_object_get(element, "target"), true);
    size_t width = json_array_size(targets), count = json_array_size(sources) * width;
    if (count == 0)
        return report_flaw(reader->graph->report, 0,
                           "the edge \"%s\" is left out: it needs \"sources\" and \"targets\"", name_of(element));
    if (!report_within(reader->graph->report, 0, count, LIMIT_EDGES, "edges"))
        return false;
    if (count > 1)
        report_warning(reader->graph->report, 0, "a hyperedge is split into an edge for each pair of its ends");
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = add_edge(reader, element, json_array_get(sources, i / width), json_array_get(targets, i % width), i == 0);
    return ok;
}

bool elk_read_edges(struct elk_reader *reader) {
    for (reader->at = 0; reader->at < reader->count; reader->at++) {
        const json_t *edges = reader->places[reader->at].is_left_out
                                  ? NULL
                                  : json_object_get(reader->places[reader->at].element, "edges");
        for (reader->edge = 1; reader->edge <= json_array_size(edges); reader->edge++)
            if (!read_edge(reader, json_array_get(edges, reader->edge - 1)))
                return false;
    }
    return true;
}
