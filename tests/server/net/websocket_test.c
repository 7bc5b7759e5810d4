#include <wslay/wslay.h>

#include "tests/server/net/http_peer.h"
#include "tests/test.h"

#define HELLO "{\"id\":1,\"method\":\"hello\"}"
#define OPEN "{\"id\":1,\"method\":\"open\",\"params\":{\"graph\":\"g\"}}"
#define START "GET /graphs/g/ws HTTP/1.1\r\n" HOST HANDSHAKE "\r\n"
#define BYTES(literal)                                                                                                 \
    { literal, sizeof(literal) - 1 }

enum { FINAL = 0x80, MASKED = 0x80, TEXT = FINAL | WSLAY_TEXT_FRAME };

static struct buffer payload;

static void finish(void) {
    buffer_free(&payload);
    web_finish();
}

TEST_FIXTURE(web_prepare, finish)

static FILE *open_socket(void) {
    FILE *peer = peer_connect();
    peer_send(peer, span_of(START));
    ck_assert_int_eq(peer_read_head(peer).status, 101);
    return peer;
}

static void add_frame(struct buffer *out, int first_byte, const char *text) {
    static const char mask[] = "mask";
    size_t size = strlen(text);
    buffer_add_byte(out, (char)first_byte);
    buffer_add_byte(out, (char)(MASKED | (size < 126 ? size : 126)));
    if (size >= 126)
        buffer_add(out, (char[]){(char)(size >> 8), (char)size}, 2);
    buffer_add_text(out, mask);
    for (size_t i = 0; i < size; i++)
        buffer_add_byte(out, (char)(text[i] ^ mask[i % 4]));
}

static bool send_frame(FILE *peer, int first_byte, const char *text) {
    struct buffer frame = {0};
    add_frame(&frame, first_byte, text);
    bool sent = peer_send(peer, buffer_span(&frame));
    buffer_free(&frame);
    return sent;
}

/* The next frame must be a whole one of this kind. Its text lasts until the next call. */
static const char *read_frame(FILE *peer, int opcode) {
    ck_assert_int_eq(fgetc(peer), FINAL | opcode);
    size_t size = (size_t)fgetc(peer);
    int length_bytes = size == 127 ? 8 : 2 * (size == 126);
    for (int i = 0; i < length_bytes; i++)
        size = (i ? size << 8 : 0) | (size_t)fgetc(peer);
    char *text = buffer_reserve(&payload, size + 1);
    ck_assert_uint_eq(fread(text, 1, size, peer), size);
    text[size] = '\0';
    return text;
}

static const char *read_text(FILE *peer) {
    return read_frame(peer, WSLAY_TEXT_FRAME);
}

static void expect_close(FILE *peer, int status) {
    const unsigned char *reason = (const unsigned char *)read_frame(peer, WSLAY_CONNECTION_CLOSE);
    ck_assert_int_eq(reason[0] << 8 | reason[1], status);
    ck_assert_int_eq(fgetc(peer), EOF);
}

/* Over HTTP, changes 120 KB of the graph's data. */
static void make_large_change(int serial) {
    struct buffer request = {0};
    buffer_format(&request,
                  "{\"id\":1,\"method\":\"sync\",\"params\":{\"graph\":\"g\",\"edges\":[],\"nodes\":["
                  "{\"id\":\"a\",\"data\":\"%060000d\"},{\"id\":\"b\",\"data\":\"%060000d\"}]}}%c",
                  serial, serial, '\0');
    assert_holds(web_call(request.bytes), "\"result\"");
    buffer_free(&request);
}

TEST(a_frame_that_comes_with_the_handshake_is_answered) {
    web_start(USUAL_PATIENCE_MS);
    struct buffer bytes = {0};
    buffer_add_text(&bytes, START);
    add_frame(&bytes, TEXT, HELLO);
    FILE *peer = peer_connect();
    peer_send(peer, buffer_span(&bytes));
    buffer_free(&bytes);
    ck_assert_int_eq(peer_read_head(peer).status, 101);
    assert_holds(read_text(peer), "\"protocol\":1");
}

TEST(fragments_are_joined_around_a_ping_and_inside_a_character) {
    web_start(USUAL_PATIENCE_MS);
    FILE *peer = open_socket();
    send_frame(peer, WSLAY_TEXT_FRAME, "{\"id\":\"\xc3");
    send_frame(peer, FINAL | WSLAY_PING, "there?");
    ck_assert_str_eq(read_frame(peer, WSLAY_PONG), "there?");
    send_frame(peer, FINAL | WSLAY_CONTINUATION_FRAME, "\xa9\",\"method\":\"hello\"}");
    assert_holds(read_text(peer), "\"id\":\"é\"");
}

TEST(a_socket_gets_the_large_deltas_of_its_graph_and_no_other_graph) {
    web_start(USUAL_PATIENCE_MS);
    FILE *peer = open_socket();
    send_frame(peer, TEXT, "{\"id\":1,\"method\":\"open\",\"params\":{\"graph\":\"other\"}}");
    assert_holds(read_text(peer), "\"error\"");
    send_frame(peer, TEXT, OPEN);
    assert_holds(read_text(peer), "\"version\":0");
    make_large_change(7);
    ck_assert_uint_gt(strlen(read_text(peer)), 120000);
}

