/* JSON Web Tokens (RFC 7519), signed with HS256 and nothing else. libsodium does the cryptography. */
#ifndef PROTOCOL_GRANT_TOKEN_H
#define PROTOCOL_GRANT_TOKEN_H

#include "protocol/wire/json_parse.h"

/* RFC 7518 wants a key at least as long as the hash. */
enum { LEAST_KEY_BYTES = 32, MOST_KEY_BYTES = 1024, MOST_SIGNED_TOKEN_BYTES = 12288 };

struct token_key {
    size_t size; /* 0 is no key */
    unsigned char bytes[MOST_KEY_BYTES];
};

/* The file's content, without its last line end. */
bool token_key_read(struct token_key *key, const char *path, struct error *error);

/* The claims, an object that lasts as long as the parser's other values; or NULL with unauthorized. Nothing is parsed
 * before the signature is checked, and the time that the check takes says nothing of the right one. */
const json_t *token_open(struct span token, const struct token_key *key, struct parser *parser, struct error *error);

/* Appends the token of two JSON texts. */
void token_sign(struct span header, struct span claims, const struct token_key *key, struct buffer *out);

#endif
