/* A scene as it shows: without what is hidden, with collapsed groups as plain nodes and edges lifted to them, and with
 * sliding ports where the engine has put them. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_SHOWN_H
#define TESTS_SERVER_LAYOUT_SUPPORT_SHOWN_H

#include "tests/server/layout/support/scene.h"

/* It borrows all but its entities. */
struct scene scene_as_shown(const struct scene *scene);
void shown_free(struct scene *shown);

#endif
