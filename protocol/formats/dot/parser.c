/* DOT's grammar. A subgraph may stand in the middle of an edge statement, so each open one remembers the statement
 * that it interrupted, and no recursion is needed. */
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/dot/model.h"

enum { MAX_ATTRIBUTE_NAMES = 1024, QUOTED_BYTES = 30 };

/* What stands between two arrows: a subgraph, or nodes with commas between them. */
struct operand {
    int subgraph; /* or -1 */
    size_t first_end, end_count;
};

struct scope {
    int subgraph, line;
    size_t first_operand, first_end; /* where this scope's statement begins on the parser's stacks */
};

struct parser {
    struct dot_lexer lexer;
    struct dot_model *model;
    struct scope scopes[FORMAT_MAX_DEPTH];
    int depth;
    struct operand *operands;
    struct dot_end *ends;
    size_t operand_count, operand_capacity, end_count, end_capacity;
    size_t connections;
};

static bool accept(struct parser *parser, int kind) {
    if (parser->lexer.kind != kind)
        return false;
    dot_lexer_next(&parser->lexer);
    return true;
}

static bool expected(const struct parser *parser, const char *what) {
    const struct dot_lexer *lexer = &parser->lexer;
    if (lexer->kind == DOT_END)
        return report_error(lexer->report, lexer->line, "expected %s, but the file ends", what);
    size_t length = (size_t)clamp((double)(lexer->end - lexer->start), 0, QUOTED_BYTES);
    return report_error(lexer->report, lexer->line, "expected %s, but found '%.*s'%s", what,
                        (int)whole_characters(lexer->start, length), lexer->start,
                        lexer->kind >= DOT_STRICT ? ", which as a name needs quotes" : "");
}

/* The caller owns it. NULL if the next token is no id. */
static json_t *take_id(struct parser *parser) {
    json_t *value = parser->lexer.kind == DOT_ID ? json_incref(parser->lexer.value) : NULL;
    accept(parser, DOT_ID);
    return value;
}

static struct scope *innermost(struct parser *parser) {
    return &parser->scopes[parser->depth - 1];
}

static bool set_attribute(struct dot_model *model, json_t *attributes, const char *name, json_t *value, int line) {
    json_object_set_new(attributes, name, value);
    if (!json_object_get(model->attribute_lines, name))
        set_number(model->attribute_lines, name, line);
    return json_object_size(model->attribute_lines) <= MAX_ATTRIBUTE_NAMES ||
           report_excess(model->report, line, "more attribute names than the limit of %d", MAX_ATTRIBUTE_NAMES);
}

static bool parse_value(struct parser *parser, json_t *attributes, const json_t *name) {
    int line = parser->lexer.line;
    json_t *value = take_id(parser);
    return value ? set_attribute(parser->model, attributes, dot_text(name), value, line)
                 : expected(parser, "a value after '='");
}

static bool parse_attribute(struct parser *parser, json_t *attributes) {
    json_t *name = take_id(parser);
    if (!name)
        return expected(parser, "an attribute or ']'");
    bool ok = accept(parser, '=') ? parse_value(parser, attributes, name)
                                  : expected(parser, "'=' after the attribute's name");
    json_decref(name);
    if (!accept(parser, ','))
        accept(parser, ';');
    return ok;
}

static bool parse_attribute_lists(struct parser *parser, json_t *attributes) {
    while (accept(parser, '['))
        while (!accept(parser, ']'))
            if (!parse_attribute(parser, attributes))
                return false;
    return true;
}

static json_t *settings_of(const struct dot_subgraph *subgraph, int kind) {
    if (kind == DOT_GRAPH)
        return subgraph->attributes;
    return kind == DOT_NODE ? subgraph->node_defaults : subgraph->edge_defaults;
}

static bool parse_defaults(struct parser *parser) {
    json_t *settings = settings_of(&parser->model->subgraphs[innermost(parser)->subgraph], parser->lexer.kind);
    dot_lexer_next(&parser->lexer);
    return parser->lexer.kind == '[' ? parse_attribute_lists(parser, settings)
                                     : expected(parser, "'[' after graph, node or edge");
}

static void push_end(struct parser *parser, struct dot_end end) {
    parser->ends = make_room(parser->ends, &parser->end_capacity, parser->end_count, sizeof end);
    parser->ends[parser->end_count++] = end;
}

static void drop_ends(struct parser *parser, size_t kept) {
    while (parser->end_count > kept)
        json_decref(parser->ends[--parser->end_count].port);
}

