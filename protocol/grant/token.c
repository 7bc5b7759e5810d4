#include "protocol/grant/token.h"

#include <errno.h>
#include <sodium.h>
#include <stdio.h>

enum { BASE64 = sodium_base64_VARIANT_URLSAFE_NO_PADDING, SIGNATURE_BYTES = crypto_auth_hmacsha256_BYTES };

bool token_key_read(struct token_key *key, const char *path, struct error *error) {
    unsigned char text[MOST_KEY_BYTES + sizeof "\r\n"];
    FILE *file = fopen(path, "re");
    if (!file)
        return FAIL(error, ERROR_INVALID_PARAMS, "cannot read %s: %s", path, strerror(errno));
    size_t size = fread(text, 1, sizeof text, file);
    (void)fclose(file);
    if (size && text[size - 1] == '\n')
        size -= size > 1 && text[size - 2] == '\r' ? 2 : 1;
    if (size < LEAST_KEY_BYTES || size > MOST_KEY_BYTES)
        return FAIL(error, ERROR_INVALID_PARAMS,
                    "%s must hold a key of %d to %d bytes; make one with: head -c 32 /dev/urandom | base64", path,
                    LEAST_KEY_BYTES, MOST_KEY_BYTES);
    key->size = size;
    memcpy(key->bytes, text, size);
    return sodium_init() >= 0 || FAIL(error, ERROR_BUSY, "libsodium cannot start");
}

static void sign(struct span text, const struct token_key *key, unsigned char signature[SIGNATURE_BYTES]) {
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, key->bytes, key->size);
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)text.bytes, text.size);
    crypto_auth_hmacsha256_final(&state, signature);
}

static void encode(struct span bytes, struct buffer *out) {
    size_t size = sodium_base64_encoded_len(bytes.size, BASE64);
    char *room = buffer_reserve(out, size);
    if (room)
        out->size += strlen(sodium_bin2base64(room, size, (const unsigned char *)bytes.bytes, bytes.size, BASE64));
}

void token_sign(struct span header, struct span claims, const struct token_key *key, struct buffer *out) {
    size_t start = out->size;
    encode(header, out);
    buffer_add_byte(out, '.');
    encode(claims, out);
    if (out->failed)
        return;
    unsigned char signature[SIGNATURE_BYTES];
    sign((struct span){out->bytes + start, out->size - start}, key, signature);
    buffer_add_byte(out, '.');
    encode((struct span){(const char *)signature, sizeof signature}, out);
}

/* Compared as text, so that a token has one spelling. */
static bool is_signed(struct span text, struct span given, const struct token_key *key) {
    unsigned char signature[SIGNATURE_BYTES];
    char right[sodium_base64_ENCODED_LEN(SIGNATURE_BYTES, BASE64)];
    sign(text, key, signature);
    sodium_bin2base64(right, sizeof right, signature, sizeof signature, BASE64);
    return key->size && given.size == sizeof right - 1 && sodium_memcmp(given.bytes, right, given.size) == 0;
}

static const json_t *parse_part(struct span text, const char *what, struct parser *parser, struct error *error) {
    unsigned char bytes[MOST_SIGNED_TOKEN_BYTES];
    size_t size = 0;
    const json_t *object = NULL;
    if (sodium_base642bin(bytes, sizeof bytes, text.bytes, text.size, NULL, &size, NULL, BASE64) == 0)
        object = parser_parse(parser, (struct span){(const char *)bytes, size}, error);
    if (json_is_object(object))
        return object;
    if (error->kind != ERROR_BUSY)
        error_describe(error, ERROR_UNAUTHORIZED, "the grant's %s is no JSON object in base64url", what);
    return NULL;
}

static bool check_header(struct span text, struct parser *parser, struct error *error) {
    const json_t *header = parse_part(text, "header", parser, error);
    if (!header)
        return false;
    if (!span_equal(parsed_text(json_object_get(header, "alg")), span_of("HS256")))
        return FAIL(error, ERROR_UNAUTHORIZED, "a grant's alg must be HS256");
    return !json_object_get(header, "crit") || FAIL(error, ERROR_UNAUTHORIZED, "a grant's header cannot have crit");
}

const json_t *token_open(struct span token, const struct token_key *key, struct parser *parser, struct error *error) {
    if (token.size > MOST_SIGNED_TOKEN_BYTES) {
        error_describe(error, ERROR_UNAUTHORIZED, "a grant may have at most %d bytes", MOST_SIGNED_TOKEN_BYTES);
        return NULL;
    }
    const char *first_dot = token.size ? memchr(token.bytes, '.', token.size) : NULL;
    const char *last_dot = first_dot ? memrchr(token.bytes, '.', token.size) : NULL;
    if (first_dot == last_dot) {
        error_describe(error, ERROR_UNAUTHORIZED, "the token is wrong");
        return NULL;
    }
    struct span text = {token.bytes, (size_t)(last_dot - token.bytes)};
    if (!is_signed(text, (struct span){last_dot + 1, token.size - text.size - 1}, key)) {
        error_describe(error, ERROR_UNAUTHORIZED, "the grant is not signed by HS256 with this daemon's key");
        return NULL;
    }
    struct span header = {token.bytes, (size_t)(first_dot - token.bytes)};
    struct span claims = {first_dot + 1, text.size - header.size - 1};
    return check_header(header, parser, error) ? parse_part(claims, "payload", parser, error) : NULL;
}
