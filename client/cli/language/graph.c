/* Statements that make or change nodes, groups, lanes, ports and edges. */
#include <string.h>

#include "client/cli/language/parser.h"

/* A new node shows its name, and so gets a size that fits it. */
static void put_node(struct parser *parser, const struct token *name, const json_t *members) {
    put_record(parser, NODES, name->text, json_pack("{sO}", "label", name->value), members, name);
}

static bool set_parent(struct parser *parser, json_t *members) {
    const struct token *name = parser->container;
    if (!name)
        return true;
    const json_t *container = model_get(parser->model, NODES, name->text);
    if (container && !is_container(container))
        return fail_at(parser, name, "\"%.200s\" is not a group or a lane", name->text);
    put_record(parser, NODES, name->text, json_pack("{sssO}", "kind", "group", "label", name->value), NULL, name);
    json_object_set(members, "parent", name->value);
    return true;
}

static bool put_nodes(struct parser *parser, json_t *members) {
    if (!set_parent(parser, members))
        return false;
    for (size_t i = 0; i < parser->mention_count; i++)
        put_node(parser, parser->mentions[i].name, members);
    return true;
}

bool parse_node(struct parser *parser) {
    if (!read_mentions(parser, PLAIN_NAMES) || !read_members(parser, &node_members))
        return false;
    if (!same(parser->statement->keyword, "node"))
        json_object_set_new(parser->members, "kind", json_string(parser->statement->keyword));
    return put_nodes(parser, parser->members);
}

json_t *port_named(const json_t *node, const char *id, size_t *index) {
    json_t *port;
    json_array_foreach (json_object_get(node, "ports"), (*index), port)
        if (has_text(port, "id", id))
            return port;
    return NULL;
}

static bool put_port(struct parser *parser, const struct mention *mention, const json_t *members) {
    const json_t *node = model_get(parser->model, NODES, mention->name->text);
    size_t index;
    json_t *old = port_named(node, mention->port->text, &index);
    if (old && json_object_size(members) == 0)
        return true;
    /* A port that is named for a side needs no more said. */
    json_t *port = old ? json_copy(old)
                       : json_pack("{sOso*}", "id", mention->port->value, "side",
                                   member_value(member_named(&port_members, "side"), mention->port));
    json_object_update(port, (json_t *)members);
    struct members rest = port_members;
    for (const struct member *member; (member = next_member(&rest));)
        if (json_is_null(json_object_get(port, member->name)))
            json_object_del(port, member->name);
    if (!json_object_get(port, "side")) {
        json_decref(port);
        return fail_at(parser, mention->port, "this port needs a side first, as in: port %.60s:%.60s side=right",
                       mention->name->text, mention->port->text);
    }
    json_t *ports = json_array();
    json_array_extend(ports, json_object_get(node, "ports"));
    if (old)
        json_array_set_new(ports, index, port);
    else
        json_array_append_new(ports, port);
    json_t *change = json_pack("{so}", "ports", ports);
    put_node(parser, mention->name, change);
    json_decref(change);
    return true;
}

bool parse_port(struct parser *parser) {
    if (!read_mentions(parser, WITH_PORTS) || !read_members(parser, &port_members))
        return false;
    for (size_t i = 0; i < parser->mention_count; i++) {
        const struct mention *mention = &parser->mentions[i];
        if (!mention->port)
            return fail_at(parser, mention->name, "a port is written NODE:PORT");
        if (!put_port(parser, mention, parser->members))
            return false;
    }
    return true;
}

static size_t list_end(const struct parser *parser, size_t start) {
    size_t end = start + 1;
    while (end < parser->mention_count && !parser->mentions[end].arrow)
        end++;
    return end;
}

bool each_link(struct parser *parser,
               bool (*visit)(struct parser *parser, const struct mention *from, const struct mention *to, bool weak)) {
    size_t limit = (size_t)limit_descriptions[LIMIT_EDGES].usual;
    const struct mention *mentions = parser->mentions;
    for (size_t start = 0, middle; (middle = list_end(parser, start)) < parser->mention_count; start = middle) {
        size_t end = list_end(parser, middle);
        const struct token *arrow = mentions[middle].arrow;
        if ((middle - start) * (end - middle) + json_object_size(parser->model->records[EDGES]) > limit)
            return fail_at(parser, arrow, "a graph may have at most %zu edges", limit);
        for (size_t from = start; from < middle; from++)
            for (size_t to = middle; to < end; to++)
                if (!visit(parser, &mentions[from], &mentions[to], arrow->type == TOKEN_WEAK_ARROW))
                    return false;
    }
    return true;
}

