/* Statements that make constraints. The keyword is the constraint's type. */
#include "client/cli/language/parser.h"

static bool names_all(const struct model *model, const char *id, const struct mention *mentions, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!json_object_get(model_attached(model, CONSTRAINTS, mentions[i].name->text), id))
            return false;
    return true;
}

json_t *constraints_naming(const struct model *model, const char *type, const struct mention *mentions, size_t count) {
    json_t *found = json_array();
    const char *id;
    const json_t *ignored;
    json_object_foreach (model_attached(model, CONSTRAINTS, mentions->name->text), id, ignored)
        if (has_text(model_get(model, CONSTRAINTS, id), "type", type) && names_all(model, id, mentions, count))
            json_array_append_new(found, json_string(id));
    return found;
}

/* Saying a constraint again changes the one that is there, so `order b, a` turns `order a, b` round. */
static json_t *id_for_constraint(struct parser *parser, const struct mention *mentions, size_t count) {
    const char *type = parser->statement->keyword;
    if (get_text(parser->members, "id"))
        return json_incref(json_object_get(parser->members, "id"));
    json_t *found = constraints_naming(parser->model, type, mentions, count);
    json_t *id = NULL;
    size_t i;
    json_t *candidate;
    json_array_foreach (found, i, candidate) {
        const json_t *old = model_get(parser->model, CONSTRAINTS, json_string_value(candidate));
        if (!id && json_array_size(json_object_get(old, "nodes")) <= count)
            id = json_incref(candidate);
    }
    json_decref(found);
    if (id)
        return id;
    return unused_id(parser->model, CONSTRAINTS,
                     json_sprintf("%s %s%s%s", type, mentions[0].name->text, count > 1 ? " " : "",
                                  count > 1 ? mentions[1].name->text : ""));
}

/* Takes `members`, which name the nodes. */
static void put_constraint(struct parser *parser, const struct mention *mentions, size_t count, json_t *members) {
    json_t *id = id_for_constraint(parser, mentions, count);
    json_object_set_new(members, "type", json_string(parser->statement->keyword));
    json_object_update(members, parser->members);
    json_object_del(members, "id");
    put_record(parser, CONSTRAINTS, json_string_value(id), NULL, members, mentions->name);
    json_decref(members);
    json_decref(id);
}

static void put_layer_set(struct parser *parser) {
    json_t *nodes = json_array();
    for (size_t i = 0; i < parser->mention_count; i++)
        json_array_append(nodes, parser->mentions[i].name->value);
    put_constraint(parser, parser->mentions, parser->mention_count, json_pack("{so}", "nodes", nodes));
}

/* One constraint for each node, or for each node and the next. */
static bool put_series(struct parser *parser, size_t span) {
    const struct mention *mentions = parser->mentions;
    if (parser->mention_count < span)
        return fail_at(parser, mentions->name, "order needs two nodes or more; a node named order is: node order");
    if (json_object_get(parser->members, "id") && parser->mention_count > span)
        return fail_at(parser, mentions[span].name, "one id cannot serve several constraints");
    for (const struct mention *at = mentions; at + span <= mentions + parser->mention_count; at++)
        put_constraint(parser, at, span,
                       span == 1 ? json_pack("{sO}", "node", at->name->value)
                                 : json_pack("{sOsO}", "before", at[0].name->value, "after", at[1].name->value));
    return true;
}

bool parse_constraint(struct parser *parser) {
    const struct members *members = parser->statement->members;
    if (!read_mentions(parser, PLAIN_NAMES) || !read_members(parser, members))
        return false;
    for (size_t i = 0; i < parser->mention_count; i++)
        if (!require_record(parser, NODES, parser->mentions[i].name))
            return false;
    if (members == &movement_members && !json_object_get(parser->members, "k"))
        json_object_set_new(parser->members, "k", json_integer(1));
    if (members != &layer_set_members && members != &end_layer_members)
        return put_series(parser, members == &order_members ? 2 : 1);
    put_layer_set(parser);
    return true;
}
