/* Lines, and the table of statements. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/language/parser.h"
#include "client/cli/language/script.h"

static const struct member number_argument = {.type = MEMBER_NUMBER};
static const struct member text_argument = {.type = MEMBER_ID};

#define EDIT(keyword, parse, members, usage, summary)                                                                  \
    { keyword, parse, members, NULL, ACTION_EDIT, usage, summary }
#define COMMAND(keyword, action, argument, usage, summary)                                                             \
    { keyword, NULL, NULL, argument, action, usage, summary }

const struct statement statements[] = {
    EDIT("node", parse_node, &node_members, "a \"Label\" shape=diamond",
         "add or change nodes; the keyword is optional"),
    EDIT("edge", parse_edge, &edge_members, "ID weight=2", "change an edge by its id"),
    EDIT("group", parse_node, &node_members, "g \"Title\"", "a box around nodes; put them there with: a, b in g"),
    EDIT("lane", parse_node, &node_members, "l \"Title\" in pool", "a band along the flow"),
    EDIT("port", parse_port, &port_members, "a:out side=right", "a place on a node, for edges like: a:out -> b"),
    EDIT("rm", parse_removal, NULL, "a", "remove; also a -> b, a:out, pin a, edge ID"),
    EDIT("set", parse_options, &option_members, "direction=LR", "change options"),
    EDIT("pin", parse_constraint, &pin_members, "a [x=0 y=0]", "keep a node where it is, or put it somewhere"),
    EDIT("movement", parse_constraint, &movement_members, "a [k=0.5]", "resist moving; at 1, keep the layer"),
    EDIT("order", parse_constraint, &order_members, "a, b [strength=0.5]", "keep a before b in their layer"),
    EDIT("same_layer", parse_constraint, &layer_set_members, "a, b", "keep nodes in one layer"),
    EDIT("first_layer", parse_constraint, &end_layer_members, "a [alone]", "keep nodes in the first layer"),
    EDIT("last_layer", parse_constraint, &end_layer_members, "a [alone]", "keep nodes in the last layer"),
    COMMAND("begin", ACTION_BEGIN, NULL, "", "make the lines up to commit one change"),
    COMMAND("commit", ACTION_COMMIT, NULL, "", "send them"),
    COMMAND("undo", ACTION_UNDO, NULL, "", "take back the last change"),
    COMMAND("redo", ACTION_REDO, NULL, "", "make it again"),
    COMMAND("revert", ACTION_REVERT, &number_argument, "VERSION", "go back to any version"),
    COMMAND("relayout", ACTION_RELAYOUT, &number_argument, "[STABILITY | a, b]",
            "tidy the whole drawing (0 starts afresh), or some nodes"),
    COMMAND("show", ACTION_SHOW, &text_argument, "[NODE]", "list the records, or those of one node"),
    COMMAND("history", ACTION_HISTORY, NULL, "", "list the latest versions"),
    COMMAND("export", ACTION_EXPORT, &text_argument, "FILE", "write the drawing, as the file's ending says"),
    COMMAND("help", ACTION_HELP, NULL, "", "this list"),
    COMMAND("quit", ACTION_QUIT, NULL, "", "stop; so does Ctrl-D"),
    {0},
};

void script_help(FILE *out) {
    enum { USAGE_WIDTH = 30 };
    fprintf(out, "  %-*s %s\n", USAGE_WIDTH, "a -> b, c -> d \"label\"", "add or change edges, and any missing nodes");
    fprintf(out, "  %-*s %s\n", USAGE_WIDTH, "a ~> b", "a weak edge, which need not follow the flow");
    for (const struct statement *statement = statements; statement->keyword; statement++)
        fprintf(out, "  %s %-*s %s\n", statement->keyword, USAGE_WIDTH - 1 - (int)strlen(statement->keyword),
                statement->usage, statement->summary);
}

void script_init(struct script *script, struct model *model, const char *file) {
    *script = (struct script){.model = model, .file = file, .ops = json_array(), .origins = json_object()};
}

void script_free(struct script *script) {
    json_decref(script->ops);
    json_decref(script->origins);
}

void script_clear(struct script *script) {
    json_array_clear(script->ops);
    json_object_clear(script->origins);
}

/* A keyword is only one where its statement can follow, so `order -> pay` and `commit "Commit"` are about nodes. */
static const struct statement *statement_at(const struct token *token) {
    const struct statement *statement = token->type == TOKEN_WORD ? statement_named(statements, token->text) : NULL;
    if (!statement || ends_statement(token + 1))
        return statement;
    if (!is_name(token + 1) || (!statement->parse && !statement->argument))
        return NULL;
    bool sets_member = token[2].type == TOKEN_EQUALS;
    return sets_member && statement->parse != parse_options ? NULL : statement;
}

/* The argument of `relayout a, b` is the list. A number by itself is the stability. */
static bool names_selection(const struct statement *command, const struct token *token) {
    return command->action == ACTION_RELAYOUT && is_name(token) &&
           (token->type == TOKEN_STRING || !is_number(token->text) || token[1].type == TOKEN_COMMA);
}

static bool read_selection(struct parser *parser, struct step *step) {
    if (!read_mentions(parser, PLAIN_NAMES))
        return false;
    step->argument = json_array();
    for (size_t i = 0; i < parser->mention_count; i++) {
        if (!require_record(parser, NODES, parser->mentions[i].name))
            return false;
        json_array_append(step->argument, parser->mentions[i].name->value);
    }
    return true;
}

