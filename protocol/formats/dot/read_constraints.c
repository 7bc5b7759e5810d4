/* `rank` and `ordering`, and the left-to-right order that Graphviz gives the ends of an edge within a rank. */
#include <stdlib.h>

#include "protocol/formats/dot/reader.h"

/* Below 1, since these orders may contradict each other, and Graphviz then lets some go too. */
static const double ORDER_STRENGTH = 0.9;

static const char *constraint_for(const struct dot_reader *reader, const struct dot_subgraph *subgraph) {
    const char *rank = dot_get(subgraph->attributes, "rank");
    if (!among_letters(rank, "same min source max sink")) {
        if (rank)
            report_warning(reader->graph->report, subgraph->line, "unknown rank \"%s\"", rank);
        return NULL;
    }
    if (same_letters(rank, "same"))
        return "same_layer";
    if (subgraph->cluster != DOT_ROOT) {
        report_warning(reader->graph->report, subgraph->line, "within a cluster, rank=%s acts as rank=same", rank);
        return "same_layer";
    }
    return among_letters(rank, "min source") ? "first_layer" : "last_layer";
}

static void read_rank(struct dot_reader *reader, int index, int *rank_sets) {
    const struct dot_subgraph *subgraph = &reader->model.subgraphs[index];
    const char *type = constraint_for(reader, subgraph), *name;
    if (!type || json_object_size(subgraph->members) < (same(type, "same_layer") ? 2U : 1U))
        return;
    json_t *nodes = json_array(), *member;
    json_object_foreach (subgraph->members, name, member) {
        json_array_append(nodes, reader->model.nodes[json_integer_value(member)].id);
        rank_sets[json_integer_value(member)] = index;
    }
    json_t *constraint = graph_add_constraint(reader->graph, type, json_string_value(json_array_get(nodes, 0)));
    json_object_set_new(constraint, "nodes", nodes);
    if (!same(type, "same_layer") && among_letters(dot_get(subgraph->attributes, "rank"), "source sink"))
        set_flag(constraint, "alone");
}

/* A node that `rank=same` ties to a source is one too, so then the layer cannot be kept from all others. */
static void share_tied_layers(const struct dot_reader *reader) {
    json_t *tied = json_object(), *constraint, *id;
    size_t i, k;
    json_array_foreach (reader->graph->constraints, i, constraint)
        json_array_foreach (json_object_get(constraint, "nodes"), k, id)
            set_flag(object_at(tied, json_string_value(id)), get_text(constraint, "type"));
    bool any = false;
    const char *name;
    json_object_foreach (tied, name, id)
        any |= json_object_size(id) > 1;
    json_array_foreach (reader->graph->constraints, i, constraint)
        if (any && json_object_del(constraint, "alone") == 0)
            report_warning(reader->graph->report, 0, "ranks overlap, so source and sink act as min and max");
    json_decref(tied);
}

static void add_order(struct dot_reader *reader, int before, int after) {
    const struct dot_node *first = &reader->model.nodes[before], *second = &reader->model.nodes[after];
    if (before == after || first->cluster != second->cluster)
        return;
    json_t *constraint = graph_add_constraint(reader->graph, "order", json_string_value(second->id));
    set_text(constraint, "before", json_string_value(first->id));
    set_text(constraint, "after", json_string_value(second->id));
    set_number(constraint, "strength", ORDER_STRENGTH);
}

static void read_ordering(struct dot_reader *reader, const char *way) {
    const struct dot_model *model = &reader->model;
    bool outward = same(way, "out");
    int *previous = allocate(model->node_count, sizeof *previous); /* of each node's neighbours; from 1 */
    for (size_t i = 0; i < model->edge_count; i++) {
        const struct dot_edge *edge = &model->edges[i];
        int own = outward ? edge->tail : edge->head, other = outward ? edge->head : edge->tail;
        const struct dot_node *node = &model->nodes[own];
        const char *wanted = dot_get(reader->settings, "ordering");
        wanted = wanted ? wanted : dot_get(model->subgraphs[node->cluster].attributes, "ordering");
        if (own == other || !same(wanted ? wanted : dot_text(node->ordering), way))
            continue;
        if (previous[own])
            add_order(reader, previous[own] - 1, other);
        previous[own] = other + 1;
    }
    heap_release(previous);
}

void dot_read_constraints(struct dot_reader *reader) {
    const struct dot_model *model = &reader->model;
    int *rank_sets = allocate(model->node_count, sizeof *rank_sets);
    for (size_t i = 1; i < model->subgraph_count; i++)
        read_rank(reader, (int)i, rank_sets);
    share_tied_layers(reader);
    for (size_t i = 0; i < model->edge_count; i++) {
        const struct dot_edge *edge = &model->edges[i];
        if (rank_sets[edge->tail] && rank_sets[edge->tail] == rank_sets[edge->head] &&
            dot_is_true(edge->attributes, "constraint", true))
            add_order(reader, edge->tail, edge->head);
    }
    heap_release(rank_sets);
    read_ordering(reader, "out");
    read_ordering(reader, "in");
}
