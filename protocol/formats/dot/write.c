/* DOT's statements and quoting. A graph's attributes follow its subgraphs, which would otherwise inherit them. */
#include <ctype.h>
#include <string.h>

#include "protocol/formats/codecs.h"
#include "protocol/formats/dot/writer.h"

enum { LONGEST_LINE = 4000 }; /* Graphviz's scanner gives up on a long run without a backslash */

/* Text as it will be read back: no string can have a lone backslash before a quote, a line end or its own end. */
static json_t *quotable(const char *text) {
    struct chars result = {0};
    for (; *text; text++) {
        chars_add(&result, text, 1);
        if (*text == '\\' && strchr("\\\"\n", text[1])) {
            chars_put(&result, "\\");
            text += text[1] == '\\';
        }
    }
    return chars_to_json(&result);
}

static bool is_numeral(const char *text) {
    text += *text == '-';
    size_t whole = strspn(text, "0123456789"), point = text[whole] == '.';
    size_t decimals = strspn(text + whole + point, "0123456789");
    return whole + decimals > 0 && !text[whole + point + decimals];
}

/* Programs that read dot's output look a node up by its spelling, so this must agree with dot. */
static bool is_bare(const char *text) {
    const unsigned char *at = (const unsigned char *)text;
    while (isalnum(*at) || *at == '_' || *at >= 0x80)
        at++;
    bool is_name = *text && !*at && !isdigit((unsigned char)*text) &&
                   !among_letters(text, "strict graph digraph subgraph node edge");
    return (is_name || is_numeral(text)) && strlen(text) < LONGEST_LINE;
}

void dot_put_id(const char *text, FILE *out) {
    if (is_bare(text)) {
        fputs(text, out);
        return;
    }
    json_t *safe = quotable(text);
    size_t run = 0;
    fputc('"', out);
    for (const char *at = json_string_value(safe); *at; at++) {
        if (++run > LONGEST_LINE && at[-1] != '\\' && (*at & 0xC0) != 0x80) {
            fputs("\\\n", out);
            run = 0;
        }
        if (*at == '"')
            fputc('\\', out);
        fputc(*at, out);
    }
    fputc('"', out);
    json_decref(safe);
}

/* Anyone may have written `data`, so markup is trusted only if it cannot end its own brackets. */
static bool is_balanced(const char *html) {
    long depth = 0;
    for (; *html && depth >= 0; html++)
        depth += (*html == '<') - (*html == '>');
    return depth == 0;
}

/* Takes the attributes over, and ends the statement. */
static void put_attributes(json_t *attributes, FILE *out) {
    const char *name, *separator = " [";
    json_t *value;
    json_object_foreach (attributes, name, value) {
        fputs(separator, out);
        dot_put_id(name, out);
        fputc('=', out);
        if (json_is_object(value) && is_balanced(dot_text(value)))
            fprintf(out, "<%s>", dot_text(value));
        else
            dot_put_id(dot_text(value), out);
        separator = ", ";
    }
    fputs(json_object_size(attributes) > 0 ? "];\n" : ";\n", out);
    json_decref(attributes);
}

static void choose_name(struct dot_writer *writer, const json_t *node, json_t *taken) {
    const char *name = get_text(get_data(node, "dot"), "name");
    json_t *safe = quotable(name ? name : get_text(node, "id"));
    struct chars wanted = {0};
    if (dot_is_cluster(writer, node) && !starts_with(json_string_value(safe), "cluster"))
        chars_put(&wanted, "cluster_");
    chars_put(&wanted, json_string_value(safe));
    json_decref(safe);
    if (json_object_get(taken, wanted.bytes)) {
        json_object_set_new(writer->names, get_text(node, "id"), claim_id(taken, wanted.bytes));
    } else {
        set_number(taken, wanted.bytes, 1);
        set_text(writer->names, get_text(node, "id"), wanted.bytes);
    }
    chars_free(&wanted);
}

static void put_name(const struct dot_writer *writer, int depth, const char *before, const json_t *node) {
    fprintf(writer->out, "%*s%s", 4 * depth, "", before);
    dot_put_id(get_text(writer->names, get_text(node, "id")), writer->out);
}

static void close_clusters(const struct dot_writer *writer, const json_t *open, const json_t *stays_open) {
    for (; open != stays_open; open = drawing_node(writer->drawing, open, "parent")) {
        int depth = drawing_depth(writer->drawing, open) + 1;
        fprintf(writer->out, "%*sgraph", 4 * depth + 4, "");
        put_attributes(dot_cluster_attributes(writer, open), writer->out);
        fprintf(writer->out, "%*s}\n", 4 * depth, "");
    }
}

