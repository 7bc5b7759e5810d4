#include "protocol/grant/grant.h"

#include <math.h>
#include <stdlib.h>

#include "protocol/wire/json_write.h"

enum {
    MOST_PERSON_BYTES = 2048, /* of `sub` and `name`, which go into every delta or presence */
    /* Libraries set `nbf` to their own now, and their clock may be ahead. */
    CLOCK_SKEW_SECONDS = 60
};

const char *const role_names[ROLE_COUNT] = {"viewer", "editor", "owner"};

bool role_named(struct span name, enum role *role) {
    for (*role = 0; *role < ROLE_COUNT; ++*role)
        if (span_equal(name, span_of(role_names[*role])))
            return true;
    return false;
}

struct reach reach_of(struct span pattern) {
    bool is_prefix = pattern.size && pattern.bytes[pattern.size - 1] == '*';
    return (struct reach){{pattern.bytes, pattern.size - is_prefix}, is_prefix};
}

static bool reaches(const struct reach *reach, struct span graph) {
    if (reach->is_prefix && graph.size > reach->stem.size)
        graph.size = reach->stem.size;
    return span_equal(reach->stem, graph);
}

bool grant_covers(const struct grant *grant, struct span graph) {
    for (size_t i = 0; i < grant->graph_count; i++)
        if (reaches(&grant->graphs[i], graph))
            return true;
    return false;
}

/* ---- Reading ---- */

#define FAIL_CLAIM(error, claim, wanted) FAIL(error, ERROR_UNAUTHORIZED, "the grant's %s must be %s", claim, wanted)

static bool is_plain_text(const json_t *value) {
    return json_is_string(value) && strlen(json_string_value(value)) == json_string_length(value);
}

static bool check_person(const json_t *claims, struct error *error) {
    const json_t *sub = json_object_get(claims, "sub"), *name = json_object_get(claims, "name");
    if (!is_plain_text(sub) || !json_string_length(sub) || json_string_length(sub) > MOST_PERSON_BYTES)
        return FAIL_CLAIM(error, "sub", "a string of 1 to 2,048 bytes");
    if (name && !json_is_null(name) && (!is_plain_text(name) || json_string_length(name) > MOST_PERSON_BYTES))
        return FAIL_CLAIM(error, "name", "a string of at most 2,048 bytes");
    return true;
}

static bool check_graphs(const json_t *graphs, struct error *error) {
    bool is_sound = json_is_array(graphs);
    for (size_t i = 0; i < json_array_size(graphs); i++)
        is_sound = is_sound && is_plain_text(json_array_get(graphs, i));
    return is_sound || FAIL_CLAIM(error, "graphs", "an array of names");
}

static bool read_times(struct grant *grant, const json_t *claims, int64_t now, struct error *error) {
    const json_t *exp = json_object_get(claims, "exp"), *nbf = json_object_get(claims, "nbf");
    if (!json_is_number(exp) || (nbf && !json_is_number(nbf)))
        return FAIL_CLAIM(error, json_is_number(exp) ? "nbf" : "exp", "a time in seconds since 1970");
    if (json_number_value(nbf) > (double)(now + CLOCK_SKEW_SECONDS))
        return FAIL(error, ERROR_UNAUTHORIZED, "the grant is not valid yet");
    grant->expires = (int64_t)fmax(0, fmin(json_number_value(exp), (double)LAST_EXPIRY));
    return now < grant->expires || FAIL(error, ERROR_UNAUTHORIZED, "the grant has expired");
}

/* A prefix comes before all that it covers. */
static int compare_reaches(const void *a, const void *b) {
    const struct reach *one = a, *other = b;
    int order = strcmp(one->stem.bytes, other->stem.bytes);
    return order ? order : other->is_prefix - one->is_prefix;
}

static void sort_and_merge(struct grant *grant) {
    qsort(grant->graphs, grant->graph_count, sizeof *grant->graphs, compare_reaches);
    size_t kept = 0;
    for (size_t i = 0; i < grant->graph_count; i++)
        if (!kept || !reaches(&grant->graphs[kept - 1], grant->graphs[i].stem))
            grant->graphs[kept++] = grant->graphs[i];
    grant->graph_count = kept;
}

