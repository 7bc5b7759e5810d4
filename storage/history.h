/* What is kept of a graph and of its versions, wherever that is. */
#ifndef STORAGE_HISTORY_H
#define STORAGE_HISTORY_H

#include <stdint.h>

#include "protocol/base/buffer.h"

enum { EPOCH_BYTES = 17 };

struct stored_graph {
    int64_t id; /* 0 if there is none; never used again */
    char epoch[EPOCH_BYTES];
    int64_t oldest, version;       /* the first and last that are stored */
    int64_t nodes, edges, time_ms; /* of the last */
    bool is_lagging;               /* its present tables may be behind */
};

struct stored_version {
    int64_t version, time_ms;
    int64_t nodes, edges;
    struct span summary;
    struct span author; /* empty is nobody known */
    struct span key;    /* empty is none */
    uint64_t digest;
    struct span change, delta;
};

typedef void version_visitor(void *context, const struct stored_version *version);

enum blob_kind { BLOB_CHANGE, BLOB_DELTA, BLOB_SNAPSHOT };

#endif
