#include "protocol/wire/framing.h"
#include "tests/test.h"

/* Feeds the stream in pieces of that size, and gives the messages with | after each, then the frame that ended it. */
static enum frame split(struct span stream, size_t piece, size_t limit, struct buffer *out) {
    struct framer framer = {0};
    enum frame frame = FRAME_NEEDS_INPUT;
    for (size_t at = 0; at < stream.size && frame == FRAME_NEEDS_INPUT; at += piece) {
        buffer_add(&framer.input, stream.bytes + at, stream.size - at < piece ? stream.size - at : piece);
        for (struct buffer line = {0}; (frame = framer_next(&framer, limit, &line)) == FRAME_MESSAGE;
             buffer_free(&line)) {
            buffer_add(out, line.bytes, line.size);
            buffer_add_byte(out, '|');
        }
    }
    buffer_free(&framer.input);
    return frame;
}

TEST_LOOP(lines_are_the_same_however_they_arrive, 1, 24) {
    struct buffer out = {0};
    ck_assert_int_eq(split(span_of("\xEF\xBB\xBF\r\none\r\n\n  \t\n12345\r\nunended"), (size_t)_i, 8, &out),
                     FRAME_NEEDS_INPUT);
    ck_assert(span_equal(buffer_span(&out), span_of("one|12345|")));
    buffer_free(&out);
}

TEST(a_long_line_leaves_those_around_it_whole) {
    enum { LONG = 200000 };
    struct buffer stream = {0}, out = {0};
    buffer_format(&stream, "a\n%0*d\nb\n", LONG, 7);
    ck_assert_int_eq(split(buffer_span(&stream), stream.size, LONG, &out), FRAME_NEEDS_INPUT);
    ck_assert_uint_eq(out.size, stream.size);
    ck_assert_mem_eq(out.bytes, "a|00", 4);
    ck_assert_mem_eq(out.bytes + out.size - 5, "07|b|", 5);
    buffer_free(&stream);
    buffer_free(&out);
}

TEST(a_line_past_the_limit_is_refused_with_or_without_its_end) {
    struct buffer out = {0};
    ck_assert_int_eq(split(span_of("123456\n"), 7, 5, &out), FRAME_TOO_LONG);
    ck_assert_int_eq(split(span_of("1234567"), 1, 5, &out), FRAME_TOO_LONG);
    ck_assert_int_eq(split(span_of("12345\r"), 1, 5, &out), FRAME_NEEDS_INPUT);
    ck_assert_uint_eq(out.size, 0);
}

TEST(an_http_request_gives_no_message) {
    struct buffer out = {0};
    ck_assert_int_eq(split(span_of("POST / HTTP/1.1\r\n\r\n{}\n"), 100, 100, &out), FRAME_HTTP);
    ck_assert_uint_eq(out.size, 0);
}
