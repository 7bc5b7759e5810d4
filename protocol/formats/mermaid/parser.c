/* The statements that make nodes, links and subgraphs. As in Mermaid, a node belongs to the first subgraph to end that
 * names it. */
#include "protocol/formats/mermaid/chart.h"

struct scope {
    const char *id, *title, *direction; /* without an id it gets one at its end */
    size_t first_mention;
    int line;
};

struct parser {
    struct mermaid_cursor cursor;
    struct scope scopes[FORMAT_MAX_DEPTH];
    int depth, subgraphs_ended;
    int *mentions; /* the nodes of the present statement, and those that open subgraphs have named */
    size_t mention_count, mention_capacity;
};

static void mention(struct parser *parser, int node) {
    parser->mentions = make_room(parser->mentions, &parser->mention_capacity, parser->mention_count, sizeof node);
    parser->mentions[parser->mention_count++] = node;
}

static void apply_properties(struct mermaid_cursor *cursor, struct mermaid_node *node, json_t *properties) {
    const char *name;
    json_t *value;
    json_object_foreach (properties, name, value) {
        const char *text = json_string_value(value);
        if (node && same(name, "label"))
            node->item.label = text;
        else if (node && same(name, "shape") && mermaid_shape_named(text))
            node->shape = mermaid_shape_named(text);
        else if (same(name, "shape"))
            report_warning(cursor->report, cursor->line, "the shape \"%s\" is drawn as a box", text);
        else
            report_warning(cursor->report, cursor->line, "icons, images and animations are left out, like this %s",
                           name);
    }
}

static bool parse_brackets(struct mermaid_cursor *cursor, struct mermaid_node *node) {
    if (!*cursor->at || !strchr("([{>", *cursor->at))
        return true;
    for (const struct mermaid_shape *shape = mermaid_shapes; shape->open; shape++) {
        const char *label = mermaid_take_bracketed(cursor, shape->open, shape->close);
        if (label) {
            node->item.label = label;
            node->shape = shape;
            return true;
        }
    }
    return report_error(cursor->report, mermaid_line(cursor),
                        "the label of \"%s\" is not closed; one that holds brackets needs quotes", node->item.id);
}

static bool parse_suffixes(struct mermaid_cursor *cursor, struct mermaid_node *node) {
    for (;;) {
        if (mermaid_accept(cursor, "@{")) {
            json_t *properties = mermaid_take_properties(cursor);
            if (!properties)
                return false;
            apply_properties(cursor, node, properties);
        } else if (node && mermaid_accept(cursor, ":::")) {
            const char *class = mermaid_take_id(cursor);
            if (!class)
                return mermaid_expected(cursor, "a class after ':::'");
            chars_print(&node->item.classes, "%s ", class);
        } else {
            cursor->at = mermaid_skip_spaces(cursor->at);
            return true;
        }
    }
}

static bool parse_node(struct parser *parser) {
    struct mermaid_cursor *cursor = &parser->cursor;
    const char *id = mermaid_take_id(cursor);
    if (!id)
        return mermaid_expected(cursor, "a node");
    if (json_object_get(cursor->chart->links_by_id, id) && starts_with(cursor->at, "@{"))
        return parse_suffixes(cursor, NULL);
    int index = mermaid_node_named(cursor, id);
    if (index < 0)
        return false;
    mention(parser, index);
    return parse_brackets(cursor, &cursor->chart->nodes[index]) && parse_suffixes(cursor, &cursor->chart->nodes[index]);
}

static bool parse_nodes(struct parser *parser) {
    bool ok = parse_node(parser);
    while (ok && mermaid_accept(&parser->cursor, "&"))
        ok = parse_node(parser);
    return ok;
}

static bool parse_chain(struct parser *parser) {
    size_t sources = parser->mention_count;
    bool ok = parse_nodes(parser);
    for (struct mermaid_link link; ok && mermaid_take_link(&parser->cursor, &link);) {
        size_t targets = parser->mention_count;
        ok = parse_nodes(parser);
        for (; ok && sources < targets; sources++) {
            for (size_t i = targets; ok && i < parser->mention_count; i++) {
                link.source = parser->mentions[sources];
                link.target = parser->mentions[i];
                ok = mermaid_add_link(&parser->cursor, link);
            }
        }
    }
    return ok && !parser->cursor.report->error[0];
}

