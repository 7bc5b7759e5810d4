#include "protocol/wire/limits.h"

#define KIB ((int64_t)1024)
#define MIB (1024 * KIB)

const struct limit_description limit_descriptions[LIMIT_COUNT] = {
    [LIMIT_MESSAGE_BYTES] = {"message_bytes", "one request", 64 * MIB, 1024 * MIB},
    [LIMIT_NODES] = {"nodes", "nodes in a graph", 250000, 8000000},
    [LIMIT_EDGES] = {"edges", "edges in a graph", 1000000, 8000000},
    [LIMIT_CONSTRAINTS] = {"constraints", "constraints in a graph", 500000, 8000000},
    [LIMIT_BEND_POINTS] = {"bend_points", "bend points in a graph", 5000000, 100000000},
    [LIMIT_PORTS] = {"ports", "ports on a node", 1024, 16384},
    [LIMIT_ID_BYTES] = {"id_bytes", "an id, a key or a graph's name", KIB, 64 * KIB},
    [LIMIT_LABEL_BYTES] = {"label_bytes", "a label", 16 * KIB, MIB},
    [LIMIT_DATA_BYTES] = {"data_bytes", "a record's data, as JSON", 64 * KIB, 4 * MIB},
    [LIMIT_SIZE] = {"size", "a size or spacing, in pixels", 100000, 1000000},
    [LIMIT_MIN_LENGTH] = {"min_length", "an edge's min_length", 1000, 10000},
    [LIMIT_DEPTH] = {"depth", "groups and lanes around a node", 64, 256},
    [LIMIT_BACKLOG_BYTES] = {"backlog_bytes", "notifications waiting for one reader", 32 * MIB, 4096 * MIB},
    [LIMIT_QUEUED_BYTES] = {"queued_bytes", "messages waiting for all connections", 512 * MIB, 1048576 * MIB},
    [LIMIT_CONNECTIONS] = {"connections", "connections at one time", 16384, 1000000},
    [LIMIT_SUBSCRIPTIONS] = {"subscriptions", "graphs that one connection follows", 4096, 65536},
    [LIMIT_OPEN_GRAPHS] = {"open_graphs", "graphs kept in memory", 1024, 1000000},
    [LIMIT_LAYOUT_MS] = {"layout_ms", "a layout's time, from the request's arrival", 600000, 2000000000},
    [LIMIT_GRAPHS_PER_SUB] = {"graphs_per_sub", "graphs that one grant's sub has created", 1000, 1000000000},
    [LIMIT_CONNECTIONS_PER_SUB] = {"connections_per_sub", "connections of one sub", 1024, 1000000},
    [LIMIT_WORK_PER_SUB] = {"work_per_sub", "requests of one sub that run at once, of each size", 4, 1024},
};

struct limits limits_default(void) {
    struct limits limits;
    for (int i = 0; i < LIMIT_COUNT; i++)
        limits.max[i] = limit_descriptions[i].usual;
    return limits;
}

struct limits limits_widest(void) {
    struct limits limits;
    for (int i = 0; i < LIMIT_COUNT; i++)
        limits.max[i] = limit_descriptions[i].ceiling;
    return limits;
}
