/* HTTP and WebSocket: the editor, the protocol's methods, pictures and metrics. */
#ifndef SERVER_NET_HTTP_H
#define SERVER_NET_HTTP_H

#include <event2/listener.h>

#include "server/net/conversation.h"

/* How long a client may keep the daemon waiting: for a request, for a pong, or to take what is sent. */
#define HTTP_PATIENCE ((struct timeval){.tv_sec = 30})

struct http;

/* Serves the listener, which it then owns. Without memory it frees the listener and gives NULL. */
struct http *http_open(struct evconnlistener *listener, struct conversations *conversations,
                       const struct settings *settings, struct timeval patience);

/* Closes the connections that remain, and frees their conversations. */
void http_free(struct http *http);

#endif
