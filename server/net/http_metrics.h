/* The `stats` method in Prometheus's text format. */
#ifndef SERVER_NET_HTTP_METRICS_H
#define SERVER_NET_HTTP_METRICS_H

#include "protocol/base/buffer.h"

/* From the whole answer to a `stats` request. False without memory. */
bool metrics_render(struct span answer, struct buffer *out);

#endif
