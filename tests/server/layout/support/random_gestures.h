/* What people do to a free drawing by hand. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_RANDOM_GESTURES_H
#define TESTS_SERVER_LAYOUT_SUPPORT_RANDOM_GESTURES_H

#include "tests/server/layout/support/dice.h"
#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/scene.h"

/* Each adds one statement about that entity. */
void say_node_gesture(const struct scene *scene, const struct entity *node, struct dice *dice, struct script *change);
void say_edge_gesture(const struct scene *scene, const struct entity *edge, struct dice *dice, struct script *change);

#endif
