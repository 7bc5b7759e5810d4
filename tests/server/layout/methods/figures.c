#include "tests/server/layout/methods/figures.h"

#include <stdlib.h>

#include "tests/server/layout/support/dice.h"
#include "tests/server/layout/support/memory.h"

struct scene *drawn_with(const char *options, const char *changes) {
    struct script script = {0};
    script_add(&script, "set(%s) %s", options, changes);
    struct scene *scene = drawn(script.chars);
    free(script.chars);
    return scene;
}

struct scene *random_dag(const char *options, uint64_t seed, int nodes, int edges) {
    struct dice dice = {.seed = seed};
    struct script script = {0};
    for (int i = 0; i < edges; i++) {
        int target = 1 + (i < nodes - 1 ? i : roll(&dice, nodes - 1));
        script_add(&script, "%sn%d>n%d", i ? " " : "", roll(&dice, target), target);
    }
    struct scene *scene = drawn_with(options, script.chars);
    free(script.chars);
    return scene;
}

struct scene *open_star(const char *options, int leaves) {
    struct scene *scene = scene_new(NULL);
    struct script script = {0};
    script_add(&script, "set(%s)", options);
    for (int i = 0; i < leaves; i++)
        script_add(&script, " hub>n%d", i);
    scene_write(scene, script.chars);
    free(script.chars);
    return scene;
}

void assert_refused(struct scene *scene, enum layout_status status, const char *option) {
    ck_assert_int_eq(scene_update(scene), status);
    ck_assert_pstr_eq(layout_failure(scene->layout)->option, option);
    scene_rollback(scene);
}

int32_t total_span(const struct scene *scene) {
    int32_t total = 0;
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE)
        total += abs(layer_of(scene, scene->now[edge->edge.target].name) -
                     layer_of(scene, scene->now[edge->edge.source].name));
    return total;
}

/* The nodes in this one's layer, up to and with itself. */
static int32_t place_in_layer(const struct scene *scene, const struct entity *node) {
    int32_t count = 0;
    FOR_EACH_ENTITY (other, scene, ENTITY_NODE)
        count += other <= node && other->node.kind == KIND_NODE && node->node.kind == KIND_NODE &&
                 layer_of(scene, other->name) == layer_of(scene, node->name);
    return count;
}

int32_t layer_count(const struct scene *scene) {
    int32_t count = 0;
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE)
        count += place_in_layer(scene, node) == 1;
    return count;
}

int32_t most_in_a_layer(const struct scene *scene) {
    int32_t most = 0;
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE) {
        int32_t place = place_in_layer(scene, node);
        most = place > most ? place : most;
    }
    return most;
}
