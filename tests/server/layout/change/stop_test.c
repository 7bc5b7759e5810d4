/* Ending a layout from outside. */
#include <stdlib.h>

#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/trial.h"

/* Counts down to the question that is answered with yes. At 0 none is. */
static bool count_down(void *questions_left) {
    int *left = questions_left;
    return *left && --*left == 0;
}

static const struct {
    const char *before, *change;
} cases[] = {
    {"", "a>x a>y a>z b>x b>y b>z c>x c>y c>z x>w(label=30x12) w>a"},
    {"set(routing=orthogonal) L(lane) G(group,in=L) a(in=G,port=left:0.5) a>b(from=0,label=30x12) b>c c>a",
     "d(in=G) a>d d>c b>e e>d(weak) e>f(min=5)"},
    {"a>b>c a>d>c d>b a>x a>y d>x d>y b>x b>y pin:a pin:c", "redo(0)"},
    {"a>x a>y a>z b>x b>y b>z c>x c>y c>z",
     "set(layering=network_simplex,ordering=stochastic,placement=network_simplex)"},
};

TEST_EACH(wherever_a_change_is_stopped_it_leaves_no_trace, cases) {
    int questions_left = 0, stops = 0;
    struct layout_environment environment = SCENE_ENVIRONMENT;
    environment.should_stop = count_down;
    environment.context = &questions_left;
    struct scene *scene = scene_new(&environment), *model = drawn(cases[_i].before);
    edit(scene, cases[_i].before);
    edit(model, cases[_i].change);
    struct saved before = saved_state(scene->layout), after = saved_state(model->layout);

    for (;; stops++) {
        questions_left = stops + 1;
        enum layout_status status = scene_apply(scene, cases[_i].change);
        ck_assert_int_eq(status, questions_left ? LAYOUT_OK : LAYOUT_STOPPED);
        if (status == LAYOUT_OK)
            break;
        expect_state(scene, before);
    }
    expect_state(scene, after);
    ck_assert_int_gt(stops, 1);
    saved_free(&before);
    saved_free(&after);
    scene_free(scene);
}
