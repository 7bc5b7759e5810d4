#include "protocol/wire/json_scan.h"
#include "protocol/wire/json_write.h"
#include "protocol/wire/request.h"
#include "tests/support/json.h"
#include "tests/test.h"

TEST_FIXTURE(parser_set_up, NULL)

static void assert_text(struct buffer *out, const char *expected) {
    buffer_add_byte(out, '\0');
    ck_assert_str_eq(out->bytes, expected);
    buffer_free(out);
}

TEST(numbers_are_written_short_and_exact) {
    const double numbers[] = {0, -0.0, 0.1, -0.05, 12.5, 100, 1.0 / 3, 1e21, 0.001};
    struct buffer out = {0};
    for (int i = 0; i < COUNT_OF(numbers); i++) {
        write_json_comma(&out);
        write_json_number(&out, numbers[i]);
    }
    assert_text(&out, "0,0,0.1,-0.05,12.5,100,0.3333333333333333,1e+21,0.001");
}

TEST(text_is_escaped_and_mended) {
    struct buffer out = {0};
    write_json_string(&out, (struct span){"a\"\\\n\0é", 7});
    write_json_mended(&out, "cut \xC3");
    assert_text(&out, "\"a\\\"\\\\\\n\\u0000é\"\"cut \xEF\xBF\xBD\"");
}

TEST(a_path_escapes_its_names) {
    struct error error = {0};
    error_prepend(&error, "a/b~");
    (void)FAIL_WITHIN_LIST(&error, "ops", 3);
    ck_assert_str_eq(error.path, "/ops/3/a~1b~0");
}

TEST(brackets_in_strings_do_not_end_an_element) {
    struct scan scan = scan_array(span_of("[ {\"a\":\"]}\\\"\"} , 1,[[]] ]"));
    struct buffer out = {0};
    for (struct span element; scan_element(&scan, &element);)
        buffer_format(&out, "<%.*s>", SHOWN(element));
    ck_assert(!scan.failed);
    assert_text(&out, "<{\"a\":\"]}\\\"\"}><1><[[]]>");
}

static const char *const broken_lists[] = {"[1,]", "[,1]", "[1 2]", "[1", "[[1]", "[\"a]", "{}", "[1}"};

TEST_EACH(a_broken_list_fails_the_scan, broken_lists) {
    struct scan scan = scan_array(span_of(broken_lists[_i]));
    for (struct span element; scan_element(&scan, &element);)
        ck_assert_uint_gt(element.size, 0);
    ck_assert(scan.failed);
}

static uint64_t digest(const char *params) {
    struct request request = {.text = test_json_text("{'id':1,'method':'edit','params':{%s}}", params)};
    struct error error = {0};
    ck_assert(request_parse(&request, &error));
    uint64_t value = request_digest(&request);
    request_free(&request);
    return value;
}

TEST(a_digest_ignores_layout_and_the_order_of_members_only) {
    uint64_t usual = digest("'ops':[{'a':1,'b':[2,3]},{'c':{}}],'key':'k'");
    ck_assert_uint_eq(usual, digest("'base_version':4, 'ops' : [ {'b':[2, 3],'a':1}, {'c':{ }} ]"));
    const char *const others[] = {"[{'a':1,'b':[3,2]},{'c':{}}]", "[{'c':{}},{'a':1,'b':[2,3]}]",
                                  "[{'a':1,'b':[2,3]},{'c':[]}]", "[{'b':1,'a':[2,3]},{'c':{}}]",
                                  "[{'a':1,'b':[2,3],'c':{}},{}]"};
    for (int i = 0; i < COUNT_OF(others); i++) {
        struct buffer params = test_json_text("'ops':%s", others[i]);
        ck_assert_uint_ne(usual, digest(params.bytes));
        buffer_free(&params);
    }
}

static const struct {
    const char *text;
    enum error_kind kind;
    const char *id;
} requests[] = {
    {"\xEF\xBB\xBF {'jsonrpc':'2.0','id':'x','method':'m'}", ERROR_NONE, "\"x\""},
    {"{'id':12345678901234567890123,'method':'m','params':null}", ERROR_NONE, "12345678901234567890123"},
    {"{'id':1,'method':'m'} x", ERROR_PARSE, ""},
    {"{'id':1,'method':'m','params':{'ops':[],'ops':[]}}", ERROR_PARSE, ""},
    {"{'id':1,'method':'\xFF'}", ERROR_PARSE, ""},
    {"", ERROR_PARSE, ""},
    {"[{'id':1,'method':'m'}]", ERROR_INVALID_REQUEST, ""},
    {"{'id':{},'method':'m'}", ERROR_INVALID_REQUEST, ""},
    {"{'id':1}", ERROR_INVALID_REQUEST, "1"},
    {"{'id':1,'method':'m','jsonrpc':'1.0'}", ERROR_INVALID_REQUEST, "1"},
    {"{'id':1,'method':'m','parms':{}}", ERROR_INVALID_REQUEST, "1"},
    {"{'id':1,'method':'m','params':[]}", ERROR_INVALID_PARAMS, "1"},
};

TEST_EACH(a_request_is_judged_and_keeps_the_id_to_answer_with, requests) {
    struct request request = {.text = test_json_text("%s", requests[_i].text)};
    struct error error = {0};
    ck_assert(request_parse(&request, &error) == (requests[_i].kind == ERROR_NONE));
    ck_assert_int_eq(error.kind, requests[_i].kind);
    ck_assert(span_equal(request.id, span_of(requests[_i].id)));
    request_free(&request);
}

TEST(lists_stay_text_however_their_names_are_written) {
    struct request request = {.text = test_json_text("{'method':'m','p\\u0061rams':{'\\u006Fps':[1,2],'x':[3]}}")};
    ck_assert(request_parse(&request, &(struct error){0}));
    ck_assert(request.is_notification && span_equal(request.lists[LIST_OPS], span_of("[1,2]")));
    ck_assert_uint_eq(json_array_size(json_object_get(request.params, "ops")), 0);
    ck_assert_uint_eq(json_array_size(json_object_get(request.params, "x")), 1);
    request_free(&request);
}

TEST(a_text_whose_tree_would_be_huge_is_refused) {
    struct request request = {.text = test_json_text("{'id':7,'method':'m','params':{'x':[")};
    struct error error = {0};
    for (int i = 0; i < 1000000; i++)
        buffer_add_text(&request.text, "{},");
    buffer_add_text(&request.text, "0]}}");
    ck_assert(!request_parse(&request, &error));
    ck_assert_int_eq(error.kind, ERROR_LIMIT_EXCEEDED);
    ck_assert(span_equal(request.id, span_of("7")));
    request_free(&request);
}

/* Around a list that is long enough to be checked in pieces. Only the first two are one line of JSON. */
static const char *const surroundings[][2] = {
    {"[", "1]"},       {"{\"a\":[[[[[", "{}]]]]],\"b\":2}"},
    {"[", "]"},        {"[", "1]]"},
    {"[", "tru]"},     {"[", "1}"},
    {"[", "1,\n2]"},   {"{\"\\x\":[", "1]}"},
    {"[[", "1] [2]]"}, {"[", "1"},
};

TEST_EACH(a_long_line_is_checked_in_pieces, surroundings) {
    struct buffer text = {0};
    buffer_add_text(&text, surroundings[_i][0]);
    for (int i = 0; i < 10000; i++)
        buffer_add_text(&text, "{\"id\":\"]\"},");
    buffer_add_text(&text, surroundings[_i][1]);
    ck_assert_int_eq(parser_check_line(buffer_span(&text), &(struct error){0}), _i < 2);
    buffer_free(&text);
}
