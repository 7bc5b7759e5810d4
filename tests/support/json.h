/* JSON in tests. Texts use ' where JSON has ", so that they can be read. */
#ifndef TESTS_SUPPORT_JSON_H
#define TESTS_SUPPORT_JSON_H

#include <check.h>
#include <jansson.h>
#include <stdarg.h>

#include "protocol/base/buffer.h"

/* Formats, then turns the quotes. The caller frees it. */
struct buffer test_json_text(const char *format, ...) __attribute__((format(printf, 1, 2)));
struct buffer test_json_vtext(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

/* Takes over the reference and lets it go when the test ends, or at test_json_release. */
json_t *test_json_keep(json_t *value);
void test_json_release(void);

/* Kept. Every number is a real, so that 3 equals 3.0. */
json_t *test_json_parse(struct span text);

/* What a path such as "nodes/0/id" leads to, or NULL. */
json_t *test_json_at(const json_t *value, const char *path);
long test_json_number(const json_t *value, const char *path);
const char *test_json_string(const json_t *value, const char *path);

/* An expected text of NULL means that there is no such value. */
#define assert_json(value, path, expected) test_json_expect(test_json_at(value, path), expected, __FILE__, __LINE__)
#define assert_same_json(a, b) test_json_compare(a, b, __FILE__, __LINE__)
void test_json_expect(const json_t *value, const char *expected, const char *file, int line);
void test_json_compare(const json_t *a, const json_t *b, const char *file, int line);

#endif
