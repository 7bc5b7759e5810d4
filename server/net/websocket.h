/* A conversation over WebSocket: one message a text message. */
#ifndef SERVER_NET_WEBSOCKET_H
#define SERVER_NET_WEBSOCKET_H

#include <event2/http.h>

#include "server/net/conversation.h"

/* Answers a sound handshake and takes the request's connection over from evhttp, which must have no close callback on
 * it. Where it cannot, it closes the connection. */
void websocket_start(struct evhttp_request *request, struct conversations *conversations, struct entrance entrance,
                     struct timeval patience);

#endif