static struct span keep(struct span text, char **room) {
    struct span kept = {*room, text.size};
    if (text.size)
        memcpy(*room, text.bytes, text.size);
    (*room)[text.size] = '\0';
    *room += text.size + 1;
    return kept;
}

/* The reaches and all texts share one allocation. */
static bool keep_texts(struct grant *grant, const json_t *claims) {
    const json_t *graphs = json_object_get(claims, "graphs");
    struct span sub = parsed_text(json_object_get(claims, "sub")), name = parsed_text(json_object_get(claims, "name"));
    size_t count = json_array_size(graphs), size = count * sizeof(struct reach) + sub.size + 1 + name.size + 1;
    for (size_t i = 0; i < count; i++)
        size += json_string_length(json_array_get(graphs, i)) + 1;
    grant->graphs = malloc(size);
    if (!grant->graphs)
        return false;

    char *room = (char *)(grant->graphs + count);
    grant->sub = keep(sub, &room);
    grant->name = keep(name, &room);
    for (size_t i = 0; i < count; i++) {
        struct reach reach = reach_of(parsed_text(json_array_get(graphs, i)));
        grant->graphs[i] = (struct reach){keep(reach.stem, &room), reach.is_prefix};
    }
    grant->graph_count = count;
    sort_and_merge(grant);
    return true;
}

static bool read_claims(struct grant *grant, const json_t *claims, int64_t now, struct error *error) {
    if (!role_named(parsed_text(json_object_get(claims, "role")), &grant->role))
        return FAIL_CLAIM(error, "role", "viewer, editor or owner");
    return check_person(claims, error) && check_graphs(json_object_get(claims, "graphs"), error) &&
           read_times(grant, claims, now, error) && (keep_texts(grant, claims) || FAIL_NO_MEMORY(error));
}

bool grant_read(struct grant *grant, struct span token, const struct token_key *key, int64_t now, struct error *error) {
    struct parser parser = {0};
    *grant = (struct grant){0};
    const json_t *claims = token_open(token, key, &parser, error);
    bool done = claims && read_claims(grant, claims, now, error);
    parser_free(&parser);
    return done;
}

void grant_free(struct grant *grant) {
    free(grant->graphs);
    *grant = (struct grant){0};
}

/* ---- Writing ---- */

void grant_write_claims(const struct grant *grant, struct buffer *out) {
    write_json_text_if_any(out, "sub", grant->sub);
    write_json_text_if_any(out, "name", grant->name);
    write_json_text_if_any(out, "role", span_of(role_names[grant->role]));
    write_json_name(out, "graphs");
    buffer_add_byte(out, '[');
    for (size_t i = 0; i < grant->graph_count; i++) {
        write_json_comma(out);
        write_json_string(out, grant->graphs[i].stem);
        if (grant->graphs[i].is_prefix && !out->failed) {
            out->size--;
            buffer_add_text(out, "*\"");
        }
    }
    buffer_add_byte(out, ']');
    write_json_count(out, "exp", grant->expires);
}

bool grant_write(const struct grant *grant, const struct token_key *key, struct buffer *out, struct error *error) {
    if (!grant->sub.size || grant->sub.size > MOST_PERSON_BYTES || grant->name.size > MOST_PERSON_BYTES)
        return FAIL(error, ERROR_LIMIT_EXCEEDED, "a grant's sub must have 1 to %d bytes, and its name no more",
                    MOST_PERSON_BYTES);
    size_t start = out->size;
    struct buffer claims = {0};
    buffer_add_byte(&claims, '{');
    grant_write_claims(grant, &claims);
    buffer_add_byte(&claims, '}');
    if (claims.failed)
        out->failed = true;
    else
        token_sign(span_of("{\"alg\":\"HS256\",\"typ\":\"JWT\"}"), buffer_span(&claims), key, out);
    buffer_free(&claims);
    if (out->failed)
        return FAIL_NO_MEMORY(error);
    return out->size - start <= MOST_SIGNED_TOKEN_BYTES ||
           FAIL(error, ERROR_LIMIT_EXCEEDED, "the grant would have %zu bytes, and the limit is %d", out->size - start,
                MOST_SIGNED_TOKEN_BYTES);
}
