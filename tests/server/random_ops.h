/* Seeded ops of every kind. Most fit the graph; some must be refused. */
#ifndef TESTS_SERVER_RANDOM_OPS_H
#define TESTS_SERVER_RANDOM_OPS_H

#include <jansson.h>
#include <stdint.h>

#include "protocol/base/buffer.h"

/* From 0 to below the bound. */
int random_below(uint64_t *seed, int bound);

/* What stands between the brackets of `ops`, with ' for ", as a C string that the caller frees. */
struct buffer random_ops(uint64_t *seed, const json_t *snapshot);

#endif
