/* Listening sockets, for every transport. */
#ifndef SERVER_NET_LISTENER_H
#define SERVER_NET_LISTENER_H

#include <event2/listener.h>

#include "server/base/settings.h"

enum { ADDRESS_BYTES = 80 };

/* Binds HOST:PORT and writes the address that it got to `bound`, or gives NULL. Refuses an address beyond loopback
 * unless the settings have a token or waive it. The listener has no callback yet; its sockets inherit TCP_NODELAY and
 * keep-alive, and it pauses while descriptors have run out. Free it only after the event loop has ended. */
struct evconnlistener *listener_open(struct event_base *base, const struct settings *settings, const char *address,
                                     char bound[ADDRESS_BYTES], struct error *error);

#endif