static bool read_argument(struct parser *parser, const struct statement *command, struct step *step) {
    if (names_selection(command, parser->next))
        return read_selection(parser, step);
    step->argument = read_value(parser, command->argument);
    return step->argument && (!json_is_null(step->argument) ||
                              fail_at(parser, parser->next - 1, "%s cannot take null", command->keyword));
}

static bool parse_command(struct parser *parser, const struct statement *command, struct step *step) {
    const struct token *keyword = parser->next++;
    bool needs_argument = command->action == ACTION_REVERT || command->action == ACTION_EXPORT;
    if ((needs_argument || !ends_statement(parser->next)) && !read_argument(parser, command, step))
        return false;
    parser->next += parser->next->type == TOKEN_SEMICOLON;
    if (parser->next->type != TOKEN_END)
        return fail_expecting(parser, "the end of the line after a command");
    struct script *script = parser->script;
    step->action = command->action;
    if (step->action == ACTION_COMMIT) {
        step->action = ACTION_EDIT;
        bool open = script->batch_line > 0;
        script->batch_line = 0;
        return open || fail_at(parser, keyword, "commit without begin");
    }
    if (script->batch_line > 0 && step->action != ACTION_HELP && step->action != ACTION_QUIT)
        return fail_at(parser, keyword, "%s cannot stand between begin and commit", command->keyword);
    if (step->action == ACTION_BEGIN) {
        step->action = ACTION_NONE;
        script->batch_line = script->line;
    }
    return true;
}

static bool parse_statement(struct parser *parser) {
    parser->statement = statement_at(parser->next);
    parser->mention_count = 0;
    parser->has_arrow = false;
    parser->container = NULL;
    json_object_clear(parser->members);
    json_object_clear(parser->places);
    if (!parser->statement)
        return parse_graph(parser);
    if (!parser->statement->parse)
        return fail_at(parser, parser->next, "%s needs a line of its own", parser->statement->keyword);
    parser->next++;
    return parser->statement->parse(parser);
}

static bool parse_line(struct parser *parser, struct step *step) {
    const struct statement *first = statement_at(parser->next);
    if (first && !first->parse)
        return parse_command(parser, first, step);
    while (parser->next->type != TOKEN_END) {
        if (parser->next->type == TOKEN_SEMICOLON)
            parser->next++;
        else if (!parse_statement(parser))
            return false;
        else if (parser->script->batch_line == 0)
            step->action = ACTION_EDIT;
    }
    return true;
}

bool script_line(struct script *script, const char *line, struct step *step, struct failure *failure) {
    size_t position = script->model->position;
    size_t op_count = json_array_size(script->ops);
    script->line++;
    *step = (struct step){ACTION_NONE, NULL};
    struct tokens tokens = tokenize(line);
    struct parser parser = {.script = script,
                            .model = script->model,
                            .failure = failure,
                            .statements = statements,
                            .next = tokens.items,
                            .mentions = allocate(tokens.count, sizeof(struct mention)),
                            .members = json_object(),
                            .places = json_object()};
    bool parsed = parse_line(&parser, step);
    free(parser.mentions);
    json_decref(parser.members);
    json_decref(parser.places);
    tokens_free(&tokens);
    if (!parsed) {
        model_seek(script->model, position);
        while (json_array_size(script->ops) > op_count)
            json_array_remove(script->ops, json_array_size(script->ops) - 1);
        json_decref(step->argument);
        *step = (struct step){ACTION_NONE, NULL};
    }
    return parsed;
}

bool script_end(const struct script *script, struct failure *failure) {
    return script->batch_line == 0 || fail(failure, "%s:%d:1: begin without commit", script->file, script->batch_line);
}

/* The origins of the record that a path such as /nodes/3/width or /ops/0/k is about; sets `member` to the next part. */
static const json_t *origin_of(const struct script *script, const json_t *params, char *path, const char **member) {
    const char *list = strtok_r(path, "/", &path);
    if (!list)
        return NULL;
    const json_t *record = json_object_get(params, list);
    const char *index = json_is_array(record) ? strtok_r(NULL, "/", &path) : NULL;
    if (index)
        record = json_array_get(record, strtoul(index, NULL, 10));
    *member = strtok_r(NULL, "/", &path);
    const char *op = get_text(record, "op");
    for (enum record_kind kind = NODES; op && kind <= OPTIONS; kind++)
        if (strstr(op, kind_names[kind]))
            list = kind_lists[kind];
    const char *id = get_text(record, "id");
    return json_object_get(json_object_get(script->origins, list), id ? id : OPTIONS_ID);
}

bool script_locate(const struct script *script, const json_t *params, struct failure *failure) {
    char path[sizeof failure->path];
    memcpy(path, failure->path, sizeof path);
    const char *member = NULL;
    const json_t *origin = origin_of(script, params, path, &member);
    const char *place = get_text(origin, json_object_get(origin, member) ? member : "");
    if (place)
        return failure_prefix(failure, "%s:%s", script->file, place);
    /* Without ops the request was the whole file, and no line is more to blame than another. */
    if (!script->ops)
        return failure_prefix(failure, "%s", script->file);
    return failure_prefix(failure, "%s:%d:1", script->file, script->line);
}
