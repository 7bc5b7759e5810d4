/* The opening handshake of RFC 6455, which wslay leaves out. */
#ifndef SERVER_NET_WEBSOCKET_HANDSHAKE_H
#define SERVER_NET_WEBSOCKET_HANDSHAKE_H

#include <event2/buffer.h>
#include <event2/http.h>
#include <stdbool.h>

#define WEBSOCKET_VERSION "13"

/* What is wrong with a request's headers, or NULL. */
const char *websocket_handshake_fault(const struct evkeyvalq *headers);

/* Writes the response to headers without a fault. False without memory. */
bool websocket_handshake_accept(const struct evkeyvalq *headers, struct evbuffer *out);

#endif
