#include "protocol/wire/json_scan.h"

#include <stdio.h>
#include <strings.h>

#include "protocol/base/hash.h"

static bool is_space(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

static bool opens(char c) {
    return c == '{' || c == '[';
}

static bool closes(char c) {
    return c == '}' || c == ']';
}

static bool ends_word(char c) {
    return is_space(c) || closes(c) || c == ',' || c == ':';
}

static const char *skip_space(const char *at, const char *end) {
    while (at < end && is_space(*at))
        at++;
    return at;
}

/* A token is a string, a bare word or one other byte. An unfinished string runs to the end. */
static const char *skip_token(const char *at, const char *end) {
    if (*at == '"') {
        for (at++; at < end && *at != '"'; at++)
            if (*at == '\\' && at + 1 < end)
                at++;
        return at < end ? at + 1 : end;
    }
    if (opens(*at) || ends_word(*at))
        return at + 1;
    while (at < end && !ends_word(*at))
        at++;
    return at;
}

/* NULL if no value starts here, or its brackets do not close. */
static const char *skip_value(const char *at, const char *end) {
    if (at == end || ends_word(*at))
        return NULL;
    if (!opens(*at))
        return skip_token(at, end);
    for (size_t depth = 0; at < end;) {
        char c = *at;
        at = c == '"' ? skip_token(at, end) : at + 1;
        if (opens(c))
            depth++;
        else if (closes(c) && --depth == 0)
            return at;
    }
    return NULL;
}

struct span scan_trim(struct span text) {
    if (!text.size)
        return text;
    const char *at = text.bytes, *end = at + text.size;
    if (text.size >= 3 && memcmp(at, "\xEF\xBB\xBF", 3) == 0)
        at += 3;
    at = skip_space(at, end);
    while (end > at && is_space(end[-1]))
        end--;
    return (struct span){at, (size_t)(end - at)};
}

static struct scan scan_container(struct span text, char opener, char closer) {
    if (!text.size || text.bytes[0] != opener)
        return (struct scan){.failed = true};
    return (struct scan){.at = text.bytes + 1, .end = text.bytes + text.size, .closer = closer};
}

struct scan scan_array(struct span text) {
    return scan_container(text, '[', ']');
}

struct scan scan_object(struct span text) {
    return scan_container(text, '{', '}');
}

static bool take_mark(struct scan *scan, char mark) {
    scan->at = skip_space(scan->at, scan->end);
    scan->failed = scan->at == scan->end || *scan->at++ != mark;
    return !scan->failed;
}

static bool take_value(struct scan *scan, struct span *value) {
    const char *start = skip_space(scan->at, scan->end), *end = skip_value(start, scan->end);
    scan->failed = !end;
    if (end) {
        *value = (struct span){start, (size_t)(end - start)};
        scan->at = end;
    }
    return !scan->failed;
}

bool scan_element(struct scan *scan, struct span *element) {
    if (scan->failed)
        return false;
    scan->at = skip_space(scan->at, scan->end);
    if (scan->at < scan->end && *scan->at == scan->closer)
        return false;
    if (scan->started && !take_mark(scan, ','))
        return false;
    scan->started = true;
    return take_value(scan, element);
}

bool scan_member(struct scan *scan, struct span *name, struct span *value) {
    if (!scan_element(scan, name))
        return false;
    scan->failed = name->size < 2 || name->bytes[0] != '"';
    if (scan->failed)
        return false;
    *name = (struct span){name->bytes + 1, name->size - 2};
    return take_mark(scan, ':') && take_value(scan, value);
}

bool scan_name_is(struct span name, const char *word) {
    enum { ESCAPE_BYTES = 6 };
    size_t at = 0;
    for (; *word && at < name.size; word++) {
        if (name.bytes[at] == *word) {
            at++;
            continue;
        }
        if (name.bytes[at] != '\\' || name.size - at < ESCAPE_BYTES)
            return false;
        char escape[ESCAPE_BYTES + 1];
        (void)snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)*word);
        if (strncasecmp(name.bytes + at, escape, ESCAPE_BYTES) != 0)
            return false;
        at += ESCAPE_BYTES;
    }
    return !*word && at == name.size;
}

struct span scan_find(struct span object, const char *word) {
    struct scan scan = scan_object(object);
    for (struct span name, value; scan_member(&scan, &name, &value);)
        if (scan_name_is(name, word))
            return value;
    return (struct span){0};
}

int scan_compact(struct span text, struct buffer *out) {
    int depth = 0, deepest = 0;
    for (const char *at = text.bytes, *end = at + text.size; (at = skip_space(at, end)) < end;) {
        const char *next = skip_token(at, end);
        depth += opens(*at) - closes(*at);
        deepest = depth > deepest ? depth : deepest;
        buffer_add(out, at, (size_t)(next - at));
        at = next;
    }
    return deepest;
}

/* The sum, over all values, of a hash of the value's first token and of the names and indices that lead to it. */
uint64_t scan_digest(uint64_t seed, struct span text) {
    enum { LEVELS = 256 }; /* deeper than any request that is accepted */
    struct level {
        uint64_t path;
        bool is_array;
    } levels[LEVELS] = {{0}};
    uint64_t sum = 0, path = seed;
    size_t depth = 0;
    for (const char *at = text.bytes, *end = at + text.size; (at = skip_space(at, end)) < end;) {
        struct span token = {at, (size_t)(skip_token(at, end) - at)};
        struct level *level = &levels[depth % LEVELS];
        at = skip_space(at + token.size, end);
        if (closes(*token.bytes)) {
            depth--;
        } else if (at < end && *at == ':') {
            path = hash_bytes(level->path, token);
        } else if (!ends_word(*token.bytes)) {
            uint64_t hash = hash_bytes(level->is_array ? ++level->path : path, token);
            sum += hash;
            if (opens(*token.bytes))
                levels[++depth % LEVELS] = (struct level){hash, *token.bytes == '['};
        }
    }
    return sum;
}
