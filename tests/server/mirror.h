/* A client's copy of a graph: a snapshot that deltas are applied to, as the protocol describes. */
#ifndef TESTS_SERVER_MIRROR_H
#define TESTS_SERVER_MIRROR_H

#include "tests/support/json.h"

/* Fails the test if the delta skips a version, removes what is not there, or repeats a member that did not change. */
void mirror_apply(json_t *snapshot, const json_t *delta);

/* The record with that id, or NULL. */
json_t *mirror_find(const json_t *snapshot, const char *part, const char *id);

/* Kept (see json.h): graph and drawing alone, with the records by id, as their order is not in a delta. */
json_t *mirror_content(const json_t *snapshot);

#define assert_same_content(a, b) assert_same_json(mirror_content(a), mirror_content(b))

#endif
