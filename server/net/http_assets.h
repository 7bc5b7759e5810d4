/* The editor's files, which the build puts into the program. */
#ifndef SERVER_NET_HTTP_ASSETS_H
#define SERVER_NET_HTTP_ASSETS_H

#include <stddef.h>

struct asset {
    const char *name; /* its path under client/ */
    const char *etag;
    const unsigned char *bytes;
    size_t size;
};

/* NULL if there is none of that name. */
const struct asset *asset_find(const char *name);

const char *asset_content_type(const struct asset *asset);

#endif
