#include "server/server.h"

#include "server/hub/hub.h"
#include "server/net/http.h"
#include "server/net/tcp.h"

enum { STOP_CHECK_US = 2000, MOST_CHECKS_SINCE_IDLE = 1500, GRACE_US = 10000000 };

static void check_stopped(evutil_socket_t unused, short events, void *context) {
    (void)unused, (void)events;
    struct server *server = context;
    if (clock_now_us() >= server->grace_end_us)
        conversations_cancel(server->conversations);
    if (!hub_is_idle(server->hub))
        server->checks_since_idle = 0;
    else if (!conversations_count(server->conversations) || ++server->checks_since_idle > MOST_CHECKS_SINCE_IDLE)
        event_base_loopbreak(server->base);
}

void server_stop(struct server *server) {
    server->grace_end_us = clock_now_us() + (server->grace_end_us ? 0 : GRACE_US);
    conversations_stop(server->conversations);
    (void)event_add(server->stop_check, &(struct timeval){0, STOP_CHECK_US});
    event_active(server->stop_check, EV_TIMEOUT, 0);
}

static bool open_core(struct server *server, const struct settings *settings, struct error *error) {
    server->storage = storage_open(settings->db, settings->sync_full ? STORAGE_SYNC_FULL : STORAGE_SYNC_NORMAL, error);
    if (!server->storage)
        return false;
    server->base = event_base_new();
    server->stop_check = server->base ? event_new(server->base, -1, EV_PERSIST, check_stopped, server) : NULL;
    server->hub = server->stop_check ? hub_new(server->base, settings, server->storage) : NULL;
    server->conversations = server->hub ? conversations_new(server->hub, settings) : NULL;
    return server->conversations ||
           FAIL(error, ERROR_BUSY, "cannot start: memory, threads or descriptors have run out");
}

static bool open_listeners(struct server *server, const struct settings *settings, struct error *error) {
    struct evconnlistener *listener =
        listener_open(server->base, settings, settings->listen, server->tcp_address, error);
    if (!listener)
        return false;
    server->tcp = tcp_open(listener, server->conversations);
    if (!server->tcp || !settings->http)
        return server->tcp || FAIL_NO_MEMORY(error);
    listener = listener_open(server->base, settings, settings->http, server->http_address, error);
    if (!listener)
        return false;
    server->http = http_open(listener, server->conversations, settings, HTTP_PATIENCE);
    return server->http || FAIL_NO_MEMORY(error);
}

bool server_open(struct server *server, const struct settings *settings, struct error *error) {
    *server = (struct server){.http_address = "off"};
    if (open_core(server, settings, error) && open_listeners(server, settings, error))
        return true;
    server_close(server);
    return false;
}

void server_close(struct server *server) {
    if (server->http)
        http_free(server->http);
    if (server->tcp)
        tcp_free(server->tcp);
    conversations_free(server->conversations);
    hub_free(server->hub);
    storage_close(server->storage);
    if (server->stop_check)
        event_free(server->stop_check);
    if (server->base)
        event_base_free(server->base);
}
