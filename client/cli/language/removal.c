/* `rm`, followed by what made the thing. */
#include <string.h>

#include "client/cli/language/parser.h"

/* Takes the ids. False if there are none. */
static bool remove_all(struct parser *parser, enum record_kind kind, json_t *ids) {
    size_t i;
    const json_t *id;
    json_array_foreach (ids, i, id)
        remove_record(parser, kind, json_string_value(id));
    json_decref(ids);
    return i > 0;
}

static bool remove_link(struct parser *parser, const struct mention *from, const struct mention *to, bool weak) {
    (void)weak;
    return remove_all(parser, EDGES, edges_between(parser->model, from, to)) ||
           fail_at(parser, from->name, "there is no edge from \"%.200s\" to \"%.200s\"", from->name->text,
                   to->name->text);
}

/* The edges at a port stay, and end on the node itself. */
static void leave_port(struct parser *parser, const struct mention *mention, const char *end, const char *port) {
    json_t *ids = json_copy(model_attached(parser->model, EDGES, mention->name->text));
    json_t *change = json_pack("{sn}", port);
    const char *id;
    const json_t *ignored;
    json_object_foreach (ids, id, ignored) {
        const json_t *edge = model_get(parser->model, EDGES, id);
        if (has_text(edge, end, mention->name->text) && has_text(edge, port, mention->port->text))
            put_record(parser, EDGES, id, NULL, change, mention->port);
    }
    json_decref(change);
    json_decref(ids);
}

static bool remove_port(struct parser *parser, const struct mention *mention) {
    const json_t *node = model_get(parser->model, NODES, mention->name->text);
    size_t index;
    if (!port_named(node, mention->port->text, &index))
        return fail_at(parser, mention->port, "there is no port \"%.200s\"", mention->port->text);
    leave_port(parser, mention, "source", "source_port");
    leave_port(parser, mention, "target", "target_port");
    json_t *change = json_pack("{so}", "ports", json_copy(json_object_get(node, "ports")));
    json_array_remove(json_object_get(change, "ports"), index);
    put_record(parser, NODES, mention->name->text, NULL, change, mention->port);
    json_decref(change);
    return true;
}

static bool remove_named(struct parser *parser, enum record_kind kind) {
    for (size_t i = 0; i < parser->mention_count; i++) {
        const struct mention *mention = &parser->mentions[i];
        if (!require_record(parser, kind, mention->name))
            return false;
        if (!mention->port)
            remove_record(parser, kind, mention->name->text);
        else if (kind != NODES)
            return fail_at(parser, mention->port, "only nodes have ports; an id with a colon needs quotes");
        else if (!remove_port(parser, mention))
            return false;
    }
    return true;
}

static bool remove_constraints(struct parser *parser, const struct statement *type) {
    size_t count = parser->mention_count;
    size_t span = count;
    if (type->members != &layer_set_members && type->members != &end_layer_members)
        span = type->members == &order_members && count > 1 ? 2 : 1;
    for (const struct mention *at = parser->mentions; at + span <= parser->mentions + count; at++)
        if (!remove_all(parser, CONSTRAINTS, constraints_naming(parser->model, type->keyword, at, span)))
            return fail_at(parser, at->name, "there is no such %s constraint on \"%.200s\"", type->keyword,
                           at->name->text);
    return true;
}

bool parse_removal(struct parser *parser) {
    /* A word before the first name says what sort of thing that is. */
    const struct token *sort = parser->next;
    const struct statement *maker = NULL;
    enum record_kind kind = NODES;
    if (sort->type == TOKEN_WORD && is_name(sort + 1)) {
        maker = statement_named(parser->statements, sort->text);
        if (same(sort->text, kind_names[CONSTRAINTS]))
            kind = CONSTRAINTS;
        else if (maker && maker->parse == parse_edge)
            kind = EDGES;
        else if (maker && (!maker->parse || maker->parse == parse_removal || maker->parse == parse_options))
            maker = NULL;
        parser->next += maker || kind != NODES;
    }
    bool by_type = maker && maker->parse == parse_constraint;
    if (!read_mentions(parser, by_type || kind == CONSTRAINTS ? PLAIN_NAMES : WITH_PORTS | WITH_ARROWS))
        return false;
    if (!ends_statement(parser->next))
        return fail_expecting(parser, "a comma or the end of the statement");
    if (by_type)
        return remove_constraints(parser, maker);
    return parser->has_arrow ? each_link(parser, remove_link) : remove_named(parser, kind);
}
