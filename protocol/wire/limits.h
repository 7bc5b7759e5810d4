/* What a daemon accepts. Each limit is a flag (--max-NAME) and is shown by `hello`. */
#ifndef PROTOCOL_WIRE_LIMITS_H
#define PROTOCOL_WIRE_LIMITS_H

#include <stdint.h>

enum limit {
    LIMIT_MESSAGE_BYTES,
    LIMIT_NODES,
    LIMIT_EDGES,
    LIMIT_CONSTRAINTS,
    LIMIT_BEND_POINTS,
    LIMIT_PORTS,
    LIMIT_ID_BYTES,
    LIMIT_LABEL_BYTES,
    LIMIT_DATA_BYTES,
    LIMIT_SIZE,
    LIMIT_MIN_LENGTH,
    LIMIT_DEPTH,
    LIMIT_BACKLOG_BYTES,
    LIMIT_QUEUED_BYTES,
    LIMIT_CONNECTIONS,
    LIMIT_SUBSCRIPTIONS,
    LIMIT_OPEN_GRAPHS,
    LIMIT_LAYOUT_MS,
    LIMIT_GRAPHS_PER_SUB,
    LIMIT_CONNECTIONS_PER_SUB,
    LIMIT_WORK_PER_SUB,
    LIMIT_COUNT
};

struct limits {
    int64_t max[LIMIT_COUNT];
};

struct limit_description {
    const char *name, *meaning;
    int64_t usual, ceiling; /* the default, and the most that a flag may ask for */
};

extern const struct limit_description limit_descriptions[LIMIT_COUNT];

struct limits limits_default(void);
/* Each at its ceiling. */
struct limits limits_widest(void);

#endif