static void push_operand(struct parser *parser, struct operand operand) {
    parser->operands = make_room(parser->operands, &parser->operand_capacity, parser->operand_count, sizeof operand);
    parser->operands[parser->operand_count++] = operand;
}

static bool parse_end(struct parser *parser, const json_t *name, int line) {
    int node = dot_node_in(parser->model, innermost(parser)->subgraph, dot_text(name), line);
    struct chars port = {0};
    bool ok = node >= 0;
    for (int part = 0; ok && part < 2 && accept(parser, ':'); part++) {
        ok = parser->lexer.kind == DOT_ID || expected(parser, "a port after ':'");
        chars_print(&port, "%s%s", part ? ":" : "", ok ? dot_text(parser->lexer.value) : "");
        accept(parser, DOT_ID);
    }
    push_end(parser, (struct dot_end){node, port.bytes ? chars_to_json(&port) : NULL});
    return ok;
}

/* Takes over the first node's name, which was read to tell it from an attribute's. */
static bool parse_nodes(struct parser *parser, json_t *name, int line) {
    size_t first = parser->end_count;
    for (;; line = parser->lexer.line, name = take_id(parser)) {
        bool ok = name ? parse_end(parser, name, line) : expected(parser, "a node or a subgraph");
        json_decref(name);
        if (!ok)
            return false;
        if (!accept(parser, ','))
            break;
    }
    push_operand(parser, (struct operand){-1, first, parser->end_count - first});
    return true;
}

static bool open_scope(struct parser *parser, int subgraph, int line) {
    if (subgraph < 0 || !(accept(parser, '{') || expected(parser, "'{'")))
        return false;
    if (parser->depth == FORMAT_MAX_DEPTH)
        return report_excess(parser->lexer.report, line, "nested deeper than the limit of %d", FORMAT_MAX_DEPTH);
    parser->scopes[parser->depth++] = (struct scope){subgraph, line, parser->operand_count, parser->end_count};
    return true;
}

static bool at_subgraph(const struct parser *parser) {
    return parser->lexer.kind == DOT_SUBGRAPH || parser->lexer.kind == '{';
}

static bool open_subgraph(struct parser *parser) {
    int line = parser->lexer.line;
    json_t *name = accept(parser, DOT_SUBGRAPH) ? take_id(parser) : NULL;
    int subgraph = dot_subgraph_in(parser->model, innermost(parser)->subgraph, name, line);
    json_decref(name);
    return open_scope(parser, subgraph, line);
}

static void list_members(struct parser *parser, struct operand *operand) {
    if (operand->subgraph < 0)
        return;
    const char *name;
    json_t *index;
    operand->first_end = parser->end_count;
    json_object_foreach (parser->model->subgraphs[operand->subgraph].members, name, index)
        push_end(parser, (struct dot_end){(int)json_integer_value(index), NULL});
    operand->end_count = parser->end_count - operand->first_end;
    operand->subgraph = -1;
}

static size_t size_of(const struct parser *parser, const struct operand *operand) {
    return operand->subgraph < 0 ? operand->end_count
                                 : json_object_size(parser->model->subgraphs[operand->subgraph].members);
}

static bool connect_operands(struct parser *parser, struct operand *tails, json_t *given, int line) {
    struct operand *heads = tails + 1;
    size_t count = size_of(parser, tails) * size_of(parser, heads);
    parser->connections += count;
    if (!report_within(parser->lexer.report, line, parser->connections, LIMIT_EDGES, "edges"))
        return false;
    if (count == 0)
        return true;
    list_members(parser, tails);
    list_members(parser, heads);
    json_t *defaults = dot_defaults_in(parser->model, innermost(parser)->subgraph, DOT_EDGE);
    bool ok = true;
    for (size_t i = 0; ok && i < tails->end_count; i++)
        for (size_t k = 0; ok && k < heads->end_count; k++)
            ok = dot_connect(parser->model, parser->ends[tails->first_end + i], parser->ends[heads->first_end + k],
                             defaults, given, line);
    json_decref(defaults);
    return ok;
}

static bool finish_statement(struct parser *parser, int line) {
    const struct scope *scope = innermost(parser);
    json_t *given = json_object();
    bool ok = parse_attribute_lists(parser, given), edges = parser->operand_count - scope->first_operand > 1;
    for (size_t i = scope->first_operand; ok && i + 1 < parser->operand_count; i++)
        ok = connect_operands(parser, &parser->operands[i], given, line);
    for (size_t i = scope->first_end; ok && !edges && i < parser->end_count; i++)
        ok = dot_assign(parser->model, parser->model->nodes[parser->ends[i].node].attributes, given, line);
    json_decref(given);
    parser->operand_count = scope->first_operand;
    drop_ends(parser, scope->first_end);
    return ok;
}

