/* The input is read as a token. Since no fuzzer guesses a signature, its first line and the rest are then signed, as
 * header and claims, and read again. */
#include <stdlib.h>

#include "protocol/grant/grant.h"
#include "tests/fuzz/fuzz.h"

enum { NOW = 1700000000 };

static const struct token_key key = {LEAST_KEY_BYTES, "the key of the fuzzer, 32 bytes."};

static void require(bool holds) {
    if (!holds)
        abort();
}

static bool is_taken(struct grant *grant, struct span token) {
    struct error error = {0};
    bool done = grant_read(grant, token, &key, NOW, &error);
    require(done ? error.kind == ERROR_NONE : error.kind == ERROR_UNAUTHORIZED && error.message[0]);
    error_clear(&error);
    return done;
}

static bool is_named_in(const json_t *patterns, struct span graph) {
    for (size_t i = 0; i < json_array_size(patterns); i++) {
        struct span pattern = parsed_text(json_array_get(patterns, i));
        bool is_prefix = pattern.size && pattern.bytes[pattern.size - 1] == '*';
        size_t compared = pattern.size - is_prefix;
        if ((is_prefix ? graph.size >= compared : graph.size == compared) &&
            memcmp(pattern.bytes, graph.bytes, compared) == 0)
            return true;
    }
    return false;
}

/* Sorting and merging the names must neither widen nor narrow the grant. Each start of each name is tried. */
static void check_reach(const struct grant *grant, struct span claims) {
    enum { MOST_TRIED = 16 };
    struct parser parser = {0};
    const json_t *patterns = json_object_get(parser_parse(&parser, claims, &(struct error){0}), "graphs");
    require(json_is_array(patterns));
    for (size_t i = 0; i < json_array_size(patterns) && i < MOST_TRIED; i++) {
        struct span name = parsed_text(json_array_get(patterns, i));
        for (struct span start = {name.bytes, 0}; start.size <= name.size; start.size++)
            require(grant_covers(grant, start) == is_named_in(patterns, start));
    }
    parser_free(&parser);
}

static void check_rewriting(const struct grant *grant) {
    struct buffer token = {0}, again = {0};
    struct grant read = {0};
    struct error error = {0};
    if (grant_write(grant, &key, &token, &error)) {
        require(is_taken(&read, buffer_span(&token)) && grant_write(&read, &key, &again, &error));
        require(span_equal(buffer_span(&token), buffer_span(&again)));
    }
    grant_free(&read);
    buffer_free(&token);
    buffer_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct span input = {(const char *)data, size};
    struct grant grant;
    parser_set_up();
    require(!is_taken(&grant, input));

    const char *line_end = size ? memchr(input.bytes, '\n', size) : NULL;
    if (!line_end)
        return 0;
    struct span header = {input.bytes, (size_t)(line_end - input.bytes)};
    struct span claims = {line_end + 1, size - header.size - 1};
    struct buffer token = {0};
    token_sign(header, claims, &key, &token);
    if (is_taken(&grant, buffer_span(&token))) {
        require(grant.sub.size && grant.role < ROLE_COUNT && grant.expires > NOW);
        check_reach(&grant, claims);
        check_rewriting(&grant);
        grant_free(&grant);
        token.bytes[size % token.size] ^= 1;
        require(!is_taken(&grant, buffer_span(&token)));
    }
    buffer_free(&token);
    return 0;
}
