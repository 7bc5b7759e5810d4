/* A change from start to end. */
#include "tests/server/layout/support/expect.h"

TEST(a_chain_is_straight) {
    struct scene *scene = drawn("a>b>c; c>d(label=40x20)");
    ck_assert_int_eq(across_of(scene, "a"), across_of(scene, "d"));
    ck_assert_int_eq(layer_of(scene, "d") - layer_of(scene, "a"), 3);
}
