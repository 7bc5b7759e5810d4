#include <sys/socket.h>
#include <unistd.h>

#include "tests/server/net/http_peer.h"
#include "tests/test.h"

TEST_FIXTURE(web_prepare, web_finish)

#define LIST "{\"id\":1,\"method\":\"list\"}"
#define GET_HEALTH "GET /healthz HTTP/1.1\r\n" HOST "\r\n"

struct exchange {
    const char *start, *headers, *body;
    int status;
    const char *expected; /* in the head or the body */
};

static void check_exchange(const struct exchange *exchange) {
    struct response response = web_request(exchange->start, exchange->headers, exchange->body);
    ck_assert_int_eq(response.status, exchange->status);
    if (!strstr(response.head, exchange->expected))
        assert_holds(response.body, exchange->expected);
}

static const struct exchange routes[] = {
    {"GET /?graph=a", HOST, NULL, 200, "default-src 'none'; script-src 'self'"},
    {"GET /assets/js/src/index.js", HOST, NULL, 200, "text/javascript"},
    {"GET /assets/../../Makefile", HOST, NULL, 404, "no route"},
    {"GET /healthz", HOST, NULL, 200, "ok\n"},
    {"GET /graphs/a%2Fb+%C3%A9", HOST, NULL, 200, "\"version\":1"},
    {"GET /graphs/a%2Fb+%C3%A9?t=1&version=0", HOST, NULL, 200, "\"nodes\":[]"},
    {"GET /graphs/a%2Fb+%C3%A9?version=2", HOST, NULL, 404, "{\"error\":{\"code\":1,"},
    {"GET /graphs/a%2Fb+%C3%A9?version=-1", HOST, NULL, 400, "whole number"},
    {"GET /graphs/a%2Fb+%C3%A9/svg", HOST, NULL, 200, "&lt;b&gt;"},
    {"GET /graphs/a%2Fb+%C3%A9/svg", HOST, NULL, 200, "sandbox"},
    {"GET /graphs/a%2Fb+%C3%A9%00", HOST, NULL, 400, "NUL"},
    {"GET /graphs/%FF/svg", HOST, NULL, 400, "application/json"},
    {"GET /graphs//svg", HOST, NULL, 400, "empty"},
    {"GET /graphs/a/metrics", HOST, NULL, 404, "no route"},
    {"POST /rpc", HOST, "{\n  \"id\": 1,\n  \"method\": \"list\"\n}\n", 200, "a/b+é"},
    {"POST /rpc", HOST, "{", 200, "parse_error"},
    {"POST /rpc", HOST, "", 400, "must hold one request"},
    {"POST /graphs/other/rpc", HOST, LIST, 200, "\"graphs\":[]"},
    {"POST /graphs/other/rpc", HOST, "{\"id\":1,\"method\":\"drop\",\"params\":{\"graph\":\"a/b+é\"}}", 200,
     "\"error\""},
    {"GET /graphs/a%2Fb+%C3%A9/mermaid", HOST, NULL, 200, "n[\"#lt;b>\"]"},
    {"GET /graphs/a%2Fb+%C3%A9/dot?version=0", HOST, NULL, 200, "Content-Type: text/vnd.graphviz"},
    {"GET /graphs/a/dot", HOST, NULL, 404, "no graph"},
    {"PUT /graphs/new", HOST, "digraph { caf\xE9 }", 200, "\"id\":\"café\""},
    {"PUT /graphs/new", HOST, "digraph {\n a -> }", 400, "input:2: expected a node"},
    {"PUT /graphs/new?format=elk", HOST, "digraph {}", 400, "broken JSON"},
    {"PUT /graphs/new?positions=maybe", HOST, "digraph {}", 400, "true or false"},
    {"PUT /graphs/a%2Fb+%C3%A9?base_version=0", HOST, "digraph {}", 409, "version_conflict"},
    {"PUT /graphs/new", HOST, "", 400, "must hold a file"},
    {"PUT /graphs/new/dot", HOST, "digraph {}", 405, "Allow: GET, HEAD\r\n"},
    {"POST /draw", HOST, "graph TD\n a --> b", 200, "Content-Type: image/svg+xml"},
    {"POST /draw?format=dot", HOST, "digraph { a [größe=1] }", 200,
     "Layoutd-Warnings: [\"input:1: kept but not drawn: gr\\u00f6\\u00dfe\"]"},
    {"POST /draw?format=gif", HOST, "digraph {}", 400, "the formats are svg, "},
    {"GET /rpc", HOST, NULL, 405, "Allow: POST"},
    {"DELETE /graphs/a", HOST, NULL, 405, "Allow: GET, HEAD"},
    {"GET /healthz", HOST, GET_HEALTH, 400, "Connection: close"},
    {"GET /ws", HOST, NULL, 426, "no upgrade"},
    {"GET /ws", HOST UPGRADE "Sec-WebSocket-Version: 8\r\n", NULL, 426, "Sec-WebSocket-Version: 13"},
    {"GET /ws", HOST UPGRADE "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: a==\r\n", NULL, 426, "16 bytes"},
    {"GET /ws", HOST HANDSHAKE, NULL, 101, "Sec-WebSocket-Accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo=\r\n"},
};