/* `id [title]`, or a title, which is the id too if it is one word. */
static bool open_subgraph(struct parser *parser) {
    struct mermaid_cursor *cursor = &parser->cursor;
    struct scope scope = {.first_mention = parser->mention_count, .line = mermaid_line(cursor)};
    if (parser->depth == FORMAT_MAX_DEPTH)
        return report_excess(cursor->report, scope.line, "nested deeper than the limit of %d", FORMAT_MAX_DEPTH);
    const char *name = mermaid_take_quoted(cursor);
    if (!name) {
        size_t length = strcspn(cursor->at, "[;\n");
        while (length > 0 && strchr(" \t", cursor->at[length - 1]))
            length--;
        name = mermaid_take(cursor, length);
        cursor->at = mermaid_skip_spaces(cursor->at);
    }

    bool titled = *cursor->at == '[';
    scope.title = titled ? mermaid_take_bracketed(cursor, "[", "]") : name;
    if (!scope.title)
        return report_error(cursor->report, scope.line, "the subgraph's title has no closing ]");
    scope.id = *name && (titled || !strpbrk(name, SPACES)) ? name : NULL;
    parser->scopes[parser->depth++] = scope;
    return true;
}

static bool close_subgraph(struct parser *parser) {
    struct mermaid_cursor *cursor = &parser->cursor;
    if (parser->depth == 0)
        return report_error(cursor->report, mermaid_line(cursor), "\"end\" without a subgraph");
    const struct scope *scope = &parser->scopes[--parser->depth];
    struct chars made_up = {0};
    for (int serial = parser->subgraphs_ended++; !scope->id && !made_up.length; serial += parser->subgraphs_ended) {
        chars_print(&made_up, "subGraph%d", serial);
        int namesake = (int)get_number(cursor->chart->nodes_by_id, made_up.bytes, -1);
        if (namesake >= 0 && cursor->chart->nodes[namesake].title)
            chars_cut(&made_up, 0);
    }
    int index = mermaid_node_named(cursor, scope->id ? scope->id : made_up.bytes);
    if (index < 0)
        return false;

    struct mermaid_node *subgraph = &cursor->chart->nodes[index];
    if (!subgraph->title || !same(scope->title, scope->id))
        subgraph->title = scope->title;
    subgraph->item.line = scope->line;
    subgraph->direction = scope->direction ? scope->direction : subgraph->direction;
    for (size_t i = scope->first_mention; i < parser->mention_count; i++)
        mermaid_adopt(cursor->chart, index, parser->mentions[i]);
    parser->mention_count = scope->first_mention;
    mention(parser, index);
    return true;
}

static bool accept_keyword(struct mermaid_cursor *cursor, const char *keyword) {
    const char *rest = mermaid_past_word(cursor->at, keyword);
    cursor->at = rest ? rest : cursor->at;
    return rest != NULL;
}

/* Outside a subgraph Mermaid passes over it. */
static bool parse_direction(struct parser *parser) {
    const char *rest = mermaid_past_word(parser->cursor.at, "direction");
    const char *direction = rest ? mermaid_direction(&rest) : NULL;
    if (!direction)
        return false;
    parser->cursor.at = rest;
    if (parser->depth > 0)
        parser->scopes[parser->depth - 1].direction = direction;
    return true;
}

static bool parse_statement(struct parser *parser) {
    struct mermaid_cursor *cursor = &parser->cursor;
    bool ok = true;
    if (accept_keyword(cursor, "end"))
        return close_subgraph(parser);
    if (accept_keyword(cursor, "subgraph"))
        ok = open_subgraph(parser);
    else if (!parse_direction(parser) && !mermaid_parse_decoration(cursor, &ok))
        ok = parse_chain(parser);
    cursor->at = mermaid_skip_spaces(cursor->at);
    return ok && (strchr(";\n", *cursor->at) || starts_with(cursor->at, "%%") ||
                  mermaid_expected(cursor, "a link or the end of the statement"));
}

bool mermaid_parse(struct mermaid_chart *chart, const char *text, struct format_report *report) {
    *chart =
        (struct mermaid_chart){.nodes_by_id = json_object(), .links_by_id = json_object(), .classes = json_object()};
    struct parser parser = {.cursor = {chart, report, text, text, 1}};
    struct mermaid_cursor *cursor = &parser.cursor;
    while (*(cursor->at = mermaid_skip_spaces(cursor->at)) == '\n')
        cursor->at++;
    cursor->at = mermaid_past_header(cursor->at);
    chart->direction = mermaid_direction(&cursor->at);
    if (!chart->direction && !strchr(";\n", *cursor->at))
        return mermaid_expected(cursor, "TB, TD, BT, LR or RL");

    while (*(cursor->at = mermaid_skip_spaces(cursor->at))) {
        if (strchr(SPACES ";", *cursor->at))
            cursor->at++;
        else if (starts_with(cursor->at, "%%"))
            cursor->at = strchrnul(cursor->at, '\n');
        else if (!parse_statement(&parser))
            return false;
        parser.mention_count = parser.depth > 0 ? parser.mention_count : 0;
    }
    return parser.depth == 0 ||
           report_error(report, parser.scopes[parser.depth - 1].line, "the subgraph that starts here has no \"end\"");
}
