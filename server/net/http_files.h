/* The routes that carry a file, each as a request to a method. */
#ifndef SERVER_NET_HTTP_FILES_H
#define SERVER_NET_HTTP_FILES_H

#include "server/net/http_route.h"

/* Appends the request for a route of a graph, or for /draw. The query's parameters become its params. */
void files_compose(const struct route *route, const char *query, struct buffer *request);

/* Of the file that a request for ROUTE_EXPORT or ROUTE_DRAW has been answered with. */
const char *files_media_type(struct evhttp_request *request, enum route_kind kind);

/* Takes the line of warnings off the result of `export` or `draw`, and makes it a header. False without memory. */
bool files_pass_warnings(struct evhttp_request *request, struct evbuffer *result);

#endif
