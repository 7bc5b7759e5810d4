#include "client/cli/language/members.h"

#include <math.h>
#include <stdlib.h>

/* What only the server sets, and what has a syntax of its own, is left out. */
const struct members node_members = {&record_types[PART_NODES],
                                     ~(MEMBER(RECORD_ID) | MEMBER(NODE_KIND) | MEMBER(NODE_PORTS) | MEMBER(NODE_LAYER) |
                                       MEMBER(NODE_FITTED) | MEMBER(NODE_HIDDEN))};
const struct members edge_members = {&record_types[PART_EDGES],
                                     ~(MEMBER(EDGE_REVERSED) | MEMBER(EDGE_FITTED) | MEMBER(EDGE_HIDDEN))};
const struct members port_members = {&port_type, ~MEMBER(RECORD_ID)};
const struct members option_members = {&options_type, ~(member_set)0};

#define CONSTRAINT_MEMBERS(set)                                                                                        \
    { &record_types[PART_CONSTRAINTS], MEMBER(RECORD_ID) | (set) }
const struct members movement_members = CONSTRAINT_MEMBERS(MEMBER(CONSTRAINT_K));
const struct members pin_members = CONSTRAINT_MEMBERS(MEMBER(CONSTRAINT_X) | MEMBER(CONSTRAINT_Y));
const struct members order_members = CONSTRAINT_MEMBERS(MEMBER(CONSTRAINT_STRENGTH));
const struct members layer_set_members = CONSTRAINT_MEMBERS(0);
const struct members end_layer_members = CONSTRAINT_MEMBERS(MEMBER(CONSTRAINT_ALONE));

const struct member *next_member(struct members *members) {
    members->set &= MEMBER(members->type->member_count) - 1;
    return members->set ? &members->type->members[member_take(&members->set)] : NULL;
}

const struct member *member_named(const struct members *members, const char *name) {
    int index = record_find_member(members->type, name);
    return index >= 0 && (members->set & MEMBER(index)) ? &members->type->members[index] : NULL;
}

const char *const *member_words(const struct member *member) {
    static const char *const truths[] = {"true", "false", NULL};
    return member->type == MEMBER_FLAG ? truths : member->words;
}

static json_t *number_of(const char *text) {
    char *end;
    double number = strtod(text, &end);
    if (end == text || *end || strpbrk(text, "xX") || !isfinite(number))
        return NULL;
    return fabs(number) < 1e15 && number == floor(number) ? json_integer((json_int_t)number) : json_real(number);
}

static json_t *word_of(const struct member *member, const char *text) {
    for (const char *const *word = member_words(member); *word; word++)
        if (same_letters(*word, text))
            return member->type == MEMBER_FLAG ? json_boolean(same(*word, "true")) : json_string(*word);
    return NULL;
}

static bool takes_json(const struct member *member, const json_t *value) {
    return member->type == MEMBER_DATA || member->type == (json_is_array(value) ? MEMBER_POINTS : MEMBER_CAPTION);
}

json_t *member_value(const struct member *member, const struct token *token) {
    if (token->type == TOKEN_JSON)
        return takes_json(member, token->value) ? json_incref(token->value) : NULL;
    if (token->type != TOKEN_WORD && token->type != TOKEN_STRING)
        return NULL;
    if (token->type == TOKEN_WORD && same(token->text, "null"))
        return json_null();
    if (token->type == TOKEN_WORD && member->type == MEMBER_DATA)
        return json_loads(token->text, JSON_DECODE_ANY, NULL);
    if (member->type == MEMBER_CAPTION)
        return json_pack("{sO}", "text", token->value);
    if (member->type == MEMBER_POINTS)
        return NULL;
    if (member_words(member))
        return word_of(member, token->text);
    return member_is_bytes(member) ? json_incref(token->value) : number_of(token->text);
}

void member_describe(const struct member *member, struct chars *description) {
    const char *const *words = member_words(member);
    if (member->type == MEMBER_DATA)
        chars_put(description, "JSON");
    else if (member->type == MEMBER_POINTS)
        chars_put(description, "points such as [[0, 0], [80, 0]]");
    else if (!words)
        chars_put(description, member_is_bytes(member) ? "text" : "a number");
    for (size_t i = 0; words && words[i]; i++) {
        if (i > 0)
            chars_put(description, words[i + 1] ? ", " : " or ");
        chars_put(description, words[i]);
    }
}
