/* Who may speak HTTP to the daemon. A header that was not sent is NULL. */
#ifndef SERVER_NET_HTTP_ACCESS_H
#define SERVER_NET_HTTP_ACCESS_H

#include "server/base/settings.h"

/* Without a token, only a loopback name or an allowed origin's host: a page on another site could else point a name of
 * its own at this machine, and so become the daemon's own origin. */
bool http_host_allowed(const struct settings *settings, const char *host);

/* The daemon's own origin, or one given with --allow-origin. */
bool http_origin_allowed(const struct settings *settings, const char *origin, const char *host);

/* What `Authorization` bears, or an empty text. */
struct span http_bearer_token(const char *authorization);

#endif