TEST_EACH(each_route_answers_or_says_why_not, routes) {
    web_start(USUAL_PATIENCE_MS);
    web_call("{\"id\":1,\"method\":\"open\",\"params\":{\"graph\":\"a/b+é\"}}");
    web_call("{\"id\":1,\"method\":\"edit\",\"params\":{\"graph\":\"a/b+é\",\"ops\":[{\"op\":\"add_node\",\"id\":\"n\","
             "\"label\":\"<b>\",\"data\":[123456789012345678901234567890]}]}}");
    check_exchange(&routes[_i]);
}

static const struct exchange senders[] = {
    {"POST /rpc", "Host: 127.0.0.9:80\r\nOrigin: http://127.0.0.9:80\r\n", LIST, 200, "result"},
    {"POST /rpc", "Host: [::1]:7412\r\n", LIST, 200, "result"},
    {"POST /rpc", "Host: APP.test:8443\r\n", LIST, 200, "result"},
    {"POST /rpc", HOST "Origin: https://app.test\r\n", LIST, 200, "Allow-Origin: https://app.test\r\n"},
    {"OPTIONS /rpc", HOST "Origin: https://app.test\r\n", NULL, 204, "Authorization, Content-Type"},
    {"OPTIONS /rpc", HOST "Origin: http://app.test\r\n", NULL, 403, "--allow-origin"},
    {"POST /rpc", HOST "Origin: https://app.test.other.test\r\n", LIST, 403, "origin"},
    {"POST /rpc", HOST "Origin: http://localhost:3000\r\n", LIST, 403, "origin"},
    {"POST /rpc", HOST "Origin: null\r\n", LIST, 403, "origin"},
    {"GET /ws", HOST HANDSHAKE "Origin: http://other.test\r\n", NULL, 403, "origin"},
    {"POST /rpc", "Host: other.test\r\nOrigin: http://other.test\r\n", LIST, 403, "host"},
    {"POST /rpc", "Host: 127.0.0.1.test\r\n", LIST, 403, "host"},
    {"POST /rpc", "Host: localhost.test\r\n", LIST, 403, "host"},
    {"POST /rpc", "", LIST, 403, "host"},
};

TEST_EACH(only_allowed_origins_and_hosts_are_served, senders) {
    web_settings.origins[web_settings.origin_count++] = "https://app.test";
    web_start(USUAL_PATIENCE_MS);
    check_exchange(&senders[_i]);
}

static const struct exchange guarded[] = {
    {"POST /rpc", "Host: any.test\r\nAuthorization: bearer secret\r\n", LIST, 200, "result"},
    {"POST /rpc", HOST "Authorization: Bearer secre\r\n", LIST, 401, "WWW-Authenticate: Bearer"},
    {"POST /rpc", HOST "Authorization: Basic secret\r\n", LIST, 401, "unauthorized"},
    {"POST /rpc", HOST "Authorization: Bearer secret\r\nOrigin: http://other.test\r\n", LIST, 403, "origin"},
    {"GET /metrics", HOST, NULL, 401, "unauthorized"},
    {"GET /graphs/a", HOST, NULL, 401, "unauthorized"},
    {"GET /graphs/a/svg", HOST, NULL, 401, "unauthorized"},
    {"GET /", HOST, NULL, 200, "text/html"},
    {"GET /healthz", HOST, NULL, 200, "ok\n"},
    {"OPTIONS /rpc", HOST, NULL, 204, "POST"},
};

