/* A server on a thread of the test, so that its patience can be short, and a client that speaks raw bytes to it. */
#ifndef TESTS_SERVER_NET_HTTP_PEER_H
#define TESTS_SERVER_NET_HTTP_PEER_H

#include <stdio.h>

#include "server/base/settings.h"

enum { SHORT_PATIENCE_MS = 100, USUAL_PATIENCE_MS = 30000 };

#define HOST "Host: localhost\r\n"
#define UPGRADE "Connection: keep-alive, Upgrade\r\nUpgrade: WebSocket\r\n"
/* The key of the example in RFC 6455. */
#define HANDSHAKE UPGRADE "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n"

/* For a test to change before web_start. */
extern struct settings web_settings;
extern int64_t (*web_clock)(void); /* the one that requests read as they work */

void web_prepare(void);
void web_start(int patience_ms);
int web_tcp_port(void);
/* As SIGTERM does, without waiting for the end. */
void web_interrupt(void);
/* Closes every client, and waits for the server's end. */
void web_finish(void);

/* A connection. Read it with stdio, and write to it with peer_send. */
FILE *peer_connect(void);
/* False once the server has closed the connection. */
bool peer_send(FILE *peer, struct span bytes);

/* Both texts last until the next response is read. */
struct response {
    int status;
    const char *head, *body;
};

struct response peer_read_head(FILE *peer);
struct response peer_read_response(FILE *peer);

/* One request on a connection of its own. `start` is like "GET /"; `content` may be NULL. */
struct response web_request(const char *start, const char *headers, const char *content);
/* The body of the answer to POST /rpc. */
const char *web_call(const char *request);

#endif
