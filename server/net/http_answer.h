/* The responses to HTTP requests. */
#ifndef SERVER_NET_HTTP_ANSWER_H
#define SERVER_NET_HTTP_ANSWER_H

#include "server/net/conversation.h"
#include "server/net/http_route.h"

/* Adds the headers that every response to this request has. */
void answer_prepare(struct evhttp_request *request, const struct route *route);

/* Answers a refusal, or a route that needs no conversation. False for any other route. */
bool answer_at_once(struct evhttp_request *request, const struct route *route);

/* Puts the request to a new conversation as its only one. */
void answer_ask(struct evhttp_request *request, const struct route *route, struct conversation *conversation);

/* Answers with the conversation's message. That is NULL if it ended without one. */
void answer_with(struct evhttp_request *request, enum route_kind kind, struct evbuffer *message,
                 enum error_kind outcome);

#endif