static bool ends_at(const json_t *edge, const char *end, const char *port, const struct mention *mention) {
    return has_text(edge, end, mention->name->text) && (!mention->port || has_text(edge, port, mention->port->text));
}

json_t *edges_between(const struct model *model, const struct mention *from, const struct mention *to) {
    json_t *leaving = model_attached(model, EDGES, from->name->text);
    json_t *arriving = model_attached(model, EDGES, to->name->text);
    json_t *fewer = json_object_size(leaving) < json_object_size(arriving) ? leaving : arriving;
    json_t *found = json_array();
    const char *id;
    const json_t *ignored;
    json_object_foreach (fewer, id, ignored) {
        const json_t *edge = model_get(model, EDGES, id);
        if (ends_at(edge, "source", "source_port", from) && ends_at(edge, "target", "target_port", to))
            json_array_append(found, json_object_get(edge, "id"));
    }
    return found;
}

/* An id made of the ends stays the same when the rest of a file changes, which keeps `import` incremental. */
static json_t *id_for_link(struct parser *parser, const struct mention *from, const struct mention *to) {
    if (get_text(parser->members, "id"))
        return json_incref(json_object_get(parser->members, "id"));
    json_t *found = edges_between(parser->model, from, to);
    json_t *id = json_incref(json_array_get(found, 0));
    json_decref(found);
    if (id)
        return id;
    return unused_id(parser->model, EDGES,
                     json_sprintf("%s%s%s->%s%s%s", from->name->text, from->port ? ":" : "",
                                  from->port ? from->port->text : "", to->name->text, to->port ? ":" : "",
                                  to->port ? to->port->text : ""));
}

static bool put_link(struct parser *parser, const struct mention *from, const struct mention *to, bool weak) {
    json_t *id = id_for_link(parser, from, to);
    json_t *members = json_pack("{sOsOsO*sO*sO*}", "source", from->name->value, "target", to->name->value,
                                "source_port", from->port ? from->port->value : NULL, "target_port",
                                to->port ? to->port->value : NULL, "weak", weak ? json_true() : NULL);
    json_object_update(members, parser->members);
    json_object_del(members, "id");
    put_record(parser, EDGES, json_string_value(id), NULL, members, from->name);
    json_decref(members);
    json_decref(id);
    return true;
}

static bool put_links(struct parser *parser) {
    if (!read_members(parser, &edge_members))
        return false;
    if (json_object_get(parser->members, "id") && parser->mention_count > 2)
        return fail_at(parser, parser->mentions[2].name, "one id cannot serve several edges");
    json_t *for_nodes = json_object();
    bool done = put_nodes(parser, for_nodes);
    json_decref(for_nodes);
    for (size_t i = 0; done && i < parser->mention_count; i++)
        done = !parser->mentions[i].port || put_port(parser, &parser->mentions[i], NULL);
    return done && each_link(parser, put_link);
}

bool parse_graph(struct parser *parser) {
    if (!read_mentions(parser, WITH_PORTS | WITH_ARROWS))
        return false;
    if (parser->has_arrow)
        return put_links(parser);
    for (size_t i = 0; i < parser->mention_count; i++)
        if (parser->mentions[i].port)
            return fail_expecting(parser, "an arrow after a port");
    return read_members(parser, &node_members) && put_nodes(parser, parser->members);
}

bool parse_edge(struct parser *parser) {
    if (!read_mentions(parser, PLAIN_NAMES) || !read_members(parser, &edge_members))
        return false;
    if (parser->container || json_object_get(parser->members, "id"))
        return fail_at(parser, parser->mentions[0].name, "an edge keeps its id, and is in no group");
    for (size_t i = 0; i < parser->mention_count; i++) {
        const struct token *name = parser->mentions[i].name;
        if (!require_record(parser, EDGES, name))
            return false;
        put_record(parser, EDGES, name->text, NULL, parser->members, name);
    }
    return true;
}

bool parse_options(struct parser *parser) {
    const struct token *first = parser->next;
    if (!read_members(parser, &option_members))
        return false;
    put_record(parser, OPTIONS, OPTIONS_ID, NULL, parser->members, first);
    return true;
}
