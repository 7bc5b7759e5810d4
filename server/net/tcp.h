/* The protocol over TCP: one message a line. */
#ifndef SERVER_NET_TCP_H
#define SERVER_NET_TCP_H

#include <event2/listener.h>

#include "server/net/conversation.h"

struct tcp;

/* Serves the listener, which it then owns. Without memory it frees the listener and gives NULL. */
struct tcp *tcp_open(struct evconnlistener *listener, struct conversations *conversations);

/* Closes the connections that remain, and frees their conversations. */
void tcp_free(struct tcp *tcp);

#endif
