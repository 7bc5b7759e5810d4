/* Checked changes, and questions about the drawing, for tests. Whatever goes wrong fails the test. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_EXPECT_H
#define TESTS_SERVER_LAYOUT_SUPPORT_EXPECT_H

#include "tests/server/layout/support/check.h"
#include "tests/server/layout/support/saved.h"
#include "tests/test.h"

/* Makes changes, which have a ';' between them. Each must succeed and pass the checker. */
void edit(struct scene *scene, const char *changes);
/* The same on a new scene, which is freed when the test ends. */
struct scene *drawn(const char *changes);
/* The change must be refused as a conflict of exactly those constraints, named with spaces between them. */
void refuse(struct scene *scene, const char *change, const char *constraints);

struct node_drawing node_named(const struct scene *scene, const char *name);
struct edge_drawing edge_named(const struct scene *scene, const char *name);
int32_t layer_of(const struct scene *scene, const char *node);
/* Its centre across the flow. */
coord across_of(const struct scene *scene, const char *node);
/* Makes one checked change, and gives the number of old plain nodes that it moved. */
int moved_by(struct scene *scene, const char *change);
int bends_of(const struct scene *scene, const char *edge);

/* Each of the four directions with each of the three routings, as a statement. Valid until the next call. */
enum { STYLE_COUNT = 12 };
const char *style(int number);

/* That its whole state, with the cache, is that one. */
void expect_state(const struct scene *scene, struct saved wanted);

#endif
