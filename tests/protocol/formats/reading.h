/* Reading and writing in tests. What these give lasts until the test ends. */
#ifndef TESTS_PROTOCOL_FORMATS_READING_H
#define TESTS_PROTOCOL_FORMATS_READING_H

#include "protocol/formats/common/drawing.h"
#include "tests/fuzz/files.h"
#include "tests/support/json.h"
#include "tests/test.h"

/* The text of a file in tests/fuzz/seeds, where the samples also serve as the fuzzers' first inputs. */
const char *sample(const char *name);

/* The file is called "in". These must succeed. */
json_t *read_bytes(const char *bytes, size_t size, const struct read_options *options);
json_t *read_text(const char *text);
/* This must fail, and gives the message. */
const char *refusal_of(const char *bytes, size_t size);
/* Of the last reading or writing, a line each. */
const char *warnings(void);

/* Places the graph's nodes in a row first. */
const char *write_text(enum format format, json_t *graph, const char *source);

json_t *node_of(const json_t *graph, const char *id);
json_t *edge_of(const json_t *graph, const char *id);
void remove_record(json_t *graph, const char *part, const char *id);
void add_record(json_t *graph, const char *part, const char *quoted_json);
/* Such as "a b(g) g | a>b": the nodes with their parents, then the edges. */
const char *outline_of(const json_t *graph);

/* `count` times the middle, between the other two. A %d in the middle is the count so far. */
const char *repeated(const char *start, const char *middle, int count, const char *end);

#define assert_lacks(text, part) ck_assert_msg(!strstr(text, part), "%s in %.1500s", part, text)
#define assert_refused(text, message) assert_holds(refusal_of(text, strlen(text)), message)

#endif
