/* The daemon put together: storage, hub, conversations and listeners around one event loop. */
#ifndef SERVER_SERVER_H
#define SERVER_SERVER_H

#include "server/net/listener.h"

struct server {
    struct event_base *base;
    struct storage *storage;
    struct hub *hub;
    struct conversations *conversations;
    struct tcp *tcp;
    struct http *http;
    char tcp_address[ADDRESS_BYTES], http_address[ADDRESS_BYTES]; /* as bound; "off" without HTTP */
    struct event *stop_check;
    int64_t grace_end_us; /* 0 until it is stopped */
    int checks_since_idle;
};

/* The settings must outlast it. After a failure there is nothing to close. */
bool server_open(struct server *server, const struct settings *settings, struct error *error);

/* Takes no more requests. The event loop then ends once those that were taken are answered, or their clients have had
 * a few seconds to read the answers. After ten seconds, or when this is called again, those that remain are cancelled.
 */
void server_stop(struct server *server);

/* After the event loop has ended, or where it never ran. */
void server_close(struct server *server);

#endif
