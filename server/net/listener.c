#include "server/net/listener.h"

#include <errno.h>
#include <event2/event.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/base/log.h"

enum { PAUSE_US = 100000, KEEP_ALIVE_SECONDS = 120, HOST_BYTES = 256, MAX_PORT = 65535 };

static void resume(evutil_socket_t unused, short events, void *listener) {
    (void)unused, (void)events;
    evconnlistener_enable(listener);
}

/* The connection that could not be accepted still waits, so trying again at once would spin. */
static void pause_listener(struct evconnlistener *listener, void *unused) {
    (void)unused;
    log_line(LEVEL_WARNING, "cannot accept a connection: %s", strerror(errno));
    if (event_base_once(evconnlistener_get_base(listener), -1, EV_TIMEOUT, resume, listener,
                        &(struct timeval){0, PAUSE_US}) == 0)
        evconnlistener_disable(listener);
}

static struct addrinfo *resolve(const char *address, struct error *error) {
    const char *colon = strrchr(address, ':'), *port = colon ? colon + 1 : "";
    int size = colon ? (int)(colon - address) : 0, bracket = size >= 2 && address[0] == '[' && colon[-1] == ']';
    if (!size || size >= HOST_BYTES || !*port || port[strspn(port, "0123456789")] ||
        strtol(port, NULL, 10) > MAX_PORT) {
        error_describe(error, ERROR_INVALID_PARAMS, "\"%s\" is not HOST:PORT", address);
        return NULL;
    }
    char host[HOST_BYTES];
    (void)snprintf(host, sizeof host, "%.*s", size - 2 * bracket, address + bracket);
    struct addrinfo *found = NULL;
    int code =
        getaddrinfo(host, port, &(struct addrinfo){.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, &found);
    if (code != 0)
        error_describe(error, ERROR_INVALID_PARAMS, "cannot listen on %s: %s", address, gai_strerror(code));
    return code == 0 ? found : NULL;
}

static bool is_loopback(const struct sockaddr *address) {
    if (address->sa_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)(const void *)address)->sin6_addr);
    return ntohl(((const struct sockaddr_in *)(const void *)address)->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

static void prepare_socket(int socket, char bound[ADDRESS_BYTES]) {
    (void)setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    (void)setsockopt(socket, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    (void)setsockopt(socket, IPPROTO_TCP, TCP_KEEPIDLE, &(int){KEEP_ALIVE_SECONDS}, sizeof(int));
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    char host[INET6_ADDRSTRLEN + 16] = "", port[8] = "";
    if (getsockname(socket, (struct sockaddr *)&address, &size) == 0)
        (void)getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                          NI_NUMERICHOST | NI_NUMERICSERV);
    (void)snprintf(bound, ADDRESS_BYTES, address.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}

struct evconnlistener *listener_open(struct event_base *base, const struct settings *settings, const char *address,
                                     char bound[ADDRESS_BYTES], struct error *error) {
    struct addrinfo *found = resolve(address, error);
    struct evconnlistener *listener = NULL;
    if (!found)
        return NULL;
    if (!is_loopback(found->ai_addr) && !settings_guard_access(settings) && !settings->insecure_no_token)
        error_describe(error, ERROR_UNAUTHORIZED,
                       "other machines could reach %s: give --token-file or --grant-key-file, or --insecure-no-token "
                       "to let anyone in",
                       address);
    else if (!(listener = evconnlistener_new_bind(base, NULL, NULL,
                                                  LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC | LEV_OPT_REUSEABLE,
                                                  SOMAXCONN, found->ai_addr, (int)found->ai_addrlen)))
        error_describe(error, ERROR_BUSY, "cannot listen on %s: %s", address, strerror(errno));
    freeaddrinfo(found);
    if (listener) {
        prepare_socket(evconnlistener_get_fd(listener), bound);
        evconnlistener_set_error_cb(listener, pause_listener);
    }
    return listener;
}
