#include "tests/server/net/http_peer.h"

#include <arpa/inet.h>
#include <event2/event.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "protocol/wire/json_parse.h"
#include "server/base/log.h"
#include "server/hub/hub.h"
#include "server/net/http.h"
#include "server/server.h"
#include "tests/test.h"

enum { MOST_PEERS = 256 };

struct settings web_settings;
int64_t (*web_clock)(void) = clock_now_us;

static struct server server;
static pthread_t loop;
static int stop_signal;
static FILE *peers[MOST_PEERS];
static int peer_count;
static struct buffer head, body;

void web_prepare(void) {
    web_settings = settings_default();
    web_settings.db = ":memory:";
    web_settings.listen = "127.0.0.1:0";
    web_settings.http = NULL;
    (void)signal(SIGPIPE, SIG_IGN);
    log_set_least_level(LEVEL_ERROR);
    parser_set_up();
}

static void on_stop_signal(evutil_socket_t signal, short what, void *context) {
    (void)what;
    eventfd_read(signal, &(eventfd_t){0});
    event_base_once(server.base, signal, EV_READ, on_stop_signal, context, NULL);
    server_stop(context);
}

static void *run_loop(void *unused) {
    event_base_dispatch(server.base);
    server_close(&server);
    return unused;
}

void web_start(int patience_ms) {
    struct error error = {0};
    ck_assert_msg(server_open(&server, &web_settings, &error), "%s", error.message);
    struct evconnlistener *listener =
        listener_open(server.base, &web_settings, "127.0.0.1:0", server.http_address, &error);
    struct timeval patience = {patience_ms / 1000, patience_ms % 1000 * 1000};
    server.http = http_open(listener, server.conversations, &web_settings, patience);
    stop_signal = eventfd(0, EFD_SEMAPHORE);
    ((struct services *)hub_services(server.hub))->host.now_us = web_clock;
    event_base_once(server.base, stop_signal, EV_READ, on_stop_signal, &server, NULL);
    ck_assert_int_eq(pthread_create(&loop, NULL, run_loop, NULL), 0);
}

int web_tcp_port(void) {
    return (int)strtol(strchr(server.tcp_address, ':') + 1, NULL, 10);
}

void web_interrupt(void) {
    eventfd_write(stop_signal, 1);
}

void web_finish(void) {
    while (peer_count)
        fclose(peers[--peer_count]);
    web_interrupt();
    pthread_join(loop, NULL);
    close(stop_signal);
    buffer_free(&head);
    buffer_free(&body);
}

FILE *peer_connect(void) {
    struct sockaddr_in address;
    int size = sizeof address, descriptor = socket(AF_INET, SOCK_STREAM, 0);
    ck_assert_int_eq(evutil_parse_sockaddr_port(server.http_address, (struct sockaddr *)&address, &size), 0);
    ck_assert_int_eq(connect(descriptor, (struct sockaddr *)&address, size), 0);
    ck_assert_int_lt(peer_count, MOST_PEERS);
    return peers[peer_count++] = fdopen(descriptor, "r");
}

bool peer_send(FILE *peer, struct span bytes) {
    return write(fileno(peer), bytes.bytes, bytes.size) == (ssize_t)bytes.size;
}

struct response peer_read_head(FILE *peer) {
    char line[1024] = "";
    buffer_clear(&head);
    while (strcmp(line, "\r\n") != 0) {
        ck_assert_msg(fgets(line, sizeof line, peer), "the connection closed before a response");
        buffer_add_text(&head, line);
    }
    buffer_add_byte(&head, '\0');
    ck_assert_mem_eq(head.bytes, "HTTP/1.", strlen("HTTP/1."));
    return (struct response){(int)strtol(head.bytes + strlen("HTTP/1.1"), NULL, 10), head.bytes, ""};
}

struct response peer_read_response(FILE *peer) {
    struct response response = peer_read_head(peer);
    const char *length = strstr(response.head, "Content-Length:");
    size_t size = length ? strtoul(length + strlen("Content-Length:"), NULL, 10) : 0;
    char *text = buffer_reserve(&body, size + 1);
    ck_assert_uint_eq(fread(text, 1, size, peer), size);
    text[size] = '\0';
    response.body = text;
    return response;
}

struct response web_request(const char *start, const char *headers, const char *content) {
    struct buffer request = {0};
    buffer_format(&request, "%s HTTP/1.1\r\n%s", start, headers);
    if (content)
        buffer_format(&request, "Content-Length: %zu\r\n", strlen(content));
    buffer_format(&request, "\r\n%s", content ? content : "");
    FILE *peer = peer_connect();
    ck_assert(peer_send(peer, buffer_span(&request)));
    buffer_free(&request);
    struct response response = peer_read_response(peer);
    fclose(peers[--peer_count]);
    return response;
}

const char *web_call(const char *request) {
    struct response response = web_request("POST /rpc", HOST, request);
    ck_assert_int_eq(response.status, 200);
    return response.body;
}
