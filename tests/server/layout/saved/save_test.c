#include <stdlib.h>

#include "server/layout/model/state.h"
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/trial.h"

static const char *const VARIED = "L(lane) G(group,in=L) a(in=G,port=top:0.5) a>b(label=30x12,min=2) b>a a>a pin:b";

TEST(a_drawing_that_is_cut_off_is_damaged) {
    struct scene *scene = drawn(VARIED);
    struct saved state = saved_state(scene->layout);
    for (size_t size = 0; size < state.drawing.size; size++)
        ck_assert_int_eq(scene_adopt(scene, (struct span){state.drawing.bytes, size}), LAYOUT_DAMAGED);
    ck_assert_int_eq(scene_adopt(scene, buffer_span(&state.drawing)), LAYOUT_OK);
    saved_free(&state);
}

TEST(a_cache_is_left_alone_if_another_engine_wrote_it) {
    struct saved state = saved_state(drawn(VARIED)->layout);
    for (int foreign = 0; foreign < 2; foreign++, state.cache.bytes[0] ^= 1) {
        struct layout *layout = layout_new(&SCENE_ENVIRONMENT);
        ck_assert_int_eq(saved_load(layout, state), LAYOUT_OK);
        ck_assert_int_eq(layout_lacks_cache(layout), foreign);
        layout_free(layout);
    }
    saved_free(&state);
}

static const struct {
    const char *name;
    size_t member;
    int32_t value;
    enum layout_status status;
} lies[] = {
    {"a", offsetof(struct node, layer[DOWN]), 1, LAYOUT_DAMAGED},
    {"G", offsetof(struct node, layer[UP]), 1, LAYOUT_DAMAGED},
    {"G", offsetof(struct node, layer[UP]), INT32_MIN, LAYOUT_DAMAGED},
    {"G", offsetof(struct node, layer[UP]), -20000000, LAYOUT_LIMIT},
    {"a", offsetof(struct node, resistance), -1, LAYOUT_DAMAGED},
    {"a>b", offsetof(struct edge, sense), SENSE_BACKWARD, LAYOUT_DAMAGED},
    {"a>a", offsetof(struct edge, sense), SENSE_FORWARD, LAYOUT_DAMAGED},
    {"a>b", offsetof(struct edge, stretch), 5, LAYOUT_DAMAGED},
    {"a", offsetof(struct node, drawn.x), 900000, LAYOUT_OK},
};

TEST_EACH(a_drawing_is_adopted_only_if_the_phases_can_work_on_it, lies) {
    struct scene *scene = drawn(VARIED);
    const struct entity *entity = scene_find(scene, lies[_i].name);
    char *entry = entity->kind == ENTITY_NODE ? (char *)node_edit(scene->layout, entity->handle)
                                              : (char *)edge_edit(scene->layout, entity->handle);
    memcpy(entry + lies[_i].member, &lies[_i].value, sizeof lies[_i].value);
    struct saved state = saved_state(scene->layout);
    ck_assert_int_eq(scene_adopt(scene, buffer_span(&state.drawing)), lies[_i].status);
    if (lies[_i].status == LAYOUT_OK)
        ck_assert_int_eq(scene_apply(scene, "a>c b>c"), LAYOUT_OK);
    saved_free(&state);
}

/* Half of the chain gives way to the taller node. */
TEST(a_shift_of_many_records_is_stored_compactly) {
    enum { LENGTH = 2000 };
    struct script text = {0};
    for (int i = 0; i < LENGTH; i++)
        script_add(&text, "n%d>n%d ", i, i + 1);
    struct scene *scene = scene_new(NULL);
    ck_assert_int_eq(scene_apply(scene, text.chars), LAYOUT_OK);
    scene_write(scene, "n1000(size=80x900)");
    ck_assert_int_eq(scene_update(scene), LAYOUT_OK);
    int32_t moved;
    (void)layout_changed_nodes(scene->layout, &moved);
    struct saved change = saved_change(scene->layout);
    ck_assert_int_ge(moved, LENGTH / 2);
    ck_assert_uint_lt(change.drawing.size, 200);
    ck_assert_uint_lt(change.cache.size, 3 * LENGTH);
    saved_free(&change);
    scene_free(scene);
    free(text.chars);
}