TEST(a_flood_of_requests_is_answered_in_order) {
    enum { REQUESTS = 1500 };
    web_start(USUAL_PATIENCE_MS);
    FILE *peer = open_socket();
    char text[128];
    for (int id = 0; id < REQUESTS; id++) {
        snprintf(text, sizeof text, "{\"id\":%d,\"method\":\"close\",\"params\":{\"graph\":\"g\"}}", id);
        send_frame(peer, TEXT, text);
    }
    for (int id = 0; id < REQUESTS; id++) {
        snprintf(text, sizeof text, "\"id\":%d,", id);
        assert_holds(read_text(peer), text);
    }
}

/* A mask of zeros leaves the payload readable. */
static const struct {
    struct span frames;
    const char *error; /* the message before the close, if any */
    int status;
} endings[] = {
    {BYTES("\x88\x82\0\0\0\0\x03\xe8"), NULL, WSLAY_CODE_NORMAL_CLOSURE},
    {BYTES("\x81\x02{}"), NULL, WSLAY_CODE_PROTOCOL_ERROR},
    {BYTES("\x80\x80\0\0\0\0"), NULL, WSLAY_CODE_PROTOCOL_ERROR},
    {BYTES("\xc1\x80\0\0\0\0"), NULL, WSLAY_CODE_PROTOCOL_ERROR},
    {BYTES("\x81\x81\0\0\0\0\xff"), NULL, WSLAY_CODE_INVALID_FRAME_PAYLOAD_DATA},
    {BYTES("\x82\x82\0\0\0\0{}"), "text frame", WSLAY_CODE_UNSUPPORTED_DATA},
    {BYTES("\x81\xff\x7f\xff\xff\xff\xff\xff\xff\xff\0\0\0\0{"), "limit_exceeded", WSLAY_CODE_MESSAGE_TOO_BIG},
    {BYTES("\x01\x83\0\0\0\0[1,\x80\xfe\x03\xe6\0\0\0\0 "), "limit of 1000 bytes", WSLAY_CODE_MESSAGE_TOO_BIG},
};

TEST_EACH(a_close_or_a_faulty_frame_ends_it_with_the_right_status, endings) {
    web_settings.limits.max[LIMIT_MESSAGE_BYTES] = 1000;
    web_start(USUAL_PATIENCE_MS);
    FILE *peer = open_socket();
    peer_send(peer, endings[_i].frames);
    if (endings[_i].error)
        assert_holds(read_text(peer), endings[_i].error);
    expect_close(peer, endings[_i].status);
}

TEST(the_token_comes_in_hello_and_a_wrong_one_ends_it) {
    snprintf(web_settings.token, sizeof web_settings.token, "secret");
    web_start(USUAL_PATIENCE_MS);
    FILE *stranger = open_socket(), *friend = open_socket();
    send_frame(stranger, TEXT, OPEN);
    assert_holds(read_text(stranger), "unauthorized");
    send_frame(stranger, TEXT, "{\"id\":1,\"method\":\"hello\",\"params\":{\"token\":\"secrets\"}}");
    assert_holds(read_text(stranger), "unauthorized");
    expect_close(stranger, WSLAY_CODE_POLICY_VIOLATION);
    send_frame(friend, TEXT, "{\"id\":1,\"method\":\"hello\",\"params\":{\"token\":\"secret\"}}");
    send_frame(friend, TEXT, OPEN);
    assert_holds(read_text(friend), "\"protocol\"");
    assert_holds(read_text(friend), "\"epoch\"");
}

TEST(a_stopping_daemon_says_that_it_goes_away) {
    web_start(USUAL_PATIENCE_MS);
    FILE *peer = open_socket();
    web_interrupt();
    expect_close(peer, WSLAY_CODE_GOING_AWAY);
}

TEST(a_silent_client_is_pinged_and_then_dropped) {
    web_start(5 * SHORT_PATIENCE_MS);
    FILE *peer = open_socket();
    read_frame(peer, WSLAY_PING);
    send_frame(peer, FINAL | WSLAY_PONG, "");
    read_frame(peer, WSLAY_PING);
    ck_assert_int_eq(fgetc(peer), EOF);
}

TEST(a_reader_that_falls_behind_is_cut_off) {
    web_settings.limits.max[LIMIT_BACKLOG_BYTES] = 200000;
    web_start(USUAL_PATIENCE_MS);
    FILE *peer = open_socket();
    send_frame(peer, TEXT, OPEN);
    read_text(peer);
    for (int i = 0; i < 400 && strstr(web_request("GET /metrics", HOST, NULL).body, "cut_off_total 0"); i++)
        make_large_change(i);
    assert_holds(web_request("GET /metrics", HOST, NULL).body, "\nlayoutd_subscriptions 0\n");
}

TEST(a_client_that_pings_and_never_reads_is_cut_off) {
    web_start(USUAL_PATIENCE_MS);
    FILE *peer = open_socket();
    char text[126];
    snprintf(text, sizeof text, "%0125d", 0);
    bool is_open = true;
    for (int i = 0; is_open && i < 500000; i++)
        is_open = send_frame(peer, FINAL | WSLAY_PING, text);
    ck_assert(!is_open);
}
