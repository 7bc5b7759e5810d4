/* What Tab offers at the prompt. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/language/parser.h"
#include "client/cli/language/script.h"

struct offers {
    json_t *words;
    const char *typed;
};

static void offer(struct offers *offers, const char *word, const char *ending) {
    if (starts_with(word, offers->typed))
        json_array_append_new(offers->words, json_sprintf("%s%s", word, ending));
}

static void offer_name(struct offers *offers, const char *name) {
    struct chars spelt = {0};
    spell_name(name, &spelt);
    offer(offers, chars_text(&spelt), " ");
    chars_free(&spelt);
}

static void offer_records(struct offers *offers, const struct model *model, enum record_kind kind, bool containers) {
    const char *id;
    const json_t *record;
    json_object_foreach (model->records[kind], id, record)
        if (!containers || is_container(record))
            offer_name(offers, id);
}

static void offer_ports(struct offers *offers, const json_t *node) {
    size_t i;
    const json_t *port;
    json_array_foreach (json_object_get(node, "ports"), i, port)
        offer_name(offers, get_text(port, "id"));
}

static void offer_words(struct offers *offers, const struct member *member) {
    for (const char *const *word = member ? member_words(member) : NULL; word && *word; word++)
        offer(offers, *word, " ");
}

static void offer_members(struct offers *offers, struct members members) {
    for (const struct member *member; (member = next_member(&members));)
        offer(offers, member->name, member->type == MEMBER_FLAG ? " " : "=");
}

static const struct members *members_of(const struct token *first, const struct token *last) {
    for (const struct token *token = first; token <= last; token++)
        if (token->type == TOKEN_ARROW || token->type == TOKEN_WEAK_ARROW)
            return &edge_members;
    const struct statement *statement = first->type == TOKEN_WORD ? statement_named(statements, first->text) : NULL;
    return statement ? statement->members : &node_members;
}

static bool is_word(const struct token *token, const char *word) {
    return token->type == TOKEN_WORD && same(token->text, word);
}

/* `first` to `last` are the statement's tokens before the word that is being typed. */
static void offer_after(struct offers *offers, const struct model *model, const struct token *first,
                        const struct token *last) {
    bool named = last > first && is_name(last - 1);
    bool after_keyword = last->type == TOKEN_WORD && statement_named(statements, last->text) && !is_word(last, "set") &&
                         (last == first || is_word(first, "rm"));
    const struct members *members = members_of(first, last);
    if (last->type == TOKEN_EQUALS)
        offer_words(offers, named && members ? member_named(members, last[-1].text) : NULL);
    else if (last->type == TOKEN_COLON)
        offer_ports(offers, named ? model_get(model, NODES, last[-1].text) : NULL);
    else if (is_word(last, "constraint") && is_word(first, "rm"))
        offer_records(offers, model, CONSTRAINTS, false);
    else if (after_keyword || is_word(last, "in") || (!is_name(last) && last->type != TOKEN_JSON))
        offer_records(offers, model, is_word(last, "edge") ? EDGES : NODES, is_word(last, "in"));
    else if (members)
        offer_members(offers, *members);
}

static size_t last_word_start(const char *line) {
    size_t start = 0;
    bool quoted = false;
    for (size_t i = 0; line[i]; i++) {
        if (line[i] == '"' && (i == 0 || line[i - 1] != '\\'))
            quoted = !quoted;
        else if (!quoted && strchr(" \t,:=;>", line[i]))
            start = i + 1;
    }
    return start;
}

json_t *script_complete(const struct model *model, const char *line, size_t *start) {
    *start = last_word_start(line);
    struct offers offers = {json_array(), line + *start};
    char *before = granted(strndup(line, *start));
    struct tokens tokens = tokenize(before);
    const struct token *end = &tokens.items[tokens.count - 1];
    const struct token *first = end;
    while (first > tokens.items && first[-1].type != TOKEN_SEMICOLON)
        first--;
    if (first < end) {
        offer_after(&offers, model, first, end - 1);
    } else {
        for (const struct statement *statement = statements; statement->keyword; statement++)
            offer(&offers, statement->keyword, " ");
        offer_records(&offers, model, NODES, false);
    }
    tokens_free(&tokens);
    free(before);
    return offers.words;
}
