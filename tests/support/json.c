#include "tests/support/json.h"

#include <stdio.h>
#include <stdlib.h>

static json_t *kept;

struct buffer test_json_vtext(const char *format, va_list arguments) {
    char *text;
    int size = vasprintf(&text, format, arguments);
    if (size < 0)
        abort();
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    return (struct buffer){text, (size_t)size, (size_t)size + 1, false};
}

struct buffer test_json_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    struct buffer text = test_json_vtext(format, arguments);
    va_end(arguments);
    return text;
}

json_t *test_json_keep(json_t *value) {
    if (!kept)
        kept = json_array();
    json_array_append_new(kept, value);
    return value;
}

void test_json_release(void) {
    json_array_clear(kept);
}

json_t *test_json_parse(struct span text) {
    json_error_t fault;
    json_t *value =
        json_loadb(text.bytes, text.size,
                   JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, &fault);
    if (!value)
        ck_abort_msg("%s in %.*s", fault.text, (int)(text.size < 1000 ? text.size : 1000), text.bytes);
    return test_json_keep(value);
}

json_t *test_json_at(const json_t *value, const char *path) {
    json_t *found = (json_t *)value;
    for (size_t size; found && *path; path += size + (path[size] == '/')) {
        size = strcspn(path, "/");
        found =
            json_is_array(found) ? json_array_get(found, strtoul(path, NULL, 10)) : json_object_getn(found, path, size);
    }
    return found;
}

long test_json_number(const json_t *value, const char *path) {
    if (!json_is_number(test_json_at(value, path)))
        ck_abort_msg("%s is not a number", path);
    return (long)json_number_value(test_json_at(value, path));
}

const char *test_json_string(const json_t *value, const char *path) {
    const char *text = json_string_value(test_json_at(value, path));
    return text ? text : "";
}

void test_json_compare(const json_t *a, const json_t *b, const char *file, int line) {
    if (a == b || json_equal(a, b))
        return;
    const size_t flags = JSON_ENCODE_ANY | JSON_COMPACT | JSON_SORT_KEYS | JSON_REAL_PRECISION(12);
    const char *first = a ? json_dumps(a, flags) : "nothing", *second = b ? json_dumps(b, flags) : "nothing";
    size_t same = 0;
    while (first[same] && first[same] == second[same])
        same++;
    size_t from = same > 200 ? same - 200 : 0;
    ck_abort_msg("%s:%d: got %.600s\nexpected %.600s", file, line, first + from, second + from);
}

void test_json_expect(const json_t *value, const char *expected, const char *file, int line) {
    struct buffer text = test_json_text("%s", expected ? expected : "");
    test_json_compare(value, expected ? test_json_parse(buffer_span(&text)) : NULL, file, line);
    buffer_free(&text);
}
