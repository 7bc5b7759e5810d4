/* `crossings` counts what the picture shows. */
#include "server/layout/geometry/crossing_count.h"
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/random_edits.h"

TEST_LOOP(a_free_drawing_has_the_crossings_that_it_shows, 0, 2) {
    struct scene *scene = drawn(_i ? "set(arrangement=free,routing=polyline)" : "set(arrangement=free)");
    edit(scene, "a(put=0:0) b(put=3000:0) c(put=0:2000) d(put=3000:2000) a>d b>c a>b a>c");
    ck_assert_int_eq(layout_crossings(scene->layout), 1);
    edit(scene, "-b>c");
    ck_assert_int_eq(layout_crossings(scene->layout), 0);
}

TEST_LOOP(loops_that_cross_are_counted, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "a(port=top:0.5,port=bottom:0.5,port=left:0.5,port=right:0.5) a>a(from=0,to=1) a>a#2(from=2,to=3)");
    ck_assert_int_eq(layout_crossings(scene->layout), 1);
}

TEST(edges_that_part_from_a_trunk_do_not_cross) {
    ck_assert_int_eq(layout_crossings(drawn("set(routing=orthogonal) r>a r>b r>c r>d a>z b>z c>z d>z")->layout), 0);
}

TEST_LOOP(the_count_after_any_edits_is_that_of_the_whole_picture, 0, 24) {
    struct trial trial = trial_new();
    struct dice dice = {.seed = (uint64_t)_i};
    trial_change(&trial, style(_i % STYLE_COUNT));
    random_edits(&trial, &dice, WITH_TANGLES | WITH_PORTS | (_i < STYLE_COUNT ? WITH_GROUPS : WITH_FREEDOM), 50);
    ck_assert_str_eq(trial.verdict.text, "");

    struct layout *layout = trial.scene->layout;
    totals_edit(layout)->counting = COUNTING_NOT_YET;
    layout_commit(layout);
    ck_assert_int_eq(crossing_count_update(layout), layout_crossings(layout));
    trial_free(&trial);
}
