/* The bytes of one connection to the HTTP port: routing, the WebSocket handshake, frames, and what follows from them.
 * Besides not crashing, the daemon must answer only in HTTP, and let go of the connection once the client has. */
#include <errno.h>
#include <event2/event.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/un.h>
#include <unistd.h>

#include "protocol/wire/json_parse.h"
#include "server/base/log.h"
#include "server/hub/hub.h"
#include "server/net/http.h"
#include "server/server.h"
#include "tests/fuzz/fuzz.h"

/* After the client's last byte, turns of the loop in which WebSocket answers get out before it hangs up. */
enum { MOST_INPUT_BYTES = 65536, QUIET_TURNS = 4 };

static struct settings settings;
static struct server server;
static struct sockaddr_un address = {.sun_family = AF_UNIX};
static socklen_t address_size = sizeof address;

static void require(bool condition) {
    if (!condition)
        abort();
}

static void stop(void) {
    server_close(&server);
}

/* A nameless local socket, since millions of TCP connections would use up the ports. */
static void start(void) {
    struct error error = {0};
    (void)signal(SIGPIPE, SIG_IGN);
    log_set_least_level(LEVEL_ERROR);
    parser_set_up();
    settings = settings_default();
    settings.db = ":memory:";
    settings.listen = "127.0.0.1:0";
    settings.http = NULL;
    settings.origins[settings.origin_count++] = "https://app.test";
    settings.limits.max[LIMIT_MESSAGE_BYTES] = 2048;
    settings.limits.max[LIMIT_NODES] = settings.limits.max[LIMIT_EDGES] = 8;
    settings.limits.max[LIMIT_OPEN_GRAPHS] = 16;
    require(server_open(&server, &settings, &error));
    struct evconnlistener *listener = evconnlistener_new_bind(server.base, NULL, NULL, LEV_OPT_CLOSE_ON_FREE, -1,
                                                              (struct sockaddr *)&address, sizeof(sa_family_t));
    require(listener && getsockname(evconnlistener_get_fd(listener), (struct sockaddr *)&address, &address_size) == 0);
    server.http = http_open(listener, server.conversations, &settings, HTTP_PATIENCE);
    require(server.http && atexit(stop) == 0);
}

/* Runs the loop once and reads what has come. False once the daemon has closed the connection. */
static bool turn(int client, struct buffer *received) {
    event_base_loop(server.base, hub_is_idle(server.hub) ? EVLOOP_NONBLOCK : EVLOOP_ONCE);
    ssize_t size = recv(client, buffer_reserve(received, MOST_INPUT_BYTES), MOST_INPUT_BYTES, MSG_DONTWAIT);
    received->size += size > 0 ? (size_t)size : 0;
    return size > 0 || (size < 0 && errno == EAGAIN);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!server.base)
        start();
    if (size > MOST_INPUT_BYTES)
        return 0;
    int client = socket(AF_UNIX, SOCK_STREAM, 0);
    require(connect(client, (struct sockaddr *)&address, address_size) == 0);

    /* In two parts, so that the daemon must also wait in the middle of something. */
    struct buffer received = {0};
    (void)send(client, data, size / 2, 0);
    turn(client, &received);
    (void)send(client, data + size / 2, size - size / 2, 0);
    for (int quiet = 0; quiet < QUIET_TURNS && turn(client, &received);)
        quiet = hub_is_idle(server.hub) ? quiet + 1 : 0;
    shutdown(client, SHUT_WR);
    while (turn(client, &received) || conversations_count(server.conversations) || !hub_is_idle(server.hub))
        continue;

    require(received.size == 0 || memcmp(received.bytes, "HTTP/", strlen("HTTP/")) == 0);
    buffer_free(&received);
    close(client);
    return 0;
}