TEST_EACH(a_token_guards_all_but_the_editor_and_health, guarded) {
    snprintf(web_settings.token, sizeof web_settings.token, "secret");
    web_start(USUAL_PATIENCE_MS);
    check_exchange(&guarded[_i]);
}

TEST(promtool_accepts_the_metrics) {
    web_start(USUAL_PATIENCE_MS);
    web_call(LIST);
    web_call("{\"id\":1,\"method\":\"get\",\"params\":{\"graph\":\"none\"}}");
    const char *metrics = web_request("GET /metrics", HOST, NULL).body;
    assert_holds(metrics, "\nlayoutd_request_duration_seconds_count{method=\"list\"} 1\n");
    assert_holds(metrics, "\nlayoutd_errors_total{kind=\"not_found\"} 1\n");
    FILE *promtool = popen(BUILD_DIR "/tools/promtool check metrics", "w");
    fputs(metrics, promtool);
    ck_assert_int_eq(pclose(promtool), 0);
}

TEST(an_unchanged_file_is_not_sent_again) {
    web_start(USUAL_PATIENCE_MS);
    const char *tag = strstr(web_request("GET /", HOST, NULL).head, "ETag: ") + strlen("ETag: ");
    char headers[128];
    snprintf(headers, sizeof headers, HOST "If-None-Match: %.*s\r\n", (int)strcspn(tag, "\r"), tag);
    ck_assert_int_eq(web_request("GET /", headers, NULL).status, 304);
    ck_assert_int_eq(web_request("GET /assets/web/main.js", headers, NULL).status, 200);
}

TEST(pipelined_requests_are_answered_in_order_after_a_half_close) {
    web_start(USUAL_PATIENCE_MS);
    FILE *peer = peer_connect();
    peer_send(peer,
              span_of("GET /graphs/none HTTP/1.1\r\n" HOST "\r\nHEAD / HTTP/1.1\r\n" HOST "\r\n"
                      "POST /rpc HTTP/1.1\r\n" HOST "Transfer-Encoding: chunked\r\n\r\n18\r\n" LIST "\r\n0\r\n\r\n"));
    shutdown(fileno(peer), SHUT_WR);
    ck_assert_int_eq(peer_read_response(peer).status, 404);
    assert_holds(peer_read_head(peer).head, "text/html");
    assert_holds(peer_read_response(peer).body, "\"graphs\":[]");
}

TEST(a_body_over_the_limit_is_refused_before_it_is_sent) {
    web_start(USUAL_PATIENCE_MS);
    ck_assert_int_eq(web_request("POST /rpc", HOST "Content-Length: 999999999\r\n", NULL).status, 413);
}

static const char *const endless_starts[] = {
    "GET /",
    "GET / HTTP/1.1\r\nCookie: ",
    "POST /rpc HTTP/1.1\r\n" HOST "Transfer-Encoding: chunked\r\n\r\n",
};

TEST_EACH(an_endless_line_ends_the_connection, endless_starts) {
    web_settings.limits.max[LIMIT_MESSAGE_BYTES] = 1000;
    web_start(USUAL_PATIENCE_MS);
    static char line[1 << 16];
    memset(line, '1', sizeof line);
    FILE *peer = peer_connect();
    bool is_open = peer_send(peer, span_of(endless_starts[_i]));
    for (int i = 0; is_open && i < 1000; i++)
        is_open = peer_send(peer, (struct span){line, sizeof line});
    ck_assert(!is_open);
}

TEST(a_request_that_trickles_in_is_cut_off) {
    web_start(SHORT_PATIENCE_MS);
    FILE *peer = peer_connect();
    bool is_open = peer_send(peer, span_of("GET /"));
    for (int i = 0; is_open && i < 4000; i++) {
        usleep(5000);
        is_open = peer_send(peer, span_of("a"));
    }
    ck_assert(!is_open);
}

TEST(connections_count_towards_the_limit) {
    web_settings.limits.max[LIMIT_CONNECTIONS] = 1;
    web_start(USUAL_PATIENCE_MS);
    FILE *first = peer_connect();
    for (int i = 0; i < 2; i++) {
        peer_send(first, span_of(GET_HEALTH));
        ck_assert_int_eq(peer_read_response(first).status, 200);
        FILE *second = peer_connect();
        peer_send(second, span_of(GET_HEALTH));
        ck_assert_int_eq(fgetc(second), EOF);
    }
}