/* After an operand: goes on to the statement's end, or to the next subgraph in it. */
static bool continue_statement(struct parser *parser, int line) {
    bool directed = parser->model->directed;
    while (accept(parser, directed ? DOT_ARROW : DOT_DASHES)) {
        if (at_subgraph(parser))
            return open_subgraph(parser);
        line = parser->lexer.line;
        if (!parse_nodes(parser, take_id(parser), line))
            return false;
    }
    if (parser->lexer.kind == (directed ? DOT_DASHES : DOT_ARROW))
        return report_error(parser->lexer.report, parser->lexer.line, "edges in a %s are written '%s'",
                            directed ? "digraph" : "graph", directed ? "->" : "--");
    return finish_statement(parser, line);
}

static bool close_scope(struct parser *parser, int line) {
    int subgraph = parser->scopes[--parser->depth].subgraph;
    if (parser->depth == 0)
        return true;
    push_operand(parser, (struct operand){.subgraph = subgraph});
    return continue_statement(parser, line);
}

static bool parse_statement(struct parser *parser) {
    int kind = parser->lexer.kind, line = parser->lexer.line;
    if (accept(parser, ';'))
        return true;
    if (accept(parser, '}'))
        return close_scope(parser, line);
    if (kind == DOT_GRAPH || kind == DOT_NODE || kind == DOT_EDGE)
        return parse_defaults(parser);
    if (at_subgraph(parser))
        return open_subgraph(parser);
    if (kind == DOT_END)
        return report_error(parser->lexer.report, line, "the file ends before the '{' of line %d is closed",
                            innermost(parser)->line);
    json_t *name = take_id(parser);
    if (!name)
        return expected(parser, "a statement");
    if (!accept(parser, '='))
        return parse_nodes(parser, name, line) && continue_statement(parser, line);
    bool ok = parse_value(parser, parser->model->subgraphs[innermost(parser)->subgraph].attributes, name);
    json_decref(name);
    return ok;
}

static bool apply_default(struct dot_model *model, struct dot_default given) {
    int kind = given.kind == 'N' ? DOT_NODE : DOT_EDGE;
    const char *equals = strchrnul(given.setting, '=');
    json_t *name = json_stringn(given.setting, equals - given.setting);
    json_t *value = name ? json_string(*equals ? equals + 1 : "true") : NULL;
    json_t *settings = settings_of(&model->subgraphs[DOT_ROOT], given.kind == 'G' ? DOT_GRAPH : kind);
    bool ok = value ? set_attribute(model, settings, dot_text(name), value, 0)
                    : report_error(model->report, 0, "a -%c setting is not UTF-8", given.kind);
    json_decref(name);
    return ok;
}

static bool parse_graph(struct parser *parser) {
    struct dot_model *model = parser->model;
    model->strict = accept(parser, DOT_STRICT);
    model->directed = accept(parser, DOT_DIGRAPH);
    if (!model->directed && !accept(parser, DOT_GRAPH))
        return expected(parser, "'graph' or 'digraph'");
    model->subgraphs[DOT_ROOT].name = take_id(parser);
    bool ok = open_scope(parser, DOT_ROOT, parser->lexer.line);
    while (ok && parser->depth > 0)
        ok = parse_statement(parser);
    if (!ok)
        return false;
    accept(parser, ';');
    if (parser->lexer.kind >= DOT_STRICT && parser->lexer.kind <= DOT_DIGRAPH)
        report_warning(model->report, parser->lexer.line, "only the file's first graph is read");
    else if (parser->lexer.kind != DOT_END)
        return expected(parser, "nothing after the graph's closing '}'");
    return !model->report->error[0];
}

bool dot_parse(struct dot_model *model, const char *text, const struct read_options *options,
               struct format_report *report) {
    struct parser parser = {.model = model};
    dot_model_begin(model, report);
    dot_lexer_begin(&parser.lexer, text, report);
    bool ok = true;
    for (size_t i = 0; ok && i < options->default_count; i++)
        ok = apply_default(model, options->defaults[i]);
    ok = ok && parse_graph(&parser);
    drop_ends(&parser, 0);
    heap_release(parser.ends);
    heap_release(parser.operands);
    json_decref(parser.lexer.value);
    return ok;
}
