/* A layout's state or change as bytes. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_SAVED_H
#define TESTS_SERVER_LAYOUT_SUPPORT_SAVED_H

#include "tests/server/layout/support/scene.h"

struct saved {
    struct buffer drawing, cache;
    bool whole;
};

struct saved saved_state(const struct layout *layout);
struct saved saved_change(const struct layout *layout);
void saved_free(struct saved *saved);
bool saved_same(struct saved a, struct saved b);
enum layout_status saved_load(struct layout *layout, struct saved saved);

/* Replaces the scene's layout by one that has adopted that drawing. */
enum layout_status scene_adopt(struct scene *scene, struct span drawing);

#endif
