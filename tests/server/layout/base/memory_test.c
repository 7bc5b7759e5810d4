/* The engine takes all its memory through realloc, which the linker sends here. */
#include <stdlib.h>

#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/trial.h"

void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
void *failing_realloc(void *memory, size_t size) __asm__("__wrap_realloc");

/* Counts down to the call that fails. At 0 none does. */
static int calls_left;

void *failing_realloc(void *memory, size_t size) {
    return calls_left && --calls_left == 0 ? NULL : real_realloc(memory, size);
}

static const struct {
    const char *before, *change;
} cases[] = {
    {"", "set(routing=orthogonal) L(lane) G(group,in=L) a(in=G,port=left:0.5) a>b(from=0,label=30x12) b>a a>a k:a"},
    {"a>b>c>d a>c", "-b d>e>a e>f(min=40) order:e,c f(size=300x200)"},
    {"r>a r>b r>c pin:a pin:c", "b(size=400x40) same:a,b,c#2 -same:a,b,c#2 z(at=90:90)"},
    {"a>b>c a>d>c d>b pin:a pin:c", "redo(0)"},
};

/* A scene whose layout was just loaded, and so has no spare memory. */
static struct scene *loaded_scene(const char *history, struct saved *state) {
    struct scene *scene = scene_new(NULL);
    ck_assert_int_eq(scene_apply(scene, history), LAYOUT_OK);
    *state = saved_state(scene->layout);
    layout_free(scene->layout);
    scene->layout = layout_new(&SCENE_ENVIRONMENT);
    ck_assert(!saved_load(scene->layout, *state) && !layout_finish_loading(scene->layout));
    return scene;
}

TEST_EACH(whichever_allocation_fails_the_change_leaves_no_trace, cases) {
    struct scene *model = drawn(cases[_i].before);
    edit(model, cases[_i].change);
    struct saved after = saved_state(model->layout), before;
    int failures = 0;
    for (bool failed = true; failed; failures += failed) {
        struct scene *scene = loaded_scene(cases[_i].before, &before);
        calls_left = failures + 1;
        enum layout_status status = scene_apply(scene, cases[_i].change);
        failed = !calls_left;
        calls_left = 0;
        ck_assert_int_eq(status, failed ? LAYOUT_NO_MEMORY : LAYOUT_OK);
        if (failed) {
            expect_state(scene, before);
            ck_assert_int_eq(scene_apply(scene, cases[_i].change), LAYOUT_OK);
        }
        expect_state(scene, after);
        saved_free(&before);
        scene_free(scene);
    }
    ck_assert_int_gt(failures, 20);
    saved_free(&after);
}

TEST(saving_and_loading_report_a_lack_of_memory) {
    struct scene *scene = drawn("a>b>c a>c(label=30x12) b(port=top:0.5)");
    struct saved state = {0};
    int failing = 0;
    for (bool failed = true; failed;) {
        saved_free(&state);
        calls_left = ++failing;
        state = saved_state(scene->layout);
        failed = !calls_left;
        ck_assert_int_eq(state.drawing.failed || state.cache.failed, failed);
    }
    failing = 1;
    for (enum layout_status status = LAYOUT_NO_MEMORY; status; failing++) {
        calls_left = 0;
        struct layout *layout = layout_new(&SCENE_ENVIRONMENT);
        calls_left = failing;
        status = saved_load(layout, state);
        ck_assert_int_eq(status, calls_left ? LAYOUT_OK : LAYOUT_NO_MEMORY);
        layout_free(layout);
    }
    calls_left = 0;
    saved_free(&state);
}
