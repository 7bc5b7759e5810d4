/* What may stand before and after the "=" in each kind of statement. Ranges are the daemon's to check. */
#ifndef CLIENT_CLI_LANGUAGE_MEMBERS_H
#define CLIENT_CLI_LANGUAGE_MEMBERS_H

#include "client/cli/language/lexer.h"
#include "protocol/wire/record.h"

/* Some of the members of one of the contract's records. */
struct members {
    const struct record_type *type;
    member_set set;
};

extern const struct members node_members, edge_members, port_members, option_members;
extern const struct members movement_members, pin_members, order_members, layer_set_members, end_layer_members;

/* Takes the first member out of the set, or gives NULL. */
const struct member *next_member(struct members *members);
const struct member *member_named(const struct members *members, const char *name);

/* The words that the member takes, ending with NULL; or NULL where it takes other values. */
const char *const *member_words(const struct member *member);

/* The token as a new value of the member's type, or NULL. The word null suits all, and resets the member. */
json_t *member_value(const struct member *member, const struct token *token);

/* What member_value takes, for a message. */
void member_describe(const struct member *member, struct chars *description);

#endif