static void put_nodes(const struct dot_writer *writer) {
    const json_t *open = NULL, *node;
    size_t i;
    json_array_foreach (writer->drawing->outline, i, node) {
        const json_t *parent = drawing_node(writer->drawing, node, "parent");
        bool cluster = dot_is_cluster(writer, node);
        close_clusters(writer, open, parent);
        open = cluster ? node : parent;
        put_name(writer, drawing_depth(writer->drawing, node) + 1, cluster ? "subgraph " : "", node);
        if (cluster)
            fputs(" {\n", writer->out);
        else
            put_attributes(dot_node_attributes(writer, node), writer->out);
    }
    close_clusters(writer, open, NULL);
}

const char *dot_end_name(const struct dot_writer *writer, const json_t *edge, bool at_head) {
    const json_t *node = drawing_node(writer->drawing, edge, at_head ? "target" : "source");
    const json_t *named = drawing_node(writer->drawing, get_data(edge, "dot"), at_head ? "head" : "tail");
    if (named && drawing_common_ancestor(writer->drawing, node, named) == node)
        node = named;
    while (dot_is_cluster(writer, node))
        node = json_array_get(drawing_members(writer->drawing, node), 0);
    return get_text(writer->names, get_text(node, "id"));
}

static void put_edges(const struct dot_writer *writer) {
    size_t i;
    const json_t *edge;
    json_array_foreach (writer->drawing->edges, i, edge) {
        fputs("    ", writer->out);
        dot_put_id(dot_end_name(writer, edge, false), writer->out);
        fputs(writer->directed ? " -> " : " -- ", writer->out);
        dot_put_id(dot_end_name(writer, edge, true), writer->out);
        put_attributes(dot_edge_attributes(writer, edge), writer->out);
    }
}

static const char *rank_for(const json_t *constraint) {
    if (has_text(constraint, "type", "first_layer"))
        return get_flag(constraint, "alone") ? "source" : "min";
    if (has_text(constraint, "type", "last_layer"))
        return get_flag(constraint, "alone") ? "sink" : "max";
    return has_text(constraint, "type", "same_layer") ? "same" : NULL;
}

static void put_ranks(const struct dot_writer *writer) {
    size_t i, k;
    const json_t *constraint, *id;
    json_array_foreach (json_object_get(writer->drawing->snapshot, "constraints"), i, constraint) {
        if (!rank_for(constraint))
            continue;
        fprintf(writer->out, "    {rank=%s;", rank_for(constraint));
        json_array_foreach (json_object_get(constraint, "nodes"), k, id) {
            const json_t *node = json_object_get(writer->drawing->nodes_by_id, json_string_value(id));
            if (node)
                put_name(writer, 0, " ", node);
        }
        fputs("}\n", writer->out);
    }
}

/* An edit may have added a parallel edge, which `strict` would swallow. */
static bool stays_strict(const struct dot_writer *writer) {
    json_t *pairs = json_object(), *edge;
    size_t i;
    json_array_foreach (writer->drawing->edges, i, edge) {
        const char *ends[] = {dot_end_name(writer, edge, false), dot_end_name(writer, edge, true)};
        bool swap = !writer->directed && strcmp(ends[0], ends[1]) > 0;
        const char *pair[] = {ends[swap], ends[!swap]};
        json_object_setn_new_nocheck(pairs, (const char *)pair, sizeof pair, json_true());
    }
    bool strict = json_object_size(pairs) == json_array_size(writer->drawing->edges);
    json_decref(pairs);
    return strict;
}

bool dot_writer_begin(struct dot_writer *writer, const struct drawing *drawing, FILE *out) {
    *writer = (struct dot_writer){.drawing = &writer->shown,
                                  .directed = !get_flag(json_object_get(drawing->whole, "dot"), "undirected"),
                                  .names = json_object(),
                                  .out = out};
    if (!drawing_as_shown(drawing, &writer->shown))
        return false;
    json_t *taken[] = {json_object(), json_object()}, *node;
    size_t i;
    json_array_foreach (writer->shown.nodes, i, node)
        choose_name(writer, node, taken[dot_is_cluster(writer, node)]);
    json_decref(taken[0]);
    json_decref(taken[1]);
    return true;
}

bool dot_write(const struct drawing *drawing, const char *source, FILE *out) {
    (void)source;
    const json_t *kept = json_object_get(drawing->whole, "dot");
    struct dot_writer writer;
    if (!dot_writer_begin(&writer, drawing, out))
        return false;
    fprintf(out, "%s%s ", get_flag(kept, "strict") && stays_strict(&writer) ? "strict " : "",
            writer.directed ? "digraph" : "graph");
    if (get_text(kept, "name")) {
        dot_put_id(get_text(kept, "name"), out);
        fputc(' ', out);
    }
    /* Arial has the widths that the sizes were made for, and more machines find it than find Helvetica. */
    fputs("{\n    node [fontname=Arial];\n    edge [fontname=Arial, fontsize=12];\n", out);
    put_nodes(&writer);
    put_edges(&writer);
    put_ranks(&writer);
    fputs("    graph", out);
    put_attributes(dot_graph_attributes(&writer), out);
    fputs("}\n", out);
    return true;
}
