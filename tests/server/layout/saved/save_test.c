#include <stdlib.h>

#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/trial.h"

static enum layout_status load_alone(struct bytes bytes) {
    struct layout *layout = layout_new(&SCENE_ENVIRONMENT);
    enum layout_status status = layout_load(layout, bytes.at, bytes.size);
    layout_free(layout);
    return status;
}

TEST(a_state_with_any_byte_changed_or_cut_off_is_damaged) {
    struct bytes state = saved_state(drawn("G(group) a(in=G,port=top:0.5) a>b(label=30x12) pin:b")->layout);
    ck_assert_int_eq(load_alone(state), LAYOUT_OK);
    for (size_t at = 0; at < state.size; at++) {
        ck_assert_int_eq(load_alone((struct bytes){state.at, at}), LAYOUT_DAMAGED);
        state.at[at] ^= 1U;
        ck_assert_int_eq(load_alone(state), LAYOUT_DAMAGED);
        state.at[at] ^= 1U;
    }
    free(state.at);
}
