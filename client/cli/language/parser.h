/* What the statements of the editing language share. */
#ifndef CLIENT_CLI_LANGUAGE_PARSER_H
#define CLIENT_CLI_LANGUAGE_PARSER_H

#include "client/cli/base/failure.h"
#include "client/cli/language/members.h"
#include "client/cli/language/state.h"

/* A name in a statement: `a`, or `a:port`. */
struct mention {
    const struct token *name, *port;
    const struct token *arrow; /* that comes just before it, or NULL */
};

struct parser {
    struct script *script;
    struct model *model;
    struct failure *failure;
    const struct token *next;
    const struct statement *statements, *statement; /* all that there are, and the present one */
                                                    /* Of the present statement. */
    struct mention *mentions;
    size_t mention_count;
    bool has_arrow;
    json_t *members;
    json_t *places;                /* by member */
    const struct token *container; /* after `in` */
};

struct statement {
    const char *keyword;
    bool (*parse)(struct parser *parser); /* NULL for a command, which has a line to itself */
    const struct members *members;
    const struct member *argument; /* of a command that takes one */
    enum action action;
    const char *usage, *summary;
};

/* Ends with an empty one. */
extern const struct statement statements[];
const struct statement *statement_named(const struct statement *table, const char *keyword);

bool parse_graph(struct parser *parser); /* what starts with no keyword */
bool parse_node(struct parser *parser);
bool parse_edge(struct parser *parser);
bool parse_port(struct parser *parser);
bool parse_constraint(struct parser *parser);
bool parse_removal(struct parser *parser);
bool parse_options(struct parser *parser);

__attribute__((format(printf, 3, 4))) bool fail_at(struct parser *parser, const struct token *at, const char *format,
                                                   ...);
bool fail_expecting(struct parser *parser, const char *what);
bool is_name(const struct token *token);
bool ends_statement(const struct token *token);

enum mention_form { PLAIN_NAMES = 0, WITH_PORTS = 1, WITH_ARROWS = 2 };

/* Reads names with commas between them, and what else `form` allows. */
bool read_mentions(struct parser *parser, unsigned form);

/* Reads the rest of the statement: a label, `in`, and members with their values. */
bool read_members(struct parser *parser, const struct members *members);

/* Reads a value of the member's type, or gives NULL. */
json_t *read_value(struct parser *parser, const struct member *member);

/* Fails unless the model has the record. */
bool require_record(struct parser *parser, enum record_kind kind, const struct token *name);

/* Each makes an op. put_record adds the record, with `fresh` under `members`, or changes it. It takes `fresh`. */
void put_record(struct parser *parser, enum record_kind kind, const char *id, json_t *fresh, const json_t *members,
                const struct token *at);
void remove_record(struct parser *parser, enum record_kind kind, const char *id);

/* Takes a wanted id, and gives one like it that no record of the kind has. */
json_t *unused_id(const struct model *model, enum record_kind kind, json_t *wanted);

/* Calls `visit` on each pair of mentions with one arrow between their lists, until it fails. */
bool each_link(struct parser *parser,
               bool (*visit)(struct parser *parser, const struct mention *from, const struct mention *to, bool weak));

/* The ids of the edges between two mentions, as a new array. A port that is not mentioned may be any. */
json_t *edges_between(const struct model *model, const struct mention *from, const struct mention *to);

/* The ids of the constraints of a type that name all these nodes, as a new array. */
json_t *constraints_naming(const struct model *model, const char *type, const struct mention *mentions, size_t count);

/* A node's port by id; sets *index to its place in the list, or to the list's size. */
json_t *port_named(const json_t *node, const char *id, size_t *index);

#endif
