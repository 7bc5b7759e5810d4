#include "client/cli/language/parser.h"

#include <stdarg.h>
#include <string.h>

bool fail_at(struct parser *parser, const struct token *at, const char *format, ...) {
    char cause[sizeof parser->failure->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return fail(parser->failure, "%s:%d:%d: %s", parser->script->file, parser->script->line, at->column, cause);
}

bool fail_expecting(struct parser *parser, const char *what) {
    const struct token *found = parser->next;
    if (found->type == TOKEN_ERROR)
        return fail_at(parser, found, "%s", found->text);
    if (!found->text)
        return fail_at(parser, found, "expected %s", what);
    return fail_at(parser, found, "expected %s, not \"%.60s\"", what, found->text);
}

const struct statement *statement_named(const struct statement *table, const char *keyword) {
    for (const struct statement *statement = table; statement->keyword; statement++)
        if (same(statement->keyword, keyword))
            return statement;
    return NULL;
}

bool is_name(const struct token *token) {
    return token->type == TOKEN_WORD || token->type == TOKEN_STRING;
}

bool ends_statement(const struct token *token) {
    return token->type == TOKEN_END || token->type == TOKEN_SEMICOLON;
}

static bool read_name(struct parser *parser, const struct token **name) {
    if (!is_name(parser->next) || !*parser->next->text)
        return fail_expecting(parser, "a name");
    *name = parser->next++;
    return true;
}

bool read_mentions(struct parser *parser, unsigned form) {
    for (const struct token *arrow = NULL;; parser->next++) {
        struct mention *mention = &parser->mentions[parser->mention_count++];
        *mention = (struct mention){.arrow = arrow};
        if (!read_name(parser, &mention->name))
            return false;
        if ((form & WITH_PORTS) && parser->next->type == TOKEN_COLON) {
            parser->next++;
            if (!read_name(parser, &mention->port))
                return false;
        }
        enum token_type type = parser->next->type;
        arrow = (form & WITH_ARROWS) && (type == TOKEN_ARROW || type == TOKEN_WEAK_ARROW) ? parser->next : NULL;
        parser->has_arrow |= arrow != NULL;
        if (!arrow && type != TOKEN_COMMA)
            return true;
    }
}

static json_t *place_of(const struct parser *parser, const struct token *token) {
    return json_sprintf("%d:%d", parser->script->line, token->column);
}

static bool set_member(struct parser *parser, const char *name, json_t *value, const struct token *at) {
    bool twice = json_object_get(parser->members, name) != NULL;
    json_object_set_new(parser->members, name, value);
    json_object_set_new(parser->places, name, place_of(parser, at));
    return !twice || fail_at(parser, at, "%s is given twice", name);
}

static bool fail_unknown_member(struct parser *parser, struct members members) {
    const struct token *name = parser->next;
    if (name[1].type != TOKEN_EQUALS)
        return fail_at(parser, name, "unexpected \"%.60s\"; is a comma, an arrow or a pair of quotes missing?",
                       name->text);
    struct chars known = {0};
    for (const struct member *member; (member = next_member(&members));)
        chars_print(&known, "%s%s", known.length ? ", " : "", member->name);
    fail_at(parser, name, "\"%.60s\" cannot be set here; these can: %s", name->text, chars_text(&known));
    chars_free(&known);
    return false;
}

json_t *read_value(struct parser *parser, const struct member *member) {
    json_t *value = member_value(member, parser->next);
    if (value) {
        parser->next++;
        return value;
    }
    struct chars description = {0};
    member_describe(member, &description);
    fail_expecting(parser, chars_text(&description));
    chars_free(&description);
    return NULL;
}

/* A layered graph would pass over the places of routes and labels without a word. */
static bool is_free(const struct parser *parser) {
    return has_text(model_get(parser->model, OPTIONS, OPTIONS_ID), "arrangement", "free");
}

static bool read_member(struct parser *parser, const struct members *members) {
    const struct token *name = parser->next;
    const struct member *member = member_named(members, name->text);
    if (!member)
        return fail_unknown_member(parser, *members);
    if ((++parser->next)->type != TOKEN_EQUALS)
        return member->type == MEMBER_FLAG ? set_member(parser, member->name, json_true(), name)
                                           : fail_expecting(parser, "\"=\"");
    const struct token *at = ++parser->next;
    json_t *value = read_value(parser, member);
    if (value && member->placeable && !json_is_null(value) && !is_free(parser)) {
        json_decref(value);
        return fail_at(parser, name, "only a free graph takes %s; first: set arrangement=free", member->name);
    }
    return value && set_member(parser, member->name, value, at);
}

bool read_members(struct parser *parser, const struct members *members) {
    const struct member *label = member_named(members, "label");
    for (bool read = true; read;) {
        const struct token *token = parser->next;
        if (ends_statement(token))
            return true;
        if (label && token->type == TOKEN_STRING) {
            read = set_member(parser, "label", member_value(label, token), parser->next++);
        } else if (token->type != TOKEN_WORD) {
            read = fail_expecting(parser, "NAME=VALUE or the end of the statement");
        } else if (label && members != &port_members && !parser->container && same(token->text, "in")) {
            parser->next++;
            read = read_name(parser, &parser->container);
        } else {
            read = read_member(parser, members);
        }
    }
    return false;
}

bool require_record(struct parser *parser, enum record_kind kind, const struct token *name) {
    return model_get(parser->model, kind, name->text) ||
           fail_at(parser, name, "there is no %s \"%.200s\"", kind_names[kind], name->text);
}

static void note_origin(struct parser *parser, enum record_kind kind, const char *id, const json_t *members,
                        const struct token *at) {
    if (!parser->script->origins)
        return;
    json_t *origin = object_at(object_at(parser->script->origins, kind_lists[kind]), id);
    json_object_set_new(origin, "", place_of(parser, at));
    const char *name;
    const json_t *value;
    json_object_foreach ((json_t *)members, name, value) {
        json_t *place = json_object_get(parser->places, name);
        json_object_set(origin, name, place ? place : json_object_get(origin, ""));
    }
}

static void add_op(struct parser *parser, const char *verb, enum record_kind kind, const char *id,
                   const json_t *members) {
    if (!parser->script->ops)
        return;
    json_t *op = kind == OPTIONS ? json_pack("{ss}", "op", "set_options")
                                 : json_pack("{ss++ss}", "op", verb, "_", kind_names[kind], "id", id);
    json_object_update_missing(op, (json_t *)members);
    json_array_append_new(parser->script->ops, op);
}

void put_record(struct parser *parser, enum record_kind kind, const char *id, json_t *fresh, const json_t *members,
                const struct token *at) {
    bool is_new = !model_get(parser->model, kind, id);
    if (is_new && fresh) {
        json_object_update(fresh, (json_t *)members);
        members = fresh;
    }
    if (is_new || json_object_size(members) > 0) {
        model_merge(parser->model, kind, id, members);
        add_op(parser, is_new ? "add" : "update", kind, id,
               is_new && kind != OPTIONS ? model_get(parser->model, kind, id) : members);
        note_origin(parser, kind, id, members, at);
    }
    json_decref(fresh);
}

void remove_record(struct parser *parser, enum record_kind kind, const char *id) {
    add_op(parser, "remove", kind, id, NULL);
    model_remove(parser->model, kind, id);
}

json_t *unused_id(const struct model *model, enum record_kind kind, json_t *wanted) {
    json_t *id = json_incref(wanted);
    for (int serial = 2; model_get(model, kind, json_string_value(id)); serial++) {
        json_decref(id);
        id = json_sprintf("%s %d", json_string_value(wanted), serial);
    }
    json_decref(wanted);
    return id;
}
