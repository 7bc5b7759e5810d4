#include "tests/server/layout/support/expect.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/server/layout/support/memory.h"

int moved_by(struct scene *scene, const char *change) {
    scene_write(scene, change);
    ck_assert_msg(scene_update(scene) == LAYOUT_OK, "refused: %s%s, in \"%.300s\"", scene->mistake,
                  layout_failure(scene->layout)->message, change);
    struct verdict verdict = scene_check(scene);
    ck_assert_msg(!verdict.text[0], "%s, after \"%.300s\"", verdict.text, change);
    int moved = 0;
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE) {
        struct node_drawing was, is;
        layout_node(scene->layout, node->handle, AS_NOW, &is);
        if (node->node.kind == KIND_NODE && layout_node(scene->layout, node->handle, AS_COMMITTED, &was))
            moved += was.box.x != is.box.x || was.box.y != is.box.y;
    }
    scene_commit(scene);
    return moved;
}

void edit(struct scene *scene, const char *changes) {
    for (const char *rest = changes; rest; rest = strchr(rest, ';') ? strchr(rest, ';') + 1 : NULL) {
        char *change = strndup(rest, strcspn(rest, ";"));
        moved_by(scene, change);
        free(change);
    }
}

static struct scene **kept;
static size_t kept_count;

__attribute__((destructor)) static void free_kept(void) {
    while (kept_count)
        scene_free(kept[--kept_count]);
    free(kept);
}

struct scene *drawn(const char *changes) {
    struct scene *scene = scene_new(NULL);
    kept = resized(kept, kept_count + 1, sizeof(struct scene *));
    kept[kept_count++] = scene;
    edit(scene, changes);
    return scene;
}

static const struct entity *named(const struct scene *scene, const char *name) {
    const struct entity *entity = scene_find(scene, name);
    ck_assert_msg(entity, "nothing is named %s", name);
    return entity;
}

void refuse(struct scene *scene, const char *change, const char *constraints) {
    scene_write(scene, change);
    ck_assert_msg(scene_update(scene) == LAYOUT_CONFLICT, "no conflict in \"%s\" %s", change, scene->mistake);
    const struct layout_failure *failure = layout_failure(scene->layout);
    char *names = strdup(constraints), *rest = NULL;
    int count = 0;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest), count++) {
        bool blamed = false;
        for (int32_t i = 0; i < failure->constraint_count; i++)
            blamed |= failure->constraints[i] == named(scene, name)->handle;
        ck_assert_msg(blamed, "%s is not blamed for \"%s\"", name, change);
    }
    ck_assert_int_eq(failure->constraint_count, count);
    free(names);
    scene_rollback(scene);
}

struct node_drawing node_named(const struct scene *scene, const char *name) {
    struct node_drawing drawing;
    ck_assert(layout_node(scene->layout, named(scene, name)->handle, AS_NOW, &drawing));
    return drawing;
}

struct edge_drawing edge_named(const struct scene *scene, const char *name) {
    struct edge_drawing drawing;
    ck_assert(layout_edge(scene->layout, named(scene, name)->handle, AS_NOW, &drawing));
    return drawing;
}

int32_t layer_of(const struct scene *scene, const char *node) {
    return node_named(scene, node).layer;
}

coord across_of(const struct scene *scene, const char *node) {
    struct box box = node_named(scene, node).box;
    return scene->options.direction < DIRECTION_LR ? box.x + box.width / 2 : box.y + box.height / 2;
}

int bends_of(const struct scene *scene, const char *edge) {
    return edge_named(scene, edge).point_count - 2;
}

const char *style(int number) {
    static const char *const directions[] = {"TB", "BT", "LR", "RL"};
    static const char *const routings[] = {"spline", "orthogonal", "polyline"};
    static char text[64];
    (void)snprintf(text, sizeof text, "set(direction=%s,routing=%s)", directions[number % 4], routings[number / 4 % 3]);
    return text;
}

void expect_state(const struct scene *scene, struct saved wanted) {
    struct saved state = saved_state(scene->layout);
    ck_assert(saved_same(state, wanted));
    saved_free(&state);
}
